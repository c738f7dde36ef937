"""Selects the banks that all of a study's tables have, and tells banks from market indices."""

import re
from collections.abc import Collection, Iterable

import pandas as pd

from xlrisk.notation import phrases
from xlrisk.notation.names import missing, positions
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import marked_as, tr
from xlrisk.notes import Note, warning
from xlrisk.roles.markets import INDEX_PATTERN
from xlrisk_workbooks.loading.cautions import LEFT_OUT, declare_caution, while_present
from xlrisk_workbooks.loading.questions import NameQuestion

_MOST_NAMES_SHOWN = 10
_FEWEST_PRICES = 3
_LACKS = (
    tr("has no share count"),
    tr("has no market values"),
    tr("has no liabilities"),
    tr("has no country"),
    tr("has no group"),
)

_UNPRICED = warning("no-prices", tr("{subject} has no prices, and is left out."))
TAKEN_FOR_A_BANK = declare_caution(
    "taken-for-a-bank",
    tr("{subject} is ranked as a bank, though its name suggests that it is not one."),
    while_present,
)


def some_of(names: Iterable[str]) -> str:
    """For a message."""
    return phrases.listed(names, _MOST_NAMES_SHOWN)


def listed_series(
    priced: Collection[str], listed: Collection[str], what: str, notes: list[Note]
) -> list[str]:
    """The series that another table lists. A stray name on each side is taken for a misspelling."""
    unlisted, unpriced = missing(priced, listed), missing(listed, priced)
    if unlisted and unpriced:
        raise NameQuestion(
            f"There are prices but no {what} for {some_of(unlisted)}, and no prices for "
            f"{some_of(unpriced)}. Give each firm one name, or leave it out.",
            [*unlisted, *unpriced],
        )
    reason = marked_as(f"has no {what}", *_LACKS)
    notes += [LEFT_OUT.about(name, reason=reason) for name in unlisted]
    notes += map(_UNPRICED.about, unpriced)
    return [name for name in priced if name not in unlisted]


def listed_banks(
    priced: Collection[str], listed: Collection[str], what: str, notes: list[Note]
) -> list[str]:
    """As `listed_series`, but either table may hold an index that the other lacks."""
    strays = [name for name in missing(listed, priced) if looks_like_index(name)]
    banks = without_indices(priced, listed, notes)
    return listed_series(banks, [name for name in listed if name not in strays], what, notes)


def without_indices(priced: Collection[str], sized: Iterable[str], notes: list[Note]) -> list[str]:
    """A series named like an index is no bank, unless the user has given it a size or that role."""
    named = [name for name in priced if looks_like_index(name)]
    indices = missing(named, sized)
    reason = tr("is named like a market index")
    notes += [LEFT_OUT.about(name, reason=reason) for name in indices]
    notes += [TAKEN_FOR_A_BANK.about(name) for name in named if name not in indices]
    return [name for name in priced if name not in indices]


def without_idle(prices: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """A bank may have failed before the chosen period, or have been listed after it."""
    idle = prices.columns[prices.nunique() < _FEWEST_PRICES]
    reason = tr("has hardly any prices in this period")
    notes += [LEFT_OUT.about(name, reason=reason) for name in idle]
    return prices.drop(columns=idle)


def for_banks(amounts: pd.DataFrame, banks: Collection[str], what: str) -> pd.DataFrame:
    """The banks' columns, in their order and spelling."""
    if absent := missing(banks, amounts):
        raise NameQuestion(
            f"The table of {what.replace('_', ' ')} has no column for {some_of(absent)}. "
            "Add it, give the bank one name in every table, or leave it out.",
            [*absent, *missing(amounts.columns, banks)],
        )
    return amounts.iloc[:, [*positions(banks, amounts).values()]].set_axis([*banks], axis=1)


def looks_like_index(name: str) -> bool:
    return re.search(INDEX_PATTERN, words(name)) is not None
