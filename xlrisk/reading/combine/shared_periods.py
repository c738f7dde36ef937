"""Puts weeks, months, quarters and years that files date differently on the same rows."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning
from xlrisk.reading.questions import Question
from xlrisk.reading.values.quotes import Quotes
from xlrisk.series.frequency import frequency_of
from xlrisk.series.periods import are_first_days, are_last_days, last_days, periods_of

_WITHIN_PERIODS = warning(
    "within-periods",
    tr("{subject}: its prices are from within each period, on other days than other series'."),
)
_MOVED = warning(
    "moved-to-last-days",
    tr(
        "The same periods are dated by different days, so each now stands on its last day: {names}."
    ),
)


def with_first_days_settled(quotes: Quotes) -> Quotes:
    """Moves a series dated by first days as its options say, if they do."""
    answer = quotes.options.first_days
    periods = _periods(quotes) if answer else None
    if periods is None or not are_first_days(quotes.days, periods):
        return quotes
    return _at_ends(quotes, periods - 1 if answer == "previous-period" else periods)


def on_shared_periods(series: list[Quotes], notes: list[Note]) -> list[Quotes]:
    """Dates periods by their last day, if two series would otherwise give one period two rows."""
    # Balance sheets and market values count from their own dates, and need no shared rows.
    periods = {
        at: own
        for at, quotes in enumerate(series)
        if (quotes.holds == "figures" or (quotes.holds == "prices" and frequency_of(quotes.days)))
        and (own := _periods(quotes)) is not None
    }
    kinds = _clashing_kinds(series, periods)
    joined, moved = list(series), []
    for at, own in periods.items():
        quotes = series[at]
        if own.freqstr not in kinds or last_days(own).equals(quotes.days):
            continue
        if quotes.holds == "prices" and are_first_days(quotes.days, own):
            raise _which_period(quotes, own)
        if quotes.holds == "prices" and not are_last_days(quotes.days, own):
            joined[at] = quotes.noted(_WITHIN_PERIODS.about(quotes.name), notes)
            continue
        joined[at] = _at_ends(quotes, own)
        moved.append(quotes.name)
    if moved:
        notes.append(_MOVED.about(names=dict.fromkeys(moved)))
    return joined


def _clashing_kinds(series: list[Quotes], periods: dict[int, pd.PeriodIndex]) -> set[str]:
    """The frequencies in which two of the series date their periods differently."""
    calendars = {(p.freqstr, series[at].days.asi8.tobytes()): at for at, p in periods.items()}
    return {
        periods[at].freqstr
        for pair in combinations(calendars.values(), 2)
        if _clash(*((series[at].days, periods[at]) for at in pair))
        for at in pair
    }


def _periods(quotes: Quotes) -> pd.PeriodIndex | None:
    return periods_of(quotes.days, weeks=True)


def _clash(*calendars: tuple[pd.DatetimeIndex, pd.PeriodIndex]) -> bool:
    """Whether two series date one period differently, or one by first days and one by last."""
    (days, periods), (other_days, others) = calendars
    if periods.freqstr == others.freqstr:
        _, here, there = np.intersect1d(periods.asi8, others.asi8, return_indices=True)
        if here.size:
            return bool((days[here] != other_days[there]).any())
    elif "W" in periods.freqstr + others.freqstr:
        return False
    return are_first_days(days, periods) != are_first_days(other_days, others)


def _at_ends(quotes: Quotes, periods: pd.PeriodIndex) -> Quotes:
    quotes = quotes.part(quotes.name, np.flatnonzero(~np.isnan(quotes.values)))
    ends = last_days(periods).as_unit(quotes.days.unit)
    moved = replace(quotes, dates=ends.to_numpy()[quotes.days.searchsorted(quotes.dates)])
    wording = tr("{subject}: its {old} is dated {new}, and so on.")
    return moved.noted(warning("redated", wording, quotes.name, old=quotes.days[-1], new=ends[-1]))


def _which_period(quotes: Quotes, periods: pd.PeriodIndex) -> Question:
    before, end = last_days(periods[:1] - 1)[0], last_days(periods[:1])[0]
    return Question(
        f"{quotes.grid.source} dates the prices of {quotes.name} by the first day of each period, "
        f"and other series are dated later in it. Is its price of {quotes.days[0]:%Y-%m-%d} the "
        f"close of this period, on {end:%Y-%m-%d} (as at Yahoo and Investing.com), or of the "
        f"previous period, about {before:%Y-%m-%d} (as in Datastream)?",
        "first_days",
        file=quotes.grid.file,
        sheet=quotes.grid.sheet,
    )
