"""Log-likelihoods of the Clayton, Gumbel and Frank copulas, as functions of θ.

Each takes the ranks over n + 1, one row a series, and gives a function of one θ or of several,
which must be beyond independence. Every exponent is written to be negative, so that nothing
overflows however strong the dependence.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from xlrisk.estimation.samples import FloatArray

Likelihood: TypeAlias = Callable[[Any], Any]

_times = np.multiply.outer


def clayton(uniform: FloatArray) -> Likelihood:
    log_low, log_high = np.log(np.minimum(*uniform)), np.log(np.maximum(*uniform))
    gap = log_low - log_high
    rows, gap_sum, high_sum = len(gap), gap.sum(), log_high.sum()

    def log_likelihood(theta: Any) -> Any:
        rest = np.log1p(np.exp(_times(theta, gap)) - np.exp(_times(theta, log_low))).sum(axis=-1)
        return rows * np.log1p(theta) + theta * gap_sum - high_sum - (2 + 1 / theta) * rest

    return log_likelihood


def gumbel(uniform: FloatArray) -> Likelihood:
    large, small = -np.log(np.minimum(*uniform)), -np.log(np.maximum(*uniform))
    gap = np.log(small / large)
    gap_sum, constant = gap.sum(), (large + small - np.log(large)).sum()

    def log_likelihood(theta: Any) -> Any:
        column = np.asarray(theta)[..., None]
        rest = np.log1p(np.exp(column * gap))
        norm = large * np.exp(rest * (1 / column))
        varying = (np.log(norm + (column - 1)) - norm).sum(axis=-1)
        return constant + (theta - 1) * gap_sum + (1 / theta - 2) * rest.sum(axis=-1) + varying

    return log_likelihood


def frank(uniform: FloatArray) -> Likelihood:
    """For a positive θ. A negative θ is the positive one with one series turned over."""
    high = np.maximum(*uniform)
    below, above, gap = -high, high - 1, np.minimum(*uniform) - high
    rows, gap_sum = len(gap), gap.sum()

    def log_likelihood(theta: Any) -> Any:
        root = np.exp(_times(theta, gap)) * np.expm1(_times(theta, above))
        root += np.expm1(_times(theta, below))
        scale = np.log(-theta * np.expm1(-theta))
        return rows * scale + theta * gap_sum - 2 * np.log(-root).sum(axis=-1)

    return log_likelihood
