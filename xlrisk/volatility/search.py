"""Finds the highest peak of a GARCH likelihood: by Newton's method, or failing that by arch."""

import warnings
from functools import partial
from typing import Any

import numpy as np

from xlrisk.estimation.samples import FloatArray
from xlrisk.volatility.likelihood import Equation, Likelihood
from xlrisk.volatility.newton import Surface

# (alpha, beta) to start from. One real three-year window in forty has its highest peak away
# from the usual first pair.
_STARTS = (
    (0.06, 0.9), (0.02, 0.97), (0.1, 0.55), (0.25, 0.4), (0.2, 0.02), (0.02, 0.8), (0.7, 0.2),
)  # fmt: skip
# A start is worth a climb when its log-likelihood is this near the best peak's...
_WITHIN_REACH = 20
# ...and every start is on a rugged surface: when one day has this share of the squared residuals
# (Student's t bears more), or when this share of the returns repeat the one before.
_DOMINANT_DAY, _DOMINANT_STUDENT_DAY, _MANY_REPEATS = 0.045, 0.09, 0.02
# A variance that ignores every shock, and only slides from its first value, forecasts nothing.
# To displace another peak, it must win by more than chance: half of chi-square at 5%.
_DRIFT_HANDICAP = 1.92

_ARCH_STARTS = ((0.05, 0.92), (0.15, 0.75), (0.1, 0.3), (0.01, 0.01))
_ARCH_RESTARTS = 3


def by_newton(equation: Equation, start: FloatArray | None = None) -> Likelihood | None:
    """The highest peak found, if it is plausible and not in doubt. `start` is climbed first."""
    starts = [equation.start(*pair) for pair in _STARTS]
    returns = equation.returns
    is_thin = int(np.count_nonzero(returns[1:] == returns[:-1])) > _MANY_REPEATS * len(returns)
    if equation.omega_at:
        # The variance alone costs little to fit, and leaves the mean only a few steps to take.
        alone = [usual[equation.omega_at :] for usual in starts]
        peaks = _peaks(equation.without_mean(), alone, is_thin)
        found = [np.append(equation.least_squares, peak.parameters) for peak in peaks]
        starts = found + starts if is_thin else found
    peaks = _peaks(equation, starts, is_thin, start)
    if not peaks or not is_plausible(peaks[0]):
        return None
    # The data cannot settle such a tie, so arch does: except with a mean, where it takes seconds.
    is_tied = any(_is_idle(peaks[0], other) for other in peaks if not _only_drifts(other))
    return None if is_tied and not equation.omega_at else peaks[0]


def _peaks(
    equation: Equation, starts: list[FloatArray], is_thin: bool, given: FloatArray | None = None
) -> list[Likelihood]:
    """The peaks that the promising starts lead to, highest first."""
    surface = Surface(partial(Likelihood, equation), *equation.limits())
    points = sorted(map(surface.at, starts), key=lambda point: -point.value)
    if given is not None and points and surface.allows(given):
        # It takes the place of the usual start that would lead up the same hill.
        beta = given[equation.beta_at]
        points.remove(min(points, key=lambda point: abs(point.beta - beta)))
        points.insert(0, surface.at(given))
    peaks: list[Likelihood] = []
    for point in points:
        if peaks and not is_thin and _is_hopeless(point, peaks[0]):
            break
        peak = surface.climb(point, peaks)
        if peak is not None and peak not in peaks and not (peaks and _is_idle(peak, peaks[0])):
            peaks = sorted([*peaks, peak], key=lambda peak: -peak.value)
    return peaks


def _is_hopeless(start: Likelihood, best: Likelihood) -> bool:
    if start.value > best.value - _WITHIN_REACH:
        return False
    share = _DOMINANT_STUDENT_DAY if best.equation.student else _DOMINANT_DAY
    return best.squares.max() < share * len(best.squares)


def _is_idle(peak: Likelihood, rival: Likelihood) -> bool:
    return _only_drifts(peak) and peak.value < rival.value + _DRIFT_HANDICAP


def _only_drifts(peak: Likelihood) -> bool:
    return bool(peak.parameters[peak.equation.reactions_at].max() < 1e-12)


def is_plausible(fit: Likelihood) -> bool:
    """Reaching a peak is not enough: a fit must also describe the data that it was given."""
    days, sizes = len(fit.shocks), np.abs(fit.shocks)
    constant_variance = -days / 2 * (np.log(2 * np.pi * (sizes @ sizes) / days) + 1)
    return bool(
        # Student's t falls a little short of the normal law even at its most degrees of freedom.
        fit.value > constant_variance - 0.002 * days
        and 0.4 < fit.squares.mean() < 4
        # Runs of unchanged prices reward a volatility that collapses to nothing.
        and np.count_nonzero(0.02 * sizes < np.sqrt(fit.variance.min())) > days / 2
    )


def by_arch(equation: Equation) -> Likelihood | None:
    """arch's fit if it is plausible, or else the best plausible one from other starts."""
    from arch import arch_model

    model = arch_model(
        equation.returns,
        x=equation.design[1:].T if equation.omega_at else None,
        mean="ls" if equation.omega_at else "zero",
        o=int(equation.asymmetric),
        dist="t" if equation.student else "normal",
        rescale=False,
    )
    first = _arch_climb(model, equation, None)
    if first is not None:
        return first
    others = (_arch_climb(model, equation, equation.start(*pair)) for pair in _ARCH_STARTS)
    return max(filter(None, others), key=lambda fit: fit.value, default=None)


def _arch_climb(model: Any, equation: Equation, start: FloatArray | None) -> Likelihood | None:
    """At a persistence of 1 arch's optimiser stalls just outside; it goes on from just inside."""
    for _ in range(1 + _ARCH_RESTARTS):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = model.fit(
                disp="off",
                show_warning=False,
                starting_values=None if start is None else equation.reported(start),
                options={"maxiter": 200},
            )
        if not np.isfinite(result.params).all():
            return None
        start = equation.from_reported(np.array(result.params))
        if result.convergence_flag == 0:
            fit = Likelihood(equation, start)
            return fit if is_plausible(fit) else None
    return None
