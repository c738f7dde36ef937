"""Reads the arguments that the solvency tests share, and refuses those that do not fit."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import one_each, shares
from xlrisk.banks.names import positions_in
from xlrisk.errors import InputError
from xlrisk.estimation.samples import FloatArray
from xlrisk.roles import stress_test as roles
from xlrisk.stress import columns as col
from xlrisk.stress.columns import BankColumns, role_of
from xlrisk.stress.needs import columns_needed
from xlrisk.stress.scenario import FAILS, RATE_CHANGE, Scenario, scenario_from
from xlrisk.stress.settings import Settings, settings_from

# None stands for a column of the user's own, which may hold a model's net losses.
_SIGNED = (roles.CAPITAL, roles.PROFIT, roles.GAP, roles.FX_POSITION, roles.EQUITIES, None)


@dataclass(frozen=True)
class Exercise:
    banks: BankColumns
    scenario: Scenario
    settings: Settings
    minimum: FloatArray
    opening: Mapping[str, FloatArray]
    """The columns that the scenario's shocks work on, by label."""
    gaps: Mapping[str, float]
    named: np.ndarray
    """A row a year, which marks the banks that the scenario has named to fail by then."""

    @property
    def capital(self) -> FloatArray:
        return self.opening[col.CAPITAL]

    @property
    def rwa(self) -> FloatArray:
        return self.opening[col.RWA]


def exercise_from(banks: Any, scenario: Any, minimum: Any, settings: Any) -> Exercise:
    table, shocks, assumed = BankColumns(banks), scenario_from(scenario), settings_from(settings)
    opening = {
        label: table.figures(label, needed_by, is_signed=role_of(label) in _SIGNED)
        for label, needed_by in columns_needed(table, shocks, assumed).items()
    }
    named = np.zeros((max(shocks.years, 1), len(table.names)), bool)
    failures = shocks.of_kind(FAILS)
    places = positions_in(table.names, [shock.subject for shock in failures], "the table of banks")
    for shock, at in zip(failures, places, strict=True):
        named[:, at] |= shocks.sizes[shock].cumsum() > 0
    gaps = table.gaps() if RATE_CHANGE in shocks else {}
    return Exercise(table, shocks, assumed, _minimum(table, minimum), opening, gaps, named)


def _minimum(banks: BankColumns, given: Any) -> FloatArray:
    if given is not None:
        return shares(one_each(given, banks.names, "minimum", single=True), "minimum")
    if col.MINIMUM not in banks:
        raise InputError(
            "The minimum capital ratio has no default, because it differs by country. Give it as "
            f'minimum, such as 10.5%, or add a column "{col.MINIMUM}" to the table of banks.'
        )
    return shares(pd.Series(banks.figures(col.MINIMUM, "A stress test"), banks.names), col.MINIMUM)
