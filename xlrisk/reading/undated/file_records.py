"""Reads the columns of a file that is not a table of dated series."""

import re
from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from xlrisk.banks.names import is_total
from xlrisk.errors import InputError
from xlrisk.reading.formats.cells import Cell, code_of, label_of
from xlrisk.reading.formats.file_grids import FileGrid, FilePath, read_grids
from xlrisk.reading.options import AUTOMATIC, ReadOptions
from xlrisk.reading.questions import Question, asking_about
from xlrisk.reading.undated.records import read_records
from xlrisk.reading.values.numbers import NumberReader

_PARTED_OTHERWISE = re.compile(r"\S[\s;,|]+[-\d]")


class FileRecords(NamedTuple):
    table: pd.DataFrame
    faults: dict[int, Question]
    """The refusal of each column, by its position, that has a cell which is no number."""
    titles: list[str]


def read_undated(path: FilePath, *, options: ReadOptions = AUTOMATIC) -> pd.DataFrame:
    """The columns under a file's header, each of floats or of text, without titles or footnotes.

    A blank is NaN or "". Without a header the columns are numbered.
    """
    records, faults, _ = survey_undated(path, options)
    raise_first(faults.values())
    return records


def raise_first(faults: Iterable[Question]) -> None:
    for fault in faults:
        raise fault


def survey_undated(path: FilePath, options: ReadOptions) -> FileRecords:
    """As `read_undated`, but a cell that is no number is infinite, and its refusal is held back."""
    with asking_about(Path(path)):
        grid = read_grids(path, options)[0]
        lines = [*zip(*grid.columns, strict=True)]
        # Titles and footnotes have one cell, and may stand left of the table.
        full = [at for at, line in enumerate(lines) if len(line) - line.count("") > 1]
        if not full:
            raise InputError(f"{grid.source} needs a column of names with figures beside them.")
        columns = [at for at, cells in enumerate(grid.columns) if any(cells[r] != "" for r in full)]
        below = grid.columns[columns[0]][full[-1] + 1 :]
        unfilled = [*takewhile(_may_be_a_bank, below)]
        numbers = NumberReader(grid, 0, options)
        table = read_records(
            grid,
            range(full[0], full[-1] + 1 + len(unfilled)),
            columns,
            numbers=lambda column, rows: numbers.read_leniently(column, np.array(rows)),
            texts=lambda column, rows: np.array([code_of(lines[r][column]) for r in rows], object),
            header_row=options.header_row,
        )
        if len(table) <= len(unfilled):
            raise _without_rows(grid, below)
    marred = (
        at
        for at, (_, own) in enumerate(table.items())
        if own.dtype.kind == "f" and np.isinf(own).any()
    )
    titles = [label_of(cell) for line in lines[: full[0]] for cell in line if cell != ""]
    faults = dict(zip(marred, numbers.faults.values(), strict=False))
    return FileRecords(table, faults, [*titles, grid.sheet or ""])


def _without_rows(grid: FileGrid, below: Iterable[Cell]) -> InputError:
    if any(_PARTED_OTHERWISE.search(str(cell)) for cell in below):
        return InputError(
            f"The rows of {grid.source} are not parted into cells as its header is. Put the same "
            "separator, such as a comma, between the cells of every row."
        )
    return InputError(f"{grid.source} has a header and no rows under it. Add them.")


def _may_be_a_bank(cell: Cell) -> bool:
    """Tells a bank at the foot of the table, whose figures are still to come, from a footnote."""
    name = label_of(cell)
    return name[:1].isalpha() and ":" not in name and len(name.split()) <= 6 and not is_total(name)
