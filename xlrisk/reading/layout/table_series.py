"""Reads the series of a table, whether it is one firm's, wide, long or in pairs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.dates import is_date_header
from xlrisk.notation.phrases import listed
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, in_quotes, info, warning
from xlrisk.reading.formats.cells import Cell, code_of, kind_of, label_of, sample_of
from xlrisk.reading.layout.date_columns import note_undated_rows, read_date_columns
from xlrisk.reading.layout.field_choice import choose_columns
from xlrisk.reading.layout.headings import Heading, with_indicators
from xlrisk.reading.layout.long_keys import Keys, dates_repeat, find_keys, is_one_code
from xlrisk.reading.layout.long_tables import (
    best_rows,
    dates_filled_down,
    is_row_label,
    split_by_name,
)
from xlrisk.reading.layout.price_adjustment import adjusted, with_midpoints
from xlrisk.reading.layout.scope import Scope
from xlrisk.reading.layout.table import Table
from xlrisk.reading.layout.traits import told_apart
from xlrisk.reading.options import Holds, ReadOptions
from xlrisk.reading.questions import Question
from xlrisk.reading.values.missing_codes import without_codes
from xlrisk.reading.values.quotes import Quotes
from xlrisk.reading.vocabulary.countries import announces_countries
from xlrisk.reading.vocabulary.label_headers import (
    announces_codes,
    is_attribute,
    is_observation,
    name_rank,
)
from xlrisk.reading.vocabulary.price_fields import Field, field_of, is_counter_header, is_price
from xlrisk.safeguards.limits import MAX_SERIES


def read_series(
    table: Table, options: ReadOptions, notes: list[Note], holds: Holds, most: int = MAX_SERIES
) -> list[Quotes]:
    """The table's series of the chosen country and names, up to `most` of them.

    One that the table does not name has the empty name, and one that cannot be read has a `fault`.
    """
    numeric, worded = _sort_columns(table)
    keys = find_keys(table, numeric, worded, options)
    is_coded = keys is not None and is_one_code(table, keys.names, numeric)
    values = _value_columns(table, numeric, keys, bool(worded), options)
    in_rows = is_row_label(table, keys, options.price_column)
    of_columns = replace(options, price_column=None) if in_rows else options
    headings, among = choose_columns(table, values, of_columns, notes, holds, is_long=bool(keys))
    described = sorted({*numeric, *worded} - {*values})
    scope = Scope(table, described, options, holds, most)

    is_surely_long = options.layout == "long" or options.name_column or dates_repeat(table)
    # Beside one firm's code, several columns are its fields.
    if keys and (len(headings) == 1 or is_surely_long or (is_coded and holds == "prices")):
        series = _read_long(scope, headings, keys, notes)
        if in_rows or field_of(headings[0].field) in (None, Field.VALUE):
            series = best_rows(series, options.price_column if in_rows else None, holds, notes)
    else:
        series = _read_wide(scope, headings, worded, notes)
    series = scope.described_series(series, headings)
    series = [without_codes(replace(q, options=options, holds=holds), notes) for q in series]
    if holds != "prices":
        return series
    series = [with_midpoints(quotes, notes) for quotes in series]
    return adjusted(table, series, among, options, notes)


def _value_columns(
    table: Table, numeric: list[int], keys: Keys | None, has_text: bool, options: ReadOptions
) -> list[int]:
    numeric = [column for column in numeric if not keys or column not in keys.columns]
    if not numeric:
        raise InputError(f"{table.grid.source} has dates but no numbers beside them. Check it.")
    is_chosen = options.layout == "wide" or options.price_column
    return _without_attributes(table, numeric) if (keys or has_text) and not is_chosen else numeric


def _read_long(
    scope: Scope, headings: list[Heading], keys: Keys, notes: list[Note]
) -> list[Quotes]:
    table, holds = scope.table, scope.holds
    if len(headings) > 1 and holds != "figures":
        raise Question(
            f"{table.grid.source} lists its firms in {table.describe(keys.names)}, and has several "
            f"columns of numbers: {listed([table.describe(h.column) for h in headings])}. "
            f"Which holds the {holds}?",
            "price_column",
            table.references(heading.column for heading in headings),
        )
    code = "" if keys.identity is None else table.in_words(keys.identity)
    if code:
        wording = tr("long table, names from {names: and }, one series a {code}")
    else:
        wording = tr("long table, names from {names: and }")
    names = map(table.in_words, (keys.names, *keys.others))
    notes.append(_with_fields(info("long-table", wording, names=names, code=code), headings))
    series = _read_columns(scope, headings, notes, fill_dates=True)
    return split_by_name(table, series, keys, notes, scope.require_few_before_names)


def _read_wide(
    scope: Scope, headings: list[Heading], worded: list[int], notes: list[Note]
) -> list[Quotes]:
    table, holds = scope.table, scope.holds
    if not any(heading.field for heading in headings):
        headings = _without_unnamed(table, headings, notes)
        if holds in ("prices", "figures"):
            headings = with_indicators(table, headings, name_by_them=holds == "figures")
        if worded:
            described = map(table.in_words, worded)
            notes.append(
                warning("text-columns", tr("left out text: {columns}."), columns=described)
            )
    headings = scope.chosen_columns(told_apart(table, headings) if holds == "figures" else headings)
    layout = (
        tr("pairs of dates and values, {count} series")
        if table.is_paired
        else tr("wide table, {count} series")
    )
    at = len(notes)
    series = _read_columns(scope, headings, notes, fill_dates=False) if headings else []
    series = [quotes for quotes in series if not _repeats_dates(quotes)] or series
    wording = tr("one series") if len(series) == 1 else layout
    notes.insert(at, _with_fields(info("wide-table", wording, count=len(series)), headings))
    return series


def _repeats_dates(quotes: Quotes) -> bool:
    """Whether a column only gives each row's year, month or day again, under any header."""
    if len(quotes.values) < 3 or not (quotes.values[0] >= 1900 and quotes.values[0].is_integer()):
        return False
    days = pd.DatetimeIndex(quotes.dates)
    month = days.year * 100 + days.month
    spellings = days.year, days.year * 10 + days.quarter, month, month * 100 + days.day
    return any(np.array_equal(quotes.values, one) for one in spellings)


def _without_attributes(table: Table, columns: list[int]) -> list[int]:
    """Drops the codes, multipliers and decimals that a database sets beside its figures."""
    observed = [c for c in columns if is_observation(table.header(c)) and table.has_number(c)]

    def describes(column: int) -> bool:
        header, cells = table.header(column), table.data(column)
        is_whole = all(code_of(cell).isdecimal() for cell in sample_of(cells))
        return is_attribute(header) or (announces_codes(header) and is_whole)

    return observed[:1] or [column for column in columns if not describes(column)] or columns


def _sort_columns(table: Table) -> tuple[list[int], list[int]]:
    """The columns of numbers (or empty under a header), and those of text."""
    numeric, worded = [], []
    for column in range(len(table.grid.columns)):
        if column in table.date_columns:
            continue
        header, cells = table.header(column), table.data(column)
        kinds = [kind_of(cell) for cell in sample_of(cells) if label_of(cell) != header]
        if not kinds:
            is_footer = table.grid.is_turned and ": " in header
            if header and not (is_date_header(header) or is_footer) and name_rank(header) is None:
                numeric.append(column)
        elif announces_countries(header) and dates_repeat(table):
            worded.append(column)
        elif 10 * kinds.count("number") > len(kinds) or is_price(header):
            if not _is_bookkeeping(header, cells):
                numeric.append(column)
        elif "text" in kinds:
            worded.append(column)
    return numeric, worded


def _is_bookkeeping(header: str, cells: Sequence[Cell]) -> bool:
    """Row numbers, and the year or the week written beside a date."""
    labels = [label for label in map(label_of, cells[:60]) if kind_of(label) == "number"]
    if not labels or not all(label.isdecimal() and len(label) < 15 for label in labels):
        return False
    counts = list(map(int, labels))
    steps = set(np.diff(counts).tolist())
    is_count = steps == {-1} or (steps == {1} and counts[0] <= 1)
    return (is_date_header(header) and " " not in header) or (
        is_counter_header(header) and is_count
    )


def _without_unnamed(table: Table, headings: list[Heading], notes: list[Note]) -> list[Heading]:
    """Drops numbers that stand under no header beside named series: they are side workings."""
    named = [heading for heading in headings if heading.name]
    if named and len(named) < len(headings):
        unnamed = [table.in_words(heading.column) for heading in headings if not heading.name]
        wording = tr("left out numbers that have no header: {columns}.")
        notes.append(warning("unnamed-columns", wording, columns=unnamed))
    return named or headings


def _with_fields(layout: Note, headings: list[Heading]) -> Note:
    fields = [in_quotes(field) for field in dict.fromkeys(h.field for h in headings) if field]
    wording = tr("{layout}, values from {fields}")
    return info(layout.code, wording, layout=layout, fields=fields) if fields else layout


def _read_columns(
    scope: Scope, headings: list[Heading], notes: list[Note], *, fill_dates: bool
) -> list[Quotes]:
    table, options = scope.table, scope.options
    dated_by: dict[int, list[int]] = defaultdict(list)
    for heading in headings:
        dated_by[table.dates_of(heading.column)].append(heading.column)
    dates = read_date_columns(table, dated_by, options, notes)
    if fill_dates:
        dates = {column: dates_filled_down(table, column, days) for column, days in dates.items()}
    numbers = scope.numbers
    series, undated = [], {}
    for column, name, field, subject, indicator in headings:
        days = dates[table.dates_of(column)].to_numpy()
        rows, undated[column] = np.flatnonzero(~np.isnat(days)), np.flatnonzero(np.isnat(days))
        rows = scope.chosen_rows(rows)
        values = numbers.read_leniently(column, rows)
        quotes = Quotes(name, days[rows], values, table.grid, table.start + rows, column)
        series.append(replace(quotes, field=field, subject=subject, indicator=indicator))
    numbers.report(notes)
    note_undated_rows(table, undated, notes)
    _note_cut_ending(table, notes)
    return series


def _note_cut_ending(table: Table, notes: list[Note]) -> None:
    """A download that broke off may have lost the last digits of its last number."""
    grid = table.grid
    *whole, last = grid.rows[table.start :]
    if grid.delimiter is None or grid.is_turned or table.is_paired or not whole:
        return
    if len(last) < min(map(len, whole)) and "date" in map(kind_of, last):
        wording = tr("{row} is shorter than the others. Check that it is complete.")
        notes.append(warning("cut-ending", wording, row=grid.row_in_words(len(grid.rows) - 1)))
