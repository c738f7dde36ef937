"""Who lent what to whom, among the banks of a list. Rows lend to columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import by_bank
from xlrisk.banks.layout import layout_of
from xlrisk.banks.loan_lists import negative_loan
from xlrisk.banks.names import (
    bank_index,
    is_named,
    positions_in,
    require_distinct,
    require_few_banks,
)
from xlrisk.banks.totals import unnamed_total, without_totals
from xlrisk.errors import InputError, MismatchError
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.phrases import counted
from xlrisk.notes import Note, warning
from xlrisk.roles.balance_sheet import USUAL_LOANS_TO_CAPITAL

_MOST_TO_OWN_CAPITAL = 100
_ONE_BANK = warning(
    "wrong-unit",
    "{subject:.60} lends or borrows {ratio:,.0f} times its capital: check their unit.",
)
_WRONG_UNIT = warning(
    "wrong-unit",
    "The exposures come to {ratio:.3g} times the capital: check that both are in one unit.",
)


@dataclass(frozen=True)
class Network:
    names: pd.Index
    """A RangeIndex if the banks have no names."""
    lent: FloatArray
    doubts: tuple[Note, ...] = ()
    """On the way in which the exposures were laid out."""

    @property
    def index(self) -> pd.Index:
        return bank_index(self.names)

    def notes(self, capital: FloatArray) -> list[Note]:
        total = unnamed_total(pd.DataFrame(capital, self.index))
        held = np.maximum(capital, 0).sum()
        unit = (self.doubt_on_unit(held) if held else None) or self._doubt_on_one_bank(capital)
        return [*self.doubts, *filter(None, [total, unit])]

    def _doubt_on_one_bank(self, capital: FloatArray) -> Note | None:
        largest_side = np.maximum(self.lent.sum(axis=0), self.lent.sum(axis=1))
        ratios = largest_side / np.where(capital > 0, capital, np.inf)
        if ratios.max() <= _MOST_TO_OWN_CAPITAL:
            return None
        return _ONE_BANK.about(self.index[ratios.argmax()], ratio=ratios.max())

    def doubt_on_unit(self, capital: float) -> Note | None:
        """`capital` is that of all the banks."""
        ratio = self.lent.sum() / capital
        is_usual = USUAL_LOANS_TO_CAPITAL[0] <= ratio <= USUAL_LOANS_TO_CAPITAL[1]
        return None if is_usual else _WRONG_UNIT.about(ratio=ratio)


def network_of(exposures: Any, listed: Any, what: str) -> Network:
    """The exposures among the banks of the list `what`, which may name more banks than they do."""
    table = without_totals(pd.DataFrame(exposures, dtype=float))
    banks = by_bank(listed).index
    require_few_banks(max(*table.shape, len(banks)))
    has_names = is_named(table.index) and is_named(table.columns)
    if not (has_names and is_named(banks)):
        if layout_of(exposures).is_list:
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
    network = Network(banks, lent, layout_of(exposures).doubts)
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
        raise negative_loan(names[lender], names[borrower], lent[lender, borrower])
    if (own := lent.diagonal() > 0).any():
        raise InputError(
            f"{names[own.argmax()][:60]} lends to itself in exposures. Clear that amount, or "
            "correct the names."
        )
