"""Notes prices that are not daily, and removes those that are frozen."""

import pandas as pd

from xlrisk.prices.calendar import by_date
from xlrisk.prices.returns import live_prices
from xlrisk.series.frequency import how_not_daily, is_slower_than_daily, require_one_frequency
from xlrisk_workbooks.loading.data import Caution

NEEDS_DAYS = "This workbook needs daily prices. Download them again by day."


def remarks_on_frequency(prices: pd.DataFrame) -> list[Caution]:
    """For a study whose figures hold at any one frequency, though its texts speak of days."""
    require_one_frequency(prices, "prices")
    slower = {name: how for name, series in prices.items() if (how := how_not_daily(series))}
    if len(slower) == prices.shape[1] and is_slower_than_daily(prices.index):
        return [Caution(f'The prices are {slower[prices.columns[0]]}: read "day" as that period.')]
    return [Caution(f"The prices of {name} are {how}, not daily.") for name, how in slower.items()]


def without_frozen(prices: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Oldest first, with gaps where a price is repeated before a listing or after a delisting."""
    prices = by_date(prices)
    living = live_prices(prices)
    before_a_zero = ~(prices.eq(0) & prices.gt(0).cummax()).cummax()
    frozen = prices.gt(0) & before_a_zero & living.isna()
    for name in prices.columns[frozen.any()]:
        days = prices.index[frozen[name]]
        first, last = living[name].dropna().index[[0, -1]]
        if days[0] < first:
            notes.append(_frozen(name, f"before {first:%Y-%m-%d}, so it starts there"))
        if days[-1] > last:
            notes.append(_frozen(name, f"after {last:%Y-%m-%d}, so it ends there"))
    return prices.mask(frozen)


def _frozen(name: str, when: str) -> Caution:
    return Caution(f"{name}'s price never moves {when}.")
