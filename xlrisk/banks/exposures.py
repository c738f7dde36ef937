"""Who lent what to whom, from a square table or a list. Rows lend to columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import as_list, unnamed_total, without_totals
from xlrisk.banks.column_words import holds_figures, is_dated, says
from xlrisk.banks.names import (
    bank_index,
    is_named,
    is_total,
    positions_in,
    require_distinct,
    require_few_banks,
)
from xlrisk.errors import InputError, MismatchError, OutOfRangeError
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.names import name_key
from xlrisk.notation.phrases import counted
from xlrisk.notation.spelling import words
from xlrisk.notes import Note, warning

_LENDER = frozenset(
    {"lender", "lenders", "lending", "creditor", "creditors", "from", "reporting"}
    | {"preteur", "preteurs", "preteuse", "creancier", "creanciers"}
)
_BORROWER = frozenset(
    {"borrower", "borrowers", "borrowing", "debtor", "debtors", "to", "counterparty"}
    | {"emprunteur", "emprunteurs", "emprunteuse", "debiteur", "debiteurs", "contrepartie"}
)
_CURRENCY = frozenset({"currency", "ccy", "devise"})
_FROM_A_LIST = "from a list"
# Interbank loans come to between a tenth of capital and a few times it.
_USUAL_TO_CAPITAL = (0.005, 50)
_WRONG_UNIT = warning(
    "wrong-unit",
    "The exposures come to {ratio:.3g} times the capital: check that both are in one unit.",
)


@dataclass(frozen=True)
class Network:
    names: pd.Index
    """A RangeIndex if the banks have no names."""
    lent: FloatArray

    @property
    def index(self) -> pd.Index:
        return bank_index(self.names)

    def notes(self, capital: FloatArray) -> list[Note]:
        ratio = self.lent.sum() / capital.sum()
        notes = [total] if (total := unnamed_total(pd.DataFrame(capital, self.index))) else []
        if not _USUAL_TO_CAPITAL[0] <= ratio <= _USUAL_TO_CAPITAL[1]:
            notes.append(_WRONG_UNIT.about(ratio=ratio))
        return notes


def side_of(header: object) -> str | None:
    """The side, "lender" or "borrower", that a header like "Lender \\ Borrower" names first."""
    for word in words(str(header)).split():
        if word in _LENDER | _BORROWER:
            return "lender" if word in _LENDER else "borrower"
    return None


def exposure_table(records: pd.DataFrame) -> pd.DataFrame:
    """A sheet's table, its labels still in the first column, as one whose rows lend to columns.

    It is a list of lender, borrower and amount, in the order that its header says, or a square
    table, which is turned if its corner says that the rows are borrowers.
    """
    is_text = [dtype.kind != "f" for dtype in records.dtypes]
    if not is_named(records.columns) and not any(is_text) and len(records) == len(is_text):
        return records
    sides = [side_of(header) for header in records.columns]
    if "lender" in sides and "borrower" in sides:
        return _from_list(records, sides.index("lender"), sides.index("borrower"))
    if is_text == [True, True, False]:
        is_reversed = sides[0] == "borrower" or sides[1] == "lender"
        return _from_list(records, int(is_reversed), int(not is_reversed))
    if not is_named(records.columns) or any(is_text[1:]) or len(is_text) < 2:
        raise InputError(
            "This is neither a square table with the banks' names on both sides, nor a list "
            "headed Lender, Borrower and Amount. Give one of them."
        )
    table = records.iloc[:, 1:].set_axis(pd.Index(as_labels(records.iloc[:, 0])))
    return table.T if sides[0] == "borrower" else table


def as_labels(column: pd.Series) -> list[str]:
    """Names from a column that may hold codes, such as 1120, as numbers."""
    if column.dtype.kind != "f":
        return list(map(str, column))
    return ["" if np.isnan(code) else f"{code:.15g}" for code in column]


def _from_list(records: pd.DataFrame, lender: int, borrower: int) -> pd.DataFrame:
    others = [at for at in range(records.shape[1]) if at not in (lender, borrower)]
    for header, column in records.iloc[:, others].items():
        if (is_dated(header) or says(header, _CURRENCY)) and column.nunique() > 1:
            raise InputError(
                f"The list of exposures mixes several under {header}, which cannot be added up. "
                "Keep one, or leave that column out if the amounts are comparable."
            )
    figures = records.iloc[:, others].select_dtypes("number")
    figures = figures.loc[:, [*map(holds_figures, figures.columns)]]
    if figures.shape[1] != 1:
        raise InputError(
            f"The list of exposures has {counted(figures.shape[1], 'column')} of amounts. Give "
            "just three columns: lender, borrower and amount."
        )
    pairs = np.array([as_labels(records.iloc[:, at]) for at in (lender, borrower)], object).T
    totals = [name for name in set(pairs.flat) if is_total(name)]
    kept = ~np.isin(pairs, np.array(totals, object)).any(axis=1)
    pairs, lent = pairs[kept], figures.fillna(0).to_numpy()[kept, 0]
    codes, spellings = pd.factorize(pairs.ravel())
    banks, keys = pd.factorize(np.array([*map(name_key, spellings)], object))
    require_few_banks(len(keys))
    names = pd.Index(spellings[np.unique(banks, return_index=True)[1]])
    require_distinct(names, "the list of exposures")
    lenders, borrowers = banks[codes].reshape(-1, 2).T
    # Adding up would hide a negative amount among the others of its pair.
    if (lent < 0).any():
        raise _negative(pairs[lent.argmin(), 0], pairs[lent.argmin(), 1], lent.min())
    matrix = np.zeros((len(names), len(names)))
    np.add.at(matrix, (lenders, borrowers), lent)
    table = pd.DataFrame(matrix, names, names)
    table.attrs[_FROM_A_LIST] = True
    return table


def network_of(exposures: Any, listed: Any, what: str) -> Network:
    """The exposures among the banks of the list `what`, which may name more banks than they do."""
    table = without_totals(pd.DataFrame(exposures, dtype=float))
    banks = as_list(listed).index
    require_few_banks(max(*table.shape, len(banks)))
    has_names = is_named(table.index) and is_named(table.columns)
    if not (has_names and is_named(banks)):
        if getattr(exposures, "attrs", {}).get(_FROM_A_LIST):
            raise MismatchError(
                f"A list of exposures puts the banks in no order. Select {what} with their names."
            )
        _require_same_order(table, len(banks), what)
        banks = table.index if has_names else banks
    if len(banks) < 2:
        raise InputError("Contagion needs at least two banks. Select them all.")
    require_distinct(banks, what)
    lent = np.zeros((len(banks), len(banks)))
    if has_names:
        for labels in table.axes:
            require_distinct(labels, "exposures")
        rows, columns = (positions_in(banks, labels, what) for labels in table.axes)
        lent[np.ix_(rows, columns)] = table.fillna(0).to_numpy()
    else:
        lent[:] = table.fillna(0).to_numpy()
    network = Network(banks, lent)
    _require_loans(network)
    return network


def _require_same_order(table: pd.DataFrame, count: int, what: str) -> None:
    if table.shape != (count, count):
        raise MismatchError(
            f"exposures has {counted(table.shape[0], 'lender')} and "
            f"{counted(table.shape[1], 'borrower')}, and {what} has {counted(count, 'value')}. "
            "Select both with the banks' names."
        )


def _require_loans(network: Network) -> None:
    lent, names = network.lent, network.index
    if (lent < 0).any():
        lender, borrower = np.argwhere(lent < 0)[0]
        raise _negative(names[lender], names[borrower], lent[lender, borrower])
    if (own := lent.diagonal() > 0).any():
        raise InputError(
            f"{names[own.argmax()][:60]} lends to itself in exposures. Clear that amount, or "
            "correct the names."
        )


def _negative(lender: str, borrower: str, amount: float) -> OutOfRangeError:
    return OutOfRangeError(
        f"{lender[:60]} has lent {amount:,.15g} to {borrower[:60]}. Give gross amounts, and enter "
        "a debt as a loan the other way."
    )
