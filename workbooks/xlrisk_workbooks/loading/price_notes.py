"""Notes prices that are not daily, and removes those that are frozen."""

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk.prices.calendar import by_date
from xlrisk.prices.returns import live_prices
from xlrisk.series.frequency import is_slower_than_daily, phrase_if_not_daily, require_one_frequency
from xlrisk_workbooks.loading.cautions import FROZEN_END, FROZEN_START, declare_caution, found_anew

NEEDS_DAYS = "This workbook needs daily prices. Download them again by day."

_ALL_SLOWER = declare_caution(
    "prices-not-daily", tr('The prices are {how}: read "day" as that period.'), found_anew
)
_ONE_SLOWER = declare_caution(
    "series-not-daily", tr("The prices of {name} are {how}, not daily."), found_anew
)


def notes_on_frequency(prices: pd.DataFrame) -> list[Note]:
    """For a study whose figures hold at any one frequency, though its texts speak of days."""
    require_one_frequency(prices, "prices")
    slower = {name: how for name, series in prices.items() if (how := phrase_if_not_daily(series))}
    if len(slower) == prices.shape[1] and is_slower_than_daily(prices.index):
        return [_ALL_SLOWER.about(how=slower[prices.columns[0]])]
    return [_ONE_SLOWER.about(name=name, how=how) for name, how in slower.items()]


def without_frozen(prices: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """Oldest first, with gaps where a price is repeated before a listing or after a delisting."""
    prices = by_date(prices)
    living = live_prices(prices)
    before_a_zero = ~(prices.eq(0) & prices.gt(0).cummax()).cummax()
    frozen = prices.gt(0) & before_a_zero & living.isna()
    for name in prices.columns[frozen.any()]:
        days = prices.index[frozen[name]]
        first, last = living[name].dropna().index[[0, -1]]
        if days[0] < first:
            notes.append(FROZEN_START.about(name, day=first))
        if days[-1] > last:
            notes.append(FROZEN_END.about(name, day=last))
    return prices.mask(frozen)
