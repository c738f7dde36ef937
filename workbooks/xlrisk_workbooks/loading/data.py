"""Holds a study's tables, with the notes on them and their Sources."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from xlrisk.notation.names import name_key
from xlrisk.notes import Note, sentences
from xlrisk_workbooks.loading.history import History
from xlrisk_workbooks.loading.sources import Sources


@dataclass(frozen=True)
class StudyData:
    tables: Mapping[str, pd.DataFrame]
    """By the names of the study's data sheets. An optional one may be absent."""
    roster: pd.DataFrame | None = None
    """One row a series, with what the study must know about it."""
    notes: tuple[Note, ...] = ()
    """Where the data came from and what was done to them. Summary repeats the cautions."""
    simulated: bool = False
    origin: Sources = field(default_factory=Sources)
    """The content of the Sources sheet."""
    edited: frozenset[str] = frozenset()
    """The tables that may hold changes made by hand, which a file would replace."""
    history: History = field(default_factory=History)
    """The earlier reports, as the workbook whose button was pressed hands them on."""

    @property
    def sources(self) -> tuple[str, ...]:
        """The notes as About shows them."""
        return sentences(self.notes)

    def noting(self, notes: Sequence[Note]) -> StudyData:
        """With these notes too, each shown once however often the workbook is rebuilt."""
        new = {str(note): note for note in notes}
        earlier = (note for note in self.notes if str(note) not in new)
        return replace(self, notes=(*earlier, *new.values()))

    def names(self) -> set[str]:
        """Of every series in the tables, as `name_key` gives them."""
        axes = (axis for table in self.tables.values() for axis in table.axes)
        named = (axis for axis in axes if not isinstance(axis, pd.DatetimeIndex))
        return {name_key(name) for axis in named for name in axis}

    def renamed(self, names: Mapping[str, str]) -> StudyData:
        tables = {
            key: table.rename(columns=names)
            if isinstance(table.index, pd.DatetimeIndex)
            else table.rename(index=names, columns=names)
            for key, table in self.tables.items()
        }
        roster = None if self.roster is None else self.roster.rename(index=names)
        return replace(self, tables=tables, roster=roster)
