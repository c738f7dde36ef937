"""A range whose rows are things, not dates: banks, loans, the lines of a scheme."""

import numpy as np
import pandas as pd

from xlrisk.banks.column_words import header_row
from xlrisk.errors import InputError
from xlrisk_udfs.cells.columns import is_plain, read_numbers
from xlrisk_udfs.cells.grid import Grid
from xlrisk_udfs.cells.values import Content, content_of, describe, label_or_blank


def read_records(grid: Grid) -> pd.DataFrame:
    """The columns under the header, each of floats or of text, without titles and blank rows.

    A blank is NaN or "". Without a header the columns are numbered.
    """
    header = header_row([*grid.cells], lambda cell: content_of(cell).name.lower(), label_or_blank)
    top = 0 if header is None else header + 1
    columns = {at: _column(grid, top, at) for at in range(grid.cells.shape[1])}
    filled = np.array(
        [one != "" if one.dtype == object else one == one for one in columns.values()]
    )
    table = pd.DataFrame(columns)[filled.any(axis=0)].reset_index(drop=True)
    if table.empty:
        raise InputError("The range holds no figures. Select the table with its header.")
    if header is None:
        return table.set_axis(pd.RangeIndex(len(columns)), axis=1)
    labels = [label_or_blank(cell) for cell in grid.cells[header]]
    kept = [at for at, label in enumerate(labels) if label or filled[at].any()]
    return table.set_axis(labels, axis=1).iloc[:, kept]


def _column(grid: Grid, top: int, at: int) -> np.ndarray:
    cells = grid.cells[top:, at]
    contents = [] if is_plain(cells) else [content_of(cell) for cell in cells]
    texts = contents.count(Content.TEXT) + contents.count(Content.DATE)
    # Names may be a mix of words and codes, but one word among amounts is a slip.
    if not texts or (at > 0 and texts <= contents.count(Content.NUMBER)):
        return read_numbers(grid, top, range(at, at + 1))[:, 0]
    if Content.UNUSABLE in contents:
        row = contents.index(Content.UNUSABLE)
        raise InputError(f"{grid.place(top + row, at)} holds {describe(cells[row])}. Correct it.")
    return np.array([label_or_blank(cell) for cell in cells], object)
