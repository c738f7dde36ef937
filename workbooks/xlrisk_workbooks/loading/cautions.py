"""Declares the notes that Summary repeats, each with a test of whether it still holds.

A caution is saved with its workbook. Rebuild keeps it until the analyst has removed its cause.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

import pandas as pd

from xlrisk.notation.names import name_key, positions
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, caution
from xlrisk_workbooks.loading.data import StudyData

StillHolds: TypeAlias = Callable[[Note, StudyData], bool]

_TESTS: dict[str, StillHolds] = {}
_WORDINGS: dict[str, str] = {}
_DOUBTS: set[str] = set()


def declare_caution(code: str, wording: str, still_holds: StillHolds) -> Note:
    """The test is given a saved note, and the data as the analyst has since left them."""
    _TESTS[code], _WORDINGS[code] = still_holds, wording
    return caution(code, wording)


def declare_doubt(code: str, wording: str, still_holds: StillHolds) -> Note:
    """A caution that also makes a check fail."""
    _DOUBTS.add(code)
    return declare_caution(code, wording, still_holds)


def is_doubt(note: Note) -> bool:
    return note.code in _DOUBTS


def declared_wording(note: Note) -> str | None:
    """With its places. A note that the analyst has reworded has its values written in."""
    return _WORDINGS.get(note.code)


def always(note: Note, data: StudyData) -> bool:
    return True


def found_anew(note: Note, data: StudyData) -> bool:
    """For a caution that the study's `prepare` gives again for as long as it holds."""
    return False


def while_present(note: Note, data: StudyData) -> bool:
    return name_key(note.subject) in data.names()


def while_absent(note: Note, data: StudyData) -> bool:
    return not while_present(note, data)


def until_extended(note: Note, data: StudyData) -> bool:
    """For a series that ends on the note's day. A study may date that day by its quarter's end."""
    end = pd.Timestamp(note.values["day"]) + pd.offsets.QuarterEnd(0)
    return any(days.max() <= end for days in _days_of(note.subject, data))


def until_backfilled(note: Note, data: StudyData) -> bool:
    start = pd.Timestamp(note.values["day"])
    return any(days.min() >= start for days in _days_of(note.subject, data))


# The reader gives notes with these codes too.
FROZEN_START = declare_caution(
    "history-starts",
    tr("{subject}'s price never moves before {day}, so it starts there."),
    until_backfilled,
)
FROZEN_END = declare_caution(
    "history-ends",
    tr("{subject}'s price never moves after {day}, so it ends there."),
    until_extended,
)
LEFT_OUT = declare_caution("left-out", tr("{subject} {reason}, and is left out."), while_absent)


def holding(notes: Iterable[Note], data: StudyData) -> list[Note]:
    """The notes, without the cautions that these data no longer call for."""
    return [note for note in notes if _holds(note, data)]


def without_lapsed(data: StudyData) -> StudyData:
    """A saved workbook's data, with such cautions gone from About and from Sources."""
    notes = holding(data.notes, data)
    rows = data.origin.series
    for lapsed in (str(note) for note in data.notes if note not in notes):
        rows = tuple(replace(row, remarks=row.remarks.replace(lapsed, "").strip()) for row in rows)
    return replace(data, notes=tuple(notes), origin=replace(data.origin, series=rows))


def _holds(note: Note, data: StudyData) -> bool:
    # Anything may have been typed into the tables. A caution that cannot be tested stands.
    with suppress(ArithmeticError, LookupError, TypeError, ValueError):
        return _TESTS.get(note.code, always)(note, data)
    return True


def _days_of(name: str, data: StudyData) -> list[pd.Index]:
    dated = [one for one in data.tables.values() if isinstance(one.index, pd.DatetimeIndex)]
    columns = (one.iloc[:, at] for one in dated for at in positions([name], one).values())
    return [column.index[column.notna() & column.ne(0)] for column in columns][:1]
