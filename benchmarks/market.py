"""A simulated market of any size, as arrays for the peers and as cells for xlrisk."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from xlrisk.estimation.samples import FloatArray
from xlrisk_udfs import CellError, call
from xlrisk_workbooks.kit.simulation import clustered_returns

_FIRST_DAY = 30_000


@dataclass(frozen=True)
class Market:
    returns: FloatArray
    index: FloatArray

    @classmethod
    def of(cls, firms: int, days: int, seed: int = 1) -> "Market":
        generator = np.random.default_rng(seed)
        loadings = np.append(generator.uniform(0.4, 0.8, firms), 0.95)
        correlation = np.outer(loadings, loadings)
        np.fill_diagonal(correlation, 1)
        volatilities = np.append(generator.uniform(0.012, 0.025, firms), 0.014)
        returns = clustered_returns(generator, days, volatilities, correlation)
        return cls(returns[:, :-1], returns[:, -1])

    @property
    def firm_cells(self) -> list[list[Any]]:
        return as_cells(self.returns)

    @property
    def index_cells(self) -> list[list[Any]]:
        return as_cells(self.index[:, None])

    def amounts(self, each: float) -> list[list[float]]:
        return [[each] * self.returns.shape[1]]


def as_cells(values: FloatArray) -> list[list[Any]]:
    """With a header and serial dates, as a host hands a range over."""
    days = _FIRST_DAY + np.arange(len(values)) * 7 // 5
    header = ["Date", *(f"Firm {at + 1}" for at in range(values.shape[1]))]
    return [header, *np.column_stack([days, values]).tolist()]


def answer(name: str, *cells: object) -> Any:
    """`call`, except that an error stops the benchmark: refusing is always quick."""
    result = call(name, *cells)
    if isinstance(result, CellError):
        raise RuntimeError(f"{name}: {result.message}")
    return result


def body(table: list[list[Any]]) -> FloatArray:
    return np.array([row[1:] for row in table[1:]], dtype=float)
