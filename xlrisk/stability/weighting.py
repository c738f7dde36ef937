"""Weights indicators by their slopes on GDP growth, and averages them by group."""

import numpy as np
import pandas as pd

from xlrisk.estimation.samples import FloatArray

MIN_PERIODS_FOR_A_SLOPE = 4


def growth_slopes(scaled: FloatArray, growth: FloatArray) -> FloatArray:
    """Each column's least-squares slope on growth; NaN if it has too few rows beside growth."""
    both = ~np.isnan(scaled + growth[:, None])
    counts = both.sum(axis=0)
    beside = np.where(both, growth[:, None], np.nan)
    x, y = (
        np.where(both, one - one.sum(axis=0, where=both) / np.maximum(counts, 1), 0)
        for one in (beside, scaled)
    )
    growth_moves = np.fmax.reduce(beside) > np.fmin.reduce(beside)
    has_slope = (counts >= MIN_PERIODS_FOR_A_SLOPE) & growth_moves
    return (x * y).sum(axis=0) / np.where(has_slope, (x * x).sum(axis=0), np.nan)


def membership_of(labels: pd.Series) -> FloatArray:
    """A row an indicator and a column a group, in order of appearance: 1 where it belongs."""
    return (labels.to_numpy()[:, None] == np.asarray(labels.unique())).astype(float)


def group_means(scaled: FloatArray, weights: FloatArray) -> FloatArray:
    """In each period, the weighted mean of those indicators of a group that have a value.

    `weights` has a row an indicator and a column a group.
    """
    present = ~np.isnan(scaled) @ weights
    return (np.nan_to_num(scaled) @ weights / np.where(present > 0, present, np.nan)).clip(0, 1)
