"""Tells the level of GDP or of consumer prices from its growth rate, which must not pass for it."""

import re
from typing import Literal

import pandas as pd

from xlrisk.notation.spelling import words
from xlrisk.notes import Note
from xlrisk.prices.periods import to_period
from xlrisk_workbooks.kit import TextOption
from xlrisk_workbooks.loading.cautions import declare_caution, found_anew
from xlrisk_workbooks.loading.questions import SettingQuestion
from xlrisk_workbooks.studies.default import roles

LEVELS = "levels"
OPTIONS = {
    role: TextOption(
        f"{roles.DECLARED[role].name}_figures",
        f"Choose {LEVELS} if those of {what} are wrongly taken for growth rates.",
        (LEVELS,),
        f"Figures of {what}",
    )
    for role, what in ((roles.GDP, "GDP"), (roles.CPI, "consumer prices"))
}

_NAMED_AS_GROWTH = re.compile(
    r"%|\b(pct|percent\w*|growth|changes?|rates?|inflation|[yqm] ?o? ?[yqm]|pc[1ha]|taux|"
    r"croissance|variations?|glissement|previous)\b"
)
_NAMED_BY_BASE_YEAR = re.compile(r"\b(19|20)\d\d(\d\d| \d\d)? 100\b")
_LARGEST_USUAL_GROWTH = 0.15
_HIGHEST_USUAL_RATE = 30
_DEEP_FALL = 0.9
_DROP_IN_PRICES = 0.025
_UNSURE = declare_caution(
    "may-be-growth",
    "Check {subject}: it is taken as a level, and may be a growth rate.",
    found_anew,
)


def require_levels(figures: pd.Series, role: str, answer: str | None) -> None:
    """As a file is read, when a doubt can be asked about."""
    verdict = _verdict(figures, role, answer)
    if verdict == "unsure":
        raise SettingQuestion(
            f"The figures of {figures.name} ({_span(figures)}) may be growth rates, or an index "
            "with the year before as 100. If so, give the level itself: the workbook works out "
            f"the growth. Or are they {LEVELS}?",
            OPTIONS[role].name,
            [LEVELS],
        )
    notes_on_levels(figures, role, answer)


def notes_on_levels(figures: pd.Series, role: str, answer: str | None) -> list[Note]:
    """For figures on the Economy sheet, which may have been pasted there."""
    verdict = _verdict(figures, role, answer)
    if verdict == "rates":
        raise SettingQuestion(
            f"The figures of {figures.name} ({_span(figures)}) look like growth rates. Give the "
            "level or the index itself: the workbook works out the growth.",
            OPTIONS[role].name if (figures > 0).all() else None,
            [LEVELS],
        )
    return [_UNSURE.about(figures.name)] if verdict == "unsure" else []


def _verdict(
    figures: pd.Series, role: str, answer: str | None
) -> Literal["levels", "unsure", "rates"]:
    if (figures <= 0).any():
        return "rates"
    if figures.empty or answer:
        return "levels"
    quarters = to_period(figures.to_frame(), "quarter", "mean").iloc[:, 0]
    # On the year, so that seasons do not count. A level mostly rises, and seldom falls far.
    on_the_year = (quarters / quarters.shift(4)).dropna()
    if on_the_year.empty:
        return "levels"
    rises, falls_far = (on_the_year > 1).mean(), (on_the_year < _DEEP_FALL).mean() > 0.1
    # GDP has seasons, but consumer prices hardly ever drop within a quarter.
    falls_far |= role == roles.CPI and (quarters.pct_change() < -_DROP_IN_PRICES).mean() > 0.1
    name = words(str(figures.name))
    is_named_as_growth = _NAMED_AS_GROWTH.search(name) is not None
    is_erratic = quarters.pct_change().abs().median() > _LARGEST_USUAL_GROWTH
    if quarters.median() < _HIGHEST_USUAL_RATE:
        if falls_far or is_named_as_growth or (is_erratic and rises < 1):
            return "rates"
        return "levels" if rises >= 0.8 else "unsure"
    stays_near_100 = quarters.between(85, 130).all() and not _NAMED_BY_BASE_YEAR.search(name)
    if (falls_far and (is_erratic or quarters.median() < 130)) or (stays_near_100 and rises < 0.7):
        return "unsure"
    return "unsure" if is_named_as_growth and rises < 0.9 else "levels"


def _span(figures: pd.Series) -> str:
    return f"{figures.min():,.4g} to {figures.max():,.4g}"
