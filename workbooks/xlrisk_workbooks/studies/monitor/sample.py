"""Eight simulated banks, one of which has grown riskier in the last year."""

import numpy as np
import pandas as pd

from xlrisk.estimation.samples import YEAR
from xlrisk_workbooks.kit import PRICES, StudyData, simulation
from xlrisk_workbooks.loading.amounts import LIABILITIES, VALUES

_DAYS = 1260
_LOADINGS = np.array([0.8, 0.72, 0.45, 0.62, 0.3, 0.55, 0.5, 0.38])
_VOLATILITIES = (0.015, 0.013, 0.019, 0.016, 0.012, 0.014, 0.018, 0.011)
_FIRST_PRICES = (64, 41, 23, 88, 35, 52, 19, 120)
_MILLIONS_OF_SHARES = (900, 1000, 420, 260, 150, 310, 600, 45)
_FIRST_LEVERAGE = (11, 9, 14, 12, 6, 10, 15, 7)
_GROWS_RISKIER, _CATCHES = 5, 1.0
_QUARTERLY_GROWTH = (0.005, 0.015)


def sample(catches: float = _CATCHES) -> StudyData:
    names = simulation.BANK_NAMES[: len(_LOADINGS)]
    correlation = simulation.one_factor_correlation(_LOADINGS)
    generator = np.random.default_rng(2017)
    returns = simulation.clustered_returns(generator, _DAYS, _VOLATILITIES, correlation, dof=6)
    returns[-YEAR:, _GROWS_RISKIER] += catches * returns[-YEAR:, :2].sum(axis=1)
    prices = simulation.prices_from(returns, names, _FIRST_PRICES, "2019-12-31")
    values = (prices * list(_MILLIONS_OF_SHARES)).round()
    quarters = pd.date_range(prices.index[0], prices.index[-1], freq="QE", name="Date")
    growth = np.exp(
        generator.normal(*_QUARTERLY_GROWTH, (len(quarters), len(names))).cumsum(axis=0)
    )
    owed = (growth * values.iloc[0].to_numpy() * _FIRST_LEVERAGE).round()
    tables = {PRICES: prices, VALUES: values, LIABILITIES: pd.DataFrame(owed, quarters, [*names])}
    return StudyData(tables, None, (simulation.SOURCE,), simulated=True)
