"""The data that the volatility and SRISK tests share."""

import functools
from pathlib import Path

import numpy as np
import pandas as pd

from xlrisk.prices.returns import log_returns
from xlrisk_udfs.examples import sample_table

BANKS = ["Alder", "Birch", "Cedar"]
DEBT, EQUITY = [9000.0, 4500.0, 1000.0], [500.0, 300.0, 200.0]


def example_returns():
    return sample_table("returns").copy()


@functools.cache
def from_r():
    """What reference/srisk.R printed for the example returns."""
    path = Path(__file__).parents[1] / "models" / "reference" / "srisk.csv"
    return pd.read_csv(path, index_col=0)["value"]


def us_panel(real_table, last=None):
    """The 20 firms' returns, the market's, their debt by quarter and market values by day."""
    returns = log_returns(real_table("us/prices_daily.csv")).loc[:last]
    debt = real_table("us/assets_quarterly.csv") - real_table("us/book_equity_quarterly.csv")
    values = real_table("us/market_caps_daily.csv")
    return returns.drop(columns="SP500"), returns["SP500"], debt, values


def simulated_pair(seed, days, a=0.04, b=0.93, correlation=0.6):
    """A firm and a market with GJR volatility (0.03, 0.10, 0.90), DCC and normal shocks."""
    normal = np.random.default_rng(seed).standard_normal((days, 2))
    target = np.array([[1, correlation], [correlation, 1]])
    q, variance, returns = target, np.ones(2), np.empty((days, 2))
    for day, (own, market) in enumerate(normal):
        rho = q[0, 1] / np.sqrt(q[0, 0] * q[1, 1])
        z = np.array([rho * market + np.sqrt(1 - rho**2) * own, market])
        returns[day] = np.sqrt(variance) * z
        variance = 0.02 + (0.03 + 0.10 * (z < 0)) * returns[day] ** 2 + 0.90 * variance
        q = (1 - a - b) * target + a * np.outer(z, z) + b * q
    return pd.Series(0.018 * returns[:, 0], name="Firm"), pd.Series(0.011 * returns[:, 1])
