"""The fitted system of markets, and how it runs forward from a day of the sample."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, XlriskError
from xlrisk.estimation.cache import cached
from xlrisk.estimation.samples import FloatArray, complete_rows, observed
from xlrisk.series.life import living_returns, require_current, silent_rows
from xlrisk.simulation.covariance import ConditionalCovariance, fewest_days, fit_covariance
from xlrisk.simulation.spillover import fit_equation
from xlrisk.volatility import GarchFit


@dataclass(frozen=True)
class Markets:
    """`means`, `variances` and `states` hold what each day of the sample leaves to the next.

    `whitened` holds the days that paths draw. Days lie along the first axis.
    """

    names: pd.Index
    fits: tuple[GarchFit, ...]
    constants: FloatArray
    spillovers: FloatArray
    covariance: ConditionalCovariance
    whitened: FloatArray
    means: FloatArray
    variances: FloatArray
    states: FloatArray

    def run(self, starts: np.ndarray, draws: Iterable[np.ndarray]) -> FloatArray:
        """Each path's summed returns, from its day in `starts` through its day in each draw."""
        means, variances, states = self.means[starts], self.variances[starts], self.states[starts]
        total = np.zeros_like(means)
        for days in draws:
            residuals = self.covariance.colour(self.whitened[days], states)
            shocks = residuals * np.sqrt(variances)
            returns = means + shocks
            total += returns
            means = self.constants + returns @ self.spillovers
            variances = _next_variances(self.fits, variances, shocks)
            states = residuals.mean(axis=1)
        return total


@cached
def fit_markets(
    frame: pd.DataFrame, minimum: int, current: bool
) -> tuple[Markets, dict[Hashable, XlriskError]]:
    """The model of the series that can have one, and why each of the others was left out.

    Each volatility runs through all of its own series' days. Paths start from, and draw, the days
    that all have: with `current`, a series without a return on the last day is left out.
    """
    frame = living_returns(frame)
    refusals: dict[Hashable, XlriskError] = {}
    for (name, series), silence in zip(frame.items(), silent_rows(frame).tolist(), strict=True):
        try:
            observed(series, max(minimum, fewest_days(1) + 2))
            if current:
                require_current(name, silence)
        except XlriskError as refusal:
            refusals[name] = refusal
    while len(refusals) < frame.shape[1]:
        days, fits = frame.drop(columns=list(refusals)).dropna(how="all"), []
        # The lagged mean and the lagged state each use up one row.
        complete_rows(days, max(minimum, fewest_days(days.shape[1]) + 2))
        for position, name in enumerate(days.columns):
            try:
                fits.append(fit_equation(days, position))
            except EstimationError as refusal:
                refusals[name] = refusal
        if len(fits) == days.shape[1]:
            return _assemble(days, tuple(fits)), refusals
    raise next(iter(refusals.values()))


def _assemble(days: pd.DataFrame, fits: tuple[GarchFit, ...]) -> Markets:
    residuals = np.column_stack([fit.residuals for fit in fits])
    volatilities = np.column_stack([fit.volatility for fit in fits])
    constants = np.array([fit.mean[0] for fit in fits])
    spillovers = np.column_stack([np.insert(fit.mean[1:], at, 0) for at, fit in enumerate(fits)])
    present = ~np.isnan(residuals)
    states = np.nansum(residuals, axis=1) / np.maximum(present.sum(axis=1), 1)
    whole = np.flatnonzero(present.all(axis=1))
    drawn = whole[whole > 0]
    covariance = fit_covariance(residuals[drawn], states[drawn - 1], states[whole[-1]])
    shocks = (residuals * volatilities)[whole]
    return Markets(
        names=days.columns,
        fits=fits,
        constants=constants,
        spillovers=spillovers,
        covariance=covariance,
        whitened=covariance.whiten(residuals[drawn], states[drawn - 1]),
        means=constants + days.to_numpy()[1:][whole] @ spillovers,
        variances=_next_variances(fits, volatilities[whole] ** 2, shocks),
        states=states[whole],
    )


def _next_variances(
    fits: tuple[GarchFit, ...], variances: FloatArray, shocks: FloatArray
) -> FloatArray:
    series = zip(fits, variances.T, shocks.T, strict=True)
    return np.column_stack([fit.next_variance(variance, shock) for fit, variance, shock in series])
