"""Holds the cells of a file, or of a range, as rows and as columns."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any, Self


@dataclass(frozen=True)
class Grid:
    rows: Any = field(repr=False)
    """A sequence of rows, which may differ in length."""
    is_turned: bool = field(default=False, kw_only=True)
    """Whether the user's rows are these columns, as for a table whose dates run across."""

    @cached_property
    def columns(self) -> Any:
        return list(zip_longest(*self.rows, fillvalue=""))

    def turned(self) -> Self:
        return replace(self, rows=list(map(list, self.columns)), is_turned=True)

    def as_shown(self, row: int, column: int) -> tuple[int, int]:
        """The row and column in which the user finds a cell."""
        return (column, row) if self.is_turned else (row, column)
