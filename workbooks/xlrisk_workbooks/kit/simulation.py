"""Seeded market data for the templates' samples. No real prices can be shipped."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.wording import tr
from xlrisk.notes import info

BANK_NAMES = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Maple", "Oak", "Rowan", "Yew")
SAMPLE_BANKS = tuple(
    f"{tree} Bank"
    for tree in (
        *("Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel"),
        *("Juniper", "Larch", "Maple", "Olive", "Poplar", "Rowan"),
    )
)
SOURCE = info("simulated", tr("Simulated from a fixed seed. The names are invented."))


def clustered_returns(
    generator: np.random.Generator,
    days: int,
    volatilities: ArrayLike,
    correlation: ArrayLike,
    dof: float = 5.0,
) -> FloatArray:
    """Daily log returns with these standard deviations, fat joint tails and stormy spells."""
    factor = np.linalg.cholesky(np.asarray(correlation, dtype=float))
    normal = generator.standard_normal((days, len(factor))) @ factor.T
    shocks = normal * np.sqrt((dof - 2) / generator.chisquare(dof, (days, 1)))
    variance = np.ones(len(factor))
    returns = np.empty_like(shocks)
    for day, shock in enumerate(shocks):
        returns[day] = np.sqrt(variance) * shock
        variance = 0.05 + (0.04 + 0.06 * (shock < 0)) * returns[day] ** 2 + 0.88 * variance
    return (returns - returns.mean(axis=0)) / returns.std(axis=0) * np.asarray(volatilities)


def one_factor_correlation(loadings: FloatArray) -> FloatArray:
    correlation = np.outer(loadings, loadings)
    np.fill_diagonal(correlation, 1)
    return correlation


def prices_from(
    returns: FloatArray, names: tuple[str, ...], first_prices: ArrayLike, first_day: str
) -> pd.DataFrame:
    """Weekday prices to the cent, one row longer than the returns."""
    growth = np.exp(np.vstack([np.zeros(returns.shape[1]), returns]).cumsum(axis=0))
    dates = pd.bdate_range(first_day, periods=len(growth), name="Date")
    return pd.DataFrame((growth * np.asarray(first_prices)).round(2), dates, list(names))
