"""The part of a loss's sampling error that comes from spells longer than a resampled run."""

import numpy as np

from xlrisk.errors import EstimationError
from xlrisk.estimation.samples import FloatArray
from xlrisk.volatility import fit_garch

# Near a persistence of 1 the fit says little, so it may at most double a standard error.
_LARGEST_MULTIPLE = 4.0


def variance_multiple(system: FloatArray, run: int) -> float:
    """By how much the draws understate the variance of a loss, given the system's volatility."""
    try:
        fit = fit_garch(system, "garch")
    except EstimationError:
        return 1.0
    multiple = garch_multiple(fit.alpha, fit.persistence, fit.rows_used, run)
    return min(multiple, _LARGEST_MULTIPLE)


def garch_multiple(reaction: float, persistence: float, days: int, run: int) -> float:
    """The variance of a GARCH(1,1)'s mean squared return, over the part of it that runs keep."""
    # A memory longer than the sample cannot be told from one as long.
    persistence = min(persistence, 1 - 1 / days)
    first = reaction + reaction**2 * (persistence - reaction) / (1 - persistence**2 + reaction**2)
    lags = np.arange(1, days)
    correlations = first * persistence ** (lags - 1) * (1 - lags / days)
    still_in_one_run = (1 - 1 / run) ** lags
    return float((1 + 2 * correlations.sum()) / (1 + 2 * correlations @ still_in_one_run))
