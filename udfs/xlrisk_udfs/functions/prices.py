"""Returns and weights from prices."""

from xlrisk.estimation.samples import YEAR
from xlrisk.prices import returns as compute_returns
from xlrisk.prices import weights as compute_weights
from xlrisk.prices.returns import ReturnKind
from xlrisk_udfs.kinds import (
    AmountsByDay,
    Daily,
    DecimalReturns,
    Prices,
    PricesOfDays,
    Returns,
    Text,
    Weights,
    WindowOfDays,
)
from xlrisk_udfs.registry import worksheet_function

_SHARES = "Weights are shares of a total, which holds a firm until it fails."


@worksheet_function("Prices")
def log_returns(prices: Prices) -> Daily:
    """Logarithmic returns, ln(price / previous price). Keeps a header and dates if given.

    The result has one row fewer than the prices. A day without a price gives #N/A, and the next
    return runs from the last price before it. A price of zero ends a firm's history, and a price
    that stands still for over a month before a listing or after a delisting gives #N/A.
    """
    return compute_returns.log_returns(prices)


@worksheet_function("Prices")
def simple_returns(prices: Prices) -> Daily:
    """Simple returns, price / previous price - 1. Keeps a header and dates if given.

    Gaps, zeros and frozen prices are treated as in LOG_RETURNS.
    """
    return compute_returns.simple_returns(prices)


@worksheet_function("Prices", exempt={"failed firm": _SHARES})
def cap_weights(prices: PricesOfDays, shares: AmountsByDay) -> Daily:
    """Each firm's market value as a share of that day's total.

    A firm without a price that day gives #N/A, and the others' weights sum to one. Include the
    dates, so that the weights pair with returns, which have one row fewer. To weigh returns as a
    holder would, wrap the result in OPENING_WEIGHTS.

    Args:
        shares: Each firm's number of shares: one row, a list of names and counts, or a dated table.
    """
    return compute_weights.cap_weights(prices, shares)


@worksheet_function("Prices", exempt={"failed firm": _SHARES})
def opening_weights(market_values: Prices) -> Daily:
    """Each day's weights at the previous close, for any weights argument. Keeps a header and dates.

    With these, the system's return is that of holding all the firms. The same day's values weigh
    each loss by what is left after it, and so hide much of a crash.

    The result has one row fewer than the values, as returns have. A value is carried over days
    without one. A zero, or a value that freezes after a delisting, ends a firm's history.

    Args:
        market_values: Market values, or the result of CAP_WEIGHTS, on the rows of the prices. One
            column a firm; a header and dates are optional.
    """
    return compute_weights.opening_weights(market_values)


@worksheet_function(
    "Prices", exempt={"failed firm": "A firm is part of the system until it fails."}
)
def system_returns(
    returns: Returns, weights: Weights | None = None, without: Text | None = None
) -> Daily:
    """The return of the whole system: the weighted mean of the firms' returns on each day.

    Each day's weights are scaled to sum to one over the firms that have a return that day.

    Args:
        without: A firm to leave out, by its header or by its number among the series (1, 2...).
    """
    return compute_weights.system_returns(returns, weights, without)


@worksheet_function("Prices", exempt={"failed firm": "A firm is one of the others until it fails."})
def others_returns(returns: Returns, weights: Weights | None = None) -> Daily:
    """For each firm, the return of the system without it: the weighted mean of the other firms.

    Each column is SYSTEM_RETURNS without that firm. Use it as the system in MES_HIST, DELTA_COVAR
    or TAIL_DEP, so that a large or volatile firm is not compared with itself.
    """
    return compute_weights.others_returns(returns, weights)


@worksheet_function("Prices")
def rolling_return(
    returns: DecimalReturns, window: WindowOfDays = YEAR, kind: ReturnKind = "simple"
) -> Daily:
    """The return compounded over a moving window, as a simple return.

    Days before a series' first full window give #N/A.

    Args:
        kind: What the range holds: "simple" returns, or "log" for those of LOG_RETURNS. Log
            returns taken for simple ones give too low a figure, which can have the wrong sign.
    """
    return compute_returns.rolling_return(returns, window, kind)
