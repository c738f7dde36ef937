"""What loading gives a study."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd

from xlrisk.notation.names import name_key
from xlrisk_workbooks.loading.sources import Sources


class Caution(str):
    """A note on the data that a reader of the results must not miss: Summary repeats it."""


@dataclass(frozen=True)
class StudyData:
    tables: Mapping[str, pd.DataFrame]
    """By the names of the study's data sheets. An optional one may be absent."""
    roster: pd.DataFrame | None = None
    """One row a series, with what the study must know about it."""
    sources: tuple[str, ...] = ()
    """Where the data came from and what was done to them, a sentence each."""
    simulated: bool = False
    origin: Sources = field(default_factory=Sources)
    """The content of the Sources sheet."""

    def noting(self, notes: Sequence[str]) -> StudyData:
        """With these sources too, each once however often the workbook is rebuilt."""
        earlier = (source for source in self.sources if source not in notes)
        return replace(self, sources=(*earlier, *dict.fromkeys(notes)))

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
