"""Reads the names, dates and numbers of a range of series."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from xlrisk.errors import InputError, NoValueError
from xlrisk.estimation.samples import FloatArray, series_name
from xlrisk.notation.dates import is_date_header
from xlrisk.reading import MAX_ROWS_ABOVE_DATA, Header, find_header, first_dated_row, label_of
from xlrisk.safeguards import limits
from xlrisk_udfs.cells.columns import is_plain, read_dates, read_numbers
from xlrisk_udfs.cells.selection import Selection
from xlrisk_udfs.cells.values import MISSING, Content, content_of

# Serial numbers of 1927 to 2118, and the days between neighbouring dates of a calendar.
_SERIALS = (10_000, 80_000)
_ROWS_THAT_SHOW_DATES = 10
_CALENDAR_STEPS = (*range(1, 8), 14, *range(28, 34), *range(88, 95), *range(180, 186), 365, 366)


@dataclass(frozen=True)
class Block:
    """The series of a range, with their rows as the sheet has them."""

    grid: Selection
    top: int
    """Row of the grid on which the data start."""
    values: FloatArray
    names: list[str]
    has_header: bool
    dates: pd.DatetimeIndex | None
    date_header: str = "Date"
    other_names: Sequence[list[str]] = ()
    """The series' labels in each further row of the header, such as their tickers."""

    @property
    def filled_rows(self) -> int:
        """Rows down to the last that has a number."""
        return int(np.flatnonzero(~np.isnan(self.values).all(axis=1))[-1]) + 1

    @property
    def selected_rows(self) -> int:
        return self.grid.height - self.top


def read_block(grid: Selection, *, row_is_series: bool = True, one: bool = False) -> Block:
    """`row_is_series` reads a single row as one series, rather than as one day of several.

    Bare numbers are known by their place alone, so blank columns on their left count as gaps,
    unless just `one` column is wanted.
    """
    block = _read(grid, row_is_series)
    if not grid.left or block.has_header or block.dates is not None:
        return block
    is_margin = one or grid.left + len(block.names) > limits.MAX_SERIES
    if is_margin and not block.grid.is_turned:
        return block
    return _read(grid.with_left_margin(), row_is_series)


def _read(grid: Selection, row_is_series: bool) -> Block:
    if _lies_in_rows(grid, row_is_series):
        grid = grid.turned()
    header = _header_of(grid)
    top, dated = header.start, bool(header.date_columns)
    columns = range(int(dated), len(grid.columns))
    limits.check_size(len(grid.cells) - top, len(columns))
    _refuse_more_dates(grid, header, columns)
    values = read_numbers(grid, top, columns)
    if np.isnan(values).all():
        refusal = NoValueError if len(values) else InputError
        raise refusal("The range holds no numbers. Select the cells that hold the data.")
    if header.main_row is None and _starts_with_tickers(values):
        header, top, values = replace(header, main_row=top), top + 1, values[1:]

    dates = read_dates(grid, top) if dated else None
    if dates is not None and (undated := dates.isna() & ~np.isnan(values).all(axis=1)).any():
        raise InputError(
            f"{grid.place(top + int(undated.argmax()), 0)} has no date beside its numbers. "
            "Enter the date, or leave that row out of the range."
        )
    has_header = header.main_row is not None
    names = unique_names(header.names(columns) if has_header else [""] * len(columns))
    names_row = next(
        (r for r in header.header_rows if header.text(r, columns[0]) == names[0]), None
    )
    date_header = header.corner(names_row if has_header else None) or "Date"
    other_names = [labels for labels in header.other_names(columns) if labels != names]
    return Block(grid, top, values, names, has_header, dates, date_header, other_names)


def unique_names(labels: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for position, label in enumerate(labels):
        name = base = label or series_name(position)
        repeat = 1
        while name in names:
            repeat += 1
            name = f"{base} ({repeat})"
        names[name] = None
    return list(names)


def _refuse_more_dates(grid: Selection, header: Header, columns: range) -> None:
    """Dates anywhere but on the left would otherwise pass for a series of large numbers."""
    top = header.start
    for at in columns:
        first = grid.cells[top, at] if top < len(grid.cells) else None
        if not (isinstance(first, float | int) and _SERIALS[0] < first < _SERIALS[1]):
            continue
        column = grid.cells[top:, at]
        is_titled = is_date_header(header.header(at))
        if (is_titled or len(column) >= 20) and _are_serials(column):
            raise InputError(
                f"{grid.place(top, at)} starts a column of dates where a series should be. Select "
                "one column of dates, on the left, with the series beside it. Importing prices "
                "turns date-and-price pairs into such a table."
            )


def _lies_in_rows(grid: Selection, row_is_series: bool) -> bool:
    rows, columns = grid.cells.shape
    if rows == 1:
        return row_is_series and columns > 1
    across = grid.cells[0, 1:]
    if columns < 3 or content_of(across[-1]) not in (Content.DATE, Content.NUMBER):
        return False
    if all(content_of(cell) is Content.DATE for cell in across):
        return True
    return rows < columns and len(across) >= 5 and _are_serials(across)


def _header_of(grid: Selection) -> Header:
    """Only a range's first column can hold its dates."""
    if len(grid.columns) == 1:
        return find_header(grid)
    top = replace(grid, rows=grid.cells[: MAX_ROWS_ABOVE_DATA + _ROWS_THAT_SHOW_DATES])
    start = first_dated_row(top, 0, 0, numbers=True, needs_values=False)
    if start is not None:
        header = _without_false_names(find_header(grid, {0: start}))
        # A formula has no place to say that it passed a row over, so that row is refused.
        if (stray := header.stray_row()) is not None:
            header = replace(header, start=stray)
        if _starts_with_dates(header):
            return header
    header = find_header(grid)
    return replace(header, date_columns=[0]) if _starts_with_dates(header) else header


def _without_false_names(header: Header) -> Header:
    """Without a header over the dates, a half-empty row is a title, and fractions are data."""
    if header.main_row is None or is_date_header(header.corner(header.main_row)):
        return header
    corner, *cells = header.grid.rows[header.main_row]
    if any(isinstance(cell, float) and cell % 1 for cell in cells):
        return replace(header, start=header.main_row, main_row=None)
    filled = sum(label_of(cell) != "" for cell in (corner, *cells))
    is_title = len(cells) > 1 and 2 * filled <= 1 + len(cells)
    return replace(header, main_row=None) if is_title else header


def _starts_with_tickers(values: FloatArray) -> bool:
    """Whether whole numbers head columns of returns, where they can only be names."""
    first = values[0]
    if len(values) < 20 or not ((first >= 100) & (first % 1 == 0)).all():
        return False
    return bool((values[1:] < 0).any() and np.nanmax(np.abs(values[1:])) < first.min() / 20)


def _starts_with_dates(header: Header) -> bool:
    column = header.grid.columns[0][header.start :]
    present = (content for content in map(content_of, column) if content not in MISSING)
    first = next(present, None)
    if first is None:
        return False
    if first is Content.DATE or _are_serials(column):
        return True
    if header.main_row is None or first is not Content.NUMBER:
        return False
    title = header.header(0)
    numbers = _plain_numbers(column)
    # A short header such as "Day" or "T" could as well be a ticker.
    return (not title or is_date_header(title)) and bool((numbers >= 1900).all())


def _are_serials(cells: np.ndarray) -> bool:
    """Whether numbers are dates: a host hands over a date cell as its serial number."""
    numbers = _plain_numbers(cells)
    if len(numbers) < 2:
        return False
    lowest, highest = numbers.min(), numbers.max()
    is_compact = lowest > 19_000_000 and highest < 21_000_000
    if not (is_compact or (_SERIALS[0] < lowest and highest < _SERIALS[1])):
        return False
    steps = np.diff(numbers)
    in_order = max(np.mean(steps >= 0), np.mean(steps <= 0)) >= 0.9
    if not in_order and (len(numbers) < 20 or len(np.unique(numbers)) < 0.95 * len(numbers)):
        return False
    gaps = np.diff(np.sort(numbers)).round(6)
    gaps = gaps[gaps > 0]
    # GDP or a bank's liabilities also rise in whole numbers, but not by a calendar's steps.
    on_calendar = np.isin(gaps, _CALENDAR_STEPS).mean() if 2 * len(gaps) >= len(numbers) else 0
    return bool(on_calendar >= (0.5 if in_order else 0.95))


def _plain_numbers(cells: np.ndarray) -> FloatArray:
    if not is_plain(cells):
        cells = cells[[isinstance(cell, float) or type(cell) is int for cell in cells]]
    try:
        values = cells.astype(float)
    except OverflowError:
        return np.empty(0)
    return values[~np.isnan(values)]
