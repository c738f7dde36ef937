"""Each measure that can be ranked, on the days as they came and on any resampling of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias, cast

import numpy as np
import pandas as pd

from xlrisk.confidence import shortcuts
from xlrisk.confidence.resampling import DayRows, OnRows, batches
from xlrisk.copulas import tail_dep
from xlrisk.copulas.empirical import upper_tail
from xlrisk.covar import delta_covar
from xlrisk.covar.estimators import Regression
from xlrisk.errors import InputError, XlriskError
from xlrisk.estimation.losses import distortion_weights
from xlrisk.estimation.samples import FloatArray, FrameLike, paired, rows_for_level
from xlrisk.euler.allocation import Measure, RiskMeasure, allocate
from xlrisk.euler.indicators import by_firm, checked_indicators, weighted_losses
from xlrisk.prices.weights import Against, others_returns, system_returns
from xlrisk.srisk.historical import mean_loss_in_tail, mes_hist

RankedMeasure: TypeAlias = Literal[
    "sri_tvar", "sri_expectile", "sri_var", "sri_wang", "mes", "delta_covar", "tail_dep"
]

# Resampling cannot show the uncertainty of a tail that holds only a day or two.
_FEWEST_TAIL_DAYS = 5
_FEWEST_ROWS = 100


@dataclass(frozen=True)
class Estimator:
    estimates: FloatArray
    """One a firm; NaN where it was refused."""
    refusals: dict[int, XlriskError]
    losses: FloatArray
    """The (firms, days) losses that are resampled, with NaN for gaps."""
    on_rows: OnRows
    """From (samples, days) rows to (samples, firms) values; NaN where a sample gives none."""
    tail_share: float
    """The share of the days that the measure rests on."""
    is_indicator: bool = False
    """An Euler indicator, for which lower is more systemic."""
    bounds: tuple[float, float] = (-np.inf, np.inf)
    system: FloatArray | None = None
    """For a loss, the system's losses on the same days."""

    @property
    def is_loss(self) -> bool:
        """In the returns' units, so that it grows with their volatility."""
        return self.system is not None


def estimator(
    returns: pd.DataFrame,
    measure: RankedMeasure,
    alpha: float,
    weights: FrameLike | None,
    against: Against = "system",
) -> Estimator:
    if measure.startswith("sri_"):
        if against == "others":
            raise InputError(
                "An Euler indicator divides the whole system's risk among its firms, so it cannot "
                'be measured against the others alone. Use "system", or the measure "mes", '
                '"delta_covar" or "tail_dep".'
            )
        risk = RiskMeasure(cast(Measure, measure.removeprefix("sri_")), alpha)
        return _euler(returns, risk, weights)
    others = others_returns(returns, weights) if against == "others" else None
    return _pairwise(
        returns, system_returns(returns, weights), others, _pair_measure(measure, alpha)
    )


def rows_needed(alpha: float) -> int:
    return max(_FEWEST_TAIL_DAYS * rows_for_level(alpha), _FEWEST_ROWS)


def _euler(returns: pd.DataFrame, risk: RiskMeasure, weights: FrameLike | None) -> Estimator:
    losses = by_firm(weighted_losses(returns, weights, rows_needed(risk.alpha)))
    if risk.name == "tvar":
        on_rows = shortcuts.tvar_indicators(losses, risk.alpha)
    else:
        on_rows = _stacking(losses, lambda firms, _: allocate(firms, risk).indicators)
    return Estimator(
        checked_indicators(allocate(losses, risk)),
        {},
        losses,
        on_rows,
        _tail_share(risk, losses.shape[1]),
        is_indicator=True,
        bounds=(-1, 1),
    )


def _tail_share(risk: RiskMeasure, days: int) -> float:
    if risk.name != "wang":
        return 1 - risk.alpha
    # Wang's weights rise steeply, so a handful of days make most of its error. This is
    # Satterthwaite's count of them, which for equal weights is the number of days in the tail.
    squares = distortion_weights(days, risk.alpha, risk.distortion) ** 2
    return float(squares.sum() ** 2 / (squares**2).sum() / days)


@dataclass(frozen=True)
class _PairMeasure:
    """A measure of one firm against the system."""

    of_returns: Callable[[pd.Series, pd.Series], float]
    of_losses: Callable[[FloatArray, FloatArray], FloatArray]
    tail_share: float
    is_loss: bool
    shortcut: Callable[[FloatArray, FloatArray], OnRows] | None = None

    def on_rows(self, firms: FloatArray, system: FloatArray) -> OnRows:
        """For (firms, days) losses without gaps."""
        if self.shortcut:
            return self.shortcut(firms, system)
        return _stacking(firms, lambda drawn, rows: self.of_losses(drawn, system[rows][:, None]))


def _pair_measure(measure: RankedMeasure, alpha: float) -> _PairMeasure:
    if measure == "mes":
        return _PairMeasure(
            lambda firm, system: mes_hist(firm, system, alpha),
            lambda firm, system: mean_loss_in_tail(firm, system, alpha),
            1 - alpha,
            is_loss=True,
            shortcut=lambda firms, system: shortcuts.mean_losses_in_tail(firms, system, alpha),
        )
    if measure == "delta_covar":
        return _PairMeasure(
            lambda firm, system: delta_covar(firm, system, alpha),
            lambda firm, system: Regression(firm, system).delta_covar(alpha),
            1 - alpha,
            is_loss=True,
        )
    # Choosing a copula afresh in each draw would take minutes, and jump between zero and not.
    return _PairMeasure(
        lambda firm, system: tail_dep(firm, system, "empirical"),
        lambda firm, system: np.array(upper_tail(firm, system)),
        1,
        is_loss=False,
        shortcut=shortcuts.upper_tails,
    )


def _pairwise(
    returns: pd.DataFrame, system: pd.Series, others: pd.DataFrame | None, measure: _PairMeasure
) -> Estimator:
    """Each firm against its column of `others`, or else against the system.

    Each is measured on its own days, so one's gaps shorten no other's sample.
    """
    needed = rows_needed(1 - measure.tail_share)
    estimates = np.full(returns.shape[1], np.nan)
    refusals = {}
    for firm, (_, series) in enumerate(returns.items()):
        partner = system if others is None else others.iloc[:, firm].rename("The other firms")
        try:
            paired(series, partner, needed)
            estimates[firm] = measure.of_returns(series, partner)
        except XlriskError as refusal:
            refusals[firm] = refusal
    open_days = system.notna().to_numpy()
    losses, system_losses = -by_firm(returns[open_days]), -system.to_numpy()[open_days]
    if others is None:
        partners = np.broadcast_to(system_losses, losses.shape)
    else:
        partners = -by_firm(others[open_days])
        losses[np.isnan(partners)] = np.nan
    measured, has_gaps = ~np.isnan(estimates), np.isnan(losses).any(axis=1)
    complete = np.flatnonzero(measured & ~has_gaps)
    # Firms that share a partner are resampled together, which is faster.
    groups = [complete] if others is None and len(complete) else [*complete[:, None]]
    of_groups = [(group, measure.on_rows(losses[group], partners[group[0]])) for group in groups]

    def on_rows(rows: DayRows) -> FloatArray:
        values = np.full((len(rows), len(losses)), np.nan)
        for group, of_group in of_groups:
            values[:, group] = of_group(rows)
        for firm in np.flatnonzero(measured & has_gaps):
            for sample, days in enumerate(rows):
                own = days[~np.isnan(losses[firm, days])]
                if len(own) >= needed / _FEWEST_TAIL_DAYS:
                    values[sample, firm] = measure.of_losses(losses[firm, own], partners[firm, own])
        return values

    return Estimator(
        estimates,
        refusals,
        losses,
        on_rows,
        measure.tail_share,
        bounds=(-np.inf, np.inf) if measure.is_loss else (0, 1),
        system=system_losses if measure.is_loss else None,
    )


def _stacking(losses: FloatArray, measure: Callable[[FloatArray, DayRows], FloatArray]) -> OnRows:
    """`measure` of the (samples, firms, days) losses of each sample, and its rows."""

    def on_batch(rows: DayRows) -> FloatArray:
        return measure(losses.take(rows, axis=1).swapaxes(0, 1), rows)

    return lambda rows: np.vstack([*map(on_batch, batches(rows, losses.size))])
