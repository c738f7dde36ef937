"""Ranks of a pair, and the normal and Student quantiles that go with them."""

import functools
import math
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from xlrisk.estimation.samples import FloatArray

IntArray: TypeAlias = NDArray[np.intp]
Ranks: TypeAlias = tuple[IntArray, float]
"""One series' half of a `RankedPair`."""

MIN_DOF, MAX_DOF = 2.0, 50.0

# log(Student quantile / normal quantile) is smooth in the squared normal quantile and in 1/dof, so
# one small Chebyshev table gives every quantile to ten digits, far quicker than inverting each.
_TERMS = 24
_LARGEST_SQUARE = 25.0  # Enough for three million rows.


def tie_spans(values: FloatArray) -> tuple[IntArray, IntArray]:
    """For each value, how many values lie below it and how many equal it, itself included."""
    _, position, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - counts)[position], counts[position]


def ranked(values: FloatArray) -> Ranks:
    below, equal = tie_spans(values)
    most = int(equal.max())
    return 2 * below + equal + 1, most / len(values) if most > 1 else 0.0


@dataclass(frozen=True)
class RankedPair:
    """Twice the average ranks of two series: whole numbers, even where there are ties."""

    doubled: IntArray
    tied_shares: tuple[float, float] = (0.0, 0.0)
    """The share of each series' rows that hold its commonest value, or 0 if none repeats."""

    @classmethod
    def of(cls, x: FloatArray, y: FloatArray) -> "RankedPair":
        return cls.joining(ranked(x), ranked(y))

    @classmethod
    def joining(cls, x: Ranks, y: Ranks) -> "RankedPair":
        return cls(np.array([x[0], y[0]]), (x[1], y[1]))

    @property
    def rows(self) -> int:
        return self.doubled.shape[1]

    @functools.cached_property
    def uniform(self) -> FloatArray:
        """Average ranks over n + 1, one row a series."""
        return self.doubled / (2 * self.rows + 2)

    @functools.cached_property
    def normal(self) -> FloatArray:
        return _quantile_grid(self.rows)[0][self._steps] * np.sign(self._from_middle)

    @property
    def perfect_sign(self) -> int:
        """1 if the series rank the rows alike, -1 if in reverse, otherwise 0."""
        first, second = self._from_middle
        return int(np.array_equal(first, second)) - int(np.array_equal(first, -second))

    @property
    def joint_tied_share(self) -> float:
        """The share of rows on which both series have their commonest value."""
        first, second = (ranks == np.bincount(ranks).argmax() for ranks in self.doubled)
        return np.count_nonzero(first & second) / self.rows

    def student(self, dof: float) -> FloatArray:
        """The Student quantiles of `uniform`, for `dof` from MIN_DOF to MAX_DOF."""
        return _student_ratios(self.rows, dof).take(self._steps) * self.normal

    @functools.cached_property
    def _from_middle(self) -> IntArray:
        return self.doubled - (self.rows + 1)

    @functools.cached_property
    def _steps(self) -> IntArray:
        return np.abs(self._from_middle)


@functools.lru_cache(maxsize=1)
def _quantile_grid(rows: int) -> tuple[FloatArray, FloatArray]:
    """The normal quantile of each half rank from the middle up, and its Chebyshev terms."""
    from scipy.special import ndtri

    normal = -ndtri((rows + 1 - np.arange(rows)) / (2 * rows + 2))
    return normal, chebyshev.chebvander(2 * normal**2 / _LARGEST_SQUARE - 1, _TERMS - 1).T


# Every search begins with the same three degrees of freedom, and tries a few more.
@functools.lru_cache(maxsize=12)
def _student_ratios(rows: int, dof: float) -> FloatArray:
    position = (2 / dof - 1 / MIN_DOF - 1 / MAX_DOF) / (1 / MIN_DOF - 1 / MAX_DOF)
    terms = np.cos(np.arange(_TERMS) * math.acos(min(max(position, -1.0), 1.0)))
    return np.exp((_ratio_coefficients() @ terms) @ _quantile_grid(rows)[1])


@functools.cache
def _ratio_coefficients() -> FloatArray:
    from scipy.special import ndtr, stdtrit

    nodes = chebyshev.chebpts1(_TERMS)
    normal = -np.sqrt((nodes[:, None] + 1) / 2 * _LARGEST_SQUARE)
    dof = 1 / np.interp(nodes, [-1, 1], [1 / MAX_DOF, 1 / MIN_DOF])
    to_coefficients = np.linalg.inv(chebyshev.chebvander(nodes, _TERMS - 1))
    return to_coefficients @ np.log(stdtrit(dof, ndtr(normal)) / normal) @ to_coefficients.T
