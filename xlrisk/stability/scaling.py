"""Indicators turned so that higher means more stress, and scaled to [0, 1]."""

from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, InputError
from xlrisk.estimation.samples import FrameLike, SeriesLike, as_frame
from xlrisk.prices.weights import by_day
from xlrisk.safeguards.choices import require_choice

Scaling: TypeAlias = Literal["minmax", "ecdf"]


def normalize(
    indicators: FrameLike, signs: SeriesLike | None = None, method: Scaling = "minmax"
) -> pd.DataFrame:
    """Each indicator against its own whole history. One that never moves has no scale: NaN."""
    require_choice(method, get_args(Scaling))
    stress = signed(indicators, signs)
    lowest, spread = stress.min(), stress.max() - stress.min()
    moves = spread > 1e-12 * stress.abs().max()
    if not moves.any():
        raise EstimationError("No indicator takes two different values. Select more periods.")
    scaled = (
        (stress - lowest) / spread if method == "minmax" else stress.rank(method="max", pct=True)
    )
    scaled.loc[:, ~moves] = np.nan
    return scaled


def recursive_ranks(stress: pd.DataFrame, opening: int, fewest: int) -> pd.DataFrame:
    """Each value's place among those known at the time; the `opening` rows are ranked together.

    Ties share their mean rank. An indicator that begins later waits until it has `fewest` values.
    """
    ranks = stress.expanding(fewest).rank(pct=True)
    first_rows = stress.iloc[:opening]
    ranks.iloc[:opening] = first_rows.rank(pct=True)
    ranks.iloc[:opening, (2 * first_rows.count() < fewest).to_numpy()] = np.nan
    return ranks


def signed(indicators: FrameLike, signs: SeriesLike | None) -> pd.DataFrame:
    frame = as_frame(indicators)
    if signs is None:
        return frame
    directions = by_day(signs, frame.iloc[:1]).iloc[0]
    for name, sign in directions.items():
        if abs(sign) != 1:
            typed = "missing" if np.isnan(sign) else f"{sign:g}"
            raise InputError(
                f"The sign of {name} is {typed}. Type 1 if a higher value means more stress, "
                "and -1 if it means less."
            )
    return frame * directions
