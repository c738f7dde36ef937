"""Maximum-likelihood fits of the Gaussian and Student t copulas."""

import math

import numpy as np

from xlrisk.copulas.ranks import MAX_DOF, MIN_DOF, RankedPair
from xlrisk.copulas.search import maximise
from xlrisk.estimation.samples import FloatArray

_MAX_RHO = 1 - 1e-10
_MAX_ANGLE = math.atanh(_MAX_RHO)
_NEWTON_STEPS = 12
_TO_DIAGONALS = np.array([[0.5, 0.5], [0.5, -0.5]])
# In 1/dof. It moves tail dependence in its fifth decimal, and saves a quarter of the search.
_DOF_TOLERANCE = 1e-5


def fit_gaussian(pair: RankedPair) -> tuple[float, float]:
    """ρ and the log-likelihood. The score is a cubic in ρ, with three real roots if ties abound."""
    x, y = pair.normal
    product, squares = x @ y / pair.rows, (x @ x + y @ y) / pair.rows
    companion = np.array([[product, 1 - squares, product], [1, 0, 0], [0, 1, 0]])

    def log_likelihood(rho: float) -> float:
        spare = (1 - rho) * (1 + rho)
        return float(
            -pair.rows / 2 * (math.log(spare) + rho * (rho * squares - 2 * product) / spare)
        )

    roots = np.linalg.eigvals(companion).real.tolist()
    rho = max((min(max(root, -_MAX_RHO), _MAX_RHO) for root in roots), key=log_likelihood)
    return rho, log_likelihood(rho)


def fit_student(pair: RankedPair, rho: float) -> tuple[float, float, float]:
    """ρ, the degrees of freedom and the log-likelihood, searching from `rho`.

    The search runs over 1/dof, in which the likelihood is nearly a parabola, with the best ρ for
    each. ρ is handled as its angle, atanh ρ.
    """
    angles: dict[float, float] = {}

    def likely_angle(inverse: float) -> float:
        """On the line through the two nearest that were tried."""
        if len(angles) < 2:
            return next(iter(angles.values()), math.atanh(rho))
        near, far = sorted(angles, key=lambda tried: abs(tried - inverse))[:2]
        share = min(max((inverse - near) / (far - near), -1), 1)
        return min(
            max(angles[near] + share * (angles[far] - angles[near]), -_MAX_ANGLE), _MAX_ANGLE
        )

    def profile(inverse: float) -> float:
        likelihood = _StudentLikelihood(pair, 1 / inverse)
        angles[inverse] = likelihood.best_angle(likely_angle(inverse))
        return likelihood(angles[inverse])

    inverse, log_likelihood = maximise(
        profile, 0.22, 0.08, 1 / MAX_DOF, 1 / MIN_DOF, _DOF_TOLERANCE
    )
    return math.tanh(angles[inverse]), 1 / inverse, log_likelihood


class _StudentLikelihood:
    """The log-likelihood as a function of atanh ρ, for given degrees of freedom."""

    def __init__(self, pair: RankedPair, dof: float) -> None:
        quantiles = pair.student(dof)
        self.rows, self.dof = pair.rows, dof
        # Along the two diagonals the quadratic form has no cancellation, even as ρ nears 1.
        self.diagonals = np.square(_TO_DIAGONALS @ quantiles)
        np.square(quantiles, out=quantiles)
        quantiles += dof
        gammas = math.lgamma(dof / 2 + 1) + math.lgamma(dof / 2) - 2 * math.lgamma((dof + 1) / 2)
        margins = np.log(quantiles[0] * quantiles[1]).sum()
        self.constant = self.rows * (gammas - dof / 2 * math.log(dof)) + (dof + 1) / 2 * margins

    def __call__(self, angle: float) -> float:
        joint = np.log(self._spread(math.exp(2 * angle))).sum()
        scale = self.rows * math.log(math.cosh(angle))
        return float(self.constant + scale - (self.dof + 2) / 2 * joint)

    def best_angle(self, start: float) -> float:
        """By Newton's method, or by the slower sure search where that falters."""
        angle = start
        for _ in range(_NEWTON_STEPS):
            slope, bend = self._derivatives(angle)
            if bend >= 0 or abs(step := -slope / bend) > 0.5 or abs(angle + step) > _MAX_ANGLE:
                break
            angle += step
            # The next step would be less than this one's square.
            if abs(step) < 2e-3:
                return angle
        return maximise(self, start, 0.1, -_MAX_ANGLE, _MAX_ANGLE)[0]

    def _spread(self, stretch: float) -> FloatArray:
        """The degrees of freedom plus each day's quadratic form."""
        spread = np.dot((1 + 1 / stretch, 1 + stretch), self.diagonals)
        spread += self.dof
        return spread

    def _derivatives(self, angle: float) -> tuple[float, float]:
        stretch = math.exp(2 * angle)
        shares = self.diagonals / self._spread(stretch)
        along, across = shares.sum(axis=1).tolist()
        along, across, pull = (
            along / stretch,
            across * stretch,
            np.dot((-1 / stretch, stretch), shares),
        )
        slope = self.rows * math.tanh(angle) - (self.dof + 2) * (across - along)
        joint = along + across - float(pull.dot(pull))
        return slope, self.rows / math.cosh(angle) ** 2 - 2 * (self.dof + 2) * joint
