"""Simulated banking systems whose true figures can be had from a very long history."""

from dataclasses import dataclass

import numpy as np

from xlrisk.estimation.samples import FloatArray

_BURN_IN = 500
_FREEDOM = 6


@dataclass(frozen=True)
class Market:
    """One common factor, Student t shocks that strike all banks at once, and a GARCH for each.

    Half of the news that moves a bank's volatility is its own, and half is the factor's.
    """

    weights: tuple[float, ...]
    loadings: tuple[float, ...]
    volatilities: tuple[float, ...]
    reaction: float = 0.0
    persistence: float = 0.0

    def histories(self, generator: np.random.Generator, count: int, days: int) -> FloatArray:
        """Returns of shape (count, days, banks)."""
        loadings = np.array(self.loadings)
        shape = (_BURN_IN + days, count, 1)
        severity = np.sqrt((_FREEDOM - 2) / generator.chisquare(_FREEDOM, shape))
        factor = severity * generator.standard_normal(shape)
        own = severity * generator.standard_normal((*shape[:2], len(loadings)))
        returns = loadings * factor + np.sqrt(1 - loadings**2) * own
        variance = np.ones(returns.shape[1:])
        for today, common in zip(returns, factor, strict=True):
            news = (today**2 + common**2) / 2
            today *= np.sqrt(variance)
            variance *= self.persistence + self.reaction * (news - 1)
            variance += 1 - self.persistence
        return returns[_BURN_IN:].swapaxes(0, 1) * self.volatilities


def unequal_banks(reaction: float = 0.0, persistence: float = 0.0) -> Market:
    return Market(
        (0.45, 0.3, 0.15, 0.1),
        (0.75, 0.65, 0.5, 0.35),
        (0.012, 0.012, 0.016, 0.02),
        reaction,
        persistence,
    )


def identical_banks(count: int, reaction: float = 0.0, persistence: float = 0.0) -> Market:
    return Market((1 / count,) * count, (0.6,) * count, (0.015,) * count, reaction, persistence)
