"""Cells that have been placed on a sheet, as formulas and charts refer to them."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.language.catalogue import english_of

_quoted = functools.lru_cache(quote_sheetname)


@dataclass(frozen=True, eq=False)
class Ref(Expr):
    """A block of cells. `ref[2]` and `ref[1:]` go along a line; `ref[rows, columns]` is general."""

    sheet: str = ""
    top: int = 0
    left: int = 0

    @classmethod
    def at(cls, sheet: str, top: int, left: int, cells: np.ndarray) -> Ref:
        block = xl_range_abs(top, left, top + cells.shape[0] - 1, left + cells.shape[1] - 1)
        return cls(f"{_quoted(sheet)}!{block}", cells, sheet=sheet, top=top, left=left)

    @property
    def sources(self) -> tuple[str, ...]:
        return (self.text,)

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.top, self.left, self.top + self.shape[0] - 1, self.left + self.shape[1] - 1

    @property
    def address(self) -> str:
        """Sheet and cells, even when formulas use a name for them."""
        return Ref.at(self.sheet, self.top, self.left, self.cells).text

    def named(self, name: str) -> Ref:
        return replace(self, text=name)

    def __len__(self) -> int:
        return self.cells.size

    def __iter__(self) -> Iterator[Ref]:
        return (self[row, column] for row, column in np.ndindex(self.shape))

    def __getitem__(self, key: int | slice | tuple[int | slice, int | slice]) -> Ref:
        if not isinstance(key, tuple):
            key = (0, key) if self.shape[0] == 1 else (key, slice(None))
        rows, columns = (_span(part, size) for part, size in zip(key, self.shape, strict=True))
        cells = self.cells[rows.start : rows.stop, columns.start : columns.stop]
        return Ref.at(self.sheet, self.top + rows.start, self.left + columns.start, cells)


@dataclass(frozen=True)
class Table:
    """A header row, then rows that each start with a label. `table["SRI"]` is a column's cells."""

    all: Ref

    @property
    def header(self) -> Ref:
        """The headers over the body, without the corner."""
        return self.all[0, 1:]

    @property
    def labels(self) -> Ref:
        return self.all[1:, 0]

    @property
    def body(self) -> Ref:
        return self.all[1:, 1:]

    def __len__(self) -> int:
        return self.all.shape[0] - 1

    def __getitem__(self, column: str | int) -> Ref:
        """By header, or by position in the body; go by position where headers are users' names."""
        position = column if isinstance(column, int) else _position(column, self.header)
        return self.body[:, position]

    def row(self, label: str | int) -> Ref:
        position = label if isinstance(label, int) else _position(label, self.labels)
        return self.body[position, :]


def stacked(cells: Sequence[Ref]) -> Ref:
    """Cells that stand one under another, as one block."""
    first = cells[0]
    return Ref.at(first.sheet, first.top, first.left, np.vstack([cell.cells for cell in cells]))


def _position(english: str, line: Ref) -> int:
    return [*map(english_of, line.values)].index(english)


def _span(part: int | slice, size: int) -> range:
    chosen = range(size)[part]
    span = range(chosen, chosen + 1) if isinstance(chosen, int) else chosen
    if not span or span.step != 1:
        raise IndexError(f"{part} is not a run of cells among {size}")
    return span
