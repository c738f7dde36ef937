"""Each bank's capital ratio after a scenario: by cause, and year by year."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import NO_FIGURE, ROUNDING
from xlrisk.banks.exposures import network_of
from xlrisk.errors import InputError, OutOfRangeError
from xlrisk.estimation.samples import FloatArray
from xlrisk.interbank.cascade import harm_of
from xlrisk.notes import warning
from xlrisk.stress import capital as rule
from xlrisk.stress.capital import Failures, YearEnd, shortfall, starts_below, with_failures
from xlrisk.stress.columns import SYSTEM
from xlrisk.stress.doubts import doubts_on
from xlrisk.stress.exercise import Exercise, exercise_from
from xlrisk.stress.remarks import Remarks

BEFORE, AFTER, SHORTFALL = "Ratio before", "Ratio after", "Shortfall"
PARTS = (*rule.LOSSES, rule.PROFIT_KEPT, rule.RISK_WEIGHTS, rule.CONTAGION)
MEETS, FALLS_BELOW, ALREADY_BELOW = "meets minimum", "falls below", "already below"
RECOVERS, FAILS, FAILS_BY_CONTAGION = "recovers", "fails", "fails by contagion"

CAPPED = warning(
    "all-loans-bad",
    "The shocks overlap and ask for more than its performing loans, so the loss stops at those.",
)
NO_CONTAGION = warning(
    "no-contagion", "What the named failures cost other banks is left out: STRESS_TEST counts it."
)


def stress_test(
    banks: Any, scenario: Any, minimum: Any = None, settings: Any = None, exposures: Any = None
) -> pd.DataFrame:
    """Each bank's capital ratio before and after a scenario, and what each cause takes from it.

    `banks` is a table with a row a bank and all amounts in one unit. `scenario` and `settings` give
    sizes and values by name, as fractions. `minimum` is one ratio or one a bank, and takes the
    place of the column Minimum. In `exposures`, rows lend to columns. A missing figure that a shock
    needs is refused. docs/methods/stress.md has the headers, the names and the formulas.

    The columns are Ratio before, the `PARTS`, Ratio after, Shortfall, Status and Note, and the last
    row is System. Over several years, each row is that of its lowest ratio, and a bank's shortfall
    is its largest.
    """
    exercise = exercise_from(banks, scenario, minimum, settings)
    remarks = doubts_on(exercise)
    years, failures = with_failures(exercise, _harm(exercise, exposures, remarks))
    ratios, lacking = _ratios(exercise, years), _shortfalls(exercise, years)
    remarks.where(years[-1].is_capped, CAPPED)
    worst, rows = _worst_years(ratios), np.arange(ratios.shape[1])

    def in_worst_year(by_year: Sequence[FloatArray]) -> FloatArray:
        return _with_total(np.array(by_year))[worst, rows]

    capital, rwa = _with_total(exercise.capital), in_worst_year([year.rwa for year in years])
    before = capital / _with_total(exercise.rwa)
    parts = {
        cause: in_worst_year([year.changes[cause] for year in years]) / rwa
        for cause in years[0].changes
    }
    parts[rule.RISK_WEIGHTS] = capital / rwa - before
    return _table(
        exercise,
        {
            BEFORE: before,
            **{cause: parts[cause] for cause in PARTS},
            AFTER: ratios[worst, rows],
            SHORTFALL: _with_total(lacking),
            "Status": _statuses(exercise, lacking, failures),
            "Note": remarks.with_system(),
        },
    )


def stress_path(
    banks: Any, scenario: Any, minimum: Any = None, settings: Any = None
) -> pd.DataFrame:
    """Each bank's capital ratio at the end of each year, without contagion.

    The arguments are those of `stress_test`. The columns are Year 1 and so on, Lowest, the Year of
    the lowest, Shortfall and Note, and the last row is System. An instant shock has one column,
    "At once", and no year.
    """
    exercise = exercise_from(banks, scenario, minimum, settings)
    remarks, (years, _) = doubts_on(exercise), with_failures(exercise)
    remarks.on_all(NO_CONTAGION if exercise.named.any() else None)
    remarks.where(years[-1].is_capped, CAPPED)
    ratios, count = _ratios(exercise, years), exercise.scenario.years
    headers = [f"Year {at + 1}" for at in range(count)] or ["At once"]
    return _table(
        exercise,
        {
            **dict(zip(headers, ratios, strict=True)),
            "Lowest": ratios.min(axis=0),
            "Year": _worst_years(ratios) + 1.0 if count else NO_FIGURE,
            SHORTFALL: _with_total(_shortfalls(exercise, years)),
            "Note": remarks.with_system(),
        },
    )


def _harm(exercise: Exercise, exposures: Any, remarks: Remarks) -> FloatArray | None:
    if exposures is None:
        if exercise.named.any():
            raise InputError(
                "The scenario names a bank that fails, which needs the loans between the banks. "
                "Give exposures, or set that shock to 0."
            )
        return None
    capital = pd.Series(exercise.capital, exercise.banks.names)
    network = network_of(exposures, capital, "the table of banks")
    remarks.on_all(*network.notes(exercise.capital))
    return harm_of(network.lent, exercise.settings.interbank_lgd, 0, 0)


def _ratios(exercise: Exercise, years: Sequence[YearEnd]) -> FloatArray:
    """A row a year, and a column a bank with the system last."""
    rwa = np.array([year.rwa for year in years])
    if (gone := (rwa <= 0).any(axis=0)).any():
        raise OutOfRangeError(
            f"The scenario leaves {exercise.banks.names[gone.argmax()][:60]} with no RWA, and so "
            "with no ratio. Check the unit of its columns, and the setting Relief."
        )
    return _with_total(np.array([year.capital for year in years])) / _with_total(rwa)


def _worst_years(ratios: FloatArray) -> np.ndarray:
    """The first of those that tie."""
    return (ratios <= ratios.min(axis=0) + ROUNDING).argmax(axis=0)


def _shortfalls(exercise: Exercise, years: Sequence[YearEnd]) -> FloatArray:
    return np.max([shortfall(exercise, year.capital, year.rwa) for year in years], axis=0)


def _statuses(exercise: Exercise, lacking: FloatArray, failures: Failures) -> list[str]:
    was_below = starts_below(exercise)
    is_below = lacking > 0
    cases = {
        FAILS: failures.at_first,
        FAILS_BY_CONTAGION: failures.in_all,
        ALREADY_BELOW: was_below & is_below,
        FALLS_BELOW: is_below,
        RECOVERS: was_below,
    }
    of_banks = np.select([*cases.values()], [*cases], MEETS).tolist()
    return [*of_banks, f"{is_below.sum()} of {len(lacking)} below"]


def _with_total(amounts: FloatArray) -> FloatArray:
    return np.concatenate([amounts, amounts.sum(axis=-1, keepdims=True)], axis=-1)


def _table(exercise: Exercise, columns: dict[str, Any]) -> pd.DataFrame:
    return pd.DataFrame(columns, pd.Index([*exercise.banks.names, SYSTEM], name="Name"))
