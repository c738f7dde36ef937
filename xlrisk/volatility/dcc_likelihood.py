"""The likelihood of a DCC(1,1) correlation, with exact derivatives, and its highest peak.

A symmetric 2 x 2 matrix is held as three rows: firm², market², firm * market.
"""

from functools import cached_property, partial

import numpy as np

from xlrisk.errors import EstimationError
from xlrisk.estimation.cache import cached
from xlrisk.estimation.samples import FloatArray
from xlrisk.volatility.newton import Surface
from xlrisk.volatility.recursion import discounted_sums

# a >= 0, 0 <= b <= 0.9999 and a <= 0.9999 * (1 - b), as limits @ (a, b) >= floors.
_LIMITS = np.array([[1, 0], [0, 1], [0, -1], [-1, -0.9999]])
_FLOORS = np.array([0, 0, -0.9999, -0.9999])
# The grid runs over speed = 1 - b and share = a / (1 - b), where a + b < 1 is a plain box.
_GRID_SPEEDS = np.array([0.001, 0.003, 0.007, 0.015, 0.03, 0.06, 0.12, 0.25, 0.5, 1.0])
_GRID_SHARES = np.array([0.01, 0.05, 0.15, 0.35, 0.6, 0.9])
_MOST_STARTS = 3
_NEAR_TIE = 0.1


def correlation_of(products: FloatArray) -> FloatArray:
    return products[2] / np.sqrt(products[0] * products[1])


def sums_before(values: FloatArray, b: float) -> FloatArray:
    """sums[t + 1] = values[t] + b * sums[t] from sums[0] = 0: one column more than `values`."""
    lagged = np.empty((len(values), values.shape[1] + 1))
    lagged[:, 0], lagged[:, 1:] = 0, values
    return discounted_sums(lagged, b) if b else lagged


@cached
def maximise_likelihood(products: FloatArray) -> tuple[float, float, float]:
    """a, b and the log-likelihood. It can have several peaks, so each one on a grid is climbed."""
    days = _Days(products)
    surface = Surface(partial(_Likelihood, days), _LIMITS, _FLOORS)
    best = None
    for start in days.starts():
        to_beat = -np.inf if best is None else best.value
        peak = surface.climb(surface.at(start), to_beat=to_beat - _NEAR_TIE)
        if peak is not None and peak.value > to_beat:
            best = peak
    if best is None:
        raise EstimationError(
            "No DCC model fits this firm and the market. Check both for bad prices, or use a "
            "longer period."
        )
    a, b = best.parameters.tolist()
    # With a = 0 the correlation is constant, and b means nothing.
    return (a, max(b, 0.0), best.value) if a > 1e-12 else (0.0, 0.0, best.value)


class _Days:
    def __init__(self, products: FloatArray) -> None:
        self.mean = products.mean(axis=1, keepdims=True)
        self.surprises = (products - self.mean)[:, :-1]
        self.squares, self.cross = products[0] + products[1], products[2]

    def starts(self) -> list[FloatArray]:
        """(a, b) at the grid's highest peaks. Single precision finds them in half the time."""
        mean, squares, cross, shares = (
            values.astype(np.float32)
            for values in (self.mean, self.squares, self.cross, _GRID_SHARES)
        )
        costs = np.empty((len(_GRID_SPEEDS), len(shares)))
        for row, speed in enumerate(_GRID_SPEEDS):
            pull = (speed * sums_before(self.surprises, 1 - speed)).astype(np.float32)
            rho = correlation_of(mean[:, None] + shares[:, None] * pull[:, None])
            free = 1 - rho * rho
            with np.errstate(all="ignore"):
                costs[row] = (np.log(free) + (squares - 2 * cross * rho) / free).sum(axis=1)
        costs[np.isnan(costs)] = np.inf
        profile = np.array([np.inf, *costs.min(axis=1), np.inf])
        inner = profile[1:-1]
        rows = np.flatnonzero((inner <= profile[:-2]) & (inner <= profile[2:]))
        rows = rows[np.argsort(inner[rows])][:_MOST_STARTS]
        speeds = _GRID_SPEEDS[rows]
        return list(np.column_stack([speeds * _GRID_SHARES[costs[rows].argmin(1)], 1 - speeds]))


class _Likelihood:
    """What the correlation adds to the two volatilities' log-likelihood, at one (a, b)."""

    def __init__(self, days: _Days, parameters: FloatArray) -> None:
        self.days, self.parameters = days, parameters
        self.a, self.b = parameters
        self.sums = sums_before(days.surprises, self.b)
        self.q = days.mean + self.a * self.sums
        self.root = np.sqrt(self.q[0] * self.q[1])
        self.rho = self.q[2] / self.root
        self.free = 1 - self.rho * self.rho
        self.distance = (days.squares - 2 * self.rho * days.cross) / self.free
        self.value = float((days.squares - np.log(self.free) - self.distance).sum()) / 2

    def slope(self) -> FloatArray:
        return self._rho_changes @ self._by_rho * [1, self.a]

    def curvature(self) -> FloatArray:
        """Minus the matrix of second derivatives."""
        rho, by_rho, changes = self.rho, self._by_rho, self._rho_changes
        distance_change = 2 * (rho * self.distance - self.days.cross) / self.free
        by_rho_twice = (1 - self.distance + rho * (2 * by_rho - distance_change)) / self.free
        firm, market = self._q_changes[:2] / self.q[:2, None]
        both, apart = firm + market, firm - market
        half = (changes * by_rho_twice - both * by_rho) @ changes.T
        half += (apart * (by_rho * rho / 4)) @ apart.T
        second = (half + half.T) / 2
        second *= np.outer([1, self.a], [1, self.a])
        # Q is not linear in the parameters: these terms hold its own second derivatives.
        by_a_and_b = changes[1] @ by_rho
        sums_twice = sums_before(self._q_changes[:, 1, :-1], self.b)
        by_b_twice = 2 * self.a * np.vdot(self._rho_by_q * by_rho, sums_twice)
        return -(second + np.array([[0, by_a_and_b], [by_a_and_b, by_b_twice]]))

    @cached_property
    def _by_rho(self) -> FloatArray:
        return (self.days.cross + self.rho * (1 - self.distance)) / self.free

    @cached_property
    def _rho_by_q(self) -> FloatArray:
        return np.vstack([-0.5 * self.rho / self.q[:2], 1 / self.root])

    @cached_property
    def _q_changes(self) -> FloatArray:
        """(3, 2, days): Q's derivative by a, and its derivative by b divided by a."""
        return np.stack([self.sums, sums_before(self.sums[:, :-1], self.b)], axis=1)

    @cached_property
    def _rho_changes(self) -> FloatArray:
        return np.einsum("qt,qpt->pt", self._rho_by_q, self._q_changes)
