"""Finds the columns of a grid that hold dates, and the row on which each starts."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from xlrisk.notation.dates import is_date_header, parse_dates
from xlrisk.notation.errors import UnreadableCell
from xlrisk.notation.spelling import words
from xlrisk.reading.formats.cells import Cell, kind_of, label_of
from xlrisk.reading.formats.grid import Grid
from xlrisk.reading.values.mixed_periods import months_in

ROWS_SEARCHED = 250

_DATE_NUMBER = re.compile(r"[1-9][0-9]{3,12}(?:[.,][0-9]+)?")
_CALENDAR_STEPS = (*range(1, 8), 14, *range(28, 34), *range(88, 95), *range(363, 368))
_LIKELY_YEARS = range(1950, 2061)


def date_columns(grid: Grid, top: int) -> dict[int, int]:
    """The first dated row of every column that dates some values, searching from row `top`."""
    starts: dict[int, int] = {}
    serials: dict[int, int] = {}
    for column, cells in enumerate(grid.columns):
        if (start := first_dated_row(grid, column, top)) is not None:
            starts[column] = start
        elif (start := first_dated_row(grid, column, top, numbers=True)) is not None:
            if date_header_rows(cells):
                starts[column] = start
            elif _steps_like_dates(cells[start : start + ROWS_SEARCHED]):
                serials[column] = start
    # Numbers under no date header must be the only dates there are, or share days with them.
    for column, start in serials.items():
        if not starts or _share_days(grid, (column, start), min(starts.items())):
            starts[column] = start
    return _without_side_dates(grid, starts) if len(starts) > 1 else starts


def date_header_rows(cells: Sequence[Cell]) -> list[int]:
    return [
        row
        for row, cell in enumerate(cells[:ROWS_SEARCHED])
        if isinstance(cell, str) and kind_of(cell) == "text" and is_date_header(cell)
    ]


def may_be_date(cell: Cell) -> bool:
    """Whether it is a date, or a number that could stand for one."""
    return kind_of(cell) == "date" or _DATE_NUMBER.fullmatch(str(cell).strip()) is not None


def first_dated_row(
    grid: Grid, column: int, top: int, *, numbers: bool = False, needs_values: bool = True
) -> int | None:
    """The row from which a column holds mostly dates. With `numbers`, serial numbers count."""
    cells = grid.columns[column][: top + ROWS_SEARCHED]
    kinds = ["date" if numbers and may_be_date(cell) else kind_of(cell) for cell in cells]
    dated = _below_titles([row for row in range(top, len(cells)) if kinds[row] == "date"], cells)
    valued = (row for row in dated if _has_number(grid.rows[row], besides=column))
    if (start := next(valued, dated[0] if dated and not needs_values else None)) is None:
        return None
    dates = sum(row >= start for row in dated)
    others = kinds[start:].count("number") + kinds[start : dated[-1]].count("text") / 2
    return start if dates > others else None


def _below_titles(dated: list[int], cells: Sequence[Cell]) -> list[int]:
    """A date or two above the header belong to the title: "Exported on", "Start date"."""
    headers = date_header_rows(cells) if dated else []
    for header in headers:
        below = [row for row in dated if row > header]
        if below and len(dated) - len(below) <= 2 and dated[0] - 1 not in headers:
            dated = below
    return dated


def _has_number(row: list[Cell], besides: int) -> bool:
    return any(kind_of(cell) == "number" for column, cell in enumerate(row) if column != besides)


def _days(cells: Sequence[Cell]) -> pd.DatetimeIndex:
    with suppress(UnreadableCell):
        return parse_dates([cell for cell in cells if kind_of(cell) in ("date", "number")])
    return parse_dates([])


def _steps_like_dates(cells: Sequence[Cell]) -> bool:
    """One way, by days, weeks, months, quarters or years."""
    numbers = [cell for cell in cells if kind_of(cell) == "number"]
    # Years may follow the months that they sum up.
    shortest = min(map(months_in, numbers), default=0)
    numbers = [n for n in numbers if not shortest or months_in(n) == shortest]
    fractions = {re.sub(r"^\d+[.,]?|0+$", "", label_of(number)) for number in numbers}
    days = _days(numbers) if len(fractions) == 1 else parse_dates([])
    steps = np.diff(days.to_numpy()) / np.timedelta64(1, "D")
    steps = steps[steps != 0]
    return bool(
        len(steps) >= 2
        and (days.year.isin(_LIKELY_YEARS).all() or _are_spelt_out(numbers, days))
        and max((steps > 0).mean(), (steps < 0).mean()) >= 0.9
        and np.isin(np.abs(steps), _CALENDAR_STEPS).mean() >= 0.6
    )


def _are_spelt_out(numbers: list[Cell], days: pd.DatetimeIndex) -> bool:
    """Unlike a serial number, 192607 shows its year, so it may be of an earlier century."""
    is_past = days.year.max() < _LIKELY_YEARS.stop
    return bool(is_past and label_of(numbers[0]).startswith(str(days[0].year)))


def _share_days(grid: Grid, one: tuple[int, int], other: tuple[int, int]) -> bool:
    first, second = (_days(grid.columns[column][start:]) for column, start in (one, other))
    return first.isin(second).sum() > min(len(first), len(second)) / 2


def _without_side_dates(grid: Grid, starts: dict[int, int]) -> dict[int, int]:
    """Drops dates that date no values: "Updated on", a settlement date, a year beside the date."""
    top = min(starts.values())
    headings = {c: words(label_of(grid.columns[c][top - 1])) if top else "" for c in starts}
    filled = {c: [cell for cell in grid.columns[c][top:] if cell != ""] for c in starts}

    def merit(column: int) -> tuple[bool, bool, int, int]:
        heading = headings[column]
        distinct = len(set(filled[column]))
        return heading in ("date", "dates"), is_date_header(heading), distinct, -column

    best = max(starts, key=merit)
    kept = [best]
    for column in sorted(starts.keys() - {best}, key=merit, reverse=True):
        is_varied = len(set(filled[column])) > 0.9 * len(filled[column])
        stands_apart = all(abs(column - other) > 1 for other in kept)
        if stands_apart and (is_varied or headings[column] == headings[best]):
            kept.append(column)
    kept.sort()

    def has_values(columns: Sequence[Sequence[Cell]]) -> bool:
        return any("number" in map(kind_of, cells[top:]) for cells in columns)

    is_open_ended = not has_values(grid.columns[kept[-1] + 1 :])
    if is_open_ended and kept[-1] != best and not has_values(grid.columns[: kept[0]]):
        kept.pop()
    return {column: starts[column] for column in kept}
