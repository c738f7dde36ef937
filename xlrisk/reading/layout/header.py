"""Holds the rows above a table's data, and gives each column's name from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from xlrisk.notation.dates import is_date_header
from xlrisk.reading.formats.cells import Cell, kind_of, label_of
from xlrisk.reading.formats.grid import Grid
from xlrisk.reading.vocabulary.label_headers import describes_series, name_rank
from xlrisk.reading.vocabulary.price_fields import is_field


@dataclass(frozen=True)
class Header:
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

    def has_number(self, column: int) -> bool:
        return "number" in map(kind_of, self.body(column))

    def text(self, row: int | None, column: int) -> str:
        return "" if row is None else label_of(self.grid.columns[column][row])

    def header(self, column: int) -> str:
        return self.text(self.main_row, column)

    def corner(self, row: int | None) -> str:
        """A header row's own label, which stands over the dates."""
        return self.text(row, self.date_columns[0]) if self.date_columns else ""

    def names(self, columns: Sequence[int]) -> list[str]:
        """A name for each column, from as many header rows as it takes to tell them apart."""
        names = list(map(self.header, columns))
        if "\\" in self.corner(self.main_row):
            names = _telling_parts(names)
        if len(set(names)) < len(names) and (other := self.telling_row(columns, names, True)):
            is_all_one = len(set(names) - {""}) <= 1
            pairs = zip(other, names, strict=True)
            return other if is_all_one else [" ".join(pair).strip() for pair in pairs]
        return names

    def other_names(self, columns: Sequence[int]) -> list[list[str]]:
        """Each header row that gives every column a label of its own, such as a row of tickers."""
        rows = ([self.text(row, column) for column in columns] for row in self.header_rows)
        return [labels for labels in rows if len(set(labels) - {""}) == len(columns)]

    def stray_row(self) -> int | None:
        """The first row under the names that may be data: it has a date, or unexplained figures."""
        for row in range(self.start if self.main_row is None else self.main_row + 1, self.start):
            label = self.corner(row)
            is_explained = (
                describes_series(label) or is_field(label) or name_rank(label) is not None
            )
            has_figures = _has_figures(self.grid.rows[row][1:])
            if kind_of(label) in ("date", "number") or (has_figures and not is_explained):
                return row
        return None

    def telling_row(
        self, columns: Sequence[int], known: list[str], may_be_fields: bool = False
    ) -> list[str] | None:
        """The row of names that best tells apart columns whose `known` headers do not."""
        ordered = sorted(self.header_rows, key=lambda row: describes_series(self.corner(row)))
        rows = [[self.spanning(row, column) for column in columns] for row in ordered]
        if self.is_paired:
            rows += [[self.text(r, self.dates_of(c)) for c in columns] for r in self.header_rows]

        def variety(names: list[str]) -> int:
            return len(set(zip(names, known, strict=True)))

        naming = [names for names in rows if not all(map(is_field, filter(None, names)))]
        best = max(naming + rows if may_be_fields else naming, key=variety, default=None)
        return best if best and variety(best) > len(set(known)) else None

    def dates_of(self, column: int) -> int:
        """The column that dates a column of values."""
        if self._dates_stand_right:
            return min((d for d in self.date_columns if d >= column), default=self.date_columns[-1])
        return max((d for d in self.date_columns if d <= column), default=self.date_columns[0])

    def spanning(self, row: int, column: int) -> str:
        """The text over a column, where a merged heading stands over the first that it covers."""
        edge = max((d for d in self.date_columns if d < column), default=-1)
        own_dates = [self.dates_of(column)] if self.is_paired else []
        texts = (self.text(row, candidate) for candidate in (*range(column, edge, -1), *own_dates))
        return next((t for t in texts if t and (" " in t or not is_date_header(t))), "")

    @cached_property
    def _dates_stand_right(self) -> bool:
        beyond = range(self.date_columns[-1] + 1, len(self.grid.columns))
        return any(map(self.has_number, range(self.date_columns[0]))) and not any(
            self.has_number(column) or self.header(column) for column in beyond
        )


def _has_figures(cells: Sequence[Cell]) -> bool:
    """Whole numbers are tickers if a word or a code such as "0042" stands among them."""
    numbers = [label_of(cell) for cell in cells if kind_of(cell) == "number"]
    if not all(map(str.isdecimal, numbers)):
        return True
    has_code = any(number != str(int(number)) for number in numbers)
    return bool(numbers) and not has_code and "text" not in map(kind_of, cells)


def _telling_parts(names: list[str]) -> list[str]:
    """Eurostat names a series by all its codes, "Q,PC,AA"; those that never differ are dropped."""
    parts = [name.split(",") for name in names]
    if len(set(map(len, parts))) > 1:
        return names
    varied = [codes for codes in zip(*parts, strict=True) if len(set(codes)) > 1]
    return [" ".join(codes) for codes in zip(*varied, strict=True)] or names
