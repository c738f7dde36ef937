"""Reads a matrix of exposures, or a list of loans, as a table whose rows lend to its columns."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from xlrisk.banks.direction import party_in_rows, speaks_of_debts
from xlrisk.banks.layout import CUT_SHORT, ENDS_SHORT, MAY_BE_DEBTS, Layout, with_layout
from xlrisk.banks.loan_lists import ends_of_loans, from_list
from xlrisk.banks.names import as_labels, is_named, keys_in
from xlrisk.banks.totals import only_banks
from xlrisk.errors import InputError
from xlrisk.notation.names import missing, name_key
from xlrisk.notation.wording import tr
from xlrisk.notes import Note

_MOST_LEADING_COLUMNS = 3


def exposure_table(records: pd.DataFrame, amount: str | None = None) -> pd.DataFrame:
    """A sheet's table, its labels still in the first column, as one whose rows lend to columns.

    It is a list of lender, borrower and amount, in the order that its header says, or a square
    table, which is turned if its corner says that the rows are borrowers. `amount` chooses among
    a list's columns of numbers.
    """
    if (square := _without_row_labels(records)) is not None:
        return square
    records = _with_codes_alike(records)
    labels = _labels_of_matrix(records)
    if labels is None and (ends := ends_of_loans(records)):
        table, layout = from_list(records, *ends, amount)
    else:
        table, layout = _from_matrix(records, labels or 0)
    return with_layout(table, layout)


def _labels_of_matrix(records: pd.DataFrame) -> int | None:
    """The column that names the same banks as the header does, if there is one."""
    headers = set(map(name_key, records.columns)) if is_named(records.columns) else set()
    for at in range(min(records.shape[1], _MOST_LEADING_COLUMNS)):
        own = keys_in(records.iloc[:, at])
        shared = own & headers - {name_key(records.columns[at])}
        if shared and 2 * len(shared) >= min(len(own), len(headers) - 1):
            return at
    return None


def _from_matrix(records: pd.DataFrame, labels: int) -> tuple[pd.DataFrame, Layout]:
    banks, corner = as_labels(records.iloc[:, labels]), records.columns[labels]
    table = records.iloc[:, labels + 1 :].set_axis(pd.Index(banks))
    strangers = missing(table.columns, banks)
    is_spare = [
        name in strangers and column.dtype.kind != "f" and not _is_mostly_blank(column)
        for name, column in table.items()
    ]
    table = table.loc[:, ~np.array(is_spare, bool)]
    has_text = any(dtype.kind != "f" for dtype in table.dtypes)
    if not is_named(records.columns) or has_text or table.empty:
        raise InputError(
            "This is neither a square table with the banks' names on both sides, nor a list "
            "headed Lender, Borrower and Amount. Give one of them."
        )
    given, table = table.shape, _without_margin(_without_margin(table).T).T
    party, doubts = party_in_rows(corner), _cut_short(table, given)
    if party is None and speaks_of_debts(corner):
        doubts.append(MAY_BE_DEBTS.about(corner))
    is_turned = party is not None and party.side == "borrower"
    layout = Layout(False, is_turned, party is not None, tuple(doubts))
    return table.T if is_turned else table, layout


def _is_mostly_blank(column: pd.Series) -> bool:
    """A bank's column reads as text when its only loan is mistyped."""
    return bool(column.isin(["", "0", "-"]).mean() >= 0.5)


def _without_row_labels(records: pd.DataFrame) -> pd.DataFrame | None:
    """A square of numbers. Under a header, only its empty diagonal tells it from a list."""
    if len(records) != records.shape[1] or any(dtype.kind != "f" for dtype in records.dtypes):
        return None
    if not is_named(records.columns):
        return records
    if np.nan_to_num(records.to_numpy().diagonal()).any() or not all(records.columns):
        return None
    # R heads the columns of a bare matrix V1, V2 and so on.
    is_bare = all(re.fullmatch(r"[VX]\d+", str(name)) for name in records.columns)
    labels = pd.RangeIndex(len(records)) if is_bare else records.columns
    return records.set_axis(labels).set_axis(labels, axis=1)


def _with_codes_alike(records: pd.DataFrame) -> pd.DataFrame:
    """Numbered banks may be headed 1.000 or 1e+00, where the rows read as 1."""
    if is_named(records.columns) and records.dtypes.iloc[0].kind == "f":
        with suppress(ValueError):
            codes = pd.Series(records.columns[1:]).astype(float)
            return records.set_axis([records.columns[0], *as_labels(codes)], axis=1)
    return records


def _without_margin(table: pd.DataFrame) -> pd.DataFrame:
    """Drops the rows that sum up the others. The last may go by any name that no column has."""
    table = only_banks(table)
    sums = table.iloc[:-1].sum()
    is_sum = len(table) > 2 and sums.any() and np.allclose(table.iloc[-1].fillna(0), sums, 1e-3)
    return table.iloc[:-1] if is_sum and missing(table.index[-1:], table.columns) else table


def _cut_short(table: pd.DataFrame, given: tuple[int, int]) -> list[Note]:
    """A table that ends in its totals is whole. `given` is its shape with any totals."""
    rows, columns = ([*map(name_key, labels)] for labels in table.axes)
    # A pivot table has blanks for zeros, and lacks any bank that has no loan on that side.
    has_zeros = table.eq(0).any(axis=None)
    row, column = tr("row", "of a table"), tr("column", "of a table")
    for short, long, size, labels, has, lacks in (
        (rows, columns, given[0], table.columns, column, row),
        (columns, rows, given[1], table.index, row, column),
    ):
        may_be_cut = has_zeros or short == long[: len(short)] or len(long) - len(short) == 1
        if set(short) < set(long) and size == len(short) and may_be_cut:
            names = [name for name, key in zip(labels, long, strict=True) if key not in short]
            return [CUT_SHORT.about(has=has, lacks=lacks, names=names)]
    if not has_zeros:
        return []
    blanks = table.isna().to_numpy() & (np.array(rows)[:, None] != np.array(columns))
    if blanks[-1].any() and table.iloc[-1:, -1].isna().all() and not blanks[:-1].any():
        return [ENDS_SHORT.about(table.index[-1])]
    return []
