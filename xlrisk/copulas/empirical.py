"""Tail dependence without a fitted family."""

import numpy as np

from xlrisk.copulas.ranks import IntArray, tie_spans
from xlrisk.estimation.samples import FloatArray


def upper_tail(x: FloatArray, y: FloatArray) -> float:
    """The estimator that Frahm, Junker and Schmidt (2005) call CFG, held at zero or above.

    It is 2 - exp(d / 2), d being the mean distance between the two ranks' Gumbel quantiles. A
    tied day counts at every rank that it shares: with average ranks, unchanged prices would pile
    up in the middle of both series and pass for dependence.
    """
    return float(counted_upper_tails(x[None], y, np.ones((1, len(y)), np.intp))[0, 0])


def counted_upper_tails(xs: FloatArray, y: FloatArray, counts: IntArray) -> FloatArray:
    """The (samples, series) `upper_tail` of each of `xs` with `y`.

    `counts` says how often each sample holds each day; all have as many rows as there are days.
    """
    rows, counts = len(y), np.ascontiguousarray(counts.T)
    ranks = np.arange(rows + 1)
    quantiles = np.append(0, -np.log(-np.log(ranks[1:] / (rows + 1))))
    sums = np.cumsum(quantiles)
    within = 2 * np.cumsum(ranks * quantiles - sums)

    def spans(values: FloatArray) -> tuple[IntArray, IntArray, FloatArray]:
        """The ranks that each day shares, as (below, top], and their mean quantile."""
        reached = np.zeros((rows + 1, counts.shape[1]), np.intp)
        np.cumsum(counts[np.argsort(values)], axis=0, out=reached[1:])
        first, equal = tie_spans(values)
        below, top = reached[first], reached[first + equal]
        return below, top, (sums.take(top) - sums.take(below)) / np.maximum(top - below, 1)

    def distances_up_to(first: IntArray, second: IntArray) -> FloatArray:
        """The sum of the distances from each rank up to `first` to each up to `second`."""
        low, high = np.minimum(first, second), np.maximum(first, second)
        return within[low] + low * sums[high] - high * sums[low]

    y_below, y_top, y_mean = spans(y)
    is_drawn, weights, tails = counts > 0, counts / rows, []
    for x_below, x_top, x_mean in map(spans, xs):
        # Between spans that do not overlap, the mean distance is that between their means.
        distances = np.abs(x_mean - y_mean)
        shared = np.flatnonzero((x_below < y_top) & (y_below < x_top) & is_drawn)
        a, b, c, d = (ends.take(shared) for ends in (x_below, x_top, y_below, y_top))
        total = distances_up_to(b, d) - distances_up_to(b, c)
        total -= distances_up_to(a, d) - distances_up_to(a, c)
        distances.put(shared, total / ((b - a) * (d - c)))
        tail = np.maximum(2 - np.exp(np.einsum("ts,ts->s", distances, weights) / 2), 0)
        tails.append(np.where(((x_below != y_below) & is_drawn).any(axis=0), tail, 1.0))
    return np.column_stack(tails)
