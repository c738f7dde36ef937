"""The cycle workbook's quarters: loaded from files, and checked."""

from dataclasses import replace

import pandas as pd

from xlrisk.cycle.rows import require_every_period
from xlrisk.errors import InputError, NoValueError, OutOfRangeError
from xlrisk.notes import Note, info
from xlrisk.prices.calendar import by_date, day_limits
from xlrisk.prices.periods import to_period
from xlrisk.roles.growth_basis import ON_THE_YEAR
from xlrisk.roles.levels import looks_like_a_level
from xlrisk.series.frequency import DAYS_APART, frequency_of, typical_step
from xlrisk.series.periods import periods_of
from xlrisk_workbooks.kit import FileOption, Loader, Option, StudyData, tr
from xlrisk_workbooks.loading.cautions import (
    declare_caution,
    found_anew,
    until_extended,
    while_present,
)
from xlrisk_workbooks.loading.role_doubts import doubts_on_role
from xlrisk_workbooks.studies.cycle import roles
from xlrisk_workbooks.studies.cycle.loading import MAX_CONDITIONS, headers_for_data
from xlrisk_workbooks.studies.cycle.stress import INDICES, read_indices

ECONOMY, STABILITY = "economy", "stability"
MAX_QUARTERS = 600

OPTIONS: tuple[Option, ...] = (
    FileOption(
        ECONOMY,
        "Credit, GDP, growth and financial conditions by date, in one file or many. Downloads from "
        "the BIS, Eurostat, the IMF and FRED go in as they come.",
        role=roles.CONDITION,
        is_of_one_country=True,
    ),
    FileOption(
        STABILITY,
        "A saved stability workbook, whose index becomes a condition.",
        holds="a workbook",
    ),
    *roles.DECLARED.values(),
    *roles.BY_BASIS.values(),
)

# Where Data has more than one way to a half's figures, the first that is complete is taken.
_WAYS = (
    ((roles.RATIO,), *((roles.CREDIT, gdp) for gdp in roles.KINDS_OF_GDP)),
    ((roles.GROWTH,), (roles.REAL_GDP,)),
)
# Growth in percent varies by far more than this, and growth as a decimal by far less.
_WIDEST_SPREAD_OF_DECIMALS = 0.15

_DECIMALS = declare_caution(
    "growth-as-decimal", tr("{subject} was read as a decimal, in which 0.02 is 2%."), while_present
)
_AMOUNT = declare_caution(
    "condition-like-amount",
    tr("{subject} is taken as a condition, and looks like an amount: check its role."),
    found_anew,
)
_UNUSED = declare_caution(
    "series-unused",
    tr(
        "Not used: {names}. The gap takes Credit to GDP, or else Credit with Nominal GDP; the "
        "forecast takes GDP growth, or else Real GDP."
    ),
    found_anew,
)
_ON_THE_YEAR = declare_caution(
    "growth-on-the-year",
    tr(
        "Growth is year on year, so the forecast includes quarters that have already passed, and "
        "it lags a turn in the economy. For a forecast of the coming quarters alone, give the "
        "level of real GDP."
    ),
    found_anew,
)
_SHORT_QUARTER = declare_caution(
    "short-quarter", tr("The last quarter of {subject} ends on {day}."), until_extended
)
_PACES: dict[str, str] = {
    "daily": tr("daily", "a series"),
    "weekly": tr("weekly", "a series"),
    "fortnightly": tr("fortnightly", "a series"),
    "monthly": tr("monthly", "a series"),
}
_BY_QUARTER = {
    "mean": (
        tr("{subject} is {pace}, and each quarter has its mean value."),
        tr("{subject} is about {days} days apart, and each quarter has its mean value."),
    ),
    "last": (
        tr("{subject} is {pace}, and each quarter has its last value."),
        tr("{subject} is about {days} days apart, and each quarter has its last value."),
    ),
}


def load(loader: Loader) -> StudyData:
    notes: list[Note] = []
    if loader.has(ECONOMY):
        headers = headers_for_data(loader, loader.columns(ECONOMY), notes)
        table = loader.table(ECONOMY, headers).rename(columns=headers)
    else:
        table = loader.table(ECONOMY)
    first, last = day_limits(loader.first, loader.last)
    tables = {ECONOMY: table.loc[first:last]}
    if loader.has(STABILITY):
        tables[STABILITY] = loader.read(STABILITY, lambda path, _: read_indices(path, last))
    elif loader.previous is not None and STABILITY in loader.previous.tables:
        tables[STABILITY] = loader.table(STABILITY).loc[:last]
    return StudyData(tables, None, tuple(notes))


def prepare(data: StudyData) -> StudyData:
    notes: list[Note] = []
    tables = {name: _by_quarter(table, notes) for name, table in data.tables.items()}
    table = tables[ECONOMY]
    for role in roles.DECLARED:
        if len(twice := roles.headers_of(role, table)) > 1:
            raise InputError(f"Data has both {twice[0]} and {twice[1]}. Keep only one.")
    conditions = roles.headers_of(roles.CONDITION, table)
    for count, most, things in (
        (len(conditions), MAX_CONDITIONS, "conditions"),
        (len(table), MAX_QUARTERS, "quarters"),
    ):
        if count > most:
            raise OutOfRangeError(
                f"This workbook takes up to {most} {things}, and has {count:,}. Leave some out."
            )
    for name in roles.headers_of(roles.GROWTH, table):
        if table[name].std() < _WIDEST_SPREAD_OF_DECIMALS and table[name].abs().max() < 1:
            table[name] *= 100
            notes.append(_DECIMALS.about(name))
    notes += [
        _AMOUNT.about(name)
        for name in conditions
        if looks_like_a_level(table[name].dropna().to_numpy()) and table[name].diff().mean() > 0
    ]
    prepared = replace(data, tables=tables)
    for role, name in in_use(prepared).items():
        notes += doubts_on_role(data, roles.DECLARED[role].role, table[name])
        if role == roles.GROWTH and roles.basis_of(name) == ON_THE_YEAR:
            notes.append(_ON_THE_YEAR)
    used = {*in_use(prepared).values(), *roles.headers_of(roles.PUBLISHED, table), *conditions}
    if unused := [name for name in table if name not in used]:
        notes.append(_UNUSED.about(names=unused))
    return prepared.noting(notes)


def in_use(data: StudyData) -> dict[str, str]:
    """The header on Data of each role that the results rest on."""
    held = {roles.of_header(name): name for name in data.tables[ECONOMY]}
    ways = (next((way for way in half if held.keys() >= {*way}), ()) for half in _WAYS)
    return {role: held[role] for way in ways for role in way}


def gap_as_condition(data: StudyData) -> str:
    """Yes where there is no other."""
    others = roles.headers_of(roles.CONDITION, data.tables[ECONOMY])
    return "no" if others or STABILITY in data.tables else "yes"


def index_names(data: StudyData) -> list[str]:
    """The indices on the Stability sheet. In format 2 it had no IASF on past data."""
    held = data.tables.get(STABILITY)
    return [name for name in INDICES if held is None or name in held]


def _by_quarter(table: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """A row for every quarter, dated by its last day."""
    table = by_date(table).dropna(axis="columns", how="all")
    if table.empty:
        raise NoValueError("There is no figure between those dates. Change the dates.")
    columns = [_quarterly(series.dropna(), notes) for _, series in table.items()]
    return to_period(pd.concat(columns, axis=1, sort=True), "quarter").rename_axis("Date")


def _quarterly(series: pd.Series, notes: list[Note]) -> pd.DataFrame:
    name, step, quarter = str(series.name), typical_step(series.index), DAYS_APART["quarterly"]
    if step in quarter or len(series) == 1:
        if periods_of(series.index) is None:
            require_every_period(series, "Give it one row a quarter.")
        return to_period(series.to_frame(), "quarter")
    role, pace = roles.of_header(name), frequency_of(series.index) or f"about {step} days apart"
    if step > quarter.start or role not in (roles.CONDITION, roles.CREDIT):
        raise InputError(f"The figures of {name} are {pace}. Give one a quarter, or leave it out.")
    how = "mean" if role == roles.CONDITION else "last"
    regular, irregular = _BY_QUARTER[how]
    if pace in _PACES:
        notes.append(info("by-quarter", regular, name, pace=_PACES[pace]))
    else:
        notes.append(info("by-quarter", irregular, name, days=step))
    quarters = to_period(series.to_frame(), "quarter", how)  # type: ignore[arg-type]
    if (quarters.index[-1] - series.index[-1]).days > max(step, DAYS_APART["weekly"].stop):
        notes.append(_SHORT_QUARTER.about(name, day=series.index[-1]))
    return quarters
