"""Refuses a table whose dates are split between its rows and its columns, as in a calendar."""

import re
from collections.abc import Sequence
from itertools import pairwise

from xlrisk.notation.date_words import MONTHS
from xlrisk.notation.spelling import words
from xlrisk.reading.formats.cells import Cell, kind_of, label_of
from xlrisk.reading.formats.file_grids import FileGrid
from xlrisk.reading.formats.grid import Grid
from xlrisk.reading.questions import Question

_SEARCHED = 30
_QUARTER = re.compile(r"(?:q|t|qtr|quarter|trim|trimestre) ?([1-4])")
_YEAR = re.compile(r"(?:1[89]|2[01])\d\d")


def refuse_cross_table(grid: FileGrid) -> None:
    top = [row[:_SEARCHED] for row in grid.rows[:_SEARCHED]]
    corner = Grid(top)
    for lines, across, down in ((top, "column", "row"), (corner.columns, "row", "column")):
        for number, line in enumerate(lines):
            part, rest = _part_of_a_year(line), lines[number + 1 :]
            if part and (other := _days_or_years([cells[0] for cells in rest if cells], line)):
                raise Question(
                    f"{grid.source} has a {down} for each {other} and a {across} for each {part}. "
                    "That layout is not read: put the whole dates in one column, with the values "
                    "beside them."
                )


def _part_of_a_year(cells: Sequence[Cell]) -> str | None:
    names = [words(cell) for cell in cells if isinstance(cell, str)]
    months = [MONTHS[name] for name in names if name in MONTHS]
    quarters = [int(found[1]) for name in names if (found := _QUARTER.fullmatch(name))]
    for part, numbers, count in (("month", months, 12), ("quarter", quarters, 4)):
        in_turn = all(later == earlier % count + 1 for earlier, later in pairwise(numbers))
        if len(numbers) >= 3 and in_turn and len(numbers) <= count:
            return part
    return None


def _days_or_years(labels: list[Cell], parts: Sequence[Cell]) -> str | None:
    """What the labels along the table's other edge count."""
    numbers = [label_of(label) for label in labels if kind_of(label) == "number"]
    if not numbers or "number" in map(kind_of, parts):
        return None
    if all(map(_YEAR.fullmatch, numbers)):
        return "year"
    are_days = all(number.isdecimal() and 1 <= int(number[:3]) <= 31 for number in numbers)
    return "day of the month" if are_days and len(numbers) > 1 else None
