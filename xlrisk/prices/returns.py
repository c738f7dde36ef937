"""Returns from prices, and returns compounded over a window."""

from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, OutOfRangeError
from xlrisk.estimation.samples import YEAR, FrameLike, as_frame, require_decimal
from xlrisk.notation.phrases import counted
from xlrisk.safeguards.choices import require_choice
from xlrisk.series.life import living_prices

ReturnKind: TypeAlias = Literal["simple", "log"]


def live_prices(prices: FrameLike) -> pd.DataFrame:
    """Prices with gaps outside each firm's life: where they are zero, or frozen at either end."""
    return living_prices(without_negatives(prices, "price"))


def without_negatives(amounts: FrameLike, what: str) -> pd.DataFrame:
    frame = as_frame(amounts)
    values = frame.to_numpy()
    if (values < 0).any():
        row, column = np.argwhere(values < 0)[0]
        raise OutOfRangeError(
            f"{frame.columns[column]} has a negative {what}, {values[row, column]:g}, "
            f"{place_of(frame.index, row)}. Select {what}s, not returns, or correct that cell."
        )
    return frame


def place_of(index: pd.Index, row: int) -> str:
    """Where a row is, for a message."""
    if isinstance(index, pd.DatetimeIndex):
        return f"on {index[row]:%Y-%m-%d}"
    return f"in row {row + 1:,} of the data"


def simple_returns(prices: FrameLike) -> pd.DataFrame:
    """One row fewer than `prices`. A day without a price has none; the next spans the gap."""
    return _growth(prices) - 1


def log_returns(prices: FrameLike) -> pd.DataFrame:
    """One row fewer than `prices`. A day without a price has none; the next spans the gap."""
    return np.log(_growth(prices))


def rolling_return(
    returns: FrameLike, window: int = YEAR, kind: ReturnKind = "simple"
) -> pd.DataFrame:
    """The simple return over each series' last `window` returns of this `kind`, for every day."""
    require_choice(kind, get_args(ReturnKind))
    frame = as_frame(returns)
    require_decimal(frame)
    if window < 1:
        raise OutOfRangeError(f"A window of {window} days is empty. Use a window such as 252.")
    if (longest := frame.count().max()) < window:
        raise EstimationError(
            f"The window is {counted(window, 'day')}, and the longest series has "
            f"{counted(longest, 'return')}. Use a shorter window or more rows."
        )
    compounded = np.full(frame.shape, np.nan)
    for column, values in enumerate(frame.to_numpy().T):
        rows = np.flatnonzero(~np.isnan(values))
        logs = values[rows]
        if kind == "simple":
            # A return under -100% would turn the product negative; nobody loses more than all.
            with np.errstate(divide="ignore"):
                logs = np.maximum(np.log1p(np.maximum(logs, -1)), -745)
        compounded[rows, column] = np.expm1(pd.Series(logs).rolling(window).sum())
    return pd.DataFrame(compounded, frame.index, frame.columns)


def _growth(prices: FrameLike) -> pd.DataFrame:
    live = live_prices(prices)
    if live.count().max() < 2:
        raise EstimationError("A return needs two prices above zero. Select more rows.")
    return (live / live.ffill().shift()).iloc[1:]
