"""Tells from their names which series are indices, and which describe the economy."""

import re
from collections.abc import Collection, Iterable

import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.names import positions
from xlrisk.notation.spelling import folded, words
from xlrisk_workbooks.kit import RoleOption
from xlrisk_workbooks.loading.bank_selection import some_of
from xlrisk_workbooks.loading.classify_files import INDEX_PATTERN

ROLE = "Role"
BANK, BANK_INDEX, MARKET = ROLES = ("Bank", "Bank index", "Market index")
GDP, CPI, RATE = ECONOMY = ("GDP", "Consumer prices", "Treasury rate, % a year")

DECLARED = {
    MARKET: RoleOption("market", MARKET, "the market index"),
    BANK_INDEX: RoleOption("bank_index", BANK_INDEX, "the bank index"),
    GDP: RoleOption("gdp", GDP, "GDP"),
    CPI: RoleOption("cpi", CPI, "the consumer price index"),
    RATE: RoleOption("rate", "Treasury rate", "the Treasury rate"),
}

# The first that fits a name decides, so "Bank index" is no market and "Inflation rate" no rate.
_PATTERNS = {
    GDP: r"\b(r?gdp(c\d*)?|pib|gross domestic)\b",
    CPI: r"\b(cpi(a\w+)?|ipc|hicp|consumer prices?|inflation)\b",
    RATE: r"\b(treasury|rate|taux|yield|t ?bills?|d?gs1)\b",
    BANK_INDEX: r"^(banks|banques|bkx)$|(?=.*\bban[kq])(?=.*\b(index|indice|sect\w+|masi)\b)",
    MARKET: INDEX_PATTERN,
}
ECONOMY_KEYWORDS = "|".join([r"macro\w*|econom\w+|rates", *(_PATTERNS[one] for one in ECONOMY)])


def suggested_role(name: str) -> str:
    fitting = (role for role, pattern in _PATTERNS.items() if re.search(pattern, words(name)))
    return next(fitting, BANK)


def likely(role: str, names: Iterable[str]) -> list[str]:
    return [name for name in names if suggested_role(name) == role]


def find(role: str, names: Iterable[str]) -> str | None:
    """On a data sheet: the series whose name suggests a role."""
    if len(found := likely(role, names)) > 1:
        raise InputError(
            f"{found[0]} and {found[1]} could both be {DECLARED[role].meaning}. Keep only one."
        )
    return found[0] if found else None


def require(role: str, names: Collection[str]) -> str:
    if found := find(role, names):
        return found
    raise InputError(
        f"No series is recognised as {DECLARED[role].meaning} among {some_of(names)}. Add it and "
        f'head it "{DECLARED[role].label}".'
    )


def roster_for(names: pd.Index, stated: pd.DataFrame | None) -> pd.DataFrame:
    """The banks, then any bank index, then the market. Names settle what `stated` leaves open."""
    typed = pd.Series() if stated is None else stated[ROLE]
    said = {name: str(typed.iloc[at]) for name, at in positions(names, typed.index).items()}
    spelt = {folded(role): role for role in ROLES}
    roles = {name: spelt.get(folded(said.get(name, ""))) for name in names}
    unstated = [name for name, role in roles.items() if role is None]
    for role in (BANK_INDEX, MARKET):
        if role not in roles.values() and (found := find(role, unstated)):
            roles[found] = role
    column = pd.Series({name: role or BANK for name, role in roles.items()})
    if column.eq(MARKET).sum() != 1 or column.eq(BANK_INDEX).sum() > 1:
        raise InputError(
            "Exactly one series must be the market index, and at most one the bank index. "
            "List them with their roles on Inputs, then press Rebuild."
        )
    ordered = column.sort_values(key=lambda some: some.map(ROLES.index), kind="stable")
    return ordered.rename_axis("Series").to_frame(ROLE)
