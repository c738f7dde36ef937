"""Holds one series as a file gives it, with the place of each value."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from xlrisk.notation.names import name_key
from xlrisk.notes import Note
from xlrisk.reading.formats.file_grids import FileGrid
from xlrisk.reading.options import AUTOMATIC, Holds, ReadOptions
from xlrisk.reading.questions import Question


def names_of(name: str, subject: str, indicator: str) -> set[str]:
    """The keys of the names by which a series may be asked for."""
    return set(map(name_key, (name, subject, indicator, f"{subject} {indicator}"))) - {""}


class Identity(NamedTuple):
    """A code that stays with a firm, such as its PERMNO."""

    kind: str
    code: str


@dataclass(frozen=True)
class Quotes:
    """In the file's order, and perhaps with repeated dates."""

    name: str
    dates: np.ndarray
    values: np.ndarray
    grid: FileGrid
    rows: np.ndarray
    column: int
    options: ReadOptions = AUTOMATIC
    holds: Holds = "figures"
    field: str = ""
    """The header by which it was chosen among its firm's columns."""
    name_in_file: str = ""
    is_named_by_file: bool = False
    identity: Identity | None = None
    subject: str = ""
    """The firm or country, where the file also says which `indicator` this is."""
    indicator: str = ""
    notes: tuple[Note, ...] = ()
    country: str = ""
    countries: tuple[str, ...] = ()
    """All those of its table, whichever was chosen."""
    title: str = ""
    """Its name without its country, if that leaves anything."""
    evidence: str = ""
    """What its table says of it besides its name, such as its sector and its unit."""
    fault: Question | None = None
    """Why some of its values could not be read. It matters only if the series is used."""

    @cached_property
    def days(self) -> pd.DatetimeIndex:
        """The dates that have a value, oldest first."""
        dates = self.dates[~np.isnan(self.values)]
        return pd.DatetimeIndex(dates if (dates[1:] > dates[:-1]).all() else np.unique(dates))

    def is_called(self, name: str) -> bool:
        return name_key(name) in names_of(self.name, self.subject, self.indicator)

    def renamed(self, name: str) -> "Quotes":
        """Under a name that the user gave, which nothing then changes."""
        return replace(
            self, name=name, is_named_by_file=False, identity=None, subject="", indicator=""
        )

    def part(self, name: str, positions: np.ndarray) -> "Quotes":
        dates, values, rows = (whole[positions] for whole in (self.dates, self.values, self.rows))
        return replace(self, name=name, dates=dates, values=values, rows=rows)

    def noted(self, note: Note, notes: list[Note] | None = None) -> "Quotes":
        """With this note among its own. It is also added to the `notes` of the whole reading."""
        if notes is not None:
            notes.append(note)
        return replace(self, notes=(*self.notes, note))

    def place(self, position: int) -> str:
        return self.grid.place(int(self.rows[position]), self.column)
