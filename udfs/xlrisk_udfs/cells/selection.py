"""Holds the range that a formula was given as a grid, without its blank margins."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, Self

import numpy as np

from xlrisk.errors import InputError
from xlrisk.reading import MAX_ROWS_ABOVE_DATA, Grid
from xlrisk.safeguards import limits
from xlrisk_udfs.cells.values import Content, content_of


@dataclass(frozen=True)
class Selection(Grid):
    """Its `rows` are a two-dimensional array of objects."""

    height: int
    """Rows selected, trailing blanks included."""
    width: int
    """Columns selected, blank ones included."""
    left: int = 0
    """Blank columns dropped from the left."""

    @property
    def cells(self) -> np.ndarray:
        return self.rows

    @cached_property
    def columns(self) -> np.ndarray:
        return self.rows.T

    def turned(self) -> Self:
        return replace(self, rows=self.columns, height=self.width - self.left, is_turned=True)

    def with_left_margin(self) -> Self:
        """With the blank columns on the left back in place."""
        margin = np.full((len(self.cells), self.left), None)
        return replace(self, rows=np.hstack([margin, self.cells]), left=0)

    def place(self, row: int, column: int) -> str:
        """Where a cell stands in the selection, for a message."""
        row, column = self.as_shown(row, column)
        return f"Row {row + 1:,}, column {column + self.left + 1:,} of the range"


def as_rows(argument: Any) -> list[Any]:
    """Any argument as a list of rows: a lone cell is one row, and so is a flat list."""
    if isinstance(argument, np.ndarray):
        argument = argument.tolist()
    if not isinstance(argument, list | tuple):
        return [[argument]]
    are_rows = [issubclass(kind, list | tuple) for kind in set(map(type, argument))]
    if not any(are_rows):
        return [argument]
    if not all(are_rows):
        raise InputError("This is neither a value nor a range. Select one block of cells.")
    return list(argument)


def read_selection(argument: object) -> Selection:
    rows = as_rows(argument)
    height = len(rows)
    limits.check_size(height, 0)
    while rows and _is_blank(rows[-1]):
        rows.pop()
    if not rows:
        raise InputError("The range is empty. Select the cells that hold the data.")
    widths = set(map(len, rows))
    width = max(widths)
    if len(widths) > 1:
        rows = [[*row, *[None] * (width - len(row))] for row in rows]

    used = range(width)
    left = next(at for at in used if not _column_is_blank(rows, at))
    right = next(at for at in reversed(used) if not _column_is_blank(rows, at)) + 1
    if len(rows) > 2 and right - left > 1:
        _check_rough_size(len(rows), right - left)
    cells = np.fromiter(chain.from_iterable(rows), object, len(rows) * width).reshape(-1, width)
    return Selection(cells[:, left:right], height, width, left)


def _check_rough_size(rows: int, columns: int) -> None:
    """Refuses, before any reading, what no header or date column could bring within the limits."""
    data_rows = max(rows - MAX_ROWS_ABOVE_DATA, 1)
    if columns - 1 > limits.MAX_SERIES or data_rows * (columns - 1) > limits.MAX_CELLS:
        limits.check_size(rows, columns)


def _is_blank(row: Any) -> bool:
    blanks = row.count(None)
    if blanks == len(row) or blanks + row.count("") == len(row):
        return True
    return all(content_of(cell) is Content.BLANK for cell in row)


def _column_is_blank(rows: list[Any], column: int) -> bool:
    return all(row[column] is None or content_of(row[column]) is Content.BLANK for row in rows)
