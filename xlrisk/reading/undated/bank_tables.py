"""Reads files whose rows are banks or loans: indicators, balance sheets and exposures."""

from itertools import takewhile
from pathlib import Path

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import without_totals
from xlrisk.banks.column_words import CODES, NAMES, holds_figures, is_dated, says
from xlrisk.banks.exposures import as_labels, exposure_table
from xlrisk.banks.names import is_named, is_total, require_distinct
from xlrisk.errors import InputError
from xlrisk.notation.dates import parse_dates
from xlrisk.notation.errors import UnreadableCell
from xlrisk.notation.spelling import words
from xlrisk.notes import Note, info
from xlrisk.reading.formats.cells import Cell, code_of, label_of
from xlrisk.reading.formats.file_grids import FileGrid, FilePath, read_grids
from xlrisk.reading.layout.date_columns import date_question
from xlrisk.reading.options import AUTOMATIC, ReadOptions
from xlrisk.reading.questions import Question, asking_about
from xlrisk.reading.undated.records import read_records
from xlrisk.reading.values.numbers import NumberReader

_ITEMS = frozenset({"indicator", "indicateur", "item", "variable", "measure", "class"})


def read_undated(path: FilePath, *, options: ReadOptions = AUTOMATIC) -> pd.DataFrame:
    """The columns under a file's header, each of floats or of text, without titles or footnotes.

    A blank is NaN or "". Without a header the columns are numbered.
    """
    with asking_about(Path(path)):
        return _records(read_grids(path, options)[0], options)


def read_banks(
    path: FilePath, notes: list[Note], *, options: ReadOptions = AUTOMATIC
) -> pd.DataFrame:
    """A row a bank and a column a figure, from such a table or a list of bank, item and value.

    Codes, descriptions and totals are left out. Of several dates, the latest is taken.
    """
    records, file = read_undated(path, options=options), Path(path).name
    if not is_named(records.columns):
        raise Question(f"{file} needs a header that names its columns. Which row?", "header_row")
    require_distinct(filter(None, records.columns), f"the header of {file}")
    names = _name_column(records, options, file)
    everyone, records = as_labels(records[names]), _latest(records, path, options, notes)
    figures = [
        name for name in records.select_dtypes("number") if name != names and holds_figures(name)
    ]
    table = records[figures].set_axis(pd.Index(as_labels(records[names]), name="Bank"))
    items = [name for name in records if name not in (names, *figures) and says(name, _ITEMS)]
    if len(figures) == 1 and items:
        table = _by_item(table.iloc[:, 0], as_labels(records[items[0]]), file)
    # A total may have no name, but only as the last row.
    table = without_totals(table.iloc[:-1] if table.index[-1] == "" else table)
    if table.empty:
        raise InputError(f"{file} holds no figures. Give a row a bank, and a column a figure.")
    require_distinct(table.index, file)
    require_distinct(table.columns, f"the header of {file}")
    # A bank that has only earlier figures must not vanish unnoticed.
    late = [name for name in everyone if name and not is_total(name) and name not in table.index]
    return table.reindex([*table.index, *dict.fromkeys(late)])


def read_exposures(
    path: FilePath, notes: list[Note], *, options: ReadOptions = AUTOMATIC
) -> pd.DataFrame:
    """A table whose rows lend to its columns, from one or from a list of loans."""
    records = _latest(read_undated(path, options=options), path, options, notes)
    undated = records.loc[:, [not is_dated(name) for name in records]]
    try:
        table = without_totals(exposure_table(undated if is_named(records.columns) else records))
    except InputError as refusal:
        raise InputError(f"{Path(path).name}: {refusal}") from None
    if not is_named(table.index):
        raise InputError(f"{Path(path).name} names no banks. Name its rows and its columns.")
    return table


def _records(grid: FileGrid, options: ReadOptions) -> pd.DataFrame:
    lines = [*zip(*grid.columns, strict=True)]
    # Titles and footnotes have one cell, and may stand left of the table.
    full = [at for at, line in enumerate(lines) if len(line) - line.count("") > 1]
    if not full:
        raise InputError(f"{grid.source} needs a column of names with figures beside them.")
    columns = [at for at, cells in enumerate(grid.columns) if any(cells[r] != "" for r in full)]
    unfilled = [*takewhile(_may_be_a_bank, grid.columns[columns[0]][full[-1] + 1 :])]
    numbers = NumberReader(grid, 0, options)
    table = read_records(
        grid,
        range(full[0], full[-1] + 1 + len(unfilled)),
        columns,
        numbers=lambda column, rows: numbers.read(column, np.array(rows)),
        texts=lambda column, rows: np.array([code_of(lines[row][column]) for row in rows], object),
        header_row=options.header_row,
    )
    if len(table) <= len(unfilled):
        raise InputError(f"{grid.source} has a header and no rows under it. Add them.")
    return table


def _may_be_a_bank(cell: Cell) -> bool:
    """Tells a bank at the foot of the table, whose figures are still to come, from a footnote."""
    name = label_of(cell)
    return name[:1].isalpha() and ":" not in name and len(name.split()) <= 6 and not is_total(name)


def _name_column(records: pd.DataFrame, options: ReadOptions, file: str) -> str:
    headers = [*records.columns]
    if options.name_column:
        asked = [name for name in headers if words(name) == words(options.name_column)]
        if asked:
            return asked[0]
    else:
        texts = [name for name in records.select_dtypes(exclude="number") if not is_dated(name)]
        named = [name for name in texts if says(name, NAMES) and not says(name, CODES)]
        coded = [name for name in headers[:1] if says(name, NAMES | CODES) or not name]
        if found := named or [name for name in texts if not says(name, CODES)] or coded:
            return found[0]
    raise Question(f"Which column of {file} names the banks?", "name_column", headers)


def _latest(
    records: pd.DataFrame, path: FilePath, options: ReadOptions, notes: list[Note]
) -> pd.DataFrame:
    """Figures of different dates must never be added up, or ranked together."""
    dated = [at for at, name in enumerate(records.columns) if is_dated(name)]
    labels = as_labels(records.iloc[:, dated[0]]) if dated else []
    if len(spellings := sorted(set(labels) - {""})) < 2:
        return records
    with asking_about(Path(path)):
        try:
            days = parse_dates(spellings, options.date_order)
        except UnreadableCell as refusal:
            raise date_question(Path(path).name, refusal) from None
    latest = {text for text, day in zip(spellings, days, strict=True) if day == days.max()}
    wording = "Of figures for several dates, those of {day} are taken."
    notes.append(info("latest-figures", wording, day=days.max()))
    return records[[label in latest or not label for label in labels]]


def _by_item(values: pd.Series, items: list[str], file: str) -> pd.DataFrame:
    pairs = pd.MultiIndex.from_arrays([values.index, items])
    if pairs.has_duplicates:
        bank, item = pairs[pairs.duplicated()][0]
        raise InputError(f"{file} gives {item} twice for {bank}. Keep one of them.")
    return values.set_axis(pairs).unstack(sort=False)
