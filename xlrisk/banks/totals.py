"""Finds the rows and columns of a table of banks that only add up the others."""

import numpy as np
import pandas as pd

from xlrisk.banks.names import is_named, is_total
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning

_SUMS = frozenset(
    {"total", "totals", "totale", "totaux", "subtotal", "sum", "somme", "summe", "gesamt", "all"}
    | {"aggregate", "overall", "system", "systeme", "sector", "secteur", "industry", "ensemble"}
)
_GROUPS = frozenset({"banks", "banques", "institutions", "etablissements"})
_BESIDE_A_SUM = _GROUPS | {"banking", "bancaire", "of", "the", "des", "du", "whole", "interbank"}
_MEANS = frozenset({"average", "mean", "moyenne"})
# Published totals differ from the sum of their rounded parts.
_ROUNDED, _EXACT = 2e-3, 1e-5

_UNNAMED = warning(
    "unnamed-total",
    tr("{subject:.60} equals the sum of the others: if it is a total, leave it out."),
)


def without_totals(table: pd.DataFrame) -> pd.DataFrame:
    """Without the rows and columns that are called just "Total", or the like."""
    if is_named(table.index):
        table = table.loc[[not is_total(name) for name in table.index]]
    if is_named(table.columns):
        table = table.loc[:, [not is_total(name) for name in table.columns]]
    return table


def summing_rows(table: pd.DataFrame) -> np.ndarray:
    """Marks rows such as "Total banks" or "Foreign banks", if their figures bear the name out."""
    said = [set(words(str(name)).split()) for name in table.index]
    named = np.array([bool(own & (_SUMS | _GROUPS | _MEANS)) for own in said], bool)
    marks = np.zeros(len(table), bool)
    if not named.any() or len(table) < 3:
        return marks
    values = table.select_dtypes("number").fillna(0).to_numpy(float)
    parts = values * ~named[:, None]
    for row in np.flatnonzero(named).tolist():
        own, whole = values[row], parts.sum(axis=0)
        others = values * (np.arange(len(values)) != row)[:, None]
        if said[row] & _MEANS:
            marks[row] = _mostly(np.isclose(own, whole / max((~named).sum(), 1), _ROUNDED), own)
        # "Total assets" may be one of the parts, or itself a sum of some.
        elif _adds_up_a_run(own, parts, row) or _adds_up_a_run(own, others, row):
            marks[row] = True
        elif said[row] & _SUMS and said[row] <= _SUMS | _BESIDE_A_SUM:
            # The whole system may have more banks than the table.
            marks[row] = (~named).sum() > 1 and _mostly(own >= 0.9 * whole, own)
    return marks


def only_banks(table: pd.DataFrame) -> pd.DataFrame:
    """For a table whose rows are known to be banks."""
    table = without_totals(table)
    return table.loc[~summing_rows(table)] if is_named(table.index) else table


def summing_columns(table: pd.DataFrame) -> list[str]:
    """For columns that are parts of one whole: those that are named as sums, and are sums."""
    return [*table.columns[summing_rows(table.T)]]


def unnamed_total(table: pd.DataFrame) -> Note | None:
    """A note if one row adds up all the others, under a name of its own."""
    values = table.to_numpy(float)
    # In a single column, a bank in the middle may equal the others by chance.
    rows = (-1, 0) if values.shape[1] == 1 else range(len(values))
    tolerance = _EXACT if values.shape[1] == 1 else _ROUNDED
    whole = np.nansum(values, axis=0)
    for row in rows if len(table) > 3 else ():
        if values[row].any() and np.allclose(2 * values[row], whole, rtol=tolerance, atol=0):
            return _UNNAMED.about(table.index[row])
    return None


def _adds_up_a_run(own: FloatArray, parts: FloatArray, row: int) -> bool:
    """Whether it is the sum of two or more rows next to it, on either side, or of them all."""
    above, below = (rows[rows.any(axis=1)] for rows in (parts[:row][::-1], parts[row + 1 :]))
    everything = np.vstack([above, below]).cumsum(axis=0)[1:][-1:]
    sums = np.vstack([above.cumsum(axis=0)[1:], below.cumsum(axis=0)[1:], everything])
    return any(_mostly(fits, own) for fits in np.isclose(own, sums, _ROUNDED, atol=0))


def _mostly(fits: np.ndarray, own: FloatArray) -> bool:
    """Among the columns in which the row has a figure. A column of ratios does not add up."""
    return bool(own.any() and fits[own != 0].mean() >= 0.5)
