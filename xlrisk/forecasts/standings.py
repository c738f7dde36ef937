"""The two questions that systemic-risk measures answer, and each firm's standing on them.

Fragility is what would happen to the firm itself, whatever its size. Impact is what it would do to
the rest. A measure is assigned by its meaning, never by how well it has predicted.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from xlrisk.copulas import tail_dep
from xlrisk.covar import delta_covar
from xlrisk.errors import XlriskError
from xlrisk.estimation.by_firm import attempt_each
from xlrisk.estimation.samples import YEAR
from xlrisk.euler import sri
from xlrisk.measures import tvar
from xlrisk.notes import Note, warning
from xlrisk.prices.weights import Against, others_returns, system_returns
from xlrisk.srisk.historical import mes_hist
from xlrisk.srisk.notes import last_day_notes
from xlrisk.srisk.tables import srisk_table
from xlrisk.systemwide.granger import DEFAULT_SIGNIFICANCE, granger_network
from xlrisk.systemwide.merton import merton_distance
from xlrisk.systemwide.spillover import spillover_table

FRAGILITY, IMPACT = "Fragility", "Impact"

MES, DISTANCE, OWN_LOSS = "MES", "Distance to default", "Own tail loss"
EULER, DELTA_COVAR, TAIL_DEPENDENCE = "Euler indicator", "ΔCoVaR", "Tail dependence"
SPILLOVER, GRANGER, SRISK = "Spillover", "Granger links", "SRISK"

# Without liabilities, the firm's own tail loss stands in for its distance to default.
QUESTIONS = {
    FRAGILITY: (MES, DISTANCE, OWN_LOSS),
    IMPACT: (EULER, DELTA_COVAR, TAIL_DEPENDENCE, SPILLOVER, GRANGER, SRISK),
}
LOWEST_FIRST = frozenset({EULER, DISTANCE})
# Below twice what chance gives, most firms tie at no link and a false one moves a firm far.
LEAST_DENSITY = 2 * DEFAULT_SIGNIFICANCE
# Identical firms differ by rounding alone, which must not decide a rank.
DIGITS = 10


@dataclass(frozen=True)
class Window:
    """Firms' returns, with their weights at the previous close and their amounts on those rows."""

    returns: pd.DataFrame
    weights: pd.DataFrame | None = None
    values: pd.DataFrame | None = None
    debt: pd.DataFrame | None = None


def standings(
    window: Window, alpha: float, k: float, rate: float, against: Against = "system"
) -> tuple[pd.DataFrame, list[Note]]:
    """Ranks on the two questions and on each measure, with notes on what is missing or doubtful.

    Rank 1 is the most systemic, and tied firms share their places. Against the "others" there is
    no Euler indicator, as it divides the risk of a system that holds the firm.
    """
    ranks, notes = pd.DataFrame(index=window.returns.columns), []
    for name, measure in _measures(window, alpha, k, rate, against).items():
        try:
            ranks[name] = _ranks(measure() * (1 if name in LOWEST_FIRST else -1))
        except XlriskError as refusal:
            ranks[name] = np.nan
            notes.append(warning("no-measure", "No {measure}: {why}", measure=name, why=refusal))
    if window.values is not None and window.debt is not None:
        for firm in ranks.index:
            for note in last_day_notes(window.debt[firm], window.values[firm]):
                notes.append(replace(note, wording="{subject}: " + note.wording))
    parts = {question: ranks.filter(names) for question, names in QUESTIONS.items()}
    overall = pd.DataFrame({question: _ranks(one.mean(axis=1)) for question, one in parts.items()})
    return pd.concat([overall, *parts.values()], axis=1), notes


def _ranks(values: pd.Series) -> pd.Series:
    return values.round(DIGITS).rank()


def _measures(
    window: Window, alpha: float, k: float, rate: float, against: Against
) -> dict[str, Callable[[], pd.Series]]:
    returns, values, debt = window.returns, window.values, window.debt
    system = system_returns(returns, window.weights)
    others = others_returns(returns, window.weights) if against == "others" else None

    def partner(firm: pd.Series) -> pd.Series:
        return system if others is None else others[firm.name]

    def euler() -> pd.Series:
        if others is not None:
            return pd.Series(np.nan, returns.columns)
        return sri(returns, alpha, window.weights)

    def each(measure: Callable[[pd.Series], float]) -> Callable[[], pd.Series]:
        return lambda: pd.to_numeric(pd.Series(attempt_each(returns, measure)), errors="coerce")

    def links() -> pd.Series:
        network = granger_network(returns)
        return network["Links out"].where(network["Density"] >= LEAST_DENSITY)

    measures = {
        MES: each(lambda firm: mes_hist(firm, partner(firm), alpha)),
        EULER: euler,
        DELTA_COVAR: each(lambda firm: delta_covar(firm, partner(firm), alpha)),
        TAIL_DEPENDENCE: each(lambda firm: tail_dep(firm, partner(firm), "empirical")),
        SPILLOVER: lambda: spillover_table(returns)["To others"],
        GRANGER: links,
    }
    if values is None or debt is None:
        return measures | {OWN_LOSS: each(lambda firm: tvar(firm, alpha))}
    worth, owed = values.ffill().iloc[-1], debt.iloc[-1]

    def distance(firm: pd.Series) -> float:
        return merton_distance(worth[firm.name], owed[firm.name], firm.std() * YEAR**0.5, rate)

    def shortfall() -> pd.Series:
        # One firm's surplus is of no use to the others, so all that have one tie at no shortfall.
        return srisk_table(returns, system, debt, values, k, "beta")["SRISK"].clip(lower=0)

    return measures | {DISTANCE: each(distance), SRISK: shortfall}
