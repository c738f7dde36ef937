"""Settles which of the files' series are credit, GDP, growth and financial conditions."""

import re
from collections.abc import Sequence

from xlrisk.notation.phrases import listed
from xlrisk.notes import Note, info
from xlrisk.reading import is_same_country
from xlrisk.roles import economy
from xlrisk.roles.declaration import Column, infer, suggested
from xlrisk.roles.growth_basis import ANNUALISED, ON_THE_YEAR, Basis, basis_named, basis_shown
from xlrisk_workbooks.kit import Loader, tr
from xlrisk_workbooks.loading.cautions import always, declare_caution
from xlrisk_workbooks.loading.labels import marked_label
from xlrisk_workbooks.loading.questions import RoleQuestion
from xlrisk_workbooks.loading.sources import NOT_USED
from xlrisk_workbooks.studies.cycle import roles

MAX_CONDITIONS = 8

_UNKNOWN_GDP = "GDP of unknown kind"
_TAKEN = info("taken-as", tr("{subject} is taken as {role}."))
_ONE_SECTOR = declare_caution(
    "credit-of-a-sector",
    tr(
        "The gap is of {name:.90}, which is not the credit to the whole private sector that the "
        "buffer guide is meant for."
    ),
    always,
)
_COUNTRIES = declare_caution(
    "several-countries", tr("Credit and GDP are of different countries: {names}."), always
)


def headers_for_data(
    loader: Loader, columns: Sequence[Column], notes: list[Note]
) -> dict[str, str]:
    """The header on Data of each series that goes there."""
    casting = _Casting(loader, columns)
    casting.settle_credit()
    basis = casting.settle_growth()
    casting.ask_about_gdp()
    if not casting.found:
        names = [column.name for column in columns]
        raise RoleQuestion(
            f"No series is recognised as credit or growth among {listed(names, 10)}. Give each "
            "its role.",
            "growth",
            names,
            also=("ratio", "real_gdp"),
        )
    headers = {
        column.name: casting.header(role, basis)
        for role in roles.DECLARED
        if (column := casting.found.get(role))
    }
    for name in (column.name for column in casting.conditions()):
        passes_for_a_role = roles.of_header(name) != roles.CONDITION
        headers[name] = f"{roles.CONDITION}: {name}" if passes_for_a_role else name
        loader.take([name] if passes_for_a_role else [], headers[name])
    loader.take((column.name for column in columns if column.name not in headers), NOT_USED)
    notes += [
        _TAKEN.about(name, role=marked_label(new)) for name, new in headers.items() if name != new
    ]
    notes += casting.cautions()
    return {column.name: headers[column.name] for column in columns if column.name in headers}


class _Casting:
    """Each half of the workbook takes the first way to its figures, and asks only about that."""

    def __init__(self, loader: Loader, columns: Sequence[Column]) -> None:
        self._loader, self._columns = loader, {column.name: column for column in columns}
        self.found: dict[str, Column] = {}
        for label, option in roles.DECLARED.items():
            if name := loader.role(option, columns):
                self.found[label] = self._columns[name]
        self._stated_basis: Basis | None = None
        for basis, option in roles.BY_BASIS.items():
            if name := loader.role(option, columns):
                if roles.GROWTH in self.found:
                    both = [name, self.found[roles.GROWTH].name]
                    raise RoleQuestion(
                        "Only one series can be GDP growth. Clear a role.", None, both
                    )
                self.found[roles.GROWTH], self._stated_basis = self._columns[name], basis
        self._stated = {*self.found}
        self._likely = {
            one.name: _likely_role(one) for one in columns if not loader.has_role(one.name)
        }

    def settle_credit(self) -> None:
        of_credit = [*self._candidates(roles.RATIO), *self._candidates(roles.CREDIT)]
        if not all(map(_is_of_one_sector, of_credit)):
            self._likely |= {one.name: NOT_USED for one in of_credit if _is_of_one_sector(one)}
        if roles.CREDIT not in self.found:
            self._settle(roles.RATIO)
        if roles.RATIO not in self.found:
            kinds = (*roles.KINDS_OF_GDP, _UNKNOWN_GDP)
            has_gdp = any(kind in self.found or self._candidates(kind) for kind in kinds)
            if has_gdp or self._inferred(roles.CREDIT):
                self._settle(roles.CREDIT)
            for kind in roles.KINDS_OF_GDP:
                if self._lacks_gdp():
                    self._settle(kind)
        if self.found.keys() & {roles.RATIO, roles.CREDIT}:
            self._settle(roles.PUBLISHED)

    def settle_growth(self) -> Basis:
        """Gives the basis of the growth that was found, if any was."""
        level = self.found.get(roles.REAL_GDP) or self._inferred(roles.REAL_GDP)
        if roles.REAL_GDP not in self.found:
            self._settle(roles.GROWTH)
        if (growth := self.found.get(roles.GROWTH)) is None:
            self._settle(roles.REAL_GDP)
            return ANNUALISED
        named = basis_named(growth.header) or basis_named(growth.evidence)
        shown = basis_shown(growth.values, level.values) if level else None
        basis = self._stated_basis or shown or named or ANNUALISED
        if basis == ON_THE_YEAR and level and roles.GROWTH not in self._stated:
            # Each quarter's own growth cannot be had from such rates, but it can from the level.
            del self.found[roles.GROWTH]
            self._settle(roles.REAL_GDP)
        else:
            self._loader.take([growth.name], roles.BY_BASIS[basis].label)
        return basis

    def ask_about_gdp(self) -> None:
        """Never a guess: a ratio four times too low looks as plausible as the right one."""
        lacks_growth = not self.found.keys() & {roles.GROWTH, roles.REAL_GDP}
        if (unknown := self._candidates(_UNKNOWN_GDP)) and (lacks_growth or self._lacks_gdp()):
            raise RoleQuestion(
                f"Is {unknown[0].name} each quarter's nominal GDP, nominal GDP at an annual rate, "
                "the sum of the last four quarters, real GDP or its growth? Give it that role.",
                "gdp",
                [column.name for column in unknown],
                also=("annual_gdp", "four_quarter_gdp", "real_gdp", "growth"),
            )

    def conditions(self) -> list[Column]:
        stated = self._loader.stated_as(roles.CONDITION)
        chosen = [column for name, column in self._columns.items() if name in stated]
        if not self.found.keys() & {roles.GROWTH, roles.REAL_GDP}:
            return chosen
        # A panel's codes stand still within one country.
        others = [one for one in self._candidates(roles.CONDITION) if one.values.nunique() != 1]
        if len(chosen) + len(others) <= MAX_CONDITIONS:
            return [*chosen, *others]
        if not chosen:
            raise RoleQuestion(
                f"This workbook takes up to {MAX_CONDITIONS} conditions, and the files have "
                f'{len(others):,} other series. Give the role "{roles.CONDITION}" to those that '
                "are wanted, or leave the rest out.",
                "leave_out",
                [column.name for column in others],
            )
        return chosen

    def header(self, role: str, basis: Basis) -> str:
        column = self.found[role]
        if role == roles.GROWTH:
            return role if basis == ANNUALISED else roles.BY_BASIS[basis].label
        if role == roles.GDP and (role in self._stated or _is_coded(column)):
            return f"{role} ({economy.OF_EACH_QUARTER})"
        is_credit = role in (roles.RATIO, roles.CREDIT, roles.PUBLISHED)
        return f"{role} ({column.country})" if is_credit and column.country else role

    def cautions(self) -> list[Note]:
        credit = self.found.get(roles.RATIO) or self.found.get(roles.CREDIT)
        notes = (
            [_ONE_SECTOR.about(name=credit.name)] if credit and _is_of_one_sector(credit) else []
        )
        first, *others = [one.country for one in self.found.values() if one.country] or [""]
        if foreign := [other for other in others if not is_same_country(first, other)]:
            notes.append(_COUNTRIES.about(names=dict.fromkeys([first, *foreign])))
        return notes

    def _lacks_gdp(self) -> bool:
        has_credit = roles.CREDIT in self.found and roles.RATIO not in self.found
        return has_credit and not self.found.keys() & {*roles.KINDS_OF_GDP}

    def _candidates(self, role: str) -> list[Column]:
        return [self._columns[name] for name, likely in self._likely.items() if likely == role]

    def _inferred(self, role: str) -> Column | None:
        """The one series that would have the role, without asking or taking it."""
        candidates, doubt = infer(roles.DECLARED[role].role, self._candidates(role))
        return self._columns[candidates[0]] if len(candidates) == 1 and not doubt else None

    def _settle(self, role: str) -> None:
        if role not in self.found and (likely := self._candidates(role)):
            name = self._loader.role(roles.DECLARED[role], [*self._columns.values()], likely)
            self.found |= {role: self._columns[name]} if name else {}


def _likely_role(column: Column) -> str:
    role = suggested(roles.BY_PRECEDENCE, column)
    if role in (None, economy.NOMINAL_GDP) and economy.is_gdp_of_unknown_kind(column.description):
        if (column.values < 0).any():
            return roles.GROWTH if column.description in economy.BARE_GDP else roles.CONDITION
        return _UNKNOWN_GDP
    return role.label if role else roles.CONDITION


def _is_of_one_sector(column: Column) -> bool:
    return re.search(economy.ONE_SECTOR, column.description) is not None


def _is_coded(column: Column) -> bool:
    """Eurostat and the IMF publish each quarter's own GDP, and their codes say so."""
    codes = economy.NOMINAL_GDP.codes
    return bool(re.fullmatch(codes, column.header) or economy.OF_EACH_QUARTER in column.evidence)
