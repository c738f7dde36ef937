"""Puts the prices and the economy on the same quarters, whatever their frequency."""

from dataclasses import replace
from typing import get_args

import pandas as pd

from xlrisk.default.apt import DEFAULT_LAGS
from xlrisk.default.history import Volatility
from xlrisk.errors import InputError, MismatchError
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info, warning
from xlrisk.prices.calendar import align_prices
from xlrisk.prices.checks import data_check
from xlrisk.prices.periods import Summary, to_period
from xlrisk.series.frequency import (
    frequency_of,
    is_slower_than_daily,
    series_frequency,
    typical_step,
)
from xlrisk.volatility import garch
from xlrisk_workbooks.kit import PRICES, StudyData, require_firms
from xlrisk_workbooks.loading.bank_selection import TAKEN_FOR_A_BANK
from xlrisk_workbooks.loading.cautions import declare_caution, found_anew, while_present
from xlrisk_workbooks.loading.failed_banks import noting_exits, trading_first
from xlrisk_workbooks.loading.price_notes import without_frozen
from xlrisk_workbooks.loading.role_doubts import doubts_on_role
from xlrisk_workbooks.studies.default import levels, roles

FEWEST_QUARTERS = 20
LOWEST_PEAK_RATE = 0.25
"""Rates in percent that never reach this are far more likely to be decimals."""

_DAYS_OF_HOLIDAY = 7
_BY_QUARTER = {
    "price": tr("{what}: the last figure of each quarter is used."),
    "mean": tr("{what}: the mean figure of each quarter is used."),
}

# Here the role on Inputs says whether a series is still a bank.
_TAKEN_FOR_A_BANK = declare_caution("has-role-of-bank", TAKEN_FOR_A_BANK.wording, found_anew)
_SPLIT = declare_caution("split-in-days", tr("Check {subject}. {verdict}."), while_present)
_COVERED = warning(
    "quarters-covered",
    tr(
        "Only {first} to {last} is covered by the market and the economy alike, which leaves out "
        "{count} of the quarters of prices."
    ),
)


def prepare(data: StudyData) -> StudyData:
    roster = roles.roster_for(data.tables[PRICES].columns, data.roster)
    banks = roster.index[roster[roles.ROLE].eq(roles.BANK)]
    require_firms(len(banks))
    notes: list[Note] = [
        _TAKEN_FOR_A_BANK.about(name) for name in banks if roles.suggested_role(name) != roles.BANK
    ]
    given = without_frozen(data.tables[PRICES][roster.index], notes)
    for name, series in given.items():
        if series_frequency(series) == "yearly":
            raise InputError(f"The prices of {name} are yearly. Give one a quarter, or more.")
    quotes = align_prices(given)
    # The market may stop in the middle of a quarter that the banks complete.
    quotes = quotes.loc[: quotes.iloc[:, -1].last_valid_index()]
    prices = _quarterly(quotes, "price", notes, tr("Prices"))
    economy = _quarterly_economy(data, prices.index[-1], notes)

    needed = pd.concat([prices.iloc[:, -1], economy], axis=1, sort=True)
    complete = needed.dropna().index
    if len(complete) <= FEWEST_QUARTERS:
        counts = needed.count()
        raise MismatchError(
            f"{len(complete)} quarters have the market, GDP, consumer prices and the Treasury "
            f"rate, and the model needs more than {FEWEST_QUARTERS}. {counts.idxmin()} has fewest: "
            f"{counts.min()}. Give a longer period, and figures for every quarter."
        )
    quarters = pd.date_range(complete[0], complete[-1], freq="QE", unit=complete.unit, name="Date")
    for name, series in needed.reindex(quarters).items():
        if series.isna().any():
            raise InputError(
                f"{name} has no figure for the quarter to {series.isna().idxmax():%Y-%m-%d}. "
                "Every quarter is needed: fill the gap, or start after it."
            )
    if dropped := len(prices) - len(quarters):
        notes.append(_COVERED.about(first=quarters[0], last=quarters[-1], count=dropped))
    tables = {PRICES: prices.reindex(quarters), "economy": economy.reindex(quarters)}
    if absent := [*tables[PRICES].columns[tables[PRICES].count() < 2]]:
        raise MismatchError(f"{absent[0]} has no returns in the quarters covered. Leave it out.")
    as_of, quotes = quarters[-1], quotes.loc[: quarters[-1]]
    if len(quotes) > len(prices.loc[:as_of]):
        # A two-for-one split stands out in a day, but may pass for a bad quarter.
        split = data_check(quotes).query("`Suspected splits` > 0")["Verdict"]
        notes += [_SPLIT.about(name, verdict=verdict) for name, verdict in split.items()]
    beside = dict(quotes[banks].items())
    for name, role in roster[roles.ROLE].drop(banks).items():
        notes += doubts_on_role(data, roles.DECLARED[role].role, quotes[name], beside)
    notes += doubts_on_role(data, roles.DECLARED[roles.RATE].role, economy[roles.RATE])
    noted = replace(data, tables={PRICES: data.tables[PRICES][banks]}).noting(notes)
    # A bank has not stopped trading on days when the market itself stands still.
    market = quotes.iloc[:, -1].dropna()
    noted = noting_exits(noted, market.index[market.diff().ne(0)][-1])
    order = [*trading_first(tables[PRICES][banks], noted), *roster.index.drop(banks)]
    return replace(
        data,
        tables=tables | {PRICES: tables[PRICES][order]},
        roster=roster.loc[order],
        notes=tuple(note for note in noted.notes if not _is_later(note, as_of)),
    )


def volatilities(data: StudyData) -> list[str]:
    """The ways of following volatility that there are enough quarters for."""
    residuals = len(data.tables[PRICES]) - 1 - DEFAULT_LAGS
    return [one for one in get_args(Volatility) if one != "garch" or residuals >= garch.MIN_ROWS]


def _is_later(note: Note, as_of: pd.Timestamp) -> bool:
    """Whether it tells of a series after the last whole quarter, which the report must not."""
    days = [str(note.values[key]) for key in ("day", "on") if key in note.values]
    return bool(note.subject) and any(day > f"{as_of:%Y-%m-%d}" for day in days)


def _quarterly_economy(data: StudyData, last: pd.Timestamp, notes: list[Note]) -> pd.DataFrame:
    if (table := data.tables.get("economy")) is None:
        raise InputError(
            "The table on Economy is empty or deleted. Paste it in, or use Import data."
        )
    # With no quarter in common, `prepare` says so.
    if len(known := table[table.index <= last]):
        table = known
    columns = {}
    for role in roles.ECONOMY:
        figures = table[roles.require(role, table.columns)].dropna()
        if figures.empty:
            raise InputError(f"{role} has no figures. Give it some.")
        if role in levels.OPTIONS:
            answer = data.origin.settings.get(levels.OPTIONS[role].name)
            # What was read from a file has been asked about already.
            found = levels.notes_on_levels(figures, role, answer)
            notes += [] if data.origin.receipts else found
        elif _is_list_of_changes(figures.index):
            figures = _day_by_day(figures, table.index.max(), notes)
        columns[role] = _quarterly(figures.to_frame(), "mean", notes, role).iloc[:, 0]
    return pd.concat(columns, axis=1, sort=True)


def _is_list_of_changes(dates: pd.DatetimeIndex) -> bool:
    """Central banks list their rate on the days when it changed."""
    is_quarterly = dates.is_quarter_start.all() or dates.is_quarter_end.all()
    is_sparse = len(dates) == 1 or is_slower_than_daily(dates)
    return is_sparse and not is_quarterly and frequency_of(dates) is None


def _day_by_day(rate: pd.Series, end: pd.Timestamp, notes: list[Note]) -> pd.Series:
    wording = tr(
        "The rate is listed on {count} irregular days, so each figure holds until the next, and "
        "that of {last} to the end."
    )
    notes.append(info("rate-changes", wording, count=len(rate), last=rate.index[-1]))
    # In whole quarters, whose means are those of all their days.
    start = pd.offsets.QuarterBegin(startingMonth=1).rollforward(rate.index[0])
    days = pd.date_range(start, max(start, end) + pd.offsets.QuarterEnd(0), unit=rate.index.unit)
    return rate.reindex(days, method="ffill")


def _quarterly(table: pd.DataFrame, how: Summary, notes: list[Note], what: str) -> pd.DataFrame:
    """One row a quarter, without a last quarter that is not over."""
    quarters = to_period(table, "quarter", how)
    if len(table) > len(quarters):
        notes.append(info("by-quarter", _BY_QUARTER[how], what=what))
        # A month dated by its first day reaches to its end.
        reach = pd.Timedelta(days=max(typical_step(table.index), _DAYS_OF_HOLIDAY))
        if table.index[-1] + reach < quarters.index[-1]:
            wording = tr("{what}: the unfinished quarter to {end} is left out.")
            notes.append(warning("unfinished-quarter", wording, what=what, end=quarters.index[-1]))
            return quarters.iloc[:-1]
    return quarters
