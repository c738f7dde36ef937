"""Puts values that have dates of their own on the dates of another range."""

import numpy as np
import pandas as pd

from xlrisk.errors import MismatchError
from xlrisk.estimation.samples import FloatArray
from xlrisk.series.frequency import frequency_of, is_slower_than_daily, typical_step
from xlrisk.series.periods import periods_of


def on_dates(
    dates: pd.DatetimeIndex, values: FloatArray, index: pd.DatetimeIndex, carried: bool
) -> FloatArray:
    """The rows of `values` for the dates of `index`, both oldest first; NaN where there is none.

    With `carried`, figures dated less often than daily apply from their date onward, and a week
    or a month takes the latest of daily ones.
    """
    if carried:
        dates, values = _without_idle_days(dates, values)
    if dates.equals(index):
        return values
    is_occasional = carried and (len(dates) == 1 or is_slower_than_daily(dates))
    ours, theirs = periods_of(dates), periods_of(index)
    if ours is not None and theirs is not None and ours.dtype == theirs.dtype:
        found = ours.get_indexer(theirs)
    elif is_occasional:
        found, values = dates.get_indexer(index, method="pad"), _held_until_next(values)
    elif carried and is_slower_than_daily(index):
        reach = pd.Timedelta(days=typical_step(index) - 1)
        found = dates.get_indexer(index, method="pad", tolerance=reach)
        values = _held_until_next(values)
    else:
        found = dates.get_indexer(index)
    if (found < 0).all():
        raise MismatchError(
            f"This range runs from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d} and gives no value "
            f"for any date of the first, from {index[0]:%Y-%m-%d} to {index[-1]:%Y-%m-%d}. "
            "Select ranges that cover the same dates."
        )
    return take_rows(values, found)


def require_same_frequency(first: pd.DatetimeIndex, other: pd.DatetimeIndex, remedy: str) -> None:
    """A month's return and that of its last day share a date, and nothing else."""
    if first.equals(other):
        return
    ours, theirs = frequency_of(first), frequency_of(other)
    if ours and theirs and ours != theirs:
        raise MismatchError(
            f"This range is {theirs} and the first is {ours}, so their rows cover different "
            f"periods. {remedy}"
        )


def take_rows(values: FloatArray, rows: np.ndarray) -> FloatArray:
    """NaN for a row that does not exist."""
    taken = values.take(rows, axis=0, mode="clip")
    taken[(rows < 0) | (rows >= len(values))] = np.nan
    return taken


def _without_idle_days(
    dates: pd.DatetimeIndex, values: FloatArray
) -> tuple[pd.DatetimeIndex, FloatArray]:
    """Quarterly figures are often typed beside daily dates, with blanks between them."""
    filled = ~np.isnan(values).all(axis=1)
    if filled.all() or not filled.any() or is_slower_than_daily(dates):
        return dates, values
    if not is_slower_than_daily(dates[filled]):
        return dates, values
    return dates[filled], values[filled]


def _held_until_next(values: FloatArray) -> FloatArray:
    """Firms report on different dates, so each has blanks on the rows of the others."""
    if not np.isnan(values).any():
        return values
    return pd.DataFrame(values).ffill(limit_area="inside").to_numpy()
