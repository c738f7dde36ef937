"""Holds the part of a file's grid that has dated values, with the header above it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from xlrisk.notes import Note, in_quotes
from xlrisk.reading.formats.cells import Cell, column_letters, kind_of
from xlrisk.reading.formats.file_grids import FileGrid
from xlrisk.reading.layout.header import Header


@dataclass(frozen=True)
class Table(Header):
    grid: FileGrid

    def data(self, column: int) -> Sequence[Cell]:
        """A column down to the last dated row, so without the footers."""
        return self.grid.columns[column][self.start : self._end]

    def numbered(self, column: int) -> np.ndarray:
        """A column's cells as numbers from 0, the same for cells that are alike."""
        if column not in self._numbered:
            self._numbered[column] = pd.factorize(np.array(self.data(column), dtype=object))[0]
        return self._numbered[column]

    def describe(self, column: int) -> str:
        return str(self.in_words(column))

    def in_words(self, column: int) -> Note:
        """A column as a note names it: by its header, or else by its letters."""
        header = self.header(column)
        return in_quotes(header) if header else self.grid.column_in_words(column)

    def references(self, columns: Iterable[int]) -> list[str]:
        """What a user may type to name each column."""
        return list(dict.fromkeys(self.header(c) or column_letters(c) for c in columns))

    def column_called(self, wanted: str, option: str) -> int:
        rows = [] if self.main_row is None else [self.main_row]
        return self.grid.column_called(wanted, option, rows + self.header_rows)

    @cached_property
    def _end(self) -> int:
        dates = [self.grid.columns[column] for column in self.date_columns]
        ends = range(len(dates[0]), self.start, -1)
        dated = (e for e in ends if any(kind_of(own[e - 1]) in ("date", "number") for own in dates))
        return next(dated, self.start)

    @cached_property
    def _numbered(self) -> dict[int, np.ndarray]:
        return {}
