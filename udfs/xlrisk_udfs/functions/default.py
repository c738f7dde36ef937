"""Probability of default from an APT model."""

from functools import partial
from typing import Annotated, TypeAlias

import pandas as pd

from xlrisk import default
from xlrisk.default.apt import DEFAULT_LAGS
from xlrisk.default.design import MAX_LAGS
from xlrisk.default.history import DEFAULT_DECAY, DEFAULT_WINDOW, Volatility
from xlrisk.default.irregular import MAX_PERIOD, QUARTERS, Method
from xlrisk.default.probability import MAX_HORIZON
from xlrisk.volatility.garch import Distribution
from xlrisk_udfs.kinds import (
    Daily,
    DecimalReturns,
    Number,
    Numbers,
    OneDecimalReturns,
    OpenFraction,
    Row,
    Table,
    Whole,
    Window,
    each,
)
from xlrisk_udfs.kinds.ranges import ByDayKind, RangeKind
from xlrisk_udfs.registry import Exemptions, worksheet_function

Factors: TypeAlias = Annotated[
    pd.DataFrame,
    RangeKind(
        "Economic factors, one a column, such as the IRREGULAR of GDP growth and inflation. The "
        "paper uses non-agricultural GDP."
    ),
]
RiskFree: TypeAlias = Annotated[
    pd.Series,
    ByDayKind("The risk-free rate for one row (a quarter), as one number or a series.", one=True),
]
Lags: TypeAlias = Annotated[
    int,
    Whole(0, MAX_LAGS, "Lags of the market and factors used as instruments; 0 for least squares."),
]
Instruments: TypeAlias = Annotated[
    pd.DataFrame, RangeKind("Further instruments for the factors, one a column.")
]
Horizon: TypeAlias = Annotated[
    float, Number(0, MAX_HORIZON, "Rows ahead: 4 is a year of quarters.")
]

_APT: Exemptions = {
    "rescaled column": "A riskfree rate near zero is real: it was so for years after 2008.",
    "last row lost": "It is fitted to the periods that factors and riskfree have, however many.",
}


@worksheet_function(
    "Default",
    dict.fromkeys(
        ("rescaled column", "spare column", "growth for level", "last row lost"),
        "It takes any series, and filters each by itself and in its own unit.",
    ),
)
def irregular(
    series: Numbers,
    period: Annotated[int, Whole(2, MAX_PERIOD)] = QUARTERS,
    method: Method = "x13",
) -> Daily:
    """The irregular component of a series: what is left when its trend and seasons are taken out.

    The decomposition is additive, so growth rates may be negative. It needs three years without
    a gap. Years are counted from the first value.

    Args:
        period: Rows in a year: 4 for quarters, 12 for months.
        method: "x13" runs the US Census Bureau's X-13 program, on Windows and Linux; "stl" is
            a loess decomposition that works everywhere.
    """
    return default.irregulars(series, period, method)


@worksheet_function(
    "Default",
    {
        **_APT,
        "rescaled column": "The betas are in the units of factors, and riskfree may be near zero.",
    },
)
def apt_fit(
    returns: DecimalReturns,
    market: OneDecimalReturns,
    factors: Factors | None = None,
    riskfree: RiskFree | None = None,
    lags: Lags = DEFAULT_LAGS,
    instruments: Instruments | None = None,
) -> Table:
    """Each bank's betas on the market and the factors by two-step GMM, with their tests. One
    column a bank.

    Use simple returns. The last row warns when the instruments are weak, rejected by the J test,
    or too many for the sample. In least squares (no factors, or no lags and no instruments) the
    tests of the instruments are #N/A.
    """
    return default.apt_table(returns, _model(market, factors, riskfree, lags, instruments))


@worksheet_function("Default", _APT)
def apt_distance(
    returns: DecimalReturns,
    market: OneDecimalReturns,
    factors: Factors | None = None,
    riskfree: RiskFree | None = None,
    lags: Lags = DEFAULT_LAGS,
    instruments: Instruments | None = None,
) -> Row:
    """The distance to default over one period: 1 over the standard deviation of the APT model's
    residual. The larger, the safer.

    For a horizon of h periods, divide it by SQRT(h).
    """
    fit = _model(market, factors, riskfree, lags, instruments)
    return each(returns, lambda bank: default.distance_to_default(fit(bank)))


@worksheet_function("Default", _APT)
def apt_pd(
    returns: DecimalReturns,
    market: OneDecimalReturns,
    factors: Factors | None = None,
    riskfree: RiskFree | None = None,
    lags: Lags = DEFAULT_LAGS,
    instruments: Instruments | None = None,
    horizon: Horizon = 1,
    dist: Distribution = "normal",
) -> Row:
    """The probability of default: the chance that the move which the APT model cannot explain
    wipes out the share price. It ranks banks; it does not forecast failures.

    It is often tiny, so give the cell a scientific format. A distance of 2.326 is 1%.

    Args:
        dist: The residual's law: "normal", or "t" for a Student t fitted to the residuals.
    """
    fit = _model(market, factors, riskfree, lags, instruments)
    return each(returns, lambda bank: default.default_probability(fit(bank), horizon, dist))


@worksheet_function("Default", _APT)
def apt_pd_history(
    returns: DecimalReturns,
    market: OneDecimalReturns,
    factors: Factors | None = None,
    riskfree: RiskFree | None = None,
    lags: Lags = DEFAULT_LAGS,
    instruments: Instruments | None = None,
    horizon: Horizon = 1,
    dist: Distribution = "normal",
    volatility: Volatility = "ewma",
    decay: OpenFraction = DEFAULT_DECAY,
    window: Window = DEFAULT_WINDOW,
) -> Table:
    """The probability of default through time, then the distance, the residual's volatility and
    the probability's logarithm.

    Each row looks ahead from the end of its period. The betas are those of the whole sample.
    With several banks, each of the four figures has one column a bank.

    Args:
        dist: As in APT_PD.
        volatility: How the residual's volatility is followed: "ewma", "rolling", or "garch",
            which needs 100 rows.
        decay: For "ewma", the weight that stays on the previous variance.
        window: For "rolling", the number of rows in each window.
    """
    fit = _model(market, factors, riskfree, lags, instruments)
    return default.pd_history(returns, fit, horizon, dist, volatility, decay, window)


def _model(
    market: pd.Series,
    factors: pd.DataFrame | None,
    riskfree: pd.Series | None,
    lags: int,
    instruments: pd.DataFrame | None,
) -> partial[default.AptFit]:
    return partial(
        default.fit_apt,
        market=market,
        factors=factors,
        riskfree=riskfree,
        lags=lags,
        instruments=instruments,
    )
