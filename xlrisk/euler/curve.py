"""The indicators as the confidence level rises."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, OutOfRangeError
from xlrisk.estimation.losses import tail_places
from xlrisk.estimation.samples import FloatArray, FrameLike, confidence, rows_for_level
from xlrisk.euler.allocation import Measure, RiskMeasure, allocate
from xlrisk.euler.indicators import by_firm, weighted_losses
from xlrisk.safeguards.limits import check_work

DEFAULT_LEVELS = (*(step / 400 for step in range(360, 400)), 0.999, 0.9999)
MAX_LEVELS = 1000
MAX_WORK = 2 * 10**9

# One penalty for every firm keeps the smoothed indicators summing to zero. This one leaves
# about five degrees of freedom however many levels there are.
_PENALTY_PER_LEVEL = 1e-4


def sri_curve(
    returns: FrameLike,
    levels: Iterable[float] | None = None,
    weights: FrameLike | None = None,
    measure: Measure = "tvar",
    smooth: bool = False,
) -> pd.DataFrame:
    """One row a level and one column a firm, then the number of days in the system's tail.

    Only the lowest level must have enough data: the highest rest on the single worst day.
    """
    alphas = np.array([confidence(a) for a in (DEFAULT_LEVELS if levels is None else levels)])
    if not 0 < len(alphas) <= MAX_LEVELS:
        raise OutOfRangeError(f"There are {len(alphas):,} levels. Give from 1 to {MAX_LEVELS:,}.")
    frame = weighted_losses(returns, weights, rows_for_level(alphas.min()))
    losses = by_firm(frame)
    check_work("Levels times cells", len(alphas) * losses.size, MAX_WORK, "Use fewer levels.")
    curves = np.array([allocate(losses, RiskMeasure(measure, a)).indicators for a in alphas])
    table = pd.DataFrame(
        _smoothed(alphas, curves) if smooth else curves,
        pd.Index(alphas, name="Level"),
        frame.columns,
    )
    tail_days = [tail_places(len(frame), alpha) for alpha in alphas]
    table.insert(table.shape[1], "Days in tail", tail_days, allow_duplicates=True)
    return table


def _smoothed(alphas: FloatArray, curves: FloatArray) -> FloatArray:
    from scipy.interpolate import make_smoothing_spline

    knots, first = np.unique(alphas, return_index=True)
    if len(knots) < 5 or np.isnan(curves).any():
        raise EstimationError(
            "Smoothing needs at least 5 different levels, each with a loss to share out. "
            "Give more or higher levels, or leave smooth out."
        )
    span = knots[-1] - knots[0]
    spline = make_smoothing_spline(
        (knots - knots[0]) / span, curves[first], lam=_PENALTY_PER_LEVEL * len(knots)
    )
    return spline((alphas - knots[0]) / span)
