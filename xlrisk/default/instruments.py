"""Whether the instruments are strong enough, and whether they were needed at all."""

from dataclasses import dataclass

import numpy as np

from xlrisk.estimation.samples import FloatArray


@dataclass(frozen=True)
class Statistic:
    value: float
    p_value: float


def first_stage_strength(
    exogenous: FloatArray, factors: FloatArray, instruments: FloatArray
) -> tuple[FloatArray, float]:
    """Each factor's first-stage F, and Cragg and Donald's F for their weakest combination."""
    from scipy.linalg import eigh

    everything = np.column_stack([exogenous, instruments])
    left = _residuals(factors, everything)
    gained = _residuals(factors, exogenous) - left
    signal = gained.T @ gained / instruments.shape[1]
    noise = left.T @ left / (len(factors) - everything.shape[1])
    # Posed this way round, it also stands when the instruments give a factor exactly.
    share = eigh(signal, signal + noise, eigvals_only=True)[0]
    return np.diag(signal) / np.diag(noise), float(share / (1 - share))


def durbin_wu_hausman(
    returns: FloatArray, exogenous: FloatArray, factors: FloatArray, instruments: FloatArray
) -> Statistic:
    """The F test that the first stages' residuals add nothing to least squares."""
    from scipy.special import fdtrc

    plain = np.column_stack([exogenous, factors])
    left = _residuals(factors, np.column_stack([exogenous, instruments]))
    count = int(np.linalg.matrix_rank(left, tol=1e-8))
    augmented = np.column_stack([plain, left])
    before, after = (np.sum(_residuals(returns, terms) ** 2) for terms in (plain, augmented))
    freedom = len(returns) - plain.shape[1] - count
    value = (before - after) / count / (after / freedom) if count else np.nan
    return Statistic(float(value), float(fdtrc(count, freedom, value)))


def _residuals(outcomes: FloatArray, regressors: FloatArray) -> FloatArray:
    return outcomes - regressors @ np.linalg.lstsq(regressors, outcomes, rcond=1e-10)[0]
