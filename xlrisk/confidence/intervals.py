"""From bootstrap draws to intervals that keep their promise.

The draws' own 5th and 95th percentiles cover a tail measure too seldom. Three things are
allowed for here: runs shrink the draws' spread, that spread is itself a rough estimate, and a
sample that missed the storms understates both a loss and its error.
"""

from dataclasses import dataclass

import numpy as np

from xlrisk.confidence.resampling import share_of_variance_seen
from xlrisk.estimation.samples import FloatArray

COVERAGE = 0.9

# A loss's standard error grows about as the square of the sample's overall risk.
_ERROR_ELASTICITY = 2
_LARGEST_LEAN = 0.5


@dataclass(frozen=True)
class Noise:
    """The sampling error of each firm's estimate."""

    draws: FloatArray
    """One row a bootstrap sample, centred on zero."""
    freedom: FloatArray
    """The degrees of freedom of each firm's standard error."""

    @classmethod
    def of(cls, drawn: FloatArray, run: int, days: FloatArray, tail_share: float) -> "Noise":
        spread = (drawn - drawn.mean(axis=0)) / np.sqrt(share_of_variance_seen(run, days))
        return cls(spread, np.maximum(days / (run + 1 / tail_share), 1))

    @property
    def standard_errors(self) -> FloatArray:
        return self.draws.std(axis=0, ddof=1)

    @property
    def multiples(self) -> FloatArray:
        """How many standard errors an interval reaches on each side."""
        from scipy.special import stdtrit

        return stdtrit(self.freedom, (1 + COVERAGE) / 2)

    def scaled(self, factor: float) -> "Noise":
        return Noise(factor * self.draws, self.freedom)

    def plausible(self, estimates: FloatArray) -> FloatArray:
        """The draws on both sides of the estimates, as widely spread as the intervals."""
        from scipy.special import ndtri

        widened = self.draws * self.multiples / ndtri((1 + COVERAGE) / 2)
        return estimates + np.vstack([widened, -widened])


def intervals(estimates: FloatArray, noise: Noise, is_loss: bool) -> tuple[FloatArray, FloatArray]:
    """The lower and upper ends. Those of a loss reach farther away from zero than toward it."""
    margins = noise.multiples * noise.standard_errors
    lean = np.zeros(len(estimates))
    if is_loss and estimates.any():
        signs = np.sign(estimates)
        overall_error = (noise.draws @ signs).std(ddof=1) / np.abs(estimates).sum()
        lean = _ERROR_ELASTICITY * overall_error * noise.multiples
        lean = signs * np.minimum(lean, _LARGEST_LEAN)
    return estimates - margins / (1 + lean), estimates + margins / (1 - lean)
