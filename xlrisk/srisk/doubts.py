"""What may be wrong with the amounts behind an SRISK, on each day and in words."""

import numpy as np
import pandas as pd

from xlrisk.estimation.by_firm import OK, joined_notes
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.phrases import listed
from xlrisk.series.life import DAYS_IN_A_MONTH, OLDEST_IN_MONTHS

LOW_MES = (
    'MES is below beta times the threshold, as in calm markets: compare with the "beta" method.'
)

NO_FIGURE = "No figure for {}."
_WRONG_UNIT = "Check that the debt and market value of {} have one unit."
_OLD = {
    what: f"The {what} of {{}} has stood still for too long: extend that table."
    for what in ("market value", "debt")
}
BY_DAY = (NO_FIGURE, _WRONG_UNIT, *_OLD.values())
"""The wordings, gravest first, each with a place for the firms' names."""

# Debt over market value. A slip between thousands and millions moves it a thousandfold.
_PLAUSIBLE_GEARING = (0.05, 1000)
_ORDINARY_GEARING = (0.5, 100)
_JUMP_OF_A_SLIP = 100
_OLDEST_MONTHS = {"market value": 6, "debt": OLDEST_IN_MONTHS}
_DAYS_IN_A_CALENDAR_MONTH = 30.5


def doubts_by_day(debts: pd.Series, values: pd.Series) -> dict[str, np.ndarray]:
    """For each wording about one firm's amounts, the days on which it applies."""
    doubts = {_WRONG_UNIT: _is_in_other_unit(debts.to_numpy() / values.to_numpy())}
    for what, amounts in (("market value", values), ("debt", debts)):
        doubts[_OLD[what]] = _is_old(amounts, _OLDEST_MONTHS[what])
    return doubts


def doubts_on_last_day(debts: pd.Series, values: pd.Series) -> list[str]:
    """The same for the last row, with its figures."""
    doubted = [wording for wording, days in doubts_by_day(debts, values).items() if days[-1]]
    if not doubted:
        return []
    gearing = debts.iloc[-1] / values.iloc[-1]
    said = {
        _WRONG_UNIT: f"Its debt is {gearing:,.6g} times its market value: check that both have "
        "one unit."
    }
    for what, amounts in (("market value", values), ("debt", debts)):
        age = len(amounts) - _first_rows(amounts)[-1]
        said[_OLD[what]] = f"Its {what} has stood still for {age:,} rows: extend that table."
    return [said[wording] for wording in doubted]


def daily_notes(marks: dict[str, pd.DataFrame], is_low: np.ndarray) -> list[str]:
    """A note a day. `marks` has, for each of `BY_DAY`, a row a day and a column a firm."""
    flags = np.column_stack([*(marks[wording].to_numpy(bool) for wording in BY_DAY), is_low])
    firms = marks[NO_FIGURE].columns

    def note(day: np.ndarray) -> str:
        named = zip(BY_DAY, day[:-1].reshape(len(BY_DAY), -1), strict=True)
        said = (wording.format(listed(firms[hit], 3)) for wording, hit in named if hit.any())
        return joined_notes(*said, LOW_MES if day[-1] else OK)

    starts = np.flatnonzero(np.r_[True, (flags[1:] != flags[:-1]).any(axis=1)])
    return np.repeat([note(day) for day in flags[starts]], np.diff([*starts, len(flags)])).tolist()


def _is_in_other_unit(gearing: FloatArray) -> np.ndarray:
    """A failing bank reaches any gearing, but from an ordinary one, and not in a single step."""
    known = gearing > 0
    seen = gearing[known]

    def is_within(low: float, high: float) -> np.ndarray:
        return (low <= seen) & (seen <= high)

    jumps = np.abs(np.diff(np.log(seen), prepend=np.nan)) > np.log(_JUMP_OF_A_SLIP)
    is_unexplained = np.logical_or.accumulate(jumps) | ~is_within(*_ORDINARY_GEARING).any()
    doubted = np.zeros(len(gearing), bool)
    doubted[known] = is_unexplained & ~is_within(*_PLAUSIBLE_GEARING)
    return doubted


def _first_rows(amounts: pd.Series) -> np.ndarray:
    """For each row, the one on which its amount first stood."""
    values = (amounts.ffill() if amounts.hasnans else amounts).to_numpy()
    is_new = np.diff(values, prepend=np.nan) != 0
    return np.maximum.accumulate(np.where(is_new, np.arange(len(values)), 0))


def _is_old(amounts: pd.Series, months: int) -> np.ndarray:
    """One amount for all days has no date, and so no age."""
    first = _first_rows(amounts)
    if not first.any():
        return np.zeros(len(first), bool)
    if isinstance(amounts.index, pd.DatetimeIndex):
        days = amounts.index.to_numpy()
        return (days - days[first]) // np.timedelta64(1, "D") > months * _DAYS_IN_A_CALENDAR_MONTH
    return np.arange(len(first)) - first >= months * DAYS_IN_A_MONTH
