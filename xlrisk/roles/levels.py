"""Tells a level, such as GDP or credit, from a growth rate, by the way in which it moves."""

import re

import numpy as np
import pandas as pd

from xlrisk.errors import InputError
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, caution, phrase, warning

NOT_A_LEVEL = caution(
    "not-a-level", tr("The figures of {subject} ({span}) look like growth rates.")
)
MAY_BE_GROWTH = warning(
    "may-be-growth",
    tr(
        "The figures of {subject} ({span}) may be growth rates, or an index with the year before "
        "as 100."
    ),
)
NOT_GROWTH = caution("not-growth", tr("The figures of {subject} ({span}) look like a level."))

_MAY_BE_A_LEVEL = warning(
    "may-be-a-level",
    tr("{subject:.40} is always above zero and hardly moves, so it may be a level and not growth."),
)
_LOGARITHM = caution(
    "logarithm", tr("{subject} never changes by as much as 1% in a year, so it may be a logarithm.")
)
_YEAR_TO_DATE = caution(
    "year-to-date",
    tr(
        "{subject:.40} seems to add up from the start of each year. Give each quarter's own figure."
    ),
)
_NAMED_AS_GROWTH = re.compile(
    r"%|\b(pct|percent\w*|growth|changes?|(?<!annual )rates?|inflation|[yqm] ?o? ?[yqm]|pc[1ha]|"
    r"taux|croissance|variations?|glissement|previous)\b"
)
_NAMED_BY_BASE_YEAR = re.compile(r"\b(19|20)\d\d(\d\d| \d\d)? 100\b")
_LARGEST_USUAL_GROWTH = 0.15
_HIGHEST_USUAL_RATE = 30
_DEEP_FALL, _FALL_OF_A_RATE = 0.9, 0.75
_DROP_IN_PRICES, _STILLNESS = 0.025, 0.01
# A sum for the year to date falls to a quarter in each new year, and otherwise rises by a third.
_NEW_YEARS_SHARE, _LEAST_RISE_OF_A_SUM = 0.45, 1.15

# No economy grows by this many percent in every period, nor ever faster for this many rows.
_LEAST_LEVEL = 50
_ROWS_THAT_SHOW_A_RISE = 40
_RISING_SHARE = 0.8
# A level's usual step, as a share of itself. Even a steady growth rate takes larger ones.
_STEP_OF_A_LEVEL = 0.015


def by_quarter(figures: pd.Series) -> pd.Series:
    """Each quarter's mean, so that files which date a quarter differently can be compared."""
    if not isinstance(figures.index, pd.DatetimeIndex):
        return figures
    return figures.groupby(figures.index.to_period("Q")).mean()


def span_of(figures: pd.Series) -> Note:
    """The lowest and the highest figure, each whole or to four digits."""
    ends = (
        float(f"{end:.0f}" if abs(end) >= 1000 else f"{end:.4g}")
        for end in (figures.min(), figures.max())
    )
    low, high = (int(end) if end.is_integer() else end for end in ends)
    return phrase(tr("{low:,} to {high:,}"), low=low, high=high)


def doubt_on_output(figures: pd.Series, *, are_prices: bool = False) -> Note | None:
    """For GDP or consumer prices, which mostly rise and seldom fall far."""
    rates, unsure = (
        one.about(figures.name, span=span_of(figures)) for one in (NOT_A_LEVEL, MAY_BE_GROWTH)
    )
    if (figures <= 0).any():
        return rates
    if doubt := doubt_on_year_to_date(figures):
        return doubt
    quarters = by_quarter(figures)
    # On the year, so that seasons do not count.
    on_the_year = (quarters / quarters.shift(4)).dropna()
    if on_the_year.empty:
        return None
    rises, falls_far = (on_the_year > 1).mean(), (on_the_year < _DEEP_FALL).mean() > 0.1
    # GDP has seasons, but consumer prices hardly ever drop within a quarter.
    falls_far |= are_prices and (quarters.pct_change() < -_DROP_IN_PRICES).mean() > 0.1
    name = words(str(figures.name))
    is_named_as_growth = _NAMED_AS_GROWTH.search(name) is not None
    is_erratic = quarters.pct_change().abs().median() > _LARGEST_USUAL_GROWTH
    if not are_prices and len(on_the_year) > 12 and 0 < (on_the_year - 1).abs().max() < _STILLNESS:
        return _LOGARITHM.about(figures.name)
    if quarters.median() < _HIGHEST_USUAL_RATE:
        if falls_far or is_named_as_growth or (is_erratic and rises < 1):
            return rates
        return None if rises >= 0.8 else unsure
    stays_near_100 = quarters.between(85, 130).all() and not _NAMED_BY_BASE_YEAR.search(name)
    if (falls_far and (is_erratic or quarters.median() < 130)) or (stays_near_100 and rises < 0.7):
        return unsure
    return unsure if is_named_as_growth and rises < 0.9 else None


def doubt_on_year_to_date(figures: pd.Series) -> Note | None:
    """For positive GDP, which some countries publish as a running sum within each year."""
    quarters = by_quarter(figures)
    steps = (quarters / quarters.shift()).dropna()
    restarts = steps < _NEW_YEARS_SHARE
    is_summed = restarts.sum() >= 2 and (restarts | (steps > _LEAST_RISE_OF_A_SUM)).mean() > 0.95
    return _YEAR_TO_DATE.about(figures.name) if is_summed and restarts.mean() < 0.4 else None


def doubt_on_stock(figures: pd.Series) -> Note | None:
    """For credit, its ratio to GDP or a bank's debts, which may fall for years, but slowly."""
    quarters = by_quarter(figures)
    on_the_year = (quarters / quarters.shift(4)).dropna()
    is_erratic = quarters.pct_change().abs().median() > _LARGEST_USUAL_GROWTH
    # One fall, as when a bank sells a business, shows in four quarters.
    falls_far = (on_the_year < _FALL_OF_A_RATE).sum() > max(5, 0.1 * len(on_the_year))
    if (figures <= 0).any() or (len(quarters) >= 8 and is_erratic) or falls_far:
        return NOT_A_LEVEL.about(figures.name, span=span_of(figures))
    return None


def doubt_on_growth(figures: pd.Series) -> Note | None:
    """For a growth rate in any unit."""
    values = figures.to_numpy(float)
    if looks_like_a_level(values):
        return NOT_GROWTH.about(figures.name, span=span_of(figures))
    if len(values) < _ROWS_THAT_SHOW_A_RISE or values.min() <= 0:
        return None
    is_steady = np.median(np.abs(np.diff(np.log(values)))) < _STEP_OF_A_LEVEL
    return _MAY_BE_A_LEVEL.about(figures.name) if is_steady else None


def doubt_on_regressor(values: FloatArray, name: str) -> Note | None:
    """For a series that is to explain growth or returns, which a trend can only seem to do."""
    values = values[~np.isnan(values)]
    if _counts_time(values):
        return warning("counts-time", tr("{subject:.40} looks like a date or a row number."), name)
    if len(values) and values.min() > 0 and _keeps_rising(values):
        wording = tr("{subject:.40} hardly ever falls, so it looks like a level: give its growth.")
        return warning("rising-level", wording, name)
    return None


def looks_like_a_level(values: FloatArray) -> bool:
    """Whether values without gaps are a level of GDP, in whatever unit, and not its growth."""
    if not len(values) or values.min() <= 0:
        return False
    return values.min() > _LEAST_LEVEL or _keeps_rising(values)


def require_growth(values: FloatArray, name: str) -> None:
    if looks_like_a_level(values):
        raise InputError(
            f"Every value of {name} is above {_LEAST_LEVEL}, or it hardly ever falls, so it looks "
            "like a level. Give its growth rate."
        )


def _keeps_rising(values: FloatArray) -> bool:
    return len(values) >= _ROWS_THAT_SHOW_A_RISE and (np.diff(values) > 0).mean() > _RISING_SHARE


def _counts_time(values: FloatArray) -> bool:
    """Whether a column is a row number, a year or a date: its steps go one way, and recur."""
    steps = np.diff(values[~np.isnan(values)])
    moves = steps[steps != 0]
    is_one_way = (moves > 0).all() or (moves < 0).all()
    return bool(len(moves) >= 8 and is_one_way and len(set(moves.round(6))) <= 5)
