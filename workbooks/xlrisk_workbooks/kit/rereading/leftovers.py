"""Finds what remains of the simulated sample once a user has pasted data over it."""

from collections.abc import Mapping
from itertools import product

import pandas as pd

from xlrisk.errors import InputError
from xlrisk_workbooks.kit.study import Study

_SAME = 1e-9


def is_still_the_sample(tables: Mapping[str, pd.DataFrame], study: Study) -> bool:
    """Whether Data holds simulated series. If it holds the user's, nothing simulated may remain."""
    samples = [make().tables for make in (study.sample, *study.former_samples)]
    first = study.sheets[0].name
    # With no table to judge by, nothing shows that the sample has been replaced.
    if first not in tables:
        return True
    if any(_holds_a_series_of(tables[first], sample[first]) for sample in samples):
        return True
    for sample, sheet in product(samples, study.sheets):
        # Assumptions are no simulated figures, and may well be kept.
        if sheet.guide or sheet.name not in tables or sheet.name not in sample:
            continue
        table, simulated = tables[sheet.name], sample[sheet.name]
        if _holds_a_series_of(table, simulated):
            raise InputError(
                f"Data holds your figures, and {sheet.sheet} still holds simulated ones. Paste "
                "yours there too, or clear that table if you have none, and press Rebuild again."
            )
        if sheet.is_dated and len(days := _rows_of(table, simulated)):
            raise InputError(
                f"{sheet.sheet} still holds simulated rows among yours, from {days[0]:%Y-%m-%d} "
                f"to {days[-1]:%Y-%m-%d}. Clear them, and press Rebuild again."
            )
    return False


def _holds_a_series_of(table: pd.DataFrame, simulated: pd.DataFrame) -> bool:
    """Under whatever name, and in whichever column."""
    table, simulated = (one.select_dtypes("number") for one in (table, simulated))
    known = simulated[~simulated.index.duplicated()].reindex(table.index).to_numpy()
    return any(
        ((abs(known - column[:, None]) < _SAME).mean(axis=0) > 0.25).any()
        for column in table.to_numpy().T
    )


def _rows_of(table: pd.DataFrame, simulated: pd.DataFrame) -> pd.Index:
    """A shorter history pasted over the sample leaves the sample's last rows under it."""
    width = min(table.shape[1], simulated.shape[1])
    known = simulated.reindex(table.index).to_numpy()[:, :width]
    is_same = abs(table.to_numpy()[:, :width] - known) < _SAME
    return table.index[is_same.sum(axis=1) > width / 2]
