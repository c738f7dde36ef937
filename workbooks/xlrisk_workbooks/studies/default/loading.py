"""From the user's files to prices with their roles, and the economy's three series."""

import re

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info, warning
from xlrisk.prices.calendar import align_prices
from xlrisk.roles.declaration import Column, columns_of
from xlrisk_workbooks.kit import PRICES, FileOption, Loader, Option, StudyData
from xlrisk_workbooks.loading.amounts import prices_option
from xlrisk_workbooks.loading.cautions import always, declare_caution
from xlrisk_workbooks.loading.file_reader import is_dated_by_first_days
from xlrisk_workbooks.loading.questions import MissingFile
from xlrisk_workbooks.studies.default import levels, roles
from xlrisk_workbooks.studies.default.data import LOWEST_PEAK_RATE

ECONOMY = "economy"

OPTIONS: tuple[Option, ...] = (
    prices_option(
        "Prices of the banks, the market index and, if there is one, the bank index: daily, "
        "monthly or quarterly. A single table may hold the economy's series too."
    ),
    FileOption(
        ECONOMY,
        "The level of GDP, the consumer price index and the one-year Treasury rate, quarterly "
        "or more often, in one file or several.",
        roles.ECONOMY_KEYWORDS,
        is_of_one_country=True,
    ),
    *roles.DECLARED.values(),
    *levels.OPTIONS.values(),
)

_FIRST_DAYS = declare_caution(
    "first-days",
    tr(
        "A price dated on a period's first day is taken as that period's close. If it is the one's "
        "before, say so under First days on Sources."
    ),
    always,
)
_TAKEN_AS = {
    roles.MARKET: info("taken-as", tr("{subject} is taken as the market index.")),
    roles.BANK_INDEX: info("taken-as", tr("{subject} is taken as the bank index.")),
}


def load(loader: Loader) -> StudyData:
    notes: list[Note] = []
    if loader.has(ECONOMY):
        used = _series_of_the_economy(loader, loader.columns(ECONOMY))
        economy = _economy(loader.table(ECONOMY, used), used, notes)
        prices = loader.prices().drop(columns=used, errors="ignore")
    else:
        prices, economy = _without_a_file_of_the_economy(loader, notes)
    notes += _notes_on_first_days(prices, economy, loader)
    banks = {name: one for name, one in prices.items() if roles.suggested_role(name) == roles.BANK}
    market, index = (
        (roles.DECLARED[role], columns_of(prices), _likely(role, prices, loader), banks)
        for role in (roles.MARKET, roles.BANK_INDEX)
    )
    known = {loader.required_role(*market): roles.MARKET, loader.role(*index): roles.BANK_INDEX}
    stated = pd.DataFrame(
        {roles.ROLE: [known.get(name, roles.BANK) for name in prices]}, prices.columns
    )
    notes += [_TAKEN_AS[role].about(name) for name, role in known.items() if name]
    return StudyData({PRICES: prices, ECONOMY: economy}, stated, tuple(notes))


def _notes_on_first_days(prices: pd.DataFrame, economy: pd.DataFrame, loader: Loader) -> list[Note]:
    """A price dated on the 1st may close its own period, or the one before."""
    if not (questions := loader.reader.first_day_questions(prices.columns)):
        return []
    series = (one.dropna() for table in (prices, economy[[roles.GDP]]) for _, one in table.items())
    if not all(is_dated_by_first_days(one.index) for one in series):
        raise questions[0]
    return [_FIRST_DAYS]


def _likely(role: str, prices: pd.DataFrame, loader: Loader) -> list[Column]:
    """By the roles on the earlier workbook's Inputs, and by name for series that it lacks."""
    roster = loader.previous.roster if loader.previous else None
    earlier = {} if roster is None else roster.iloc[:, 0].to_dict()
    kept = [name for name in prices if earlier.get(name) == role]
    others = columns_of(prices[prices.columns.difference([*earlier], sort=False)])
    return columns_of(prices[kept]) or roles.likely(role, others)


def _without_a_file_of_the_economy(
    loader: Loader, notes: list[Note]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    # Read as a plain table, since a Treasury rate of zero is no price that ends a history.
    table = loader.table(PRICES)
    columns = columns_of(table)
    if loader.role(
        roles.DECLARED[roles.GDP], columns, roles.likely(roles.GDP, columns), asks=False
    ):
        used = _series_of_the_economy(loader, columns)
        economy = _economy(table, used, notes)
        prices = table.drop(columns=used)
        return align_prices(prices, loader.calendar, loader.first, loader.last), economy
    if loader.previous is None or ECONOMY not in loader.previous.tables:
        raise MissingFile(
            "This workbook also needs a file of the economy: GDP, consumer prices and the "
            "Treasury rate.",
            ECONOMY,
        )
    loader.recorder.notes.clear()
    return loader.prices(), loader.table(ECONOMY)


def _series_of_the_economy(loader: Loader, columns: list[Column]) -> list[str]:
    names, by_name = [], {column.name: column for column in columns}
    for role in roles.ECONOMY:
        option, likely = levels.OPTIONS.get(role), roles.likely(role, columns)
        names.append(loader.required_role(roles.DECLARED[role], columns, likely, asks=not option))
        if option:
            levels.require_levels(
                by_name[names[-1]].values.dropna(), role, loader.choice(option.name)
            )
    return names


def _economy(table: pd.DataFrame, names: list[str], notes: list[Note]) -> pd.DataFrame:
    """The three series under the workbook's names."""
    economy = table[names].set_axis(roles.ECONOMY, axis=1)
    wording = tr("GDP is {gdp}, consumer prices are {cpi} and the Treasury rate is {rate}.")
    notes.append(info("economy-roles", wording, gdp=names[0], cpi=names[1], rate=names[2]))
    says_percent = re.search("%|pct|percent", names[-1], re.IGNORECASE)
    if economy[roles.RATE].abs().max() < LOWEST_PEAK_RATE and not says_percent:
        economy[roles.RATE] *= 100
        wording = tr("{subject} was read as a decimal, in which 0.04 is 4% a year.")
        notes.append(warning("rate-as-decimal", wording, names[-1]))
    return economy
