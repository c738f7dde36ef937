"""The best mean length of a stationary bootstrap's runs, by Politis and White (2004).

It has Patton, Politis and White's (2009) correction, and equals arch's `optimal_block_length`,
whose import alone takes longer than a ranking.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from xlrisk.estimation.samples import FloatArray


def best_run(series: FloatArray) -> float:
    """0 for a series that does not move."""
    days, moves = len(series), series - series.mean()
    quiet_lags = max(5, int(math.log10(days)))
    most_lags = math.ceil(math.sqrt(days)) + quiet_lags
    lags = np.arange(most_lags + 1)
    products = np.array([moves[lag:] @ moves[: days - lag] for lag in lags])
    if not products[0]:
        return 0.0
    # The memory ends where several correlations in a row could be chance.
    early, late = (np.cumsum(squares)[days - 2 - lags] for squares in (moves**2, moves[::-1] ** 2))
    is_chance = np.abs(products) < 2 * np.sqrt(math.log10(days) / days * early * late)
    ends = np.flatnonzero(sliding_window_view(is_chance[:-1], quiet_lags).all(axis=1))
    reach = min(2 * max(ends[0], 1), most_lags) if len(ends) else most_lags
    tapered = np.clip(2 * (1 - lags / reach), 0, 1) * products
    ratio = 2 * (lags @ tapered) / (2 * tapered.sum() - products[0])
    return min((ratio**2 * days) ** (1 / 3), math.ceil(min(3 * math.sqrt(days), days / 3)))
