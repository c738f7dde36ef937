"""Moves a date to the next day when its time is a market's midnight, stored in UTC.

The hour alone cannot tell a midnight from a closing time: 21:00 is midnight in Riyadh, and the
close in New York. The days of the week can, since a midnight falls on the eve of a trading day.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from xlrisk.notation.errors import quoted
from xlrisk.notation.times import Time, time_of
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning
from xlrisk.reading.formats.cells import Cell, sample_of
from xlrisk.reading.options import Times
from xlrisk.reading.questions import Question

# In UTC, from Auckland's summer to London's.
_MIDNIGHTS = frozenset([*range(11, 24), 17.5, 18.25, 18.5, 19.5, 20.5])
_AUCKLAND_SUMMER, _AUCKLAND_WINTER = 11, 12
_EVENING = 18
_AFTER_EVERY_CLOSE = 22
_THURSDAY, _FRIDAY = 3, 4
_STRAY_SHARE = 0.05

_Finding = Times | Literal["ask", "tell"]


def on_trading_days(
    days: pd.DatetimeIndex,
    cells: Sequence[Cell],
    wanted: Times | None,
    source: str,
    notes: list[Note],
) -> pd.DatetimeIndex:
    """The days of a column of dates, a day later where their times are a market's midnight."""
    if wanted == "closing" or not any(_is_late(time_of(cell)) for cell in sample_of(cells)):
        return days
    late, finding = _late_times(days, cells, wanted)
    if finding == "closing":
        return days
    first = int(late.argmax())
    example, next_day = quoted(cells[first]), days[first] + pd.Timedelta(days=1)
    if finding == "ask":
        raise Question(
            f"{source}: {example} may be a closing time on {days[first]:%A %Y-%m-%d}, or the "
            f"market's midnight that starts {next_day:%A %Y-%m-%d}. Which are its times?",
            "times",
        )
    if finding == "tell":
        wording = tr(
            "{example} was taken for a local time. If it is the market's midnight in UTC, "
            "set the times to midnight."
        )
        notes.append(warning("local-times", wording, example=example))
        return days
    english = "its times are the market's midnight in UTC, so {example} is {weekday} {day}."
    notes.append(
        warning("midnights", english, example=example, weekday=f"{next_day:%A}", day=next_day)
    )
    return days.where(~late, days + pd.Timedelta(days=1))


def _late_times(
    days: pd.DatetimeIndex, cells: Sequence[Cell], wanted: Times | None
) -> tuple[np.ndarray, _Finding]:
    """Marks the rows at the usual late hour, and says what that hour is."""
    times = {cell: time_of(cell) for cell in dict.fromkeys(cells)}
    each = [times[cell] for cell in cells]
    hours = np.array([time.hours if time else 0 for time in each])
    usual = Counter(time for time in each if time and _is_late(time)).most_common(1)[0][0]
    # Summer time moves a midnight by an hour, and London's onto the next day.
    late = (np.abs(hours - usual.hours) <= 1) & days.notna()
    if not late.any():
        return late, "closing"
    strays = np.mean(~late & (hours > 0))
    is_fixed = strays <= max(_STRAY_SHARE, 1 / len(days)) and set(hours[late]) <= _MIDNIGHTS
    return late, wanted or (_finding(days[late], hours[late], usual) if is_fixed else "closing")


def _is_late(time: Time | None) -> bool:
    return time is not None and time.hours >= _AUCKLAND_SUMMER


def _finding(days: pd.DatetimeIndex, hours: np.ndarray, usual: Time) -> _Finding:
    has_fridays = np.mean(days.day_of_week == _FRIDAY) > _STRAY_SHARE
    has_weekends = np.mean(days.day_of_week > _FRIDAY) > _STRAY_SHARE
    if (has_fridays and not has_weekends) or days.is_month_start.all():
        return "closing"
    # The eve of a day off is missing: Friday in the West, Thursday in the Gulf.
    has_thursdays = np.mean(days.day_of_week == _THURSDAY) > _STRAY_SHARE
    are_eves = has_weekends and not (has_fridays and has_thursdays)
    if not usual.is_utc and usual.hours < _EVENING:
        return "tell" if are_eves else "closing"
    if usual.hours <= _AUCKLAND_WINTER:
        return _in_auckland_or_the_gulf(days, hours) if are_eves else "closing"
    if are_eves or (usual.is_utc and usual.hours >= _AFTER_EVERY_CLOSE):
        return "midnight"
    if len(days) > 2 and (days + pd.Timedelta(days=1)).is_month_end.all():
        return "midnight"
    return "ask" if usual.is_utc else "tell"


def _in_auckland_or_the_gulf(days: pd.DatetimeIndex, hours: np.ndarray) -> _Finding:
    """Gulf markets close, from Sunday to Thursday, as Auckland's Monday to Friday begin."""
    summer, winter = days.month.isin([11, 12, 1, 2]), days.month.isin([5, 6, 7, 8])
    if (hours[summer] != _AUCKLAND_SUMMER).any() or (hours[winter] != _AUCKLAND_WINTER).any():
        return "closing"
    return "midnight" if len(set(hours)) > 1 else "ask"
