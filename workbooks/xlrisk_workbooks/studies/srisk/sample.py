"""Five invented banks and their market, through one crisis."""

import numpy as np
import pandas as pd

from xlrisk.notes import info
from xlrisk_workbooks.kit import PRICES, StudyData, simulation, tr
from xlrisk_workbooks.loading.amounts import LIABILITIES, VALUES
from xlrisk_workbooks.studies.srisk.data import MARKET

_DAYS, _CRISIS_PEAK, _CRISIS_WIDTH = 1564, 480, 60
# The market comes last. These give a value-weighted MES near 2%, as in Morocco.
_VOLATILITIES = (0.0115, 0.0130, 0.0120, 0.0170, 0.0165, 0.0072)
_LOADINGS = np.array([0.78, 0.62, 0.62, 0.30, 0.48, 0.95])
_FIRST_PRICES = (320, 210, 240, 600, 350, 10_000)
_MILLIONS_OF_SHARES = (200, 180, 170, 11, 27)
_LAST_LEVERAGE = (8.0, 11.5, 10.5, 9.0, 13.0)


def sample() -> StudyData:
    names = simulation.BANK_NAMES[:5]
    generator = np.random.default_rng(2018)
    correlation = simulation.one_factor_correlation(_LOADINGS)
    returns = simulation.clustered_returns(generator, _DAYS, _VOLATILITIES, correlation, dof=7)
    storm = np.exp(-0.5 * ((np.arange(_DAYS) - _CRISIS_PEAK) / _CRISIS_WIDTH) ** 2)[:, None]
    returns = returns * (0.9 + 1.1 * storm) + 0.0003 - 0.0022 * storm
    quoted = simulation.prices_from(returns, (*names, "Market index"), _FIRST_PRICES, "2019-01-01")
    prices = quoted[list(names)]
    values = (prices * np.array(_MILLIONS_OF_SHARES)).round()

    quarters = pd.date_range("2018-12-31", prices.index[-1], freq="QE", name="Date")
    growth = generator.normal(0.008, 0.01, (len(quarters), len(names))).cumsum(axis=0)
    last = values.iloc[-1].to_numpy() * (np.array(_LAST_LEVERAGE) - 1)
    liabilities = pd.DataFrame(last * np.exp(growth - growth[-1]), quarters, list(names)).round()
    tables = {PRICES: prices, MARKET: quoted.iloc[:, -1:], VALUES: values, LIABILITIES: liabilities}
    return StudyData(
        tables,
        None,
        (simulation.SOURCE, info("units", tr("Amounts are in millions."))),
        simulated=True,
    )
