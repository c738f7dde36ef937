"""ΔCoVaR for every ordered pair of series, standard and netted, by each method."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import get_args

import numpy as np
import pandas as pd

from xlrisk.covar.dynamic import Dynamic, reverse
from xlrisk.covar.estimators import Regression, TailDays, distress
from xlrisk.covar.measures import Method, checked_losses, require_distress, rows_needed
from xlrisk.errors import EstimationError, InputError, XlriskError
from xlrisk.estimation.cache import cached
from xlrisk.estimation.losses import value_at_risk
from xlrisk.estimation.quantile_line import quantile_slope
from xlrisk.estimation.samples import FloatArray, complete_rows, observed, require_several
from xlrisk.network.correlations import SPARE_ROWS, partial_correlations
from xlrisk.notes import Note
from xlrisk.safeguards.choices import require_choice
from xlrisk.series.life import living_returns, require_current, silent_rows
from xlrisk.series.membership import shortening_note, with_same_gaps
from xlrisk.simulation import Plan, simulate
from xlrisk.simulation.spillover import require_modest
from xlrisk.volatility import fit_dcc, fit_garch


@dataclass
class Effects:
    """In each matrix the row's distress acts on the column; NaN where there is no figure.

    `refusals` says why for each such cell of `standard`, and `netting_refusal` for `netted`.
    `batches` holds the effects found in each batch of a simulation.
    """

    names: pd.Index
    standard: FloatArray
    netted: FloatArray
    var: FloatArray
    rows_used: FloatArray
    rows_netted: int = 0
    refusals: dict[tuple[int, int], XlriskError] = field(default_factory=dict)
    netting_refusal: XlriskError | None = None
    shortening: Note | None = None
    batches: list["Effects"] = field(default_factory=list)

    @classmethod
    def unknown(cls, names: pd.Index) -> "Effects":
        standard, netted = np.full((2, len(names), len(names)), np.nan)
        return cls(names, standard, netted, np.full(len(names), np.nan), np.zeros(len(names)))

    @contextmanager
    def attempt(self, *cells: tuple[int, int]) -> Iterator[None]:
        """A refusal inside the block is noted against these cells, and spoils no others."""
        try:
            yield
        except XlriskError as refusal:
            self.refusals |= dict.fromkeys(cells, refusal)

    def net(
        self, kept: np.ndarray, losses: FloatArray, alpha: float, scales: FloatArray | float = 1.0
    ) -> None:
        """The slope is the partial correlation times σ(column) / σ(row)."""
        try:
            partial = partial_correlations(losses, list(self.names[kept]))
        except EstimationError as refusal:
            self.netting_refusal = refusal
            return
        spreads = losses.std(axis=1)
        shocks = distress(losses, alpha) / spreads
        self.netted[np.ix_(kept, kept)] = partial * np.outer(shocks, spreads * scales)
        self.netted[np.isnan(self.standard)] = np.nan


def find_effects(frame: pd.DataFrame, alpha: float, method: Method, plan: Plan) -> Effects:
    require_choice(method, get_args(Method))
    require_several(frame)
    if method != "fhs" and plan.horizon != 1:
        raise InputError(
            f'"{method}" looks one day ahead. For a longer horizon, use the method "fhs".'
        )
    if frame.columns.has_duplicates:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"Two series are called {repeated}. Give each its own name.")
    draws_nothing = method != "fhs" or plan.is_exhaustive
    return _find_effects(frame, alpha, method, Plan() if draws_nothing else plan)


@cached
def _find_effects(frame: pd.DataFrame, alpha: float, method: Method, plan: Plan) -> Effects:
    if method == "fhs":
        effects = _simulated(frame, alpha, plan)
    elif method == "dcc":
        effects = _dynamic(frame, alpha)
    else:
        effects = _historical(frame, alpha, method)
    between = {pair: why for pair, why in effects.refusals.items() if pair[0] != pair[1]}
    if len(between) == frame.shape[1] * (frame.shape[1] - 1):
        raise next(iter(between.values()))
    return effects


def _historical(frame: pd.DataFrame, alpha: float, method: Method) -> Effects:
    """Each pair on the rows that it has. Series with the same gaps are solved together."""
    effects, losses = Effects.unknown(frame.columns), -frame.to_numpy().T.copy()
    present, needed = ~np.isnan(losses), rows_needed(method, alpha, alpha)
    estimator = TailDays if method == "empirical" else Regression
    groups = with_same_gaps(present)
    for source, name in enumerate(frame.columns):
        for group in groups:
            days = present[source] & present[group[0]]
            firm, systems = losses[source, days], losses[group].compress(days, axis=1)
            if len(firm) >= needed and (distress(firm, alpha) > 0 or alpha == 0.5):
                found = estimator(firm, systems).delta_covar(alpha)
                effects.standard[source, group] = np.where(np.ptp(systems, axis=1), found, np.nan)
        for target in np.flatnonzero(np.isnan(effects.standard[source])).tolist():
            with effects.attempt((source, target)):
                checked_losses(frame.iloc[:, [source, target]], method, alpha, alpha)
                raise EstimationError(f"{name} gives no figure. Check it for extreme values.")
        effects.rows_used[source] = present[source].sum()
        if not np.isnan(effects.standard[source, source]):
            effects.var[source] = value_at_risk(losses[source, present[source]], alpha)
    _net_on_common_rows(effects, -frame, alpha, lambda _: 1.0)
    return effects


def _dynamic(frame: pd.DataFrame, alpha: float) -> Effects:
    """One DCC fit a pair. Netting uses the standardised residuals and the next day's σ."""
    require_modest(frame)
    effects, names = Effects.unknown(frame.columns), [str(name) for name in frame.columns]
    silences = silent_rows(living_returns(frame)).tolist()
    for first, second in combinations(range(len(names)), 2):
        with effects.attempt((first, second), (second, first)):
            for position in (first, second):
                require_current(names[position], silences[position])
            fit = fit_dcc(frame.iloc[:, first], frame.iloc[:, second])
            fits = {(first, second): fit, (second, first): reverse(fit, names[second])}
            for (source, target), directed in fits.items():
                with effects.attempt((source, target)):
                    checked_losses(frame.iloc[:, [source, target]], "dcc", alpha, alpha)
                    dynamic = Dynamic.next_day(directed)
                    effects.standard[source, target] = dynamic.delta_covar(alpha)
    shocks, volatilities = frame * np.nan, {}
    for position, (name, series) in enumerate(frame.items()):
        with effects.attempt((position, position)):
            if np.isnan(effects.standard[position]).all():
                raise effects.refusals[position, int(position == 0)]
            garch = fit_garch(series)
            shocks[name], volatilities[name] = -garch.residuals, garch.next_volatility
            losses = observed(shocks[name]) * garch.next_volatility - garch.mean[0]
            effects.standard[position, position] = distress(losses, alpha)
            effects.var[position] = value_at_risk(losses, alpha)
            effects.rows_used[position] = garch.rows_used
    _net_on_common_rows(effects, shocks, alpha, volatilities.__getitem__)
    return effects


def _net_on_common_rows(
    effects: Effects, losses: pd.DataFrame, alpha: float, scale: Callable[[Hashable], float]
) -> None:
    kept = np.flatnonzero(~np.isnan(effects.var))
    needed = max(rows_needed("quantile", alpha, alpha), len(kept) + SPARE_ROWS)
    try:
        require_several(losses.iloc[:, kept])
        common = complete_rows(losses.iloc[:, kept], needed)
    except XlriskError as refusal:
        effects.netting_refusal = refusal
        return
    effects.rows_netted = len(common)
    if note := shortening_note(losses.iloc[:, kept]):
        effects.shortening = replace(note, wording="Netting: " + note.wording)
    scales = np.array([scale(name) for name in common.columns])
    effects.net(kept, common.to_numpy().T, alpha, scales)


def _simulated(frame: pd.DataFrame, alpha: float, plan: Plan) -> Effects:
    scenarios = simulate(frame, plan, alpha)
    refusals = dict(scenarios.refusals)
    kept = frame.columns.get_indexer(scenarios.names)
    if len(kept) < 2:
        raise next(iter(refusals.values()))
    silent = {}
    for position in kept.tolist():
        try:
            require_distress(frame.columns[position], -observed(frame.iloc[:, position]), alpha)
        except EstimationError as refusal:
            silent[frame.columns[position]] = refusal

    def read(losses: FloatArray) -> Effects:
        effects = Effects.unknown(frame.columns)
        for row, (source, firm) in enumerate(zip(kept, losses, strict=True)):
            if frame.columns[source] not in silent:
                slopes = quantile_slope(firm, np.delete(losses, row, axis=0), alpha)
                effects.standard[source, kept] = np.insert(slopes, row, 1) * distress(firm, alpha)
        effects.var[kept] = value_at_risk(losses, alpha)
        effects.net(kept, losses, alpha)
        return effects

    effects = read(scenarios.losses)
    effects.batches = [read(batch) for batch in scenarios.batches]
    effects.rows_used[kept] = effects.rows_netted = scenarios.rows_used
    effects.shortening = shortening_note(frame.iloc[:, kept])
    for source, target in np.argwhere(np.isnan(effects.standard)).tolist():
        cause = (refusals | silent).get(frame.columns[source])
        effects.refusals[source, target] = cause or refusals[frame.columns[target]]
    return effects
