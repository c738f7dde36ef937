"""Exact quantile regression on one regressor, for many samples at once.

With x and y centred, the check loss at the best intercept is the sum of the largest
n * (1 - level) values of y - slope * x. That is convex and piecewise linear in the slope, and any
choice of tail days gives a line that supports it. Crossing a falling support with a rising one,
again and again, lands on the lowest corner in about a dozen steps, whatever the ties.
"""

import numpy as np

from xlrisk.estimation.losses import value_at_risk
from xlrisk.estimation.samples import FloatArray, quantile_rank

# Samples are solved in batches that fit in the processor's cache.
_BATCH_CELLS = 2**18
_ROUNDING = 8 * np.finfo(float).eps
_MOST_STEPS = 200
_SHORTLIST_ROUNDS = 3
_SHORTLIST_TAILS = 2
_SHORTLIST_SPARE = 50


def quantile_line(x: FloatArray, y: FloatArray, level: float) -> tuple[FloatArray, FloatArray]:
    """The intercept and slope of y's quantile given x, along the last axis."""
    slope = quantile_slope(x, y, level)
    return value_at_risk(y - slope[..., None] * x, level), slope


def quantile_slope(x: FloatArray, y: FloatArray, level: float) -> FloatArray:
    """The slope alone; NaN where x is constant. The arrays broadcast, and have no gaps."""
    x, y = np.broadcast_arrays(x, y)
    *shape, days = x.shape
    xs, ys = x.reshape(-1, days), y.reshape(-1, days)
    edge = quantile_rank(days, level)
    # The day on the edge of the tail counts in part.
    weights = np.ones(days - edge)
    weights[0] = edge + 1 - days * level
    slopes = np.full(len(xs), np.nan)
    moving = np.flatnonzero(np.ptp(xs, axis=1) > 0)
    step = max(_BATCH_CELLS // days, 1)
    for first in range(0, len(moving), step):
        batch = moving[first : first + step]
        slopes[batch] = _solve(_centre(xs[batch]), _centre(ys[batch]), weights)
    return slopes.reshape(shape)


def _centre(copy: FloatArray) -> FloatArray:
    copy -= copy.mean(axis=1, keepdims=True)
    return copy


def _solve(x: FloatArray, y: FloatArray, weights: FloatArray) -> FloatArray:
    """Searches only the days that lie highest above a guessed line, and all days if need be.

    A shortlist's answer is the whole sample's when no day left out belongs in its tail. When one
    does, that answer is still a far better guess than least squares.
    """
    size = _SHORTLIST_TAILS * len(weights) + _SHORTLIST_SPARE
    slopes, unsolved = np.empty(len(x)), np.arange(len(x))
    if 2 * size <= x.shape[1]:
        residuals = _residuals(x, y, np.einsum("ij,ij->i", x, y) / np.einsum("ij,ij->i", x, x))
        for _ in range(_SHORTLIST_ROUNDS):
            shortlist = _largest(residuals, size)
            slopes[unsolved] = _lowest_corner(x.take(shortlist), y.take(shortlist), weights)
            residuals = _residuals(x, y, slopes[unsolved])
            listed = residuals.take(shortlist)
            edges = np.partition(listed, -len(weights))[:, -len(weights), None]
            left_out = np.count_nonzero(residuals > edges, axis=1) - (listed > edges).sum(axis=1)
            missed = (left_out > 0) | np.isnan(slopes[unsolved])
            if not missed.any():
                return slopes
            x, y, residuals, unsolved = x[missed], y[missed], residuals[missed], unsolved[missed]
    slopes[unsolved] = _lowest_corner(x, y, weights)
    return slopes


def _lowest_corner(x: FloatArray, y: FloatArray, weights: FloatArray) -> FloatArray:
    """NaN where the loss has no lowest point, which can happen to a shortlist."""
    slopes = np.full(len(x), np.nan)
    unsolved = np.arange(len(x))
    falling, rising = _support(x, y, x, weights), _support(x, y, -x, weights)
    rounding = _ROUNDING * np.stack([np.abs(x).sum(axis=1), np.abs(y).sum(axis=1)])
    go_on = (rising[0] < 0) & (falling[0] > 0)
    for _ in range(_MOST_STEPS):
        if not go_on.any():
            break
        if not go_on.all():
            x, y, unsolved = x[go_on], y[go_on], unsolved[go_on]
            falling, rising, rounding = falling[:, go_on], rising[:, go_on], rounding[:, go_on]
        slope = (falling[1] - rising[1]) / (falling[0] - rising[0])
        support = _support(x, y, _residuals(x, y, slope), weights)
        # No slope has a loss under the crossing, so one whose loss is there is the best.
        gap = (support[1] - falling[1]) - slope * (support[0] - falling[0])
        go_on = gap > rounding[1] + np.abs(slope) * rounding[0]
        slopes[unsolved] = np.where(go_on, np.nan, slope)
        falls = support[0] >= 0
        falling, rising = np.where(falls, support, falling), np.where(falls, rising, support)
    return slopes


def _residuals(x: FloatArray, y: FloatArray, slopes: FloatArray) -> FloatArray:
    residuals = x * -slopes[:, None]
    residuals += y
    return residuals


def _support(x: FloatArray, y: FloatArray, order: FloatArray, weights: FloatArray) -> FloatArray:
    """The sums of x and of y over the tail of `order`."""
    tail = _largest(order, len(weights))
    return np.stack([x.take(tail) @ weights, y.take(tail) @ weights])


def _largest(values: FloatArray, count: int) -> np.ndarray:
    """The flat positions of each row's `count` largest values, the least of them first."""
    rows, days = values.shape
    return np.argpartition(values, -count)[:, -count:] + days * np.arange(rows)[:, None]
