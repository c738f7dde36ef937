"""A scenario: the shocks that it names, and their sizes in each year."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import signed_amounts
from xlrisk.errors import InputError, MismatchError, OutOfRangeError
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.spelling import tidy, words
from xlrisk.notes import Note, warning
from xlrisk.safeguards.limits import MAX_SERIES, check_work
from xlrisk.stress.columns import MOST_BORROWERS, key_of

YEAR, MOST_YEARS = "Year", 5


@dataclass(frozen=True)
class ShockKind:
    name: str
    low: float = 0
    high: float = 1
    usual: tuple[float, float] = (0, 1)
    """A size outside this is more likely a slip than meant."""
    is_share: bool = True
    """Whether a multiple of it stops at 100%."""
    is_count: bool = False
    """A count is whole, and no multiple changes it."""
    subject: str = ""
    """What follows its colon, if it has one."""

    @property
    def syntax(self) -> str:
        return f"{self.name}: {self.subject}" if self.subject else self.name


MISSING_PROVISIONS = ShockKind("Missing provisions")
DOWNGRADE = ShockKind("Downgrade")
LARGEST_BORROWERS = ShockKind("Largest borrowers", high=MOST_BORROWERS, is_count=True)
NPL_GROWTH = ShockKind("NPL growth", high=10, usual=(0, 4), is_share=False)
TURNING_BAD = ShockKind("Performing loans turning bad")
SECTOR = ShockKind("Sector", subject="name")
FX_TURNING_BAD = ShockKind("FX loans turning bad")
LOSS_RATE = ShockKind("Loss rate", subject="column")
RATE_CHANGE = ShockKind("Rate change", -0.5, 0.5, (-0.2, 0.2), is_share=False)
BONDS_SOLD = ShockKind("Bonds at cost sold")
CURRENCY_RISE = ShockKind("Foreign currency rise", -0.99, 4, (-0.6, 1.5), is_share=False)
SHARE_PRICE_FALL = ShockKind("Share price fall", -1)
PROFIT_FALL = ShockKind("Profit fall", -4, 4, (0, 2))
RWA_GROWTH = ShockKind("RWA growth", -0.9, 1, (-0.5, 0.5), is_share=False)
FAILS = ShockKind("Fails", is_count=True, subject="bank")
KINDS = (
    *(MISSING_PROVISIONS, DOWNGRADE, LARGEST_BORROWERS, NPL_GROWTH, TURNING_BAD, SECTOR),
    *(FX_TURNING_BAD, LOSS_RATE, RATE_CHANGE, BONDS_SOLD, CURRENCY_RISE, SHARE_PRICE_FALL),
    *(PROFIT_FALL, RWA_GROWTH, FAILS),
)

_HEADERS = frozenset({"shock", "shocks", "scenario", "name", "choc", "chocs"})
_BY_WORDS = {words(kind.name): kind for kind in KINDS}
_UNUSUAL = warning("unusual-shock", "{name} is {size:,.0%}, which is unusual: check it.")
_A_RISE = warning("negative-fall", "{name} is below zero, and so counts as a rise.")
_NO_PROFIT = warning(
    "no-year", "Profit fall has no effect, because a scenario without a Year row counts no profit."
)


class Shock(NamedTuple):
    kind: ShockKind
    subject: str = ""

    def __str__(self) -> str:
        return f"{self.kind.name}: {self.subject}" if self.subject else self.kind.name

    @property
    def column(self) -> str:
        """The banks' column that a sector's shock or a loss rate applies to."""
        return str(self) if self.kind is SECTOR else self.subject


@dataclass(frozen=True)
class Scenario:
    sizes: Mapping[Shock, FloatArray]
    """A size for each year. A shock that is nil throughout is left out, and needs no column."""
    years: int
    """0 for an instant shock."""

    def __contains__(self, kind: ShockKind) -> bool:
        return any(shock.kind is kind for shock in self.sizes)

    def of_kind(self, kind: ShockKind) -> list[Shock]:
        return [shock for shock in self.sizes if shock.kind is kind]

    def in_year(self, at: int, multiple: FloatArray) -> dict[Shock, FloatArray]:
        """The sizes that are not nil in a year, counted from 0, at a multiple of the scenario."""
        sizes = {shock: by_year[at] for shock, by_year in self.sizes.items() if by_year[at]}
        return {shock: _scaled(shock.kind, size, multiple) for shock, size in sizes.items()}

    def doubts(self) -> list[Note]:
        notes = [_NO_PROFIT] if PROFIT_FALL in self and not self.years else []
        for shock, sizes in self.sizes.items():
            low, high = shock.kind.usual
            if low == 0 and sizes.min() < 0:
                notes.append(_A_RISE.about(name=str(shock)))
            elif not shock.kind.is_count and (odd := sizes[(sizes < low) | (sizes > high)]).size:
                notes.append(_UNUSUAL.about(name=str(shock), size=odd[0]))
        return notes


def is_year(name: object) -> bool:
    return words(str(name)) == words(YEAR)


def heads_shocks(name: object) -> bool:
    """Tells a header over the names, even if the headers beside it are numbers such as 2008."""
    return words(str(name)) in _HEADERS


def resembles_a_shock(name: str) -> bool:
    known = [*_BY_WORDS, words(YEAR)]
    return bool(difflib.get_close_matches(words(name.partition(":")[0][:60]), known, 1, 0.75))


def shock_named(name: object) -> Shock:
    before, _, subject = map(tidy, str(name).partition(":"))
    kind = _BY_WORDS.get(words(before))
    if kind is not None and bool(subject) == bool(kind.subject):
        return Shock(kind, subject)
    close = difflib.get_close_matches(words(before[:60]), _BY_WORDS, 1)
    guess = f' Did you mean "{_BY_WORDS[close[0]].syntax}"?' if close else ""
    raise InputError(
        f'"{str(name)[:60]}" is not a shock.{guess} Use one of these names: '
        f"{', '.join(kind.syntax for kind in KINDS)}, {YEAR}."
    )


def scenario_from(given: Any) -> Scenario:
    """From a table with a row a shock, or from a mapping of names to a size or to a size a year."""
    if isinstance(given, Mapping):
        given = pd.DataFrame([*map(np.atleast_1d, given.values())], [*given])
    table = pd.DataFrame(given, dtype=float)
    check_work("The number of shocks", len(table), 2 * MAX_SERIES, "Leave some out.")
    marks = np.array([*map(is_year, table.index)], bool)
    years = _years(table[marks].to_numpy(), table.shape[1])
    sizes: dict[Shock, FloatArray] = {}
    seen = set()
    for name, row in table[~marks].iterrows():
        shock = shock_named(name)
        if (key := (shock.kind, key_of(shock.subject))) in seen:
            raise MismatchError(f'"{str(shock)[:60]}" is in the scenario twice. Keep one of them.')
        seen.add(key)
        labels = [f"{shock} in year {at + 1}" for at in range(years)] or [str(shock)]
        if (by_year := signed_amounts(row.set_axis(labels), "The scenario", may_be_nil=True)).any():
            sizes[shock] = _within_range(shock, by_year)
    if sum(sizes.get(Shock(LARGEST_BORROWERS), ())) > MOST_BORROWERS:
        raise OutOfRangeError(
            f"More than {MOST_BORROWERS} of the largest borrowers default over the years, as each "
            "year's count is a further one. Lower the counts."
        )
    return Scenario(sizes, years)


def _years(rows: FloatArray, width: int) -> int:
    if not len(rows) and width > 1:
        raise InputError(
            "The scenario has several columns of sizes. Select the names with one column, or add "
            f"a row {YEAR} with 1, 2 and so on if the columns are years."
        )
    if len(rows) and (width > MOST_YEARS or rows.tolist() != [[*range(1, width + 1)]]):
        raise OutOfRangeError(
            f"The row {YEAR} must number the columns 1, 2 and so on, up to {MOST_YEARS}. "
            "Correct it, or leave it out for an instant shock."
        )
    return width if len(rows) else 0


def _within_range(shock: Shock, sizes: FloatArray) -> FloatArray:
    kind, name = shock.kind, str(shock)[:60]
    for size in sizes.tolist():
        if kind is FAILS and size not in (0, 1):
            raise OutOfRangeError(f"{name} is {size:g}. Type 1 (100%) if the bank fails, else 0.")
        if kind.is_count and not (size % 1 == 0 and 0 <= size <= kind.high):
            raise OutOfRangeError(f"{name} is {size:g}. Type a whole number up to {kind.high}.")
        if not kind.low <= size <= kind.high:
            remedy = "Correct it."
            if kind is RATE_CHANGE and abs(size) >= 25:
                remedy = f"For {size:g} basis points, type {size / 100:g}%."
            elif kind.low <= size / 100 <= kind.high:
                remedy = f"For that percentage, type {size:g}%."
            raise OutOfRangeError(
                f"{name} is {size:g}, and it must lie between {kind.low:.0%} and {kind.high:,.0%}. "
                + remedy
            )
    return sizes


def _scaled(kind: ShockKind, size: float, multiple: FloatArray) -> FloatArray:
    if kind.is_count:
        return np.asarray(size)
    # No currency, share or RWA can lose more than all of its value.
    return np.clip(size * multiple, min(size, -1), max(size, 1) if kind.is_share else np.inf)
