"""Engle's DCC(1,1) correlation between a firm and the market, each with a GJR-GARCH volatility.

With z the pair's standardised residuals, Q[t+1] = (1 - a - b) * mean(zz') + a * zz'[t] + b * Q[t].
A symmetric 2 x 2 matrix is held as three rows: firm², market², firm * market.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError
from xlrisk.estimation.samples import FloatArray, SeriesLike, side_by_side
from xlrisk.notation.phrases import counted
from xlrisk.series.life import require_current, silent_rows
from xlrisk.volatility.dcc_likelihood import correlation_of, maximise_likelihood, sums_before
from xlrisk.volatility.garch import MIN_ROWS, GarchFit, fit_garch


@dataclass(frozen=True)
class DccFit:
    """`correlation` has the input's rows, NaN where either series has a gap.

    `log_likelihood` is what the correlation adds to the two GARCH models' own.
    `mean_products` is mean(zz'), and `next_products` is Q after the last row that both have.
    `silences` counts the rows since the firm's last return, and since the market's.
    """

    firm_name: str
    firm: GarchFit
    market: GarchFit
    a: float
    b: float
    log_likelihood: float
    correlation: FloatArray
    mean_products: FloatArray
    next_products: FloatArray
    silences: tuple[int, int] = (0, 0)

    @property
    def used(self) -> np.ndarray:
        return ~np.isnan(self.correlation)

    @property
    def rows_used(self) -> int:
        return int(self.used.sum())

    @property
    def rows_dropped(self) -> int:
        return len(self.correlation) - self.rows_used

    @property
    def last_row(self) -> int:
        return int(np.flatnonzero(self.used)[-1])

    @property
    def next_correlation(self) -> float:
        return float(correlation_of(self.next_products))

    @property
    def next_beta(self) -> float:
        """The slope of the firm's return on the market's, for the next day."""
        market = self.market.volatility_after(self.last_row)
        return self.next_correlation * self.firm.volatility_after(self.last_row) / market

    @property
    def own_residuals(self) -> FloatArray:
        """The firm's standardised residuals cleared of the market's."""
        explained = self.correlation * self.market.residuals
        return (self.firm.residuals - explained) / np.sqrt(1 - self.correlation**2)

    @property
    def silent_rows(self) -> int:
        return max(self.silences)

    @property
    def is_current(self) -> bool:
        return not self.silent_rows

    @property
    def silent_name(self) -> str:
        """The series that stopped first."""
        return "the market" if self.silences[1] > self.silences[0] else self.firm_name

    def require_current(self) -> None:
        """Refuse to speak of the day after the last row when one series has no return on it."""
        require_current(self.silent_name, self.silent_rows)


def fit_dcc(firm: SeriesLike, market: SeriesLike) -> DccFit:
    """Fit each volatility on its own rows, so one market fit serves every firm, then the DCC."""
    return fit_pair(side_by_side(firm, market))


def fit_pair(pair: pd.DataFrame) -> DccFit:
    """`fit_dcc` of a table with the firm's column, then the market's."""
    (firm_name, firm), (market_name, market) = ((str(name), one) for name, one in pair.items())
    market_fit, firm_fit = fit_garch(market), fit_garch(firm)
    used = firm_fit.used & market_fit.used
    if used.sum() < MIN_ROWS:
        raise EstimationError(
            f"{firm_name} and {market_name} have {counted(used.sum(), 'day')} in common, and a "
            f"DCC model needs at least {MIN_ROWS}. Choose a period that both cover."
        )
    products = residual_products(firm_fit.residuals[used], market_fit.residuals[used])
    mean_products = products.mean(axis=1)
    if not abs(correlation_of(mean_products)) < 0.9999:
        raise EstimationError(
            f"{firm_name} and {market_name} move as one, so there is no correlation to model. "
            "Leave the market's own column out of the firms."
        )
    a, b, log_likelihood = maximise_likelihood(products)
    path = mean_products[:, None] + a * sums_before(products - mean_products[:, None], b)
    correlation = np.full(len(pair), np.nan)
    correlation[used] = correlation_of(path[:, :-1])
    silences = [0, 0]
    if not used[-1]:
        residuals = np.column_stack([firm_fit.residuals, market_fit.residuals])
        silences = silent_rows(pd.DataFrame(residuals, pair.index)).tolist()
    return DccFit(
        firm_name, firm_fit, market_fit, a, b, log_likelihood, correlation, mean_products,
        next_products=path[:, -1].copy(), silences=(silences[0], silences[1]),
    )  # fmt: skip


def residual_products(firm: FloatArray, market: FloatArray) -> FloatArray:
    return np.stack([firm * firm, market * market, firm * market])
