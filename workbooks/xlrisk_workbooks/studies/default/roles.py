"""Tells which series are indices, and which describe the economy."""

from collections.abc import Collection, Iterable

import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.names import positions
from xlrisk.notation.spelling import folded
from xlrisk.notation.wording import tr
from xlrisk.roles import declaration, economy, markets
from xlrisk.roles.declaration import Column, suggested
from xlrisk_workbooks.kit import RoleOption
from xlrisk_workbooks.loading.bank_selection import some_of

ROLE = tr("Role")
BANK, BANK_INDEX, MARKET = ROLES = ("Bank", "Bank index", "Market index")
GDP, CPI, RATE = ECONOMY = (tr("GDP"), tr("Consumer prices"), tr("Treasury rate, % a year"))

DECLARED = {
    MARKET: RoleOption("market", markets.MARKET_INDEX),
    BANK_INDEX: RoleOption("bank_index", markets.BANK_INDEX),
    GDP: RoleOption("gdp", economy.GDP),
    CPI: RoleOption("cpi", economy.CONSUMER_PRICES),
    RATE: RoleOption("rate", economy.TREASURY_RATE),
}

# The first that fits a name decides, so "Bank index" is no market and "Inflation rate" no rate.
_BY_PRECEDENCE = {DECLARED[key].role: key for key in (GDP, CPI, RATE, BANK_INDEX, MARKET)}
ECONOMY_KEYWORDS = "|".join(
    [r"macro\w*|econom\w+|rates", *(DECLARED[one].role.words for one in ECONOMY)]
)


def suggested_role(name: str) -> str:
    role = suggested([*_BY_PRECEDENCE], Column(pd.Series(name=name)))
    return _BY_PRECEDENCE[role] if role else BANK


def likely(role: str, columns: Iterable[Column]) -> list[Column]:
    return declaration.likely(DECLARED[role].role, [*_BY_PRECEDENCE], columns)


def find(role: str, names: Iterable[str]) -> str | None:
    """On a data sheet: the series whose name suggests a role."""
    if len(found := [name for name in names if suggested_role(name) == role]) > 1:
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
