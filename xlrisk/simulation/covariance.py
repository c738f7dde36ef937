"""The covariance of standardised residuals as a Nadaraya-Watson function of the day before.

The state is the previous day's mean standardised residual. Days lie along the first axis.
"""

from dataclasses import dataclass

import numpy as np

from xlrisk.errors import EstimationError
from xlrisk.estimation.samples import FloatArray

_KNOTS_A_GRID = 128
_BISECTIONS = 30
_SINGULAR = 1e-12


def fewest_days(series: int) -> int:
    """The effective days behind every covariance: with fewer, one crash sets the correlations."""
    return max(100, 10 * series)


@dataclass(frozen=True)
class ConditionalCovariance:
    """Square roots of the covariance at sorted `knots`; a state takes its nearest knot's.

    The roots are the symmetric ones: with Cholesky's, the order of the series would matter.
    """

    knots: FloatArray
    factors: np.ndarray

    def colour(self, whitened: FloatArray, states: FloatArray) -> FloatArray:
        return self._apply(self.factors, whitened, states)

    def whiten(self, residuals: FloatArray, states: FloatArray) -> FloatArray:
        return self._apply(np.linalg.inv(self.factors), residuals, states)

    def _apply(self, matrices: np.ndarray, days: FloatArray, states: FloatArray) -> FloatArray:
        nearest = np.searchsorted((self.knots[1:] + self.knots[:-1]) / 2, states).astype(np.int16)
        order = np.argsort(nearest, kind="stable")
        ends = np.bincount(nearest, minlength=len(matrices)).cumsum()
        result = np.empty_like(days)
        for matrix, rows in zip(matrices, np.split(order, ends[:-1]), strict=True):
            if len(rows):
                result[rows] = days[rows] @ matrix.T
        return result


def fit_covariance(
    residuals: FloatArray, states_before: FloatArray, last_state: float
) -> ConditionalCovariance:
    """Knots are dense where states are, even where they are not, and include the last day's."""
    states = np.append(states_before, last_state)
    steps = np.linspace(0, 1, _KNOTS_A_GRID)
    even = states.min() + steps * np.ptp(states)
    knots = np.unique(np.concatenate([np.quantile(states, steps), even, states[-1:]]))
    by_knot = kernel_weights(knots, states_before, fewest_days(residuals.shape[1]))
    variances, axes = np.linalg.eigh([(residuals.T * weights) @ residuals for weights in by_knot])
    if not (variances[:, 0] > _SINGULAR * variances[:, -1]).all():
        raise EstimationError(
            "On some days one series is a copy or a mix of the others. Leave that one out."
        )
    return ConditionalCovariance(knots, axes * np.sqrt(variances)[:, None] @ axes.swapaxes(1, 2))


def kernel_weights(knots: FloatArray, states: FloatArray, floor: int) -> list[FloatArray]:
    """Gaussian weights around each knot, widened from Silverman's bandwidth to `floor` days."""
    quartiles = np.quantile(states, [0.25, 0.75])
    spread = states.std(ddof=1)
    silverman = 0.9 * (min(spread, np.ptp(quartiles) / 1.34) or spread) * len(states) ** -0.2
    return [
        _weights_on_enough_days(((states - knot) / silverman) ** 2 / 2, floor) for knot in knots
    ]


def _weights_on_enough_days(distances: FloatArray, floor: int) -> FloatArray:
    # Measured from the nearest day, so that far from all days the weights do not all vanish.
    distances = distances - distances.min()

    def weights_at(log_widening: float) -> FloatArray:
        weights = np.exp(distances * -np.exp(-2 * log_widening))
        return weights / weights.sum()

    def is_enough(weights: FloatArray) -> bool:
        return bool(1 / (weights @ weights) >= floor)

    if is_enough(weights := weights_at(0)):
        return weights
    narrow, wide = 0.0, 16.0
    for _ in range(_BISECTIONS):
        middle = (narrow + wide) / 2
        narrow, wide = (narrow, middle) if is_enough(weights_at(middle)) else (middle, wide)
    return weights_at(wide)
