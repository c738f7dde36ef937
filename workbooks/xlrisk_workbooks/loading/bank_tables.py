"""Loads and checks the tables of the studies whose rows are banks."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlrisk.banks.names import as_labels, require_distinct
from xlrisk.banks.totals import only_banks, without_totals
from xlrisk.errors import InputError, OutOfRangeError
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning
from xlrisk.reading import ONLY_EARLIER, BankFile, survey_banks
from xlrisk_udfs.cells.records import as_records
from xlrisk_udfs.cells.selection import read_selection
from xlrisk_workbooks.loading.bank_selection import some_of
from xlrisk_workbooks.loading.loader import Loader
from xlrisk_workbooks.loading.questions import FigureQuestion, LeaveOutQuestion, NameQuestion

MAX_BANKS = 200

_TOTAL_LEFT_OUT = warning("total-left-out", tr("{subject} adds up other rows, and is left out."))


def banks_in_file(loader: Loader, name: str, notes: list[Note]) -> BankFile:
    found = loader.read(name, lambda path, options: survey_banks(path, notes, options=options))
    loader.recorder.record_countries(found.countries)
    loader.recorder.series.leave_abroad(found.abroad)
    return found


def as_chosen(loader: Loader, name: str, found: BankFile) -> BankFile:
    """As `under_chosen_names`. Two columns stay twins only while neither is renamed or left out."""
    names = loader.names(name, [*found.table.index, *found.table.columns])
    faults = {names[old]: fault for old, fault in found.faults.items() if old in names}
    twins = {new: old for new, old in found.twins.items() if names.get(new) == new}
    twins = {new: old for new, old in twins.items() if names.get(old) == old}
    return replace(found, table=_renamed(found.table, names), faults=faults, twins=twins)


def under_chosen_names(loader: Loader, name: str, table: pd.DataFrame) -> pd.DataFrame:
    """Lists a file's rows and columns on Sources, and renames or drops them as it says."""
    return _renamed(table, loader.names(name, [*table.index, *table.columns]))


def readable(loader: Loader, name: str, found: BankFile, used: Iterable[str]) -> pd.DataFrame:
    """The file's table. Only a fault in a column that is `used` refuses it."""
    for column in used:
        if column in found.faults and np.isinf(found.table[column]).any(axis=None):
            loader.refuse(name, found.faults[column])
        if twins := [new for new, old in found.twins.items() if old == column]:
            raise NameQuestion(
                f'"{column}" is in the header twice. Leave one of them out, or name them apart.',
                [column, *twins],
            )
    return found.table.replace(np.inf, np.nan)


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


def without_summing_rows(table: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    banks = only_banks(table)
    notes += [_TOTAL_LEFT_OUT.about(name) for name in table.index if name not in banks.index]
    return banks


def require_banks(table: pd.DataFrame, needed: Sequence[str], notes: Sequence[Note]) -> None:
    """From 2 to 200 banks, each with a number in the `needed` columns. `notes` are the reader's."""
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
    if not (banks := [*table.index[gaps.any(axis=1)]]):
        return
    if late := [one for one in notes if one.code == ONLY_EARLIER.code and one.subject in banks]:
        others = f" So it is with {some_of(one.subject for one in late[1:])}." if late[1:] else ""
        raise LeaveOutQuestion(
            f"{late[0]}{others} Add the latest figures to the file, or leave such a bank out.",
            [one.subject for one in late],
        )
    raise FigureQuestion(
        f"There is no figure of {some_of([*gaps.columns[gaps.any()]])} for {some_of(banks)}, "
        "and a blank is never taken for zero. Enter the figure, or 0, or leave the bank out.",
        [(bank, column) for bank in banks for column in gaps.columns[gaps.loc[bank]]],
    )


def _renamed(table: pd.DataFrame, names: dict[str, str]) -> pd.DataFrame:
    kept = table.loc[table.index.isin([*names]), table.columns.isin([*names])]
    return kept.rename(index=names, columns=names)
