"""The empirical density of a pair's copula, on a grid."""

import itertools

import numpy as np
import pandas as pd

from xlrisk.copulas.pairs import MIN_ROWS
from xlrisk.copulas.ranks import IntArray, tie_spans
from xlrisk.errors import OutOfRangeError
from xlrisk.estimation.samples import FloatArray, SeriesLike, paired

DEFAULT_GRID = 10
MAX_GRID = 100

_ROWS_AT_ONCE = 20_000


def copula_density(x: SeriesLike, y: SeriesLike, grid: int = DEFAULT_GRID) -> pd.DataFrame:
    """How often the losses of x (down) and y (across) fall in each pair of bands; 1 is chance.

    The worst losses are at the bottom right. Tied days are spread evenly over the ranks that they
    share, so every row and column averages 1, whatever the order of the days.
    """
    if not 2 <= grid <= MAX_GRID:
        raise OutOfRangeError(f"A grid of {grid} is out of range. Use 2 to {MAX_GRID} bands.")
    first, second = paired(x, y, max(MIN_ROWS, grid))
    spans = np.array([tie_spans(-first), tie_spans(-second)])
    edges = np.linspace(0, len(first), grid + 1)
    days = np.zeros((grid, grid))
    for start in range(0, len(first), _ROWS_AT_ONCE):
        down, across = spans[:, :, start : start + _ROWS_AT_ONCE]
        days += _band_shares(down, edges).T @ _band_shares(across, edges)
    percents = np.linspace(0, 100, grid + 1)
    bands = [f"{low:.3g}% to {high:.3g}%" for low, high in itertools.pairwise(percents)]
    return pd.DataFrame(days * grid**2 / len(first), pd.Index(bands, name="Loss rank"), bands)


def _band_shares(spans: IntArray, edges: FloatArray) -> FloatArray:
    """The part of each day that lies in each band."""
    below, equal = spans[:, :, None]
    return np.diff(np.clip((edges - below) / equal, 0, 1))
