"""Finds breaks in a level and outliers in a growth rate, while sparing crises such as 2008."""

import numpy as np

from xlrisk.estimation.samples import FloatArray

# Sizes are changes in the logarithm. A ratio that moves by half in one row is always doubted.
_ALWAYS_A_BREAK = np.log(1.5)
_SMALLEST_BREAK, _SMALLEST_BREAK_IN_GDP = 0.11, 0.22
_NEIGHBOURS, _TIMES_THE_NEIGHBOURS = 4, 5
_YEARS_THAT_SHOW_SEASONS = 3
_SHARE_REGAINED = 0.3
# In robust standard deviations. US growth in 2008 lies 6 from the median, and in 2020 it lies 16.
_OUTLYING = 8
_MAD_TO_DEVIATION = 1.4826


def breaks_in_ratio(values: FloatArray) -> list[int]:
    """The rows on which a positive stock jumps, and the rows around it give no sign of why."""
    steps = np.diff(np.log(values))
    return [
        at + 1
        for at in np.flatnonzero(np.abs(steps) > _SMALLEST_BREAK).tolist()
        if abs(steps[at]) > _ALWAYS_A_BREAK or _stands_alone(steps, at, _SMALLEST_BREAK)
    ]


def breaks_in_flow(values: FloatArray, rows_in_a_year: int) -> list[int]:
    """The same for GDP, beyond its seasons. A slump that is soon regained is no break."""
    steps = np.diff(np.log(values))
    steps = steps - _seasons(steps, rows_in_a_year)
    return [
        at + 1
        for at in np.flatnonzero(np.abs(steps) > _SMALLEST_BREAK_IN_GDP).tolist()
        if abs(steps[at]) > np.log(2)
        or (_stands_alone(steps, at, _SMALLEST_BREAK_IN_GDP) and not _is_a_slump(steps, at))
    ]


def has_seasons(values: FloatArray, rows_in_a_year: int) -> bool:
    """Whether the season explains most of a positive series' steps."""
    steps = np.diff(np.log(values))
    seasons = _seasons(steps, rows_in_a_year)
    return bool(len(steps) and seasons.var() > max((steps - seasons).var(), 1e-6))


def robust_deviation(values: FloatArray) -> float:
    """A standard deviation that a few outliers do not move. Gaps are passed over."""
    return float(_MAD_TO_DEVIATION * np.nanmedian(np.abs(values - np.nanmedian(values))))


def outliers(values: FloatArray) -> np.ndarray:
    """Marks the values that lie far beyond those of an ordinary recession or boom."""
    spread = robust_deviation(values)
    return (np.abs(values - np.nanmedian(values)) > _OUTLYING * spread) & (spread > 0)


def _stands_alone(steps: FloatArray, at: int, smallest: float) -> bool:
    around = np.r_[steps[max(at - _NEIGHBOURS, 0) : at], steps[at + 1 : at + 1 + _NEIGHBOURS]]
    # A slip in one row is undone in the next, which must not pass for turbulence.
    around = around[np.abs(around + steps[at]) > abs(steps[at]) / 4]
    if len(around) < _NEIGHBOURS - 1:
        return False
    usual = np.median(around)
    noise = np.abs(around - usual).mean()
    return bool(abs(steps[at] - usual) > max(smallest, _TIMES_THE_NEIGHBOURS * noise))


def _is_a_slump(steps: FloatArray, at: int) -> bool:
    """Whether it is a fall that the next two rows partly regain, or the recovery from one."""
    if steps[at] < 0:
        return bool(steps[at + 1 : at + 3].sum() > -_SHARE_REGAINED * steps[at])
    return bool(steps[max(at - 2, 0) : at].sum() < -_SHARE_REGAINED * steps[at])


def _seasons(steps: FloatArray, rows_in_a_year: int) -> FloatArray:
    """Each step's usual size at that time of the year; nil if the history is too short."""
    if len(steps) < _YEARS_THAT_SHOW_SEASONS * rows_in_a_year:
        return np.zeros(len(steps))
    usual = [np.median(steps[season::rows_in_a_year]) for season in range(rows_in_a_year)]
    return np.resize(usual, len(steps))
