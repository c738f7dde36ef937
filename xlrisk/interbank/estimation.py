"""Exposures estimated from each bank's total lending and borrowing."""

from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import ROUNDING, amounts, by_bank, one_each
from xlrisk.banks.names import bank_index, is_named, positions_in, require_few_banks
from xlrisk.banks.totals import unnamed_total
from xlrisk.errors import EstimationError, InputError, MismatchError
from xlrisk.estimation.samples import DEFAULT_SEED, FloatArray
from xlrisk.safeguards.choices import require_choice

Estimate: TypeAlias = Literal["entropy", "sparse"]

LARGEST_GAP = 0.001

_GAP_OF_TWO_UNITS = 50
_MOST_SCALINGS = 100_000


def interbank_matrix(
    lending: Any,
    borrowing: Any,
    method: Estimate = "entropy",
    rescale: bool = False,
    seed: int = DEFAULT_SEED,
) -> pd.DataFrame:
    """A table whose rows lend to its columns, with these sums and no loan to oneself.

    "entropy" spreads the loans as evenly as it can, which hides contagion. "sparse" (Anand, Craig
    and von Peter) draws few links. If the two totals differ, the larger side is shrunk.
    """
    require_choice(method, get_args(Estimate))
    lending, borrowing = by_bank(lending), by_bank(borrowing)
    lenders, borrowers = lending.index, borrowing.index
    require_few_banks(max(len(lenders), len(borrowers)))
    if is_named(lenders) and is_named(borrowers):
        positions_in(lenders, borrowers, "lending")
    banks = lenders if is_named(lenders) else borrowers
    lent, owed = (
        amounts(one_each(values, banks, what), what)
        for values, what in ((lending, "lending"), (borrowing, "borrowing"))
    )
    names, total = bank_index(banks), _common_total(lent.sum(), owed.sum(), rescale)
    if summing := unnamed_total(pd.DataFrame({"lent": lent, "owed": owed}, names)):
        raise InputError(f"{summing} Every loan would pass through it.")
    lent, owed = lent / lent.sum(), owed / owed.sum()
    hub = int((lent + owed).argmax())
    if (room := 1 - lent[hub] - owed[hub]) < -ROUNDING:
        raise EstimationError(
            f"{names[hub][:60]} lends more than all the others borrow, so no table fits these "
            "totals. Leave out what it lends to banks that are not listed."
        )
    if room <= ROUNDING:
        matrix = _through(hub, lent, owed)
    elif method == "entropy":
        matrix = _evenly(lent, owed)
    else:
        # Drawn in the order of the names, so that sorting the sheet changes nothing.
        order = names.argsort()
        matrix = np.empty((len(order), len(order)))
        matrix[np.ix_(order, order)] = _sparsely(lent[order], owed[order], seed)
    return pd.DataFrame(matrix * total, names.rename("Lender"), names.rename(None))


def _common_total(lent: float, owed: float, rescale: bool) -> float:
    if min(lent, owed) == 0:
        raise EstimationError("No bank lends, or none borrows. Select the interbank totals.")
    if max(lent, owed) > _GAP_OF_TWO_UNITS * min(lent, owed):
        raise MismatchError(
            f"The banks lend {lent:,.10g} and borrow {owed:,.10g}, which is too wide a gap to "
            "rescale. Give both in one unit."
        )
    if not rescale and abs(lent - owed) > LARGEST_GAP * max(lent, owed):
        raise MismatchError(
            f"The banks lend {lent:,.10g} and borrow {owed:,.10g}, which must be within 0.1% of "
            "each other. Set rescale to TRUE to shrink the larger side."
        )
    return min(lent, owed)


def _through(hub: int, lent: FloatArray, owed: FloatArray) -> FloatArray:
    """The only table there is when one bank is a party to every loan."""
    matrix = np.zeros((len(lent), len(lent)))
    matrix[hub], matrix[:, hub] = owed, lent
    matrix[hub, hub] = 0
    return matrix


def _evenly(lent: FloatArray, owed: FloatArray) -> FloatArray:
    """Scaling rows and columns in turn leaves each cell a row's factor times a column's."""
    columns = np.ones(len(lent))
    for _ in range(_MOST_SCALINGS):
        rows = lent / (columns.sum() - columns)
        columns = owed / (rows.sum() - rows)
        if (np.abs(rows * (columns.sum() - columns) - lent) <= ROUNDING * lent).all():
            return np.outer(rows, columns) * (1 - np.eye(len(lent)))
    raise EstimationError(
        "One bank is a party to nearly every loan, and the estimate does not settle. Use the "
        'method "sparse", which gives almost the same table here.'
    )


def _sparsely(lent: FloatArray, owed: FloatArray, seed: int) -> FloatArray:
    draws = np.random.default_rng(seed)
    matrix = np.zeros((len(lent), len(lent)))
    to_lend, to_borrow = lent.copy(), owed.copy()
    while True:
        lenders = np.flatnonzero(to_lend > ROUNDING * lent)
        borrowers = np.flatnonzero(to_borrow > ROUNDING * owed)
        if not (len(lenders) and len(borrowers)):
            return matrix
        ratios = to_lend[lenders, None] / to_borrow[borrowers]
        odds = (np.maximum(ratios, 1 / ratios) * (lenders[:, None] != borrowers)).cumsum()
        if not odds[-1]:
            last = lenders[0]
            return _rerouted(matrix, last, min(to_lend[last], to_borrow[last]), draws)
        row, column = divmod(odds.searchsorted(draws.random() * odds[-1], "right"), len(borrowers))
        lender, borrower = lenders[row], borrowers[column]
        amount = matrix[lender, borrower] = min(to_lend[lender], to_borrow[borrower])
        to_lend[lender] -= amount
        to_borrow[borrower] -= amount


def _rerouted(matrix: FloatArray, bank: int, left: float, draws: np.random.Generator) -> FloatArray:
    """One bank is left with only itself to deal with: undo others' links, to run through it."""
    for lender, borrower in draws.permutation(np.argwhere(matrix)):
        if left > ROUNDING and bank not in (lender, borrower):
            amount = min(left, matrix[lender, borrower])
            matrix[lender, borrower] -= amount
            matrix[lender, bank] += amount
            matrix[bank, borrower] += amount
            left -= amount
    return matrix
