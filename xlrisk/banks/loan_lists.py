"""Reads a list of loans as a table whose rows lend to its columns."""

import re
from itertools import combinations

import numpy as np
import pandas as pd

from xlrisk.banks.columns import holds_figures, is_date_column, says
from xlrisk.banks.direction import Party, party_in_list, speaks_of_debts
from xlrisk.banks.layout import MAY_BE_DEBTS, REPEATED, Layout
from xlrisk.banks.names import (
    as_labels,
    is_total,
    keys_in,
    require_distinct,
    require_few_banks,
)
from xlrisk.errors import InputError, OutOfRangeError
from xlrisk.notation.names import name_key
from xlrisk.notation.phrases import counted
from xlrisk.notation.spelling import words
from xlrisk.notes import Note

_CURRENCY = frozenset({"currency", "ccy", "devise"})
_AMOUNT = re.compile(r"\b(amounts?|exposures?|montant|monto|weights?|value|outstanding|encours)\b")
_TERMS = re.compile(r"%|\b(rate|ratio|taux|maturity|days|tenor|term|count)\b")
_ROWS_THAT_SHOW_A_COPY = 4


class SeveralAmounts(InputError):
    def __init__(self, headers: list[str]) -> None:
        super().__init__(
            f"The list of exposures has {counted(len(headers), 'column')} of amounts. Give just "
            "three columns: lender, borrower and amount."
        )
        self.headers = headers


def negative_loan(lender: str, borrower: str, amount: float) -> OutOfRangeError:
    return OutOfRangeError(
        f"{lender[:60]} has lent {amount:,.15g} to {borrower[:60]}. Give gross amounts, and enter "
        "a debt as a loan the other way."
    )


def ends_of_loans(records: pd.DataFrame) -> tuple[int, int] | None:
    """The two columns of a list that name the parties, in their order."""
    columns = {
        at: column
        for at, (header, column) in enumerate(records.items())
        if not is_date_column(header, column) and not _numbers_the_rows(header, column)
    }
    texts = [at for at, column in columns.items() if column.dtype.kind != "f"]
    codes = [
        at
        for at in columns
        if at in texts or columns[at].dropna().pipe(lambda own: own.eq(own.round()).all())
    ]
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
    keys = {at: keys_in(columns[at]) for at in (texts if len(texts) > 1 else codes[:2])}
    shared = {(one, other): len(keys[one] & keys[other]) for one, other in combinations(keys, 2)}
    best = max(shared, key=shared.__getitem__, default=None)
    return best if best and shared[best] else None


def from_list(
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


def _numbers_the_rows(header: object, column: pd.Series) -> bool:
    counts = column.dtype.kind == "f" and bool((column.diff()[1:] == 1).all())
    is_of_loan = re.fullmatch(
        r"((loan|edge|row|trade) ?)?(id|no|number|index)?", words(str(header))
    )
    return counts and is_of_loan is not None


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
