"""Reads files of prices, or other dated figures, into one table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.phrases import listed
from xlrisk.prices.calendar import MOST_DAYS_A_RETURN, Calendar, align_prices, day_limits
from xlrisk.prices.returns import live_prices
from xlrisk.reading.combine.joining import join_series
from xlrisk.reading.combine.price_checks import (
    refuse_what_is_no_price,
    remarks_on_life,
    remarks_on_prices,
)
from xlrisk.reading.combine.series_facts import SeriesFacts, facts_of
from xlrisk.reading.combine.shared_periods import on_shared_periods
from xlrisk.reading.combine.unique_names import named_together
from xlrisk.reading.files import FileReading, read_files
from xlrisk.reading.formats.file_grids import FilePath
from xlrisk.reading.options import AUTOMATIC, ReadOptions
from xlrisk.reading.values.notes import Notes
from xlrisk.reading.values.quotes import Quotes
from xlrisk.series.frequency import DAYS_APART, frequency_of


@dataclass(frozen=True)
class Reading:
    """A table by date, oldest first, with an account of how it was read."""

    table: pd.DataFrame
    choices: tuple[str, ...]
    """What the reader decided, a line for each file."""
    warnings: tuple[str, ...]
    """What it left out, joined or mended."""
    files: tuple[FileReading, ...] = field(default=(), repr=False)
    quotes: tuple[Quotes, ...] = field(default=(), repr=False)
    cuts: tuple[str, ...] = ()
    """Those of the warnings that tell of a history cut short, or thinned, within these dates."""

    @cached_property
    def series(self) -> tuple[SeriesFacts, ...]:
        """An entry for each series of each file, under the name by which it was joined."""
        return tuple(map(facts_of, self.quotes))

    @property
    def notes(self) -> tuple[str, ...]:
        return self.choices + self.warnings


def read_prices(
    paths: FilePath | Iterable[FilePath],
    *,
    first: date | str | None = None,
    last: date | str | None = None,
    calendar: Calendar = "union",
    carry: bool = True,
    options: ReadOptions = AUTOMATIC,
) -> Reading:
    """Every firm's adjusted close (else its close) on one calendar, as `align_prices` sets it.

    Without `carry`, a day on which a firm has no quote stays a gap.
    """
    first, last = day_limits(first, last)
    files = read_files(paths, options=options)
    return join_prices(files, first=first, last=last, calendar=calendar, carry=carry)


def join_prices(
    files: Sequence[FileReading],
    *,
    first: date | str | None = None,
    last: date | str | None = None,
    calendar: Calendar = "union",
    carry: bool = True,
) -> Reading:
    """As `read_prices`, for files that were read each under its own options."""
    series, notes = _gathered(files)
    refuse_what_is_no_price(series)
    quotes = _without_empty(join_series(series, notes), notes)
    live = live_prices(quotes)
    for name in quotes.columns:
        notes.warnings += [
            f"{name} {told}." for told in remarks_on_prices(quotes[name], live[name])
        ]
    slower = _slower_series(live, notes)
    table = align_prices(live, calendar, first, last)
    if not carry:
        table = live.loc[table.index]
    if slower:
        table = table.copy()
        table[slower] = live.loc[table.index, slower]
    if table.index[-1] > pd.Timestamp.today() + pd.offsets.QuarterEnd(1):
        notes.warnings.append(f"The last date, {table.index[-1]:%Y-%m-%d}, is in the future.")
    carried = (table.count() - live.reindex(table.index).count()).sort_values(ascending=False)
    if carried.any():
        counts = [f"{name} {count:,}" for name, count in carried.items() if count]
        notes.choices.append(f"Days on which the last price was carried: {listed(counts)}.")
    if absent := [str(name) for name in table.columns[table.count() == 0]]:
        notes.warnings.append(f"No price within these dates: {listed(absent)}.")
    cuts = tuple(
        f"{name} {told}."
        for name in quotes.columns
        for day, told in remarks_on_life(quotes[name], live[name])
        if table.index[0] < day < table.index[-1]
    )
    thinning = _remarks_on_thinning(live.loc[table.index[0] : table.index[-1]], len(table))
    notes.warnings += thinning
    return replace(_reading(table, series, files, notes), cuts=(*cuts, *thinning))


def _remarks_on_thinning(quotes: pd.DataFrame, rows_kept: int) -> list[str]:
    counts = quotes.count()
    if (span := counts.max() / rows_kept) <= MOST_DAYS_A_RETURN:
        return []
    return [
        f"The firms seldom all trade, so a return spans {span:.1f} trading days on average, and "
        f'no risk is a one-day figure. Use the "union" calendar, or leave out {counts.idxmin()}.'
    ]


def read_table(
    paths: FilePath | Iterable[FilePath], *, options: ReadOptions = AUTOMATIC
) -> Reading:
    """Every column of numbers by date. Zeros and negatives are kept, and nothing is carried."""
    return join_table(read_files(paths, options=options, holds="figures"))


def join_table(files: Sequence[FileReading]) -> Reading:
    """As `read_table`, for files that were read each under its own options."""
    series, notes = _gathered(files)
    table = _without_empty(join_series(series, notes), notes)
    table = table.loc[table.first_valid_index() : table.last_valid_index()]
    return _reading(table, series, files, notes)


def _gathered(files: Sequence[FileReading]) -> tuple[list[Quotes], Notes]:
    series = [quotes for file in files for quotes in file.quotes]
    if not series:
        raise InputError("Every series is left out. Keep at least one.")
    choices = [choice for file in files for choice in file.choices]
    notes = Notes(choices, [warning for file in files for warning in file.warnings])
    return on_shared_periods(named_together(series, notes), notes), notes


def _reading(
    table: pd.DataFrame, series: list[Quotes], files: Sequence[FileReading], notes: Notes
) -> Reading:
    return Reading(table, tuple(notes.choices), tuple(notes.warnings), tuple(files), tuple(series))


def _without_empty(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    empty = [str(name) for name in table.columns[table.count() == 0]]
    if len(empty) == table.shape[1]:
        raise InputError(
            f"There are dates but no values for {listed(empty)}. Export the data again; if the "
            "cells hold formulas, open the workbook and save it so that their values are stored."
        )
    if empty:
        notes.warnings.append(f"Left out, having no values: {listed(empty)}.")
    return table.drop(columns=empty)


def _slower_series(live: pd.DataFrame, notes: Notes) -> list[str]:
    """The weekly or monthly series among more frequent ones: carried, they would pass for those."""
    own = {str(name): frequency_of(live.index[prices.notna()]) for name, prices in live.items()}
    ranks = list(DAYS_APART)
    fastest = min(filter(None, own.values()), key=ranks.index, default=None)
    slower = {
        name: frequency for name, frequency in own.items() if frequency not in (None, fastest)
    }
    if slower:
        named = listed([f"{name} is {frequency}" for name, frequency in slower.items()])
        notes.warnings.append(f"Beside {fastest} prices, {named}. Those prices are not carried.")
    return list(slower)
