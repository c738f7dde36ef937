"""Loads and checks the tables of the studies whose rows are banks."""

from collections.abc import Sequence

import pandas as pd

from xlrisk.banks.amounts import without_totals
from xlrisk.banks.exposures import as_labels
from xlrisk.banks.names import require_distinct
from xlrisk.errors import InputError, OutOfRangeError
from xlrisk.notes import Note
from xlrisk.reading import read_banks
from xlrisk_udfs.cells.records import as_records
from xlrisk_udfs.cells.selection import read_selection
from xlrisk_workbooks.loading.bank_selection import some_of
from xlrisk_workbooks.loading.loader import Loader
from xlrisk_workbooks.loading.questions import NameQuestion

MAX_BANKS = 200


def banks_in_file(loader: Loader, name: str, notes: list[Note]) -> pd.DataFrame:
    return loader.read(name, lambda path, options: read_banks(path, notes, options=options))


def under_chosen_names(loader: Loader, name: str, table: pd.DataFrame) -> pd.DataFrame:
    """Lists a file's rows and columns on Sources, and renames or drops them as it says."""
    names = loader.names(name, [*table.index, *table.columns])
    kept = table.loc[table.index.isin([*names]), table.columns.isin([*names])]
    return kept.rename(index=names, columns=names)


def as_typed(table: pd.DataFrame, sheet: str) -> pd.DataFrame:
    """A table that may have been typed or pasted, read as the worksheet functions would read it."""
    corner = str(table.index.name or "Bank")
    rows = [[corner, *table.columns], *map(list, table.itertuples())]
    try:
        records = as_records(read_selection(rows))
    except InputError as refusal:
        raise InputError(f"In the table on {sheet}: {refusal}") from None
    index = pd.Index(as_labels(records.iloc[:, 0]), name=corner)
    return without_totals(records.iloc[:, 1:].set_axis(index))


def require_banks(table: pd.DataFrame, needed: Sequence[str]) -> None:
    """From 2 to 200 banks, each with a number in the `needed` columns."""
    if not 2 <= len(table) <= MAX_BANKS:
        remedy = "Add more." if len(table) < 2 else "Merge or leave out the smallest."
        raise OutOfRangeError(
            f"This workbook takes 2 to {MAX_BANKS} banks, and the data have {len(table)}. {remedy}"
        )
    require_distinct(table.index, "the banks")
    require_distinct(table.columns, "the columns")
    for column in needed:
        if table[column].dtype.kind != "f":
            raise InputError(f"{column} holds text. Enter plain numbers.")
    gaps = table[[*needed]].isna()
    if banks := [*table.index[gaps.any(axis=1)]]:
        raise NameQuestion(
            f"There is no figure of {some_of([*gaps.columns[gaps.any()]])} for {some_of(banks)}, "
            "and a blank is never taken for zero. Enter the figure, or 0, or leave the bank out.",
            banks,
        )
