"""The absorption ratio of Kritzman, Li, Page and Rigobon (2011)."""

import math

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, OutOfRangeError
from xlrisk.estimation.samples import (
    FloatArray,
    FrameLike,
    as_frame,
    complete_rows,
    require_moving,
    require_several,
)
from xlrisk.notation.phrases import counted
from xlrisk.systemwide.windows import moving_windows, require_few_windows

DEFAULT_FRACTION = 0.2

_FEWEST_ROWS = 20


def absorption_ratio(
    returns: FrameLike, fraction: float = DEFAULT_FRACTION, half_life: float | None = None
) -> float:
    """The share of total variance in the largest `fraction` of the principal components.

    With `half_life`, a day counts half as much as one that many rows later.
    """
    frame = _checked(returns, fraction, half_life)
    return _absorbed(complete_rows(frame, _rows_needed(frame)).to_numpy(), fraction, half_life)


def absorption_history(
    returns: FrameLike,
    window: int,
    fraction: float = DEFAULT_FRACTION,
    half_life: float | None = None,
) -> pd.Series:
    """The ratio over the `window` days up to each row, among the firms listed throughout them."""
    frame = _checked(returns, fraction, half_life)
    if window < (needed := _rows_needed(frame)):
        raise EstimationError(
            f"A window of {counted(window, 'day')} is too short for {frame.shape[1]} firms. "
            f"Use at least {needed:,} days."
        )
    require_few_windows(len(frame) - window + 1, window, frame.shape[1], "Use fewer firms or rows.")
    require_moving(frame)
    ratios = np.full(len(frame), np.nan)
    for row, days in moving_windows(frame, window, range(len(frame)), skip_gaps=True):
        ratios[row] = _absorbed(days, fraction, half_life)
    return pd.Series(ratios, frame.index, name="Absorption ratio")


def _absorbed(days: FloatArray, fraction: float, half_life: float | None) -> float:
    if half_life is None:
        centred = days - days.mean(axis=0)
    else:
        weights = 0.5 ** (np.arange(len(days))[::-1] / half_life)
        centred = (days - np.average(days, axis=0, weights=weights)) * np.sqrt(weights)[:, None]
    variances = np.linalg.eigvalsh(centred.T @ centred)
    # A half rounds up, also where floating point leaves it a hair short.
    components = max(math.floor(fraction * len(variances) + 0.5 + 1e-9), 1)
    total = variances.sum()
    return float(variances[-components:].sum() / total) if total > 0 else math.nan


def _rows_needed(frame: pd.DataFrame) -> int:
    return max(frame.shape[1] + 1, _FEWEST_ROWS)


def _checked(returns: FrameLike, fraction: float, half_life: float | None) -> pd.DataFrame:
    frame = as_frame(returns)
    require_several(frame)
    if not 0 < fraction < 1:
        raise OutOfRangeError(f"{fraction:g} is not between 0 and 1. Type a share such as 20%.")
    if half_life is not None and not half_life >= _rows_needed(frame) / 2:
        raise OutOfRangeError(
            f"A half-life of {half_life:g} rests on too few days for {frame.shape[1]} firms. "
            f"Use at least {_rows_needed(frame) / 2:g}."
        )
    return frame
