"""How often a series is observed. Dates are oldest first, without repeats."""

from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from xlrisk.errors import InputError, MismatchError
from xlrisk.notation.wording import marked_as, tr
from xlrisk.notes import Note, phrase

Frequency: TypeAlias = Literal[
    "daily", "weekly", "fortnightly", "monthly", "quarterly", "half-yearly", "yearly"
]
Holds: TypeAlias = Literal["prices", "returns"]

DAYS_APART: dict[Frequency, range] = {
    "daily": range(5),
    "weekly": range(5, 10),
    "fortnightly": range(12, 18),
    "monthly": range(27, 35),
    "quarterly": range(87, 96),
    "half-yearly": range(178, 188),
    "yearly": range(360, 371),
}
_OF_PRICES = (
    tr("daily", "of prices"),
    tr("weekly", "of prices"),
    tr("fortnightly", "of prices"),
    tr("monthly", "of prices"),
    tr("quarterly", "of prices"),
    tr("half-yearly", "of prices"),
    tr("yearly", "of prices"),
)

# Holidays and missing rows disturb some steps of any calendar.
_REGULAR_SHARE = 0.8
_FEWEST_STEPS = 3
# A share that seldom trades does not keep to one rhythm for this long by chance.
_STEPS_OF_A_RHYTHM = 10


def steps_of(dates: pd.Index) -> np.ndarray:
    """The days from each date to the next; none if the rows are not dated."""
    if not isinstance(dates, pd.DatetimeIndex):
        return np.empty(0)
    return np.diff(dates.asi8) / (np.timedelta64(1, "D") / np.timedelta64(1, dates.unit))


def typical_step(dates: pd.Index) -> int:
    """In days; 0 without two dates."""
    return int(np.median(steps)) if len(steps := steps_of(dates)) else 0


def is_slower_than_daily(dates: pd.Index) -> bool:
    steps, slow = steps_of(dates), DAYS_APART["daily"].stop
    # Counting settles the usual case in a fraction of the time that a median takes.
    return 2 * int(np.count_nonzero(steps >= slow)) >= len(steps) and typical_step(dates) >= slow


def frequency_of(dates: pd.Index) -> Frequency | None:
    """None for too few dates, or for irregular ones such as those of a share that seldom trades."""
    if len(steps := steps_of(dates)) < _FEWEST_STEPS:
        return None
    return next((name for name, fit in _fits(steps) if fit.mean() >= _REGULAR_SHARE), None)


def own_dates(series: pd.Series, holds: Holds = "prices") -> pd.Index:
    """The dates on which a series is observed, whatever the rows of the table that it stands in.

    A monthly price that was carried over daily rows is still monthly: it changes once a month.
    """
    values = series.to_numpy()
    present = ~np.isnan(values)
    dates, values = series.index if present.all() else series.index[present], values[present]
    changes = values != 0 if holds == "returns" else np.diff(values, prepend=np.nan) != 0
    is_carried = (
        _STEPS_OF_A_RHYTHM < changes.sum() < len(values) / 2
        and not is_slower_than_daily(dates)
        and frequency_of(dates[changes]) not in (None, "daily")
    )
    return dates[changes] if is_carried else dates


def series_frequency(series: pd.Series, holds: Holds = "prices") -> Frequency | None:
    return frequency_of(own_dates(series, holds))


def frequency_in_words(frequency: str) -> str:
    """Marked for translation, as it is said of prices."""
    return marked_as(frequency, *_OF_PRICES)


def how_not_daily(series: pd.Series, holds: Holds = "prices") -> str | None:
    """As `phrase_if_not_daily`, in plain text."""
    return None if (how := phrase_if_not_daily(series, holds)) is None else str(how)


def phrase_if_not_daily(series: pd.Series, holds: Holds = "prices") -> Note | None:
    """Words such as "weekly, about 7 days apart" for a series that is not daily throughout.

    Undated rows pass.
    """
    dates = own_dates(series, holds)
    steps = steps_of(dates)
    if np.count_nonzero(steps >= DAYS_APART["daily"].stop) < min(
        _STEPS_OF_A_RHYTHM, len(steps) / 2
    ):
        return None
    if is_slower_than_daily(dates):
        days = typical_step(dates)
        if name := frequency_of(dates):
            wording = tr("{frequency}, about {days:,} days apart")
            return phrase(wording, frequency=frequency_in_words(name), days=days)
        return phrase(tr("about {days:,} days apart"), days=days)
    if len(steps) >= _STEPS_OF_A_RHYTHM:
        for name, fit in _fits(steps):
            if name == "daily" or fit.sum() < _STEPS_OF_A_RHYTHM:
                continue
            if len(at := np.flatnonzero(sliding_window_view(fit, _STEPS_OF_A_RHYTHM).all(axis=1))):
                first, last = dates[at[0]], dates[at[-1] + _STEPS_OF_A_RHYTHM]
                wording = tr("{frequency} from {first} to {last}")
                return phrase(wording, frequency=frequency_in_words(name), first=first, last=last)
    return None


def require_daily(table: pd.DataFrame, holds: Holds, consequence: str) -> None:
    """`consequence` says what assumes days, and what would work."""
    for name, series in table.items():
        if how := how_not_daily(series, holds):
            raise InputError(f"The {holds} of {name} are {how}. {consequence}")


def require_one_frequency(table: pd.DataFrame, holds: Holds) -> None:
    """A month's return and that of its last day share a date, and nothing else."""
    if not isinstance(table.index, pd.DatetimeIndex):
        return
    examples: dict[Frequency | None, object] = {}
    dates: pd.Index | None = None
    for name, series in table.items():
        # Series without gaps share the table's own dates, which need judging only once.
        if (own := own_dates(series, holds)).is_(dates):
            continue
        frequency = frequency_of(dates := own)
        # A few trades of a thin share may well fall a week or two apart.
        if frequency not in ("weekly", "fortnightly") or len(dates) > _STEPS_OF_A_RHYTHM:
            examples.setdefault(frequency, name)
    if len(found := [name for name in DAYS_APART if name in examples]) > 1:
        fast, slow = found[0], found[-1]
        raise MismatchError(
            f"The {holds} of {examples[slow]} are {slow} and those of {examples[fast]} are {fast}, "
            f"so they cover different periods. Give {fast} {holds} for {examples[slow]} too, or "
            "leave it out."
        )


def _fits(steps: np.ndarray) -> Iterator[tuple[Frequency, np.ndarray]]:
    for name, days in DAYS_APART.items():
        yield name, (steps >= days.start) & (steps < days.stop)
