"""The stress tests on 500 banks, with every column and shock, beside a loop over the banks."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.market import answer
from benchmarks.timing import in_turn, shown
from xlrisk import stress
from xlrisk_workbooks.studies.stress.sample import sample

BANKS, YEARS, TARGET = 500, 5, 1.0
_NOT_AMOUNTS = ["Minimum", "Duration"]


def table() -> Iterator[list[str]]:
    yield [f"On {BANKS} banks", "Work", "xlrisk", "Bank by bank", "Under 1 s"]
    generator, shipped = np.random.default_rng(1), sample()
    banks = _banks(shipped.tables["banks"], generator)
    scenario = shipped.tables["scenarios"][["Severe"] * YEARS].set_axis(range(YEARS), axis=1)
    scenario.loc["Year"], scenario.loc["Largest borrowers"] = range(1, YEARS + 1), [1, 1, 1, 0, 0]
    shocks = [*map(list, scenario.itertuples())]
    rates = shipped.roster
    assert rates is not None
    cells, five_years = _as_range(banks), f"{len(scenario) - 1} shocks, {YEARS} years"
    for name, work, given, second, column in (
        ("STRESS_TEST", five_years, [shocks], [scenario], "Ratio after"),
        ("STRESS_PATH", five_years, [shocks], [scenario], "Lowest"),
        ("BREAKING_POINT", five_years, [shocks], [scenario], "Multiple"),
        ("LIQUIDITY_STRESS", "5 items, 365 days", [_as_range(rates), 365], [rates, 365], "Cover"),
    ):
        formula = partial(answer, name, cells, *given)
        looped: list[float] = []
        loop = partial(_bank_by_bank, getattr(stress, name.lower()), banks, second, column, looped)
        ours, theirs = in_turn(formula, loop, 1)
        header, *rows = formula()
        figures = [row[header.index(column)] for row in rows[:BANKS]]
        np.testing.assert_allclose(figures, looped, atol=1e-9)
        yield [name, work, shown(ours), shown(theirs), _verdict(ours)]

    spread = generator.lognormal(0, 1, (BANKS, BANKS)) * (1 - np.eye(BANKS)) / BANKS
    lent = pd.DataFrame(spread * banks[["Capital"]].to_numpy(), banks.index, banks.index)
    formula = partial(answer, "STRESS_TEST", cells, shocks, None, None, _as_range(lent))
    ours, _ = in_turn(formula, lambda: None, 3)
    yield ["STRESS_TEST", f"{five_years}, all lend to all", shown(ours), "", _verdict(ours)]


def _banks(twelve: pd.DataFrame, generator: np.random.Generator) -> pd.DataFrame:
    banks = twelve.sample(BANKS, replace=True, random_state=1)
    banks.index = pd.Index([f"Bank {at + 1}" for at in range(BANKS)], name="Bank")
    amounts = banks.drop(columns=_NOT_AMOUNTS) * generator.lognormal(0, 1, (BANKS, 1))
    return banks.assign(**amounts).assign(
        Capital=amounts["Capital"] * generator.uniform(1, 3, BANKS)
    )


def _as_range(table: pd.DataFrame) -> list[list[Any]]:
    filled = table.astype(object).where(table.notna(), None)
    return [[table.index.name, *table.columns], *map(list, filled.itertuples())]


def _bank_by_bank(
    function: Callable[..., pd.DataFrame],
    banks: pd.DataFrame,
    arguments: list[Any],
    column: str,
    figures: list[float],
) -> None:
    figures[:] = [function(banks.loc[[name]], *arguments)[column].iloc[0] for name in banks.index]


def _verdict(duration: float) -> str:
    return "yes" if duration < TARGET else "**no**"
