"""Long memory: the Hurst exponent by rescaled range, and the fractal dimension."""

import math

import numpy as np

from xlrisk.errors import EstimationError
from xlrisk.estimation.samples import FloatArray, SeriesLike, as_series, observed

MIN_ROWS = 100

_SHORTEST_BLOCK = 8
_FEWEST_BLOCKS = 4


def hurst_exponent(returns: SeriesLike) -> float:
    """0.5 for independent returns, more if moves persist, less if they reverse.

    It is 0.5 plus the log-log slope, against block length, of the rescaled range over its
    expected value under independence. Without that correction, noise reads as persistent.
    """
    values = observed(returns, MIN_ROWS)
    lengths = block_lengths(len(values))
    ratios = np.array([_rescaled_range(values, one) / _expected_range(one) for one in lengths])
    if np.isnan(ratios).any():
        raise EstimationError(
            f"{as_series(returns).name} moves too seldom for a Hurst exponent. Choose a period "
            "in which it trades, or use weekly returns."
        )
    return float(0.5 + np.polyfit(np.log(lengths), np.log(ratios), 1)[0])


def fractal_dimension(returns: SeriesLike) -> float:
    """The roughness of the price path, 2 - Hurst: 1.5 for a random walk."""
    return 2 - hurst_exponent(returns)


def block_lengths(rows: int) -> list[int]:
    """8, 11, 16, 23, 32 and so on, up to a quarter of the rows."""
    steps = math.floor(2 * math.log2(rows / _FEWEST_BLOCKS / _SHORTEST_BLOCK))
    return [round(_SHORTEST_BLOCK * 2 ** (step / 2)) for step in range(steps + 1)]


def _rescaled_range(values: FloatArray, length: int) -> float:
    blocks = values[: len(values) // length * length].reshape(-1, length)
    blocks = blocks[np.ptp(blocks, axis=1) > 0]
    if not len(blocks):
        return math.nan
    paths = np.cumsum(blocks - blocks.mean(axis=1, keepdims=True), axis=1)
    return float(np.mean(np.ptp(paths, axis=1) / blocks.std(axis=1, ddof=1)))


def _expected_range(length: int) -> float:
    """Anis and Lloyd's formula, with Peters' factor for the sample standard deviation."""
    steps = np.arange(1, length)
    gammas = math.exp(math.lgamma((length - 1) / 2) - math.lgamma(length / 2))
    total = float(np.sqrt((length - steps) / steps).sum())
    return (length - 0.5) / length * gammas / math.sqrt(math.pi) * total
