"""Which firms really differ, allowing for the number of pairs compared.

Scores are higher for the more systemic.
"""

import numpy as np
from numpy.typing import NDArray

from xlrisk.confidence.intervals import COVERAGE, Noise
from xlrisk.estimation.samples import FloatArray

# Identical firms differ by rounding alone, which must not set them apart.
DECIMALS = 12
_ROUNDING = 10.0**-DECIMALS


def at_one_level(drawn: FloatArray, estimates: FloatArray) -> FloatArray:
    """Each draw scaled to the estimates' total: a storm that lifts all losses changes no order."""
    totals = np.abs(drawn).sum(axis=1, keepdims=True)
    return drawn * np.abs(estimates).sum() / np.where(totals > 0, totals, 1)


def clearly_above(scores: FloatArray, noise: Noise) -> NDArray[np.bool_]:
    """Marks [i, j] where firm i is above firm j. With chance COVERAGE, no mark at all is wrong.

    This is Romano and Wolf's (2005) step-down test on every ordered pair.
    """
    from scipy.special import ndtri, stdtr

    draws = noise.draws
    spreads = np.array([(own[:, None] - draws).std(axis=0, ddof=1) for own in draws.T])
    spreads = np.maximum(spreads, _ROUNDING)
    # Each gap is a Student t; as a normal score it can be set against the draws.
    freedom = np.minimum.outer(noise.freedom, noise.freedom)
    gaps = -ndtri(stdtr(freedom, (scores - scores[:, None]) / spreads))
    above = np.zeros(gaps.shape, bool)
    while True:
        largest = np.zeros(len(draws))
        for firm, undecided in enumerate(~above):
            pairs = (draws[:, [firm]] - draws[:, undecided]) / spreads[firm, undecided]
            largest = np.maximum(largest, pairs.max(axis=1))
        found = (gaps > max(np.quantile(largest, COVERAGE), ndtri(COVERAGE))) & ~above
        if not found.any():
            return above
        above |= found


def groups(scores: FloatArray, above: NDArray[np.bool_]) -> NDArray[np.int_]:
    """Numbers from 1, where a new group starts only if every firm before it is above all the rest.

    Cutting anywhere else would put two firms that cannot be told apart in different groups.
    """
    order = np.argsort(-scores, kind="stable")
    ordered = above[np.ix_(order, order)]
    starts = [ordered[:place, place:].all() for place in range(len(order))]
    return np.cumsum(starts, dtype=np.int_)[np.argsort(order)]


def chance_of_first(draws: FloatArray) -> FloatArray:
    """The share of draws in which each firm is highest; tied firms share a draw."""
    first = draws >= draws.max(axis=1, keepdims=True) - _ROUNDING
    return (first / first.sum(axis=1, keepdims=True)).mean(axis=0)
