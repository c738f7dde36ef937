"""One column of a range as numbers or as dates; a refusal names the cell."""

import numpy as np
import pandas as pd

from xlrisk.errors import InputError, OutOfRangeError
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.errors import AmbiguousCell, UnreadableCell
from xlrisk.notation.numbers import parse_numbers
from xlrisk.reading import PLAIN_TYPES
from xlrisk_udfs.cells.date_system import dates_in
from xlrisk_udfs.cells.selection import Selection
from xlrisk_udfs.cells.values import MISSING, Content, content_of, describe

# Fourth powers of anything larger overflow, and no amount of money comes near it.
LARGEST_NUMBER = 1e50


def read_numbers(grid: Selection, top: int, columns: range) -> FloatArray:
    """The cells from row `top` down, with NaN for blanks and no-data marks."""
    body = grid.cells[top:, columns.start : columns.stop]
    try:
        if is_plain(body):
            numbers = body.astype(float)
        else:
            numbers = np.column_stack([_number_column(grid, top, at) for at in columns])
    except OverflowError:
        raise OutOfRangeError("A number is too large to compute with. Correct it.") from None
    if (huge := np.abs(numbers) > LARGEST_NUMBER).any():
        row, column = np.argwhere(huge)[0]
        raise OutOfRangeError(
            f"{grid.place(top + row, columns[column])} is too large to compute with. Correct it."
        )
    return numbers


def read_dates(grid: Selection, top: int) -> pd.DatetimeIndex:
    """The first column from row `top` down, with NaT for blanks and no-data marks."""
    cells = grid.cells[top:, 0].tolist()
    if not set(map(type, cells)) <= {float, int, str}:
        cells = [None if _is_missing(cell) else cell for cell in cells]
    try:
        return dates_in(cells)
    except UnreadableCell as unreadable:
        remedy = "Correct it, or leave that row out of the range."
        if isinstance(unreadable, AmbiguousCell):
            remedy = "Enter the column as real dates, or as text like 2023-05-19."
        place = grid.place(top + unreadable.position, 0)
        raise InputError(f"{place}: {unreadable} {remedy}") from None


def is_plain(cells: np.ndarray) -> bool:
    """Whether every cell is a number or a blank, so that numpy can convert them unaided."""
    return PLAIN_TYPES.issuperset(map(type, cells.flat))


def _is_missing(cell: object) -> bool:
    return not isinstance(cell, float | str) and content_of(cell) in MISSING


def _number_column(grid: Selection, top: int, column: int) -> FloatArray:
    cells = grid.cells[top:, column]
    if is_plain(cells):
        return cells.astype(float)
    values = cells.tolist()
    texts: dict[int, str] = {}
    for row, cell in enumerate(values):
        if type(cell) in PLAIN_TYPES:
            continue
        content = content_of(cell)
        if content not in MISSING and content is not Content.NUMBER:
            raise InputError(
                f"{grid.place(top + row, column)} holds {describe(cell)}, not a number. "
                "Correct it, clear it, or leave it out of the range."
            )
        if content is Content.NUMBER and isinstance(cell, str):
            texts[row] = cell
        if content in MISSING or isinstance(cell, str):
            values[row] = None
    numbers = np.array(values, dtype=float)
    if texts:
        try:
            numbers[list(texts)] = parse_numbers(list(texts.values()))
        except UnreadableCell as unreadable:
            place = grid.place(top + list(texts)[unreadable.position], column)
            raise InputError(f"{place}: {unreadable} Enter it as a number, not as text.") from None
    return numbers
