"""Puts the banks' market values on the days of their prices, and tests them and liabilities."""

import pandas as pd

from xlrisk.errors import MismatchError
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info
from xlrisk.roles.markets import doubt_on_liabilities, doubt_on_market_values, doubts_on_sizes
from xlrisk_workbooks.loading.role_doubts import failing


def doubts_on_values(values: pd.DataFrame, prices: pd.DataFrame) -> list[Note]:
    """Both have the same banks. A bank's size is its largest, as one that failed was not small."""
    doubts = [
        doubt_on_market_values(values, prices),
        *doubts_on_sizes(values.max(), "market value"),
    ]
    return failing(doubts)


def doubts_on_liabilities(liabilities: pd.DataFrame, values: pd.DataFrame) -> list[Note]:
    """A slip in the whole table is told once. `values` has every bank of the liabilities."""
    doubts = (doubt_on_liabilities(own, values[name]) for name, own in liabilities.items())
    return failing({doubt.code: doubt for doubt in reversed([*doubts]) if doubt}.values())


def daily_values(given: pd.DataFrame, prices: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """A market value for every price. A missing one is the last one, moved with the price."""
    notes += doubts_on_values(given, prices)
    given = given.where(given > 0)
    days = prices.index.union(given.index)
    shares = given / prices.reindex(days, method="ffill", tolerance=pd.Timedelta(days=7))
    shares = shares.reindex(days).ffill().bfill().loc[prices.index, prices.columns]
    if undated := [*shares.columns[shares.isna().all() & prices.notna().any()]]:
        raise MismatchError(
            f"No market value above zero falls within the prices of {', '.join(undated)}. "
            "Give market values for the same period."
        )
    quoted = given.reindex(prices.index).where(prices.notna())
    if filled := int((quoted.isna() & prices.notna()).sum(axis=None)):
        wording = tr(
            "{count:,} daily market values were not given. Each is the bank's last one (or its "
            "first, before that), moved in step with its price."
        )
        notes.append(info("values-filled", wording, count=filled))
    return quoted.fillna(shares * prices)
