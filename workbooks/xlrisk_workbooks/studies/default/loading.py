"""From the user's files to prices with their roles, and the economy's three series."""

import re

import pandas as pd

from xlrisk.prices.calendar import align_prices
from xlrisk_workbooks.kit import PRICES, Caution, FileOption, Option, Request, StudyData
from xlrisk_workbooks.loading.amounts import prices_option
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
    ),
    *roles.DECLARED.values(),
    *levels.OPTIONS.values(),
)


def load(request: Request) -> StudyData:
    notes: list[str] = []
    if request.has(ECONOMY):
        economy, used = _economy(request.table(ECONOMY), request, notes)
        prices = request.prices().drop(columns=used, errors="ignore")
    else:
        prices, economy = _without_a_file_of_the_economy(request, notes)
    notes += _remarks_on_first_days(prices, economy, request)
    market, index = (
        (roles.DECLARED[role], prices, _likely(role, prices, request))
        for role in (roles.MARKET, roles.BANK_INDEX)
    )
    known = {request.required_role(*market): roles.MARKET, request.role(*index): roles.BANK_INDEX}
    stated = pd.DataFrame(
        {roles.ROLE: [known.get(name, roles.BANK) for name in prices]}, prices.columns
    )
    notes += [f"{name} is taken as the {role.lower()}." for name, role in known.items() if name]
    return StudyData({PRICES: prices, ECONOMY: economy}, stated, tuple(notes))


def _remarks_on_first_days(
    prices: pd.DataFrame, economy: pd.DataFrame, request: Request
) -> list[Caution]:
    """A price dated on the 1st may close its own period, or the one before."""
    if not (questions := request.first_day_questions(prices)):
        return []
    series = (one.dropna() for table in (prices, economy[[roles.GDP]]) for _, one in table.items())
    if not all(is_dated_by_first_days(one.index) for one in series):
        raise questions[0]
    return [
        Caution(
            "A price dated on a period's first day is taken as that period's close. If it is the "
            "one's before, say so under First days on Sources."
        )
    ]


def _likely(role: str, prices: pd.DataFrame, request: Request) -> list[str]:
    """By the roles on the earlier workbook's Inputs, and by name for series that it lacks."""
    roster = request.previous.roster if request.previous else None
    earlier = {} if roster is None else roster.iloc[:, 0].to_dict()
    kept = [name for name in prices if earlier.get(name) == role]
    return kept or roles.likely(role, prices.columns.difference([*earlier], sort=False))


def _without_a_file_of_the_economy(
    request: Request, notes: list[str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    # Read as a plain table, since a Treasury rate of zero is no price that ends a history.
    table = request.table(PRICES)
    if request.role(roles.DECLARED[roles.GDP], table, roles.likely(roles.GDP, table)):
        economy, used = _economy(table, request, notes)
        prices = table.drop(columns=used)
        return align_prices(prices, request.calendar, request.first, request.last), economy
    if request.previous is None or ECONOMY not in request.previous.tables:
        raise MissingFile(
            "This workbook also needs a file of the economy: GDP, consumer prices and the "
            "Treasury rate.",
            ECONOMY,
        )
    request.notes.clear()
    return request.prices(), request.table(ECONOMY)


def _economy(
    table: pd.DataFrame, request: Request, notes: list[str]
) -> tuple[pd.DataFrame, list[str]]:
    """The three series under the workbook's names, and the names that they had."""
    names = [
        request.required_role(roles.DECLARED[role], table, roles.likely(role, table))
        for role in roles.ECONOMY
    ]
    economy = table[names].set_axis(roles.ECONOMY, axis=1)
    notes.append("GDP is {}, consumer prices are {} and the Treasury rate is {}.".format(*names))
    for role, option in levels.OPTIONS.items():
        figures = table[names[roles.ECONOMY.index(role)]].dropna()
        levels.require_levels(figures, role, request.choice(option.name))
    says_percent = re.search("%|pct|percent", names[-1], re.IGNORECASE)
    if economy[roles.RATE].abs().max() < LOWEST_PEAK_RATE and not says_percent:
        economy[roles.RATE] *= 100
        notes.append(f"{names[-1]} was read as a decimal, in which 0.04 is 4% a year.")
    return economy, names
