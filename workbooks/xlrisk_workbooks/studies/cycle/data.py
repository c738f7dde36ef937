"""The cycle workbook's quarters: loaded from files, and checked."""

from dataclasses import replace

import pandas as pd

from xlrisk.cycle.rows import require_every_period
from xlrisk.errors import InputError, NoValueError, OutOfRangeError
from xlrisk.estimation.samples import looks_like_a_level
from xlrisk.notation.phrases import listed
from xlrisk.notes import Note, info
from xlrisk.prices.calendar import by_date, day_limits
from xlrisk.prices.periods import to_period
from xlrisk.series.frequency import DAYS_APART, frequency_of, typical_step
from xlrisk.series.periods import periods_of
from xlrisk_workbooks.kit import FileOption, Loader, Option, StudyData
from xlrisk_workbooks.loading.cautions import (
    declare_caution,
    found_anew,
    until_extended,
    while_present,
)
from xlrisk_workbooks.loading.questions import RoleQuestion
from xlrisk_workbooks.studies.cycle import downloads, roles
from xlrisk_workbooks.studies.cycle.stress import read_indices

ECONOMY, STABILITY = "economy", "stability"
MAX_CONDITIONS, MAX_QUARTERS = 8, 600

OPTIONS: tuple[Option, ...] = (
    FileOption(
        ECONOMY,
        "Credit, GDP, growth and financial conditions by date, in one file or many. The BIS's "
        "credit gaps and FRED's series go in as they come.",
        role=roles.CONDITION,
    ),
    FileOption(
        STABILITY,
        "A saved stability workbook, whose index becomes a condition.",
        holds="a workbook",
    ),
    *roles.DECLARED.values(),
    downloads.COUNTRY,
)

# Where Data has more than one way to a half's figures, the first that is complete is taken.
_WAYS = (
    ((roles.RATIO,), (roles.CREDIT, roles.GDP), (roles.CREDIT, roles.ANNUAL_GDP)),
    ((roles.GROWTH,), (roles.REAL_GDP,)),
)
# Growth in percent varies by far more than this, and growth as a decimal by far less.
_WIDEST_SPREAD_OF_DECIMALS = 0.15

_DECIMALS = declare_caution(
    "growth-as-decimal", "{subject} was read as a decimal, in which 0.02 is 2%.", while_present
)
_AMOUNT = declare_caution(
    "condition-like-amount",
    "{subject} is taken as a condition, and looks like an amount: check its role.",
    found_anew,
)
_UNUSED = declare_caution(
    "series-unused",
    f"Not used: {{names}}. The gap takes {roles.RATIO}, or else {roles.CREDIT} with {roles.GDP}; "
    f"the forecast takes {roles.GROWTH}, or else {roles.REAL_GDP}.",
    found_anew,
)
_SHORT_QUARTER = declare_caution(
    "short-quarter", "The last quarter of {subject} ends on {day}.", until_extended
)


def load(loader: Loader) -> StudyData:
    notes: list[Note] = []
    table = loader.table(ECONOMY)
    if loader.has(ECONOMY):
        headers = _headers(table, loader, notes)
        table = table[[*headers]].rename(columns=headers)
    first, last = day_limits(loader.first, loader.last)
    tables = {ECONOMY: table.loc[first:last]}
    if loader.has(STABILITY):
        tables[STABILITY] = loader.read(STABILITY, lambda path, _: read_indices(path))
    elif loader.previous is not None and STABILITY in loader.previous.tables:
        tables[STABILITY] = loader.table(STABILITY)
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


def _headers(table: pd.DataFrame, loader: Loader, notes: list[Note]) -> dict[str, str]:
    """The header on Data of each series that goes there."""
    headers, of_the_bis = downloads.from_the_bis(table, loader, loader.paths(ECONOMY))
    names = [name for name in table if name not in of_the_bis]
    likely = {name: roles.suggested(name) for name in names}
    stated = {
        name for role in (*roles.DECLARED, roles.CONDITION) for name in loader.stated_as(role)
    }
    for name in names:
        if roles.is_bare_gdp(name) and not loader.has_role(name):
            likely[name] = _role_of_gdp(table[name].dropna(), loader, notes)
    for role, option in roles.DECLARED.items():
        if name := loader.role(option, names, [one for one in names if likely[one] == role]):
            headers[name] = role
    loader.take(trends := [n for n in names if likely[n] == roles.TREND and n not in stated])
    if not headers:
        raise RoleQuestion(
            f"No series is recognised as credit or growth among {listed(names, 10)}. Give each "
            "its role.",
            "growth",
            names,
        )
    for name in names:
        if name not in headers and name not in trends:
            passes_for_a_role = roles.of_header(name) != roles.CONDITION
            headers[name] = f"{roles.CONDITION}: {name}" if passes_for_a_role else name
    taken = info("taken-as", "{subject} is taken as {role}.")
    notes += [taken.about(name, role=new) for name, new in headers.items() if name != new]
    return headers


def _role_of_gdp(series: pd.Series, loader: Loader, notes: list[Note]) -> str:
    """Never a guess: a ratio four times too low looks as plausible as the right one."""
    name = str(series.name)
    if (series < 0).any():
        return roles.GROWTH
    if downloads.is_from_fred(name, loader.paths(ECONOMY)):
        notes.append(info("freds-gdp", "FRED's {name} is nominal, at an annual rate.", name=name))
        return roles.ANNUAL_GDP
    raise RoleQuestion(
        f"Is {name} each quarter's nominal GDP, nominal GDP at an annual rate, real GDP or its "
        "growth? Give it that role.",
        "gdp",
        [name],
        also=("annual_gdp", "real_gdp", "growth"),
    )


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
    wording = "{subject} is {pace}, and each quarter has its {how} value."
    notes.append(info("by-quarter", wording, name, pace=pace, how=how))
    quarters = to_period(series.to_frame(), "quarter", how)  # type: ignore[arg-type]
    if (quarters.index[-1] - series.index[-1]).days > max(step, DAYS_APART["weekly"].stop):
        notes.append(_SHORT_QUARTER.about(name, day=series.index[-1]))
    return quarters
