"""Measures of the system as a whole, and Merton's distance to default."""

from typing import Annotated, Literal, TypeAlias

from xlrisk import systemwide
from xlrisk.estimation.by_firm import across_firms
from xlrisk.series.frequency import require_one_frequency
from xlrisk.series.life import living_returns
from xlrisk.systemwide import absorption, granger, merton, spillover
from xlrisk.systemwide.granger import Adjustment
from xlrisk.systemwide.regression import MAX_LAGS
from xlrisk_udfs.kinds import (
    Daily,
    FirmList,
    Number,
    Numbers,
    OpenFraction,
    Returns,
    Row,
    Table,
    Whole,
    Window,
    each,
    require_returns,
)
from xlrisk_udfs.registry import worksheet_function

_OF_ALL = "It is one figure for all the firms together."

Lags: TypeAlias = Annotated[int, Whole(1, MAX_LAGS, "Number of earlier rows in each regression.")]


@worksheet_function(
    "System-wide",
    exempt={"failed firm": "All the firms are in one regression, which counts its rows."},
)
def spillover_index(
    returns: Numbers,
    lags: Lags = spillover.DEFAULT_LAGS,
    horizon: Annotated[int, Whole(1, spillover.MAX_HORIZON)] = spillover.DEFAULT_HORIZON,
    window: Window | None = None,
    step: Window = spillover.DEFAULT_STEP,
    data: Literal["returns", "volatilities"] = "returns",
) -> Table:
    """Diebold and Yilmaz's spillovers: the share of each firm's forecast variance that comes from
    the others, what it gives them, the net, and the system's total.

    The last columns split each row's variance by its source; the order of the firms does not
    matter. Only days on which every firm has a return are used, so a firm that fails shortens
    the sample for all. With a window the table is the total through time, and goes on with the
    firms that remain.

    Args:
        returns: Returns or volatilities, one column a series. A header and dates are optional.
        horizon: Number of rows ahead that the forecast looks.
        window: Number of days in a moving window. If omitted, one table for the whole sample.
        step: With a window, the rows between one result and the next, counted from the last.
        data: What the range holds. With "volatilities", which may be variances and in any unit,
            their logarithms are modelled, as in the paper.
    """
    if data == "volatilities":
        returns = systemwide.log_volatilities(returns)
    else:
        require_returns(returns, 'For volatilities, set data to "volatilities".')
        returns = living_returns(returns)
        require_one_frequency(returns, "returns")
    if window is None:
        return systemwide.spillover_table(returns, lags, horizon)
    return systemwide.spillover_history(returns, window, lags, horizon, step)


@worksheet_function(
    "System-wide", exempt={"failed firm": "Links to a firm count, tested on the days that it had."}
)
def granger_network(
    returns: Returns,
    lags: Lags = granger.DEFAULT_LAGS,
    significance: OpenFraction = granger.DEFAULT_SIGNIFICANCE,
    adjust: Adjustment = "garch",
) -> Table:
    """Whose returns lead whose (Billio et al.): each firm's links out and in, and the share of
    all possible links that are significant.

    The last columns hold the p-value of the link from the row to the column. Chance alone gives
    a density equal to the significance. Each pair is tested on the days that both firms have.

    Args:
        significance: A link counts when its p-value is below this; 95% means the same as 5%.
        adjust: "garch" first divides each firm's returns by their GARCH(1,1) volatility, as the
            paper does, and needs 100 rows; "none" tests the returns as they are.
    """
    return systemwide.granger_network(returns, lags, significance, adjust)


@worksheet_function("System-wide", exempt={"failed firm": _OF_ALL})
def absorption_ratio(
    returns: Returns,
    fraction: OpenFraction = absorption.DEFAULT_FRACTION,
    window: Window | None = None,
    half_life: Window | None = None,
) -> Daily:
    """The share of the firms' variance that a few common factors explain (Kritzman et al.). The
    higher it is, the more the firms move as one.

    Without a window it is one cell, from the days on which every firm has a return. With one it
    is a value for every day, among the firms listed throughout that day's window.

    Args:
        fraction: The number of factors as a share of the number of firms; at least one is kept.
        window: Number of days in a moving window, such as 500. If omitted, the whole sample.
        half_life: Days over which a day's weight halves, such as 250. If omitted, all count alike.
    """
    if window is None:
        return systemwide.absorption_ratio(returns, fraction, half_life)
    return systemwide.absorption_history(returns, window, fraction, half_life)


@worksheet_function("System-wide", exempt={"failed firm": _OF_ALL})
def turbulence_index(returns: Returns) -> Daily:
    """How unusual each day's returns are, in size and in pattern (Kritzman and Li). An average
    day scores about the number of firms.

    It is the squared Mahalanobis distance from the whole sample's mean, so it looks back with
    hindsight. A day with gaps is measured on the firms that it has, and scaled to the full number.
    """
    return systemwide.turbulence_index(returns)


@worksheet_function("System-wide")
def merton_distance(
    equity: FirmList,
    debt: FirmList,
    volatility: FirmList,
    rate: Annotated[float, Number(-1, 1, strict=True)] = 0.0,
    horizon: Annotated[float, Number(0, merton.MAX_YEARS)] = 1.0,
) -> Row:
    """Merton's distance to default: by how many standard deviations the assets exceed the debt.

    NORM.S.DIST(-distance, TRUE) is the risk-neutral probability of default.

    Args:
        equity: Market value of the shares: one number, or a row or column with one a firm.
        debt: Face value of the debt, in the same unit.
        volatility: The shares' volatility over a year, such as 30%. Multiply a daily one by
            SQRT(252).
        rate: The risk-free rate a year, continuously compounded.
        horizon: Years until the debt falls due.
    """
    firms = across_firms(equity=equity, debt=debt, volatility=volatility, repeat_single=True)
    return each(
        firms.T, lambda firm: systemwide.merton_distance(**firm, rate=rate, horizon=horizon)
    )
