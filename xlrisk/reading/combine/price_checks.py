"""Tests that each series behaves like one firm's prices, and notes splits and frozen prices."""

from itertools import groupby

import numpy as np
import pandas as pd

from xlrisk.notation.phrases import listed
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning
from xlrisk.prices.checks import suspected_splits
from xlrisk.reading.questions import Question
from xlrisk.reading.values.quotes import Quotes
from xlrisk.series.frequency import is_slower_than_daily

_FEWEST_ROWS = 20
_MOST_FIELDS = 12

_SPLIT = warning(
    "suspected-split",
    tr(
        "{subject} looks like an unadjusted {terms} split on {on}. If it is one, use adjusted "
        "prices."
    ),
)
_FROZEN_START = warning(
    "history-starts",
    tr(
        "{subject} repeats one price until {day}, where its history starts; {count:earlier row} "
        "left out."
    ),
)
_FROZEN_END = warning(
    "history-ends",
    tr("{subject} repeats its price of {day}, where its history ends; {count:later row} left out."),
)
_ZERO = warning(
    "history-ends", tr("{subject} has a price of zero on {on}, which ends its history.")
)
_EARLY_ZERO = warning(
    "history-ends",
    tr(
        "{subject} has a price of zero on {on}, which ends its history."
        " That leaves out {count:later price}: if zero stands for no trade, empty those cells."
    ),
)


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


def notes_on_prices(name: str, quotes: pd.Series, live: pd.Series) -> list[Note]:
    """On splits, and on prices outside a series' life, which have the `day` of its start or end."""
    quotes, live = quotes.dropna(), live.dropna()
    if live.empty:
        return []
    notes = [
        _SPLIT.about(name, terms=split.terms_in_words, on=live.index[split.position])
        for split in suspected_splits(live.to_numpy())[:2]
    ]
    first, last = live.index[[0, -1]]
    if early := (quotes[quotes.index < first] > 0).sum():
        notes.append(_FROZEN_START.about(name, day=first, count=early))
    after = quotes[quotes.index > last]
    zeros = after.index[after == 0]
    if frozen := len(after[after.index < zeros[0]] if len(zeros) else after):
        notes.append(_FROZEN_END.about(name, day=last, count=frozen))
    if len(zeros):
        lost = (after[zeros[0] :] > 0).sum()
        notes.append(
            (_EARLY_ZERO if lost else _ZERO).about(name, day=last, on=zeros[0], count=lost)
        )
    return notes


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
