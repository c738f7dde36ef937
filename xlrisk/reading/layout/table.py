"""Holds the part of a file's grid that has dated values, with the header above it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from xlrisk.notation.dates import is_date_header
from xlrisk.reading.formats.cells import Cell, column_letters, kind_of, label_of
from xlrisk.reading.formats.file_grids import Grid


@dataclass(frozen=True)
class Table:
    grid: Grid
    start: int
    """The first row of data."""
    date_columns: list[int]
    header_rows: list[int]
    """The rows above the data that may hold names or fields, nearest first."""
    main_row: int | None = None
    """The one among them that heads the columns."""

    @property
    def is_paired(self) -> bool:
        """Whether series have dates of their own beside them, as Bloomberg lays them out."""
        return len(self.date_columns) > 1

    def body(self, column: int) -> Sequence[Cell]:
        return self.grid.columns[column][self.start :]

    def data(self, column: int) -> Sequence[Cell]:
        """A column down to the last dated row, so without the footers."""
        return self.grid.columns[column][self.start : self._end]

    def numbered(self, column: int) -> np.ndarray:
        """A column's cells as numbers from 0, the same for cells that are alike."""
        if column not in self._numbered:
            self._numbered[column] = pd.factorize(np.array(self.data(column), dtype=object))[0]
        return self._numbered[column]

    def has_number(self, column: int) -> bool:
        return "number" in map(kind_of, self.body(column))

    def text(self, row: int | None, column: int) -> str:
        return "" if row is None else label_of(self.grid.columns[column][row])

    def header(self, column: int) -> str:
        return self.text(self.main_row, column)

    def describe(self, column: int) -> str:
        header = self.header(column)
        return f'"{header}"' if header else self.grid.column_name(column)

    def references(self, columns: Iterable[int]) -> list[str]:
        """What a user may type to name each column."""
        return list(dict.fromkeys(self.header(c) or column_letters(c) for c in columns))

    def column_called(self, wanted: str, option: str) -> int:
        rows = [] if self.main_row is None else [self.main_row]
        return self.grid.column_called(wanted, option, rows + self.header_rows)

    def dates_of(self, column: int) -> int:
        """The column that dates a column of values."""
        if self._dates_stand_right:
            return min((d for d in self.date_columns if d >= column), default=self.date_columns[-1])
        return max((d for d in self.date_columns if d <= column), default=self.date_columns[0])

    def spanning(self, row: int, column: int) -> str:
        """The text over a column, where a merged heading stands over the first that it covers."""
        dates = self.dates_of(column)
        edge = max((d for d in self.date_columns if d < column), default=-1)
        candidates = [*range(column, edge, -1), *([dates] if self.is_paired else [])]
        texts = (self.text(row, candidate) for candidate in candidates)
        return next((t for t in texts if t and (" " in t or not is_date_header(t))), "")

    @cached_property
    def _end(self) -> int:
        dates = [self.grid.columns[column] for column in self.date_columns]
        ends = range(len(dates[0]), self.start, -1)
        dated = (e for e in ends if any(kind_of(own[e - 1]) in ("date", "number") for own in dates))
        return next(dated, self.start)

    @cached_property
    def _numbered(self) -> dict[int, np.ndarray]:
        return {}

    @cached_property
    def _dates_stand_right(self) -> bool:
        beyond = range(self.date_columns[-1] + 1, len(self.grid.columns))
        return any(map(self.has_number, range(self.date_columns[0]))) and not any(
            self.has_number(column) or self.header(column) for column in beyond
        )
