"""Finds the columns of a table of banks by header, and refuses a gap in any that is used."""

import difflib
import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from xlrisk.banks.amounts import amounts, signed_amounts
from xlrisk.banks.names import bank_index, require_distinct, require_few_banks
from xlrisk.banks.totals import only_banks
from xlrisk.errors import InputError, MismatchError
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.marks import is_no_data
from xlrisk.notation.names import missing
from xlrisk.notation.numbers import looks_like_number
from xlrisk.notation.spelling import folded, words
from xlrisk.roles import stress_test as roles
from xlrisk.roles.declaration import Column, Role, suggested

SYSTEM = "System"

CAPITAL, RWA, ASSETS = roles.CAPITAL.label, roles.RWA.label, roles.SIZE.label
MINIMUM, PROFIT = roles.MINIMUM.label, roles.PROFIT.label
LOANS, PERFORMING, NPL = roles.LOANS.label, roles.PERFORMING.label, roles.NPL.label
SUBSTANDARD, DOUBTFUL, LOSS = CLASSES = tuple(role.label for role in roles.CLASSES)
PROVISIONS, COLLATERAL = roles.PROVISIONS.label, roles.COLLATERAL.label
BONDS, DURATION = roles.BONDS.label, roles.DURATION.label
BONDS_AT_COST, FAIR_VALUE = roles.BONDS_AT_COST.label, roles.FAIR_VALUE.label
FX_POSITION, FX_LOANS, FX_RWA = roles.FX_POSITION.label, roles.FX_LOANS.label, roles.FX_RWA.label
EQUITIES = roles.EQUITIES.label
MOST_BORROWERS = 10

_SPELT_OUT = {
    "assets": ASSETS,
    "risk weighted assets": RWA,
    "performing loans": PERFORMING,
    "non performing loans": NPL,
    "npls": NPL,
}
_ROLES = {words(role.label): role for role in roles.ROLES}
_FAMILIES = (
    (re.compile(r"sector .+"), roles.SECTOR),
    (re.compile(r"largest \d+"), roles.LARGEST),
    (re.compile(r"gaps?( .*)?"), roles.GAP),
)
_MIDPOINT = re.compile(r"gap[ :_]*(\d*[.,]?\d+)( ?years?)?")
_LIKE_ONE_OF_OURS = 0.8


def key_of(header: object) -> str:
    """The same for every spelling of a header."""
    said = words(str(header))
    return words(_SPELT_OUT.get(said, said))


def largest(rank: int) -> str:
    return f"{roles.LARGEST.label} {rank}"


def role_of(header: str) -> Role | None:
    """The role that one of our own headers has."""
    key = key_of(header)
    return _ROLES.get(key) or next((role for form, role in _FAMILIES if form.fullmatch(key)), None)


class BankColumns:
    """The banks of a table, less its totals. Only a column that is asked for can be refused."""

    def __init__(self, table: Any) -> None:
        self._table = only_banks(pd.DataFrame(table))
        if not len(self._table):
            raise InputError("banks has no row of a bank. Select the header and the rows under it.")
        require_few_banks(len(self._table))
        self.names = bank_index(self._table.index)
        require_distinct(self.names, "banks")
        if not missing([SYSTEM], self.names):
            raise InputError(
                f'banks has a row called "{SYSTEM}", which is not the sum of the others. Leave it '
                "out, or give it another name."
            )
        self.headers = [*map(str, self._table.columns)]
        self._places: dict[str, list[int]] = {}
        for at, header in enumerate(self.headers):
            self._places.setdefault(key_of(header), []).append(at)

    def __contains__(self, label: str) -> bool:
        return key_of(label) in self._places

    def header(self, label: str, needed_by: str) -> str:
        """The column's own header. `needed_by` opens the sentence that refuses its absence."""
        if label not in self:
            raise MismatchError(
                f'{needed_by} needs a column "{label[:60]}" in the table of banks. '
                f"{self._remedy_for(label)}"
            )
        first, *others = self._places[key_of(label)]
        if others:
            raise MismatchError(f'The banks have two columns for "{label[:60]}". Keep one of them.')
        return self.headers[first]

    def figures(self, label: str, needed_by: str, *, is_signed: bool = False) -> FloatArray:
        header = self.header(label, needed_by)
        column = self._table.iloc[:, self._places[key_of(label)][0]].set_axis(self.names)
        if column.dtype.kind not in "fiu":
            for name, cell in column.dropna().items():
                if isinstance(cell, str) and not (is_no_data(cell) or looks_like_number(cell)):
                    raise InputError(
                        f'{header[:60]} has the text "{cell[:40]}" for {str(name)[:60]}. Enter '
                        "amounts as plain numbers."
                    )
            column = pd.to_numeric(column, errors="coerce")
        if is_signed:
            return signed_amounts(column, header[:60], may_be_nil=True)
        return amounts(column, header[:60], positive=label == RWA)

    def if_whole(self, label: str) -> pd.Series | None:
        """A column that serves only to test others, and so is passed over if it has a fault."""
        places = self._places.get(key_of(label), [])
        column = self._table.iloc[:, places[0]] if len(places) == 1 else None
        if column is None or column.dtype.kind not in "fiu" or column.isna().any():
            return None
        return column.astype(float).set_axis(self.names).rename(label)

    def gaps(self) -> dict[str, float]:
        """The headers of the repricing gaps that fall within a year, with their midpoints."""
        midpoints = {}
        for header in self.headers:
            if role_of(header) is not roles.GAP:
                continue
            if not (found := _MIDPOINT.fullmatch(folded(header))):
                raise InputError(
                    f'The column "{header[:60]}" does not give its midpoint in years. For the '
                    'first three months, head it "Gap: 0.125".'
                )
            midpoints[header] = float(found[1].replace(",", "."))
        return {header: midpoint for header, midpoint in midpoints.items() if midpoint < 1}

    def misspelt(self, label: str) -> str | None:
        """A header that is not one of ours, and that resembles this one or suggests its role."""
        others = [header for header in self.headers if role_of(header) is None]
        if close := _closest(label, others, _LIKE_ONE_OF_OURS):
            return close
        role = role_of(label)
        alike = (
            one for one in others if suggested(roles.ROLES, Column(pd.Series(name=one))) is role
        )
        return next(alike, None) if role else None

    def _remedy_for(self, label: str) -> str:
        family = role_of(label)
        kin = [one for one in self.headers if family is roles.SECTOR is role_of(one)]
        if close := self.misspelt(label) or _closest(label, kin, _LIKE_ONE_OF_OURS):
            return f'If "{close[:60]}" is that column, spell the two alike. Otherwise add it.'
        if label == RWA:
            return "Add it. For a leverage ratio, fill it with total assets."
        if label == PROFIT:
            return "Add a year's profit before provisions and tax, or 0 to count none."
        return "Add it. A missing column is not taken for zero."


def _closest(label: str, headers: Iterable[str], likeness: float) -> str | None:
    by_key = {key_of(header)[:60]: header for header in headers}
    close = difflib.get_close_matches(key_of(label)[:60], by_key, 1, likeness)
    return by_key[close[0]] if close else None
