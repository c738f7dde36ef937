"""The SRISK workbook's four tables: loaded from files, matched by name, and checked."""

from dataclasses import replace

import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.names import missing
from xlrisk.notes import Note, Severity
from xlrisk.prices.calendar import align_prices, by_date
from xlrisk.roles.declaration import columns_of
from xlrisk.roles.markets import MARKET_INDEX
from xlrisk.series.frequency import require_daily
from xlrisk_workbooks.kit import (
    PRICES,
    FileOption,
    Loader,
    Option,
    RoleOption,
    StudyData,
    require_firms,
    tr,
)
from xlrisk_workbooks.loading.amounts import (
    LIABILITIES,
    VALUES,
    in_force,
    liabilities_of,
    liabilities_options,
    prices_option,
    values_option,
)
from xlrisk_workbooks.loading.bank_selection import for_banks, listed_banks, looks_like_index
from xlrisk_workbooks.loading.cautions import declare_caution
from xlrisk_workbooks.loading.failed_banks import exits, noting_exits, trading_first
from xlrisk_workbooks.loading.market_values import doubts_on_liabilities, doubts_on_values
from xlrisk_workbooks.loading.price_notes import NEEDS_DAYS, without_frozen
from xlrisk_workbooks.loading.role_doubts import doubts_on_role

MARKET = "market"
_MARKET_ROLE = RoleOption(MARKET, MARKET_INDEX)
_TAKEN_AS_MARKET = declare_caution(
    "taken-as-market",
    tr("{subject} has no liabilities, and is taken as the market index."),
    lambda note, data: not missing([note.subject], data.tables[MARKET]),
)

OPTIONS: tuple[Option, ...] = (
    prices_option("The prices of the banks and the market index, in one file or many."),
    values_option("The banks' market values by date."),
    *liabilities_options("The banks' liabilities by date, in the unit of the market values."),
    FileOption(
        MARKET,
        "The market index: its name among the prices, or its file. Without it, the series that "
        "has no liabilities.",
        keywords=None,
        role=_MARKET_ROLE.label,
    ),
    _MARKET_ROLE,
)


def load(loader: Loader) -> StudyData:
    prices = loader.prices()
    notes: list[Note] = []
    values, liabilities = loader.table(VALUES), liabilities_of(loader, notes)
    market = _market(loader, prices, missing(prices.columns, liabilities), notes)
    priced, indebted = (missing(table.columns, market) for table in (prices, liabilities))
    tables = {
        PRICES: prices[listed_banks(priced, indebted, "liabilities", notes)],
        MARKET: market,
        VALUES: in_force(values, prices.index),
        LIABILITIES: in_force(liabilities, prices.index),
    }
    return StudyData(tables, None, tuple(notes))


def prepare(data: StudyData) -> StudyData:
    for name in (MARKET, VALUES, LIABILITIES):
        if name not in data.tables:
            raise InputError(
                f"The table of {name.replace('_', ' ')} is empty or deleted. Paste it in, or use "
                "Import data."
            )
    data = noting_exits(data)
    notes: list[Note] = []
    banks, market = (without_frozen(data.tables[name], notes) for name in (PRICES, MARKET))
    require_firms(banks.shape[1])
    banks = trading_first(banks, data)
    if market.shape[1] != 1:
        raise InputError(f"The market must be one series, and is {market.shape[1]}. Keep one.")
    for prices in (banks, market):
        require_daily(prices, "prices", NEEDS_DAYS)
    # One calendar for both, so that a bank's return and the market's span the same days.
    aligned = align_prices(pd.concat([banks, market], axis=1, sort=True))
    traded = aligned.iloc[:, :-1].dropna(how="all").index
    aligned = aligned.loc[traded.min() : traded.max()] if len(traded) else aligned
    tables = {PRICES: aligned.iloc[:, :-1], MARKET: aligned.iloc[:, -1:]}
    for name in (VALUES, LIABILITIES):
        tables[name] = for_banks(by_date(data.tables[name]), banks.columns, name)
    notes += doubts_on_role(data, MARKET_INDEX, aligned.iloc[:, -1], dict(tables[PRICES].items()))
    notes += doubts_on_values(tables[VALUES], tables[PRICES])
    notes += doubts_on_liabilities(tables[LIABILITIES], tables[VALUES])
    return replace(data, tables=tables).noting(notes)


def largest_bank(data: StudyData) -> str:
    """By market value, among those that still trade, and on about as many days as any."""
    moves = (data.tables[PRICES].drop(columns=exits(data)).diff().abs() > 0).sum()
    sizes = data.tables[VALUES][moves.index].mean().fillna(0)
    return str(sizes[moves >= 0.9 * moves.max()].idxmax())


def _market(
    loader: Loader, prices: pd.DataFrame, unlisted: list[str], notes: list[Note]
) -> pd.DataFrame:
    banks = {name: series for name, series in prices.items() if name not in unlisted}
    if loader.has(MARKET):
        offered = columns_of(indices := loader.prices(MARKET))
        return indices[[loader.required_role(_MARKET_ROLE, offered, offered)]]
    offered = columns_of(prices)
    if stated := loader.role(_MARKET_ROLE, offered):
        return prices[[stated]]
    likely = [name for name in unlisted if looks_like_index(name)]
    if not unlisted and loader.previous is not None and MARKET in loader.previous.tables:
        return loader.prices(MARKET)
    name = loader.required_role(
        _MARKET_ROLE, offered, columns_of(prices[likely or unlisted]), banks
    )
    note = _TAKEN_AS_MARKET.about(name)
    notes.append(replace(note, severity=Severity.INFO) if likely else note)
    return prices[[name]]
