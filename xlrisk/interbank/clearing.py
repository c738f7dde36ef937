"""Eisenberg and Noe's clearing payments, with Rogers and Veraart's costs of default."""

from typing import Any

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import ROUNDING, amounts, one_each, require_share, shares
from xlrisk.banks.exposures import Network, network_of
from xlrisk.banks.totals import unnamed_total
from xlrisk.estimation.by_firm import joined_notes
from xlrisk.estimation.samples import FloatArray
from xlrisk.notes import Note, warning

SOLVENT, BY_SHOCK, BY_CONTAGION = "solvent", "fails by shock", "fails by contagion"

# As a share of outside assets. No banking system has so much.
_MOST_EQUITY = 0.75
_INSOLVENT = "Its debts exceed its assets before any shock: check its figures and their unit."


def clearing_payments(
    exposures: Any,
    outside_assets: Any,
    outside_debt: Any,
    shock: Any = 0.0,
    asset_recovery: float = 1.0,
    interbank_recovery: float = 1.0,
) -> pd.DataFrame:
    """The greatest payments that all banks can make together once outside assets fall by `shock`.

    Outside creditors rank equally with banks. Equity is assets less debts, before any costs of
    default, so a failed bank's is negative.
    """
    require_share(asset_recovery, "asset_recovery")
    require_share(interbank_recovery, "interbank_recovery")
    network = network_of(exposures, outside_assets, "outside_assets")
    before, debt = (
        amounts(one_each(values, network.names, what), what)
        for values, what in ((outside_assets, "outside_assets"), (outside_debt, "outside_debt"))
    )
    assets = before * (1 - shares(one_each(shock, network.names, "shock", single=True), "shock"))
    lent = network.lent
    owed, claims = lent.sum(axis=0) + debt, lent.sum(axis=1)
    recovery, failed = _recoveries(lent, assets, owed, asset_recovery, interbank_recovery)
    notes = _notes_on_balance_sheets(network, before, debt)
    return pd.DataFrame(
        {
            "Owed": owed,
            "Paid": owed * recovery,
            "Recovery": recovery,
            "Equity": assets + lent @ recovery - owed,
            "Status": np.select(
                [_falls_short(assets + claims, owed), failed], [BY_SHOCK, BY_CONTAGION], SOLVENT
            ),
            "Note": [
                joined_notes(*notes, warning("insolvent", _INSOLVENT, bank) if short else None)
                for bank, short in zip(
                    network.index, _falls_short(before + claims, owed), strict=True
                )
            ],
        },
        network.index,
    )


def _notes_on_balance_sheets(network: Network, assets: FloatArray, debt: FloatArray) -> list[Note]:
    """The three inputs must make plausible banks together, which they do not in two units."""
    total = unnamed_total(pd.DataFrame({"assets": assets, "debt": debt}, network.index))
    notes, equity = [*network.doubts, *filter(None, [total])], assets.sum() - debt.sum()
    # Without outside debts, it is the textbook case of banks that owe only one another.
    if not debt.any():
        return notes
    if not 0 < equity < _MOST_EQUITY * assets.sum():
        wording = (
            "outside_debt comes to {ratio:,.3g} times outside_assets: check that both are in one "
            "unit."
        )
        return [*notes, warning("wrong-unit", wording, ratio=debt.sum() / assets.sum())]
    return [*notes, *filter(None, [network.doubt_on_unit(equity)])]


def _falls_short(means: FloatArray, owed: FloatArray) -> np.ndarray:
    return means < owed * (1 - ROUNDING)


def _recoveries(
    lent: FloatArray, assets: FloatArray, owed: FloatArray, of_assets: float, of_loans: float
) -> tuple[FloatArray, np.ndarray]:
    """The share of its debts that each bank pays, and whether it fails.

    From full payment, each step solves exactly for those known to fail, which may fail others.
    """
    recovery, failed = np.ones(len(owed)), np.zeros(len(owed), bool)
    while (falling := _falls_short(assets + lent @ recovery, owed) & ~failed).any():
        failed |= falling
        among = of_loans * lent[np.ix_(failed, failed)]
        certain = of_assets * assets[failed] + of_loans * lent[failed] @ ~failed
        recovery[failed] = np.linalg.solve(np.diag(owed[failed]) - among, certain).clip(0, 1)
    return recovery, failed
