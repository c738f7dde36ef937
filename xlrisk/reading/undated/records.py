"""Reads a table whose rows are banks, loans or the lines of a scheme, from a file or a range."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from xlrisk.reading.formats.cells import PLAIN_TYPES, Cell, code_of, kind_of
from xlrisk.reading.formats.grid import Grid
from xlrisk.reading.layout.header_search import find_header

ColumnReader: TypeAlias = Callable[[int, range], np.ndarray]
"""Gives the values in some rows of a column, or refuses with the place of a cell."""


def read_records(
    grid: Grid,
    rows: range,
    columns: Sequence[int],
    *,
    numbers: ColumnReader,
    texts: ColumnReader,
    header_row: int | None = None,
) -> pd.DataFrame:
    """That part of the grid as the columns under its header, each of floats or of text.

    A blank is NaN or "", and blank rows are dropped. Without a header the columns are numbered.
    """
    cells = [grid.columns[column][: rows.stop] for column in columns]
    within = Grid([*zip(*cells, strict=True)])
    header = find_header(within, has_named_rows=True, header_row=header_row)
    if header.main_row is not None:
        rows = range(header.start, rows.stop)
    if not rows:
        return pd.DataFrame()
    values = [
        (texts if _is_text(own[rows.start :], is_first=at == 0) else numbers)(column, rows)
        for at, (column, own) in enumerate(zip(columns, cells, strict=True))
    ]
    filled = np.array([one != "" if one.dtype == object else ~np.isnan(one) for one in values])
    table = pd.DataFrame(dict(enumerate(values)))[filled.any(axis=0)].reset_index(drop=True)
    if header.main_row is None:
        return table.set_axis(pd.RangeIndex(len(columns)), axis=1)
    labels = [code_of(own[header.main_row]) for own in cells]
    kept = [at for at, label in enumerate(labels) if label or filled[at].any()]
    return table.set_axis(labels, axis=1).iloc[:, kept]


def _is_text(cells: Sequence[Cell], *, is_first: bool) -> bool:
    """Names may be a mix of words and codes, but one word among amounts is a slip."""
    if PLAIN_TYPES.issuperset(map(type, cells)):
        return False
    kinds = [*map(kind_of, cells)]
    texts = kinds.count("text") + kinds.count("date")
    return texts > (0 if is_first else kinds.count("number"))
