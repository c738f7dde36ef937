"""Finds the yearly or quarterly totals that a column of dates holds among its months."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from xlrisk.notation.date_spellings import LAST_YEAR, spelling_of
from xlrisk.notation.dates import parse_dates
from xlrisk.notation.errors import UnreadableCell
from xlrisk.reading.formats.cells import Cell, label_of

_YEAR, _MONTH = re.compile(r"[12]\d{3}"), re.compile(r"(?:1[89]|2[01])\d\d(?:0[1-9]|1[0-2])")


def months_in(cell: Cell) -> int:
    """How many months a date covers; 0 for a day."""
    if isinstance(cell, str) and (spelling := spelling_of(cell)):
        return spelling.months
    if not isinstance(cell, str | int | float):
        return 0
    label = label_of(cell)
    if _YEAR.fullmatch(label) and int(label) <= LAST_YEAR:
        return 12
    return 1 if _MONTH.fullmatch(label) else 0


def summary_rows(cells: Sequence[Cell]) -> list[int]:
    """The rows of the longer periods, if they go over the same time or are a second table."""
    lengths = {cell: months_in(cell) for cell in set(cells) if cell != ""}
    if len(set(lengths.values())) < 2:
        return []
    rows: dict[int, list[int]] = {length: [] for length in sorted(set(lengths.values()))}
    for row, cell in enumerate(cells):
        if cell != "":
            rows[lengths[cell]].append(row)
    months = {}
    for length, own in rows.items():
        with suppress(UnreadableCell):
            days = parse_dates([cells[row] for row in own]).dropna()
            if len(days):
                months[length] = days.to_numpy().astype("datetime64[M]")
    if not months:
        return []
    shortest, *longer = months
    # One day among months is a slip or the latest figure, and no table of its own.
    if len(months[shortest]) < 2:
        return []

    def is_summary(length: int) -> bool:
        stands_apart = rows[length][0] > rows[shortest][-1] + 1
        covered = (months[length] - back for back in range(length))
        return stands_apart or any(np.isin(own, months[shortest]).any() for own in covered)

    return sorted(row for length in filter(is_summary, longer) for row in rows[length])
