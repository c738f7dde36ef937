"""Between pandas and the lists of rows that `call` takes and gives."""

import numpy as np
import pandas as pd

from xlrisk_udfs import CellError


def to_cells(data, *, header=True, dates=True):
    """A frame or series as a range, with blanks for gaps and serial numbers for dates."""
    frame = pd.DataFrame(data)
    rows = np.where(frame.isna(), None, frame.to_numpy(object)).tolist()
    names = [str(name) for name in frame.columns]
    if dates and isinstance(frame.index, pd.DatetimeIndex):
        serials = (frame.index - pd.Timestamp("1899-12-30")).days.astype(float).tolist()
        rows = [[day, *row] for day, row in zip(serials, rows, strict=True)]
        names = ["Date", *names]
    return [names, *rows] if header else rows


def to_frame(result):
    """A table with a header and labels as a frame, with NaN for error cells."""
    assert isinstance(result, list), result
    header, *rows = result
    rows = [[np.nan if isinstance(cell, CellError) else cell for cell in row] for row in rows]
    return pd.DataFrame(rows, columns=header).set_index(header[0])


def assert_refused(result, code, *words):
    assert isinstance(result, CellError), result
    assert result.code == code, result
    for word in words:
        assert word in result.message, result
