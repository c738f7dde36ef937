"""GARCH volatility and DCC correlation."""

from collections.abc import Callable

import pandas as pd

from xlrisk import volatility
from xlrisk.estimation.by_firm import attempt_each
from xlrisk.estimation.samples import FloatArray
from xlrisk.volatility import Distribution, Model
from xlrisk_udfs.kinds import Daily, OneReturns, Returns, Table
from xlrisk_udfs.registry import worksheet_function


@worksheet_function("Volatility")
def garch_fit(returns: Returns, model: Model = "gjr", dist: Distribution = "normal") -> Table:
    """Each series' GARCH(1,1) parameters, with the next day's volatility and robust t-values.

    The next variance is Omega + Alpha × shock² + Beta × variance, plus Gamma × shock² after a
    fall; a shock is a return less the mean. It needs 100 returns. Figures are for one row (a day,
    on daily returns) and in the units of the returns.

    Args:
        model: "gjr" lets falls raise volatility more than rises do; "garch" treats them alike.
        dist: The distribution of shocks: "normal", or "t" (Student's) for heavy tails.
    """
    return volatility.garch_table(returns, model, dist)


@worksheet_function("Volatility")
def garch_vol(returns: Returns, model: Model = "gjr", dist: Distribution = "normal") -> Daily:
    """Each day's GARCH volatility, as forecast the evening before, in the units of the returns.

    For a yearly figure, multiply by the root of the rows in a year: SQRT(252) on daily returns.
    GARCH_FIT gives the next day's.

    Args:
        model: As in GARCH_FIT.
        dist: As in GARCH_FIT.
    """
    return _each_by_day(returns, lambda one: volatility.fit_garch(one, model, dist).volatility)


@worksheet_function("Volatility")
def dcc_fit(firm: Returns, market: OneReturns) -> Table:
    """Each firm's dynamic conditional correlation (DCC) model with the market.

    a is how much the correlation reacts to a day's news, and b how much of it remains a day later.
    Both series have a GJR-GARCH volatility, as GARCH_FIT gives it. The log-likelihood is what the
    correlation adds to those two models'. It needs 100 days in common.

    Args:
        market: The market's returns.
    """
    return volatility.dcc_table(firm, market)


@worksheet_function("Volatility")
def dcc_corr(firm: Returns, market: OneReturns) -> Daily:
    """Each day's DCC correlation between a firm and the market, as forecast the evening before.

    Args:
        market: The market's returns.
    """
    return _each_by_day(firm, lambda one: volatility.fit_dcc(one, market).correlation)


def _each_by_day(frame: pd.DataFrame, path: Callable[[pd.Series], FloatArray]) -> pd.DataFrame:
    """A column that cannot be estimated holds its refusal on every day."""
    return pd.DataFrame(attempt_each(frame, path), frame.index)
