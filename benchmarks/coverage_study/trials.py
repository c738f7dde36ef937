"""Repeats each calculation on many simulated histories, and counts how often it is right."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from benchmarks.coverage_study.markets import Market
from xlrisk.confidence import RankedMeasure, backtest_covar, backtest_var, rank_confidence
from xlrisk.confidence.backtests import PASS, SIGNIFICANCE
from xlrisk.confidence.estimators import estimator
from xlrisk.estimation.samples import as_frame

_PIECES_OF_TRUTH, _DAYS_IN_A_PIECE = 200, 10_000
_CORRELATION = 0.6


@dataclass(frozen=True)
class Share:
    """How often something happened, with its Monte Carlo standard error."""

    value: float
    error: float

    @classmethod
    def of(cls, by_history: ArrayLike) -> "Share":
        # Banks of one history err together, so the history is the unit.
        shares = np.asarray(by_history, dtype=float)
        return cls(float(shares.mean()), float(shares.std(ddof=1) / np.sqrt(len(shares))))

    def __str__(self) -> str:
        return f"{100 * self.value:.1f} ± {100 * self.error:.1f}"


@dataclass(frozen=True)
class Setting:
    market: Market
    measures: tuple[RankedMeasure, ...]
    histories: int
    days: int = 1250
    alpha: float = 0.95
    draws: int = 100

    def tables(self, seed: int) -> dict[RankedMeasure, list[pd.DataFrame]]:
        histories = self.market.histories(np.random.default_rng(seed), self.histories, self.days)
        return {
            measure: [
                rank_confidence(returns, measure, self.alpha, self.market.weights, self.draws, at)
                for at, returns in enumerate(histories)
            ]
            for measure in self.measures
        }


def coverage(setting: Setting, seed: int) -> dict[str, Share]:
    """The share of intervals that hold the figure from two million days of the same market."""
    market = setting.market
    pieces = market.histories(np.random.default_rng([seed, 1]), _PIECES_OF_TRUTH, _DAYS_IN_A_PIECE)
    eternity = as_frame(np.vstack(list(pieces)))
    shares: dict[str, Share] = {}
    for measure, tables in setting.tables(seed).items():
        truth = estimator(eternity, measure, setting.alpha, market.weights).estimates
        covered = [(one["Lower 90%"] <= truth) & (truth <= one["Upper 90%"]) for one in tables]
        shares[measure] = Share.of(np.mean(covered, axis=1))
    return shares


def separation(setting: Setting, seed: int) -> dict[str, Share]:
    """The share of tables that tell any two banks apart, and that hold more than one group."""
    shares = {}
    for measure, tables in setting.tables(seed).items():
        shares[f"{measure}: any pair"] = Share.of([one["Rank from"].max() > 1 for one in tables])
        shares[f"{measure}: groups"] = Share.of([one["Group"].max() > 1 for one in tables])
    return shares


def var_rejections(days: int, alpha: float, histories: int, seed: int) -> dict[str, Share]:
    """How often each test rejects the true VaR."""
    from scipy.special import ndtri

    returns = np.random.default_rng(seed).standard_normal((days, histories))
    return _rejections(backtest_var(returns, ndtri(alpha), alpha))


def covar_rejections(days: int, alpha: float, histories: int, seed: int) -> dict[str, Share]:
    """How often each test rejects the true VaR and CoVaR of two correlated normal returns."""
    from scipy.integrate import quad
    from scipy.optimize import brentq
    from scipy.special import ndtr, ndtri

    var, spare = ndtri(alpha), np.sqrt(1 - _CORRELATION**2)

    def excess_chance(covar: float) -> float:
        def density(loss: float) -> float:
            return np.exp(-(loss**2) / 2) * ndtr((_CORRELATION * loss - covar) / spare)

        return quad(density, var, np.inf)[0] / np.sqrt(2 * np.pi) - (1 - alpha) ** 2

    covar = brentq(excess_chance, 0, 10)
    table = pd.concat(
        backtest_covar(firm, _CORRELATION * firm + spare * rest, var, covar, alpha)
        for firm, rest in np.random.default_rng(seed).standard_normal((histories, 2, days))
    )
    return _rejections(table)


def _rejections(table: pd.DataFrame) -> dict[str, Share]:
    tests = table.filter(like="p-value")
    shares = {str(name): Share.of(p_values < SIGNIFICANCE) for name, p_values in tests.items()}
    return shares | {"Verdict": Share.of(table["Verdict"] != PASS)}
