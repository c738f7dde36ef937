"""Azzalini and Capitanio's skew-t distribution, fitted to four quantiles by least squares.

Location and scale are a straight line through the standard quantiles. So those are tabulated once
for every shape, and the best shape is the one that correlates most with the given quantiles.
"""

import functools

import numpy as np
from numpy.typing import ArrayLike

from xlrisk.estimation.samples import FloatArray

LEVELS = (0.05, 0.25, 0.75, 0.95)

_MOST_DEGREES = 30
_LARGEST_SLANT = 30
_SLANTS = 241
_NODES = 24
_NEWTON_STEPS = 30
_ROWS_AT_ONCE = 256


def probability_below(quantiles: FloatArray, threshold: float) -> FloatArray:
    """For each row of rising quantiles at `LEVELS`, the fitted chance of less than `threshold`."""
    degrees, slants, standard = _shapes()
    centred = standard - standard.mean(axis=1, keepdims=True)
    lengths = np.linalg.norm(centred, axis=1)
    directions = (centred / lengths[:, None]).T
    centres = quantiles.mean(axis=1)
    spreads = quantiles - centres[:, None]
    batches = np.split(spreads, range(_ROWS_AT_ONCE, len(spreads), _ROWS_AT_ONCE))
    best = np.concatenate([(batch @ directions).argmax(axis=1) for batch in batches])
    scales = np.einsum("ij,ij->i", spreads, centred[best]) / lengths[best] ** 2
    chances = (centres < threshold).astype(float)
    wide = scales > 0
    best = best[wide]
    z = (threshold - centres[wide]) / scales[wide] + standard[best].mean(axis=1)
    chances[wide] = cdf(z, degrees[best], slants[best]).clip(0, 1)
    return chances


def cdf(z: ArrayLike, degrees: ArrayLike, slant: ArrayLike) -> FloatArray:
    """Student's distribution less an integral over the slant's angle, as Owen's for the normal."""
    from scipy.special import stdtr

    z, degrees, angle = np.broadcast_arrays(z, degrees, np.arctan(slant))
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    cosines = np.cos(angle[..., None] * (nodes + 1) / 2)
    heights = (1 + (z**2 / degrees)[..., None] / cosines**2) ** (-degrees[..., None] / 2)
    return stdtr(degrees, z) - heights @ weights * angle / (2 * np.pi)


def _density(z: FloatArray, degrees: FloatArray, slant: FloatArray) -> FloatArray:
    from scipy.special import beta, stdtr

    student = (1 + z**2 / degrees) ** (-(degrees + 1) / 2) / (degrees**0.5 * beta(0.5, degrees / 2))
    return 2 * student * stdtr(degrees + 1, slant * z * np.sqrt((degrees + 1) / (degrees + z**2)))


@functools.cache
def _shapes() -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each shape's degrees of freedom, its slant, and its standard quantiles."""
    from scipy.special import stdtrit

    whole = np.arange(1.0, _MOST_DEGREES + 1)[:, None, None]
    angles = np.linspace(0, np.arctan(_LARGEST_SLANT), _SLANTS)[:, None]
    degrees, slants, levels = np.broadcast_arrays(whole, np.tan(angles), LEVELS)
    # A quantile lies between those of Student's t and of its positive half.
    lowest, highest = stdtrit(whole, LEVELS), stdtrit(whole, np.add(LEVELS, 1) / 2)
    z = highest - (highest - lowest) * np.cos(angles) ** 2
    moving = np.ones(z.shape, bool)
    for _ in range(_NEWTON_STEPS):
        shape = z[moving], degrees[moving], slants[moving]
        error = cdf(*shape) - levels[moving]
        z[moving] -= error / _density(*shape)
        z = z.clip(lowest, highest)
        moving[moving] = np.abs(error) > 1e-5
    standard = z.reshape(-1, len(LEVELS))
    # The opposite slant is the mirror image.
    return (
        np.tile(degrees[..., 0].ravel(), 2),
        np.concatenate([slants[..., 0].ravel(), -slants[..., 0].ravel()]),
        np.vstack([standard, -standard[:, ::-1]]),
    )
