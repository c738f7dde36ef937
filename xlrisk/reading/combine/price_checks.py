"""Tests that each series behaves like one firm's prices, and notes splits and frozen prices."""

from itertools import groupby

import numpy as np
import pandas as pd

from xlrisk.notation.phrases import counted, listed
from xlrisk.prices.checks import suspected_splits
from xlrisk.reading.questions import Question
from xlrisk.reading.values.quotes import Quotes
from xlrisk.series.frequency import is_slower_than_daily

_FEWEST_ROWS = 20
_MOST_FIELDS = 12


class NegativePrice(Question):
    """The table may be a good one, but not of prices."""


def refuse_what_is_no_price(series: list[Quotes]) -> None:
    for quotes in series:
        if (quotes.values < 0).any():
            raise _negative(quotes)
    # Where no header chose the columns, a quote's other fields may be among them.
    unchosen = (q for q in series if not (q.field or q.options.layout or q.options.series))
    for _, group in groupby(unchosen, key=lambda quotes: id(quotes.grid)):
        own = list(group)
        fields = _one_quote(own) or [q for q in own if len(own) > 1 and _is_volume(q)]
        if fields:
            raise _not_firms(fields, own)


def remarks_on_prices(quotes: pd.Series, live: pd.Series) -> list[str]:
    """What follows the series' name in a note, given its prices and those within its life."""
    quotes, live = quotes.dropna(), live.dropna()
    if live.empty:
        return []
    splits = [
        f"looks like an unadjusted {split.terms} split on {live.index[split.position]:%Y-%m-%d}. "
        "If it is one, use adjusted prices"
        for split in suspected_splits(live.to_numpy())[:2]
    ]
    return splits + [remark for _, remark in remarks_on_life(quotes, live)]


def remarks_on_life(quotes: pd.Series, live: pd.Series) -> list[tuple[pd.Timestamp, str]]:
    """Those on prices outside a series' life, each with the day on which it starts or ends."""
    quotes, live = quotes.dropna(), live.dropna()
    if live.empty:
        return []
    starts, ends = [], []
    before, after = quotes[quotes.index < live.index[0]], quotes[quotes.index > live.index[-1]]
    if early := int((before > 0).sum()):
        starts.append(
            f"repeats one price until {live.index[0]:%Y-%m-%d}, where its history starts; "
            f"{counted(early, 'earlier row')} left out"
        )
    zeros = after.index[after == 0]
    if frozen := len(after[after.index < zeros[0]] if len(zeros) else after):
        ends.append(
            f"repeats its price of {live.index[-1]:%Y-%m-%d}, where its history ends; "
            f"{counted(frozen, 'later row')} left out"
        )
    if len(zeros):
        remark = f"has a price of zero on {zeros[0]:%Y-%m-%d}, which ends its history"
        if lost := int((after[zeros[0] :] > 0).sum()):
            remark += (
                f". That leaves out {counted(lost, 'later price')}: "
                "if zero stands for no trade, empty those cells"
            )
        ends.append(remark)
    return [(live.index[0], told) for told in starts] + [(live.index[-1], told) for told in ends]


def _negative(quotes: Quotes) -> Question:
    at = int((quotes.values < 0).argmax())
    problem = f"{quotes.place(at)}: {quotes.name} has a negative price, {quotes.values[at]:.15g}."
    sizes = np.abs(quotes.values[np.abs(quotes.values) > 0])
    file, sheet = quotes.grid.file, quotes.grid.sheet
    if len(sizes) > 2 and np.quantile(np.abs(np.diff(np.log(sizes))), 0.9) < 0.25:
        ask = "Correct that cell, or say that a minus sign marks a bid-ask midpoint, as in CRSP."
        return NegativePrice(f"{problem} {ask}", "minus", also=["series"], file=file, sheet=sheet)
    ask = "Give prices, not returns; correct that cell, or name the series to keep."
    return NegativePrice(f"{problem} {ask}", "series", file=file, sheet=sheet)


def _is_volume(quotes: Quotes) -> bool:
    """Large whole numbers that leap from day to day and fall back, as no price does."""
    values = quotes.values[quotes.values > 0]
    if len(values) < _FEWEST_ROWS or (values % 1).any() or np.median(values) < 100:
        return False
    steps = np.diff(np.log(values))
    falls_back = steps[1:] @ steps[:-1] < -0.2 * (steps @ steps)
    return bool(falls_back and np.median(np.abs(steps)) > 0.06) and not is_slower_than_daily(
        quotes.days
    )


def _one_quote(series: list[Quotes]) -> list[Quotes]:
    """Four neighbours of which one is always the high and one the low, while the others cross."""
    if len(series) > _MOST_FIELDS:
        return []
    for four in (series[start : start + 4] for start in range(len(series) - 3)):
        if not all(np.array_equal(quotes.rows, four[0].rows) for quotes in four):
            continue
        values = np.column_stack([quotes.values for quotes in four])
        values = values[(values > 0).all(axis=1)]
        if len(values) < _FEWEST_ROWS:
            continue
        low, one, other, high = values.T[np.argsort(values.mean(axis=0))]
        is_within = (low == values.min(axis=1)) & (high == values.max(axis=1))
        # A day's range is a few of its moves wide, where firms' levels lie far apart.
        is_narrow = np.median(np.log(high / low)) < 5 * np.mean(np.abs(np.diff(np.log(one))))
        if is_within.mean() > 0.95 and is_narrow and np.mean(np.diff(one > other)) > 0.25:
            return four
    return []


def _not_firms(fields: list[Quotes], series: list[Quotes]) -> Question:
    grid = fields[0].grid
    what = "a volume" if _is_volume(fields[0]) else "one firm's open, high, low and close"
    return Question(
        f"{grid.source}: {listed([quotes.name for quotes in fields])} looks like {what}. Name the "
        "column of prices, or leave the others out; if every column is a firm, set the layout to "
        "wide.",
        "price_column",
        [quotes.name_in_file for quotes in series],
        also=["series", "layout"],
        file=grid.file,
        sheet=grid.sheet,
    )
