"""Measures of resampled days that need only how often each day was drawn.

They sort each firm once, where the plain way copies and sorts every firm in every draw. Each
takes (firms, days) losses without gaps, and gives a function from rows to (samples, firms) values.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from xlrisk.confidence.resampling import DayRows, OnRows, batches, day_counts
from xlrisk.copulas.empirical import counted_upper_tails
from xlrisk.estimation.losses import counted_worst_days, tail_places
from xlrisk.estimation.samples import FloatArray
from xlrisk.euler.allocation import Allocation

_OnCounts: TypeAlias = Callable[[np.ndarray], FloatArray]


def mean_losses_in_tail(firms: FloatArray, system: FloatArray, alpha: float) -> OnRows:
    measure = _means_in_tail(firms, system, alpha)
    return lambda rows: measure(day_counts(rows))


def tvar_indicators(firms: FloatArray, alpha: float) -> OnRows:
    parts = _own_tail_means(firms, alpha), _means_in_tail(firms, firms.sum(axis=0), alpha)

    def on_rows(rows: DayRows) -> FloatArray:
        counts = day_counts(rows)
        return Allocation(*(part(counts) for part in parts)).indicators

    return on_rows


def _means_in_tail(firms: FloatArray, system: FloatArray, alpha: float) -> _OnCounts:
    places, worst_first = tail_places(len(system), alpha), np.argsort(-system)
    ordered, alongside = system[worst_first], firms.T[worst_first]

    def on_counts(counts: np.ndarray) -> FloatArray:
        weights = counted_worst_days(ordered, counts.take(worst_first, axis=1), places)
        return weights @ alongside[: weights.shape[1]] / places

    return on_counts


def _own_tail_means(firms: FloatArray, alpha: float) -> _OnCounts:
    places = tail_places(firms.shape[1], alpha)
    worst_first = np.argsort(-firms, axis=1)
    ordered = np.take_along_axis(firms, worst_first, axis=1)
    # A loss is the sum of the drops from it down to 0, so each drop counts once for every place
    # in the tail that is filled above it.
    drops = -np.diff(ordered, axis=1, append=0)

    def on_counts(counts: np.ndarray) -> FloatArray:
        sums, filled = np.zeros((len(firms), len(counts))), np.zeros((len(firms), 1, 1), np.int32)
        by_day = np.ascontiguousarray(counts.T)
        for first in range(0, firms.shape[1], places):
            if filled.min() == places:
                return (sums + places * ordered[:, first, None]).T / places
            part = slice(first, first + places)
            reached = by_day[worst_first[:, part]].cumsum(axis=1, dtype=np.int32)
            reached = np.minimum(reached + filled, places)
            sums += (drops[:, None, part] @ reached)[:, 0]
            filled = reached[:, -1:]
        return sums.T / places

    return on_counts


def upper_tails(firms: FloatArray, system: FloatArray) -> OnRows:
    def on_batch(rows: DayRows) -> FloatArray:
        return counted_upper_tails(firms, system, day_counts(rows))

    # It holds about eight arrays of a batch's size at once.
    return lambda rows: np.vstack([*map(on_batch, batches(rows, 8 * len(system)))])
