"""The roles of the series. On Data a header says which, and any other column is a condition."""

from collections.abc import Iterable

from xlrisk.notation.spelling import words
from xlrisk.roles import economy
from xlrisk.roles.growth_basis import ANNUALISED, ON_THE_QUARTER, ON_THE_YEAR, Basis, basis_named
from xlrisk_workbooks.kit import RoleOption

CONDITION = "Condition"

_OPTIONS = (
    RoleOption("ratio", economy.CREDIT_RATIO),
    RoleOption("credit", economy.CREDIT),
    RoleOption("gdp", economy.NOMINAL_GDP),
    RoleOption("annual_gdp", economy.ANNUAL_GDP),
    RoleOption("four_quarter_gdp", economy.YEARS_GDP),
    RoleOption("published_gap", economy.PUBLISHED_GAP),
    RoleOption("growth", economy.GROWTH),
    RoleOption("real_gdp", economy.REAL_GDP),
)
DECLARED = {option.label: option for option in _OPTIONS}
RATIO, CREDIT, GDP, ANNUAL_GDP, YEARS_GDP, PUBLISHED, GROWTH, REAL_GDP = DECLARED
KINDS_OF_GDP = (GDP, ANNUAL_GDP, YEARS_GDP)

BY_BASIS: dict[Basis, RoleOption] = {
    ANNUALISED: RoleOption("growth_annualised", economy.growth_on(ANNUALISED)),
    ON_THE_QUARTER: RoleOption("growth_qoq", economy.growth_on(ON_THE_QUARTER)),
    ON_THE_YEAR: RoleOption("growth_yoy", economy.growth_on(ON_THE_YEAR)),
}

# A name has the first of these that it suggests.
BY_PRECEDENCE = (
    economy.PUBLISHED_TREND,
    *(DECLARED[label].role for label in (PUBLISHED, RATIO, CREDIT, GROWTH, REAL_GDP)),
    *(DECLARED[label].role for label in reversed(KINDS_OF_GDP)),
)


def of_header(header: str) -> str:
    """A header may end in a country or a basis, as in "Credit to GDP (Saudi Arabia)"."""
    stem = words(header.partition(" (")[0])
    return next((role for role in DECLARED if words(role) == stem), CONDITION)


def headers_of(role: str, headers: Iterable[str]) -> list[str]:
    return [header for header in headers if of_header(header) == role]


def basis_of(header: str) -> Basis:
    return basis_named(header) or ANNUALISED
