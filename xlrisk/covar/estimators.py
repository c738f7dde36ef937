"""Ways to read the system's loss given a firm's, from arrays of losses without gaps.

Days lie along the last axis, and the arrays broadcast. Nothing is checked here, so that matrices
and bootstraps can measure many samples at once.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from xlrisk.estimation.losses import (
    tail_places,
    tail_weights,
    value_at_risk,
    weighted_shortfall,
    weighted_var,
    worst_days,
)
from xlrisk.estimation.quantile_line import quantile_line, quantile_slope
from xlrisk.estimation.samples import FloatArray, quantile_rank

_SHORTFALL_LEVELS = 40


class Estimator(Protocol):
    """The system's risk at level `beta`, with the firm in distress at level `alpha`."""

    def covar(self, alpha: float, beta: float) -> FloatArray: ...

    def coes(self, alpha: float, beta: float) -> FloatArray: ...

    def delta_covar(self, alpha: float) -> FloatArray: ...

    def system_var(self, beta: float) -> FloatArray: ...


def distress(losses: FloatArray, alpha: float) -> FloatArray:
    """How far the VaR lies beyond the median loss."""
    # One sort is several times quicker than numpy's search for the two middle days.
    ordered, days = np.sort(losses, axis=-1), losses.shape[-1]
    median = (ordered[..., (days - 1) // 2] + ordered[..., days // 2]) / 2
    return ordered[..., quantile_rank(days, alpha)] - median


@dataclass(frozen=True)
class Regression:
    """The firm's loss is at its VaR, and the system's quantile is linear in it."""

    firm: FloatArray
    system: FloatArray

    def covar(self, alpha: float, beta: float) -> FloatArray:
        intercept, slope = quantile_line(self.firm, self.system, beta)
        return intercept + slope * value_at_risk(self.firm, alpha)

    def coes(self, alpha: float, beta: float) -> FloatArray:
        # The slices narrow toward 1, where CoVaR rises fastest.
        depths = (np.arange(_SHORTFALL_LEVELS) + 0.5) / _SHORTFALL_LEVELS
        covars = [self.covar(alpha, 1 - (1 - beta) * depth**2) for depth in depths]
        return np.average(covars, axis=0, weights=depths)

    def delta_covar(self, alpha: float) -> FloatArray:
        return quantile_slope(self.firm, self.system, alpha) * distress(self.firm, alpha)

    def system_var(self, beta: float) -> FloatArray:
        return value_at_risk(self.system, beta)


@dataclass(frozen=True)
class TailDays:
    """The firm's loss is at least its VaR; its ordinary days lie between its quartiles.

    `firm` is one series here, as days tied at the edge of a state count in part.
    """

    firm: FloatArray
    system: FloatArray

    def covar(self, alpha: float, beta: float) -> FloatArray:
        return weighted_var(self.system, tail_weights(self.firm, alpha), beta)

    def coes(self, alpha: float, beta: float) -> FloatArray:
        return weighted_shortfall(self.system, tail_weights(self.firm, alpha), beta)

    def delta_covar(self, alpha: float) -> FloatArray:
        above_quartile = worst_days(self.firm, tail_places(len(self.firm), 0.75) - 1)
        ordinary = tail_weights(self.firm, 0.25) - above_quartile
        return self.covar(alpha, alpha) - weighted_var(self.system, ordinary, alpha)

    def system_var(self, beta: float) -> FloatArray:
        return value_at_risk(self.system, beta)
