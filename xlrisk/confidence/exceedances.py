"""Tests that a run of hits and misses has the stated rate, and that its hits do not cluster.

Kupiec's (1995) and Christoffersen's (1998) likelihood ratios are chi-square only when hits are
plentiful: over 250 days at 99%, Kupiec's rejects a correct VaR twice as often as it should. So
each also gets an exact p-value, from counting the sequences that have each pattern of runs.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlrisk.estimation.samples import FloatArray

# With more hits than this, the patterns are too many to list and the chi-square law is close.
MAX_EXACT_HITS = 500

_YELLOW_FROM, _RED_FROM = 0.95, 0.9999
_ROUNDING = 1e-9


@dataclass(frozen=True)
class RatioTest:
    ratio: float
    chi_square_p: float
    exact_p: float


@dataclass(frozen=True)
class HitTests:
    rate: RatioTest
    independence: RatioTest
    both: RatioTest


def hit_tests(hits: NDArray[np.bool_], chance: float) -> HitTests:
    """Kupiec's test of the rate, and Christoffersen's of independence and of both together."""
    from scipy.special import chdtrc

    days, count = len(hits), int(hits.sum())
    runs = int(hits[0]) + np.count_nonzero(hits[1:] & ~hits[:-1])
    rate = rate_test(count, days, chance)
    clustering = float(_clustering_ratio(days, count, runs, int(hits[0]), int(hits[-1])))
    together = rate.ratio + clustering
    approximate = float(chdtrc(1, clustering)), float(chdtrc(2, together))
    exact = approximate
    if max(count, days * chance) <= MAX_EXACT_HITS:
        # Given the number of hits every order is equally likely, whatever their true rate.
        ratios, log_ways = _patterns(days, np.array([count]))[1:]
        exact = (
            _chance_of_at_least(clustering, ratios, np.exp(log_ways - _log_choose(days, count))),
            _chance_of_at_least(together, *_law_of_both(days, chance)),
        )
    return HitTests(
        rate,
        RatioTest(clustering, approximate[0], exact[0]),
        RatioTest(together, approximate[1], exact[1]),
    )


def rate_test(count: int, days: int, chance: float) -> RatioTest:
    from scipy.special import chdtrc

    counts = np.arange(days + 1)
    ratios = _rate_ratio(counts, days, chance)
    chances = np.exp(_log_choose(days, counts) + _log_likelihood(counts, days, chance))
    ratio = float(ratios[count])
    return RatioTest(ratio, float(chdtrc(1, ratio)), _chance_of_at_least(ratio, ratios, chances))


def traffic_light(count: int, days: int, chance: float) -> str:
    """The Basel Committee's (1996) zone: over 250 days at 99%, yellow from 5 and red from 10."""
    from scipy.special import bdtr

    at_most = bdtr(count, days, chance) if count else 0
    return "Red" if at_most >= _RED_FROM else "Yellow" if at_most >= _YELLOW_FROM else "Green"


def _log_likelihood(count: ArrayLike, days: ArrayLike, chance: ArrayLike) -> FloatArray:
    from scipy.special import xlog1py, xlogy

    return xlogy(count, chance) + xlog1py(np.subtract(days, count), np.negative(chance))


def _best_log_likelihood(count: ArrayLike, days: ArrayLike) -> FloatArray:
    return _log_likelihood(count, days, np.divide(count, np.maximum(days, 1)))


def _rate_ratio(count: ArrayLike, days: int, chance: float) -> FloatArray:
    gain = _best_log_likelihood(count, days) - _log_likelihood(count, days, chance)
    return np.maximum(2 * gain, 0)


def _clustering_ratio(
    days: int, count: ArrayLike, runs: ArrayLike, first: ArrayLike, last: ArrayLike
) -> FloatArray:
    """`runs` counts the runs of hits; `first` and `last` are 1 where that day is a hit."""
    repeated, fresh = np.subtract(count, runs), np.subtract(runs, first)
    days_after_hit = np.subtract(count, last)
    gain = (
        _best_log_likelihood(repeated, days_after_hit)
        + _best_log_likelihood(fresh, days - 1 - days_after_hit)
        - _best_log_likelihood(repeated + fresh, days - 1)
    )
    return np.maximum(2 * gain, 0)


def _patterns(days: int, counts: NDArray[np.int_]) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each pattern's number of hits, its clustering ratio, and the log of its sequences."""
    grid = np.meshgrid(counts, np.arange(counts.max() + 1), (0, 1), (0, 1))
    count, runs, first, last = (axis.ravel() for axis in grid)
    log_ways = _log_splits(count, runs) + _log_splits(days - count, runs + 1 - first - last)
    possible = np.isfinite(log_ways) & (np.maximum(first, last) <= runs)
    pattern = [axis[possible] for axis in (count, runs, first, last)]
    return pattern[0], _clustering_ratio(days, *pattern), log_ways[possible]


@functools.lru_cache(maxsize=4)
def _law_of_both(days: int, chance: float) -> tuple[FloatArray, FloatArray]:
    """The values of the joint ratio under a correct forecast, with their chances."""
    expected = days * chance
    reach = 8 * math.sqrt(expected) + 15
    counts = np.arange(max(int(expected - reach), 0), min(int(expected + reach), days) + 1)
    count, clustering, log_ways = _patterns(days, counts)
    chances = np.exp(log_ways + _log_likelihood(count, days, chance))
    return _rate_ratio(count, days, chance) + clustering, chances


def _log_choose(total: ArrayLike, taken: ArrayLike) -> FloatArray:
    from scipy.special import gammaln

    left = np.subtract(total, taken)
    return gammaln(np.add(total, 1)) - gammaln(np.add(taken, 1)) - gammaln(left + 1)


def _log_splits(days: NDArray[np.int_], runs: NDArray[np.int_]) -> FloatArray:
    """The log of the number of ways to cut `days` into `runs` runs."""
    log_ways = np.where((days == 0) & (runs == 0), 0, -np.inf)
    fits = (runs >= 1) & (runs <= days)
    log_ways[fits] = _log_choose(days[fits] - 1, runs[fits] - 1)
    return log_ways


def _chance_of_at_least(seen: float, ratios: FloatArray, chances: FloatArray) -> float:
    return min(float(chances[ratios >= seen - _ROUNDING].sum()), 1.0)
