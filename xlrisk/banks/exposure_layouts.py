"""Reads a matrix of exposures, or a list of loans, as a table whose rows lend to its columns."""

import re
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from xlrisk.banks.columns import holds_dates, holds_figures, is_dated, says
from xlrisk.banks.direction import Party, party_in_list, party_in_rows, speaks_of_debts
from xlrisk.banks.names import as_labels, is_named, is_total, require_distinct, require_few_banks
from xlrisk.banks.totals import only_banks
from xlrisk.errors import InputError, OutOfRangeError
from xlrisk.notation.dates import looks_like_date
from xlrisk.notation.names import missing, name_key
from xlrisk.notation.phrases import counted
from xlrisk.notation.spelling import words
from xlrisk.notes import Note, warning

MAY_BE_DEBTS = warning(
    "may-be-debts",
    '"{subject:.40}" suggests debts, but the table is read as loans made by its first-named banks. '
    'Head those "Borrower" if they owe, and "Lender" if not.',
)
CUT_SHORT = warning(
    "matrix-cut",
    "The exposures have a {has} but no {lacks} for {names:3}, so they may have been cut short.",
)
REPEATED = warning(
    "loans-repeated",
    "{count:,} loans in the list repeat earlier rows exactly, and are counted twice. Remove any "
    "that were pasted twice.",
)

_CURRENCY = frozenset({"currency", "ccy", "devise"})
_AMOUNT = re.compile(r"\b(amounts?|exposures?|montant|monto|weights?|value|outstanding|encours)\b")
_TERMS = re.compile(r"%|\b(rate|ratio|taux|maturity|days|tenor|term|count)\b")
_LAYOUT = "layout"
_ROWS_THAT_SHOW_A_COPY = 4


class SeveralAmounts(InputError):
    def __init__(self, headers: list[str]) -> None:
        super().__init__(
            f"The list of exposures has {counted(len(headers), 'column')} of amounts. Give just "
            "three columns: lender, borrower and amount."
        )
        self.headers = headers


@dataclass(frozen=True)
class Layout:
    """How a table of exposures was read."""

    is_list: bool = False
    is_turned: bool = False
    """Whether the rows of the matrix, or the first names of the list, were the borrowers."""
    is_stated: bool = False
    """Whether its headers say who lends."""
    doubts: tuple[Note, ...] = ()
    amount: object = None
    """The header of a list's amounts."""


def layout_of(exposures: object) -> Layout:
    """For what `exposure_table` gave."""
    return getattr(exposures, "attrs", {}).get(_LAYOUT, Layout())


def exposure_table(records: pd.DataFrame, amount: str | None = None) -> pd.DataFrame:
    """A sheet's table, its labels still in the first column, as one whose rows lend to columns.

    It is a list of lender, borrower and amount, in the order that its header says, or a square
    table, which is turned if its corner says that the rows are borrowers. `amount` chooses among
    a list's columns of numbers.
    """
    is_text = [dtype.kind != "f" for dtype in records.dtypes]
    if not is_named(records.columns) and not any(is_text) and len(records) == len(is_text):
        return records
    labels = _labels_of_matrix(records)
    if labels is None and (ends := _ends_of_loans(records)):
        table, layout = _from_list(records, *ends, amount)
    else:
        table, layout = _from_matrix(records, labels or 0)
    table.attrs[_LAYOUT] = layout
    return table


def is_date_column(header: object, column: pd.Series) -> bool:
    if column.dtype.kind == "f":
        return holds_dates(header, column)
    cells = set(column) - {""}
    dates = sum(looks_like_date(cell) or cell.isdecimal() for cell in cells)
    return bool(cells) and (2 * dates > len(cells) if is_dated(header) else _are_dates(cells))


def negative_loan(lender: str, borrower: str, amount: float) -> OutOfRangeError:
    return OutOfRangeError(
        f"{lender[:60]} has lent {amount:,.15g} to {borrower[:60]}. Give gross amounts, and enter "
        "a debt as a loan the other way."
    )


def _are_dates(cells: set[str]) -> bool:
    return all(looks_like_date(cell) and not cell.isdecimal() for cell in cells)


def _keys(column: pd.Series) -> set[str]:
    return set(map(name_key, set(as_labels(column)))) - {""}


def _labels_of_matrix(records: pd.DataFrame) -> int | None:
    """The column that names the same banks as the header does, if there is one."""
    headers = set(map(name_key, records.columns)) if is_named(records.columns) else set()
    for at in range(min(records.shape[1], 3)):
        own = _keys(records.iloc[:, at])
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
    table = only_banks(only_banks(table).T).T
    party, doubts = party_in_rows(corner), _cut_short(table)
    if party is None and speaks_of_debts(corner):
        doubts.append(MAY_BE_DEBTS.about(corner))
    is_turned = party is not None and party.side == "borrower"
    layout = Layout(False, is_turned, party is not None, tuple(doubts))
    return table.T if is_turned else table, layout


def _is_mostly_blank(column: pd.Series) -> bool:
    """A bank's column reads as text when its only loan is mistyped."""
    return bool(column.isin(["", "0", "-"]).mean() >= 0.5)


def _cut_short(table: pd.DataFrame) -> list[Note]:
    """A pivot table may lack any bank on either side. One that was cut lacks only the last."""
    rows, columns = ([*map(name_key, labels)] for labels in table.axes)
    for short, long, labels, has, lacks in (
        (rows, columns, table.columns, "column", "row"),
        (columns, rows, table.index, "row", "column"),
    ):
        if len(short) < len(long) and (short == long[: len(short)] or _lacks_one(short, long)):
            names = [name for name, key in zip(labels, long, strict=True) if key not in short]
            return [CUT_SHORT.about(has=has, lacks=lacks, names=names)]
    return []


def _lacks_one(short: list[str], long: list[str]) -> bool:
    return len(short) > 3 and set(short) < set(long) and len(long) - len(short) == 1


def _ends_of_loans(records: pd.DataFrame) -> tuple[int, int] | None:
    """The two columns of a list that name the parties, in their order."""
    columns = {
        at: column
        for at, (header, column) in enumerate(records.items())
        if not is_date_column(header, column) and not _numbers_the_rows(header, column)
    }
    texts = [at for at, column in columns.items() if column.dtype.kind != "f"]
    codes = [at for at in columns if at in texts or not (columns[at].dropna() % 1).any()]
    among = texts if len(texts) > 1 else codes
    parties = {at: party for at in among if (party := party_in_list(records.columns[at]))}
    by_side = {
        party.side: at
        for at, party in sorted(parties.items(), key=lambda one: (one[1].is_stated, -one[0]))
    }
    if len(by_side) == 2:
        return min(by_side.values()), max(by_side.values())
    if len(texts) == 2:
        return texts[0], texts[1]
    if len(columns) < 3 or (len(texts) == 1 and len(columns) > 3):
        return None
    # The same banks stand at both ends of the loans. Among numbers, the first two name them.
    keys = {at: _keys(columns[at]) for at in (texts if len(texts) > 1 else codes[:2])}
    shared = {(one, other): len(keys[one] & keys[other]) for one, other in combinations(keys, 2)}
    best = max(shared, key=shared.__getitem__, default=None)
    return best if best and shared[best] else None


def _numbers_the_rows(header: object, column: pd.Series) -> bool:
    return header == "" and column.dtype.kind == "f" and bool((column.diff()[1:] == 1).all())


def _from_list(
    records: pd.DataFrame, first: int, second: int, amount: str | None
) -> tuple[pd.DataFrame, Layout]:
    others = records.iloc[:, [at for at in range(records.shape[1]) if at not in (first, second)]]
    for header, column in others.items():
        if (is_date_column(header, column) or says(header, _CURRENCY)) and column.nunique() > 1:
            raise InputError(
                f"The list of exposures mixes several under {header}, which cannot be added up. "
                "Keep one, or leave that column out if the amounts are comparable."
            )
    lent = _amounts(others.select_dtypes("number"), amount)
    is_turned, is_stated = _order(*(party_in_list(records.columns[at]) for at in (first, second)))
    ends = (second, first) if is_turned else (first, second)
    pairs = np.array([as_labels(records.iloc[:, at]) for at in ends], object).T
    totals = [name for name in set(pairs.flat) if is_total(name)]
    kept = np.asarray(~np.isin(pairs, np.array(totals, object)).any(axis=1))
    # A total under the list may go by any word, but names no pair of banks.
    kept[-1] &= not ((pairs[-1] == "").any() and np.isclose(2 * lent.iloc[-1], lent.sum(), 1e-4))
    doubts = _repeats(records[kept])
    if not is_stated and speaks_of_debts(lent.name):
        doubts.append(MAY_BE_DEBTS.about(lent.name))
    layout = Layout(True, is_turned, is_stated, tuple(doubts), lent.name)
    return _added_up(pairs[kept], lent.fillna(0).to_numpy()[kept]), layout


def _order(first: Party | None, second: Party | None) -> tuple[bool, bool]:
    """Whether the first names are the borrowers, and whether the headers state who lends."""
    votes = [
        (party.is_stated, party.side == owes)
        for party, owes in ((first, "borrower"), (second, "lender"))
        if party
    ]
    is_stated, is_turned = max(votes, key=lambda vote: vote[0], default=(False, False))
    return is_turned, is_stated


def _amounts(numbers: pd.DataFrame, chosen: str | None) -> pd.Series:
    columns = [one for header, one in numbers.items() if holds_figures(header, one)]
    if chosen:
        fitting = [one for one in columns if words(str(one.name)) == words(chosen)]
    else:
        fitting = [one for one in columns if one.notna().any()] or columns
        # Beside "Amount", a rate or a maturity does not compete. Another sum of money does.
        if len(named := [one for one in fitting if _AMOUNT.search(words(str(one.name)))]) == 1:
            fitting = [one for one in fitting if one is named[0] or _may_be_loans(one, named[0])]
    if len(fitting) != 1:
        raise SeveralAmounts([str(one.name) for one in fitting or columns])
    return fitting[0]


def _may_be_loans(column: pd.Series, amounts: pd.Series) -> bool:
    is_of_terms = _TERMS.search(words(str(column.name))) or (column.diff()[1:] == 1).all()
    return not is_of_terms and 0.01 < column.abs().sum() / (amounts.abs().sum() or 1) < 100


def _repeats(records: pd.DataFrame) -> list[Note]:
    """Two loans may well be alike, but not every loan, nor a whole run in the same order."""
    rows = pd.factorize(pd.util.hash_pandas_object(records, index=False))[0]
    is_doubled = rows.max(initial=0) > 0 and (np.bincount(rows) > 1).all()
    has_copied_run = False
    if len(rows) >= 2 * _ROWS_THAT_SHOW_A_COPY:
        runs = np.lib.stride_tricks.sliding_window_view(rows, _ROWS_THAT_SHOW_A_COPY)
        are_varied = (np.diff(np.sort(runs), axis=1) > 0).all(axis=1)
        has_copied_run = pd.DataFrame(runs[are_varied]).duplicated().any()
    copies = len(rows) - len(set(rows))
    return [REPEATED.about(count=copies)] if is_doubled or has_copied_run else []


def _added_up(pairs: np.ndarray, lent: np.ndarray) -> pd.DataFrame:
    codes, spellings = pd.factorize(pairs.ravel())
    banks, keys = pd.factorize(np.array([*map(name_key, spellings)], object))
    require_few_banks(len(keys))
    names = pd.Index(spellings[np.unique(banks, return_index=True)[1]])
    require_distinct(names, "the list of exposures")
    lenders, borrowers = banks[codes].reshape(-1, 2).T
    # Adding up would hide a negative amount among the others of its pair.
    if (lent < 0).any():
        raise negative_loan(pairs[lent.argmin(), 0], pairs[lent.argmin(), 1], lent.min())
    matrix = np.zeros((len(names), len(names)))
    np.add.at(matrix, (lenders, borrowers), lent)
    return pd.DataFrame(matrix, names, names)
