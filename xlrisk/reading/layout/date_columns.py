"""Reads a table's columns of dates. A refusal names the cell and the option."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache

import numpy as np
import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.date_order import ORDER_NAMES
from xlrisk.notation.dates import DateColumn, DateOrder, read_dates
from xlrisk.notation.errors import AmbiguousCell, UnreadableCell
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info, phrase, warning
from xlrisk.reading.formats.cells import Cell, kind_of, label_of
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import ReadOptions
from xlrisk.reading.questions import Question
from xlrisk.reading.values.mixed_periods import summary_rows
from xlrisk.reading.values.time_zones import on_trading_days
from xlrisk.reading.vocabulary.price_fields import is_summary

_BROKEN_DATE = re.compile(r"[\d\W]*\d[\d\W]*|\d+\W+\w+\W+\d+|\w{3,9}\W+\d\d?\W+\d+|#+")
_LONGER_PERIODS = warning(
    "longer-periods", tr("left out the longer periods that it also holds: {periods:3}.")
)


def read_date_columns(
    table: Table, values: dict[int, list[int]], options: ReadOptions, notes: list[Note]
) -> dict[int, pd.DatetimeIndex]:
    """The dates of each date column, given the columns that it dates; NaT where no data stand."""
    # Pairs repeat the same dates hundreds of times: one object for each keeps look-ups quick.
    shared: dict[Cell, Cell] = {}
    read_once, summaries_once = cache(read_dates), cache(summary_rows)
    cells: dict[int, tuple[Cell, ...]] = {}
    read: dict[int, DateColumn] = {}
    for column, dated in values.items():
        body = table.body(column)
        cells[column] = _date_cells(table, column, list(map(shared.setdefault, body, body)), dated)
        cells[column] = _without_summaries(
            table, cells[column], summaries_once(cells[column]), notes
        )
        with suppress(UnreadableCell):
            read[column] = read_once(cells[column], options.date_order)
    # A short history among Bloomberg's pairs takes the order of the longer ones.
    orders = {dates.order for dates in read.values() if dates.order}
    order = options.date_order or (orders.pop() if len(orders) == 1 else None)
    for column in cells:
        if column not in read:
            read[column] = _dates(table, column, cells[column], order)

    notes += _notes_on_dates(table, read)
    return {
        column: on_trading_days(dates.index, cells[column], options.times, table.grid.source, notes)
        for column, dates in read.items()
    }


def _notes_on_dates(table: Table, read: dict[int, DateColumn]) -> Iterator[Note]:
    way = tr("across {line}") if table.grid.is_turned else tr("down {line}")
    line = phrase(way, line=table.grid.column_in_words(min(read)))
    orders = sorted({ORDER_NAMES[dates.order] for dates in read.values() if dates.order})
    where = line if len(read) == 1 else tr("beside each series")
    yield info("dates", tr("dates {how:, }"), how=[where, *orders])
    if swapped := sum(dates.swapped for dates in read.values()):
        wording = tr(
            "a spreadsheet had exchanged day and month in {count:date}; they were put right."
        )
        yield warning("dates-exchanged", wording, count=swapped)


def _without_summaries(
    table: Table, cells: tuple[Cell, ...], rows: list[int], notes: list[Note]
) -> tuple[Cell, ...]:
    if not rows:
        return cells
    labels, left_out = [label_of(cells[row]) for row in rows], set(rows)
    notes.append(_LONGER_PERIODS.about(periods=labels, rows=np.add(table.start, rows)))
    return tuple("" if row in left_out else cell for row, cell in enumerate(cells))


def _dates(table: Table, column: int, cells: Sequence[Cell], order: DateOrder | None) -> DateColumn:
    try:
        return read_dates(cells, order)
    except UnreadableCell as refusal:
        place = table.grid.place(table.start + refusal.position, column)
        raise date_question(place, refusal, also=["date_column"]) from None


def date_question(place: str, refusal: UnreadableCell, also: Sequence[str] = ()) -> Question:
    """`also` names other options that may answer a cell that is no date at all."""
    ask = "the day (dmy), the month (mdy) or the year (ymd)"
    if isinstance(refusal, AmbiguousCell):
        return Question(f"{place}: {refusal} Which comes first: {ask}?", "date_order")
    remedy = f"Correct that cell, or say which comes first: {ask}."
    return Question(f"{place}: {refusal} {remedy}", "date_order", also=also)


def _date_cells(table: Table, column: int, cells: list[Cell], dated: list[int]) -> tuple[Cell, ...]:
    """The column, blank where its row is a remark, a repeated header, a total or a footer."""
    distinct = set(cells)
    kinds = dict(zip(distinct, map(kind_of, distinct), strict=True))
    tally = Counter(kinds.values())
    usual = "number" if tally["number"] > tally["date"] else "date"
    odd = {cell for cell, kind in kinds.items() if kind not in (usual, "date", "missing")}
    _refuse_headed_by_a_blank(table, column, cells, dated)
    if not odd:
        return tuple(cells)
    last = max(row for row, cell in enumerate(cells) if kinds[cell] in (usual, "date"))
    for row, cell in enumerate(cells):
        if cell not in odd:
            continue
        label = label_of(cell)
        beside = [table.grid.columns[other][table.start + row] for other in dated]
        is_footer = row > last and not _BROKEN_DATE.fullmatch(label)
        is_header = label == table.header(column)
        if is_header and list(map(label_of, beside)) != list(map(table.header, dated)):
            raise _second_table(table, row)
        if is_footer or is_header or is_summary(label) or "number" not in map(kind_of, beside):
            cells[row] = ""
    return tuple(cells)


def _refuse_headed_by_a_blank(
    table: Table, column: int, cells: list[Cell], dated: list[int]
) -> None:
    """Where no header stands over the dates, a second table has none there either."""
    if table.header(column) or table.is_paired or "" not in cells or len(dated) < 2:
        return
    headers = list(map(table.header, dated))
    for row in (row for row, cell in enumerate(cells[:-1]) if cell == "" != cells[row + 1]):
        beside = [table.text(table.start + row, other) for other in dated]
        is_names = len(set(beside)) == len(beside) and set(map(kind_of, beside)) == {"text"}
        if is_names and beside != headers:
            raise _second_table(table, row)


def _second_table(table: Table, row: int) -> InputError:
    return InputError(
        f"{table.grid.source}, {table.grid.row_name(table.start + row)} starts a second "
        "table with other headers. Give each table a sheet or a file of its own."
    )


def note_undated_rows(table: Table, undated: dict[int, np.ndarray], notes: list[Note]) -> None:
    """Tells which rows held a number and no date, given each column's rows without a date."""
    rows = {
        table.start + row
        for column, positions in undated.items()
        for row in positions.tolist()
        if kind_of(table.grid.columns[column][table.start + row]) == "number"
    }
    told = {row for one in notes if one.code == _LONGER_PERIODS.code for row in one.values["rows"]}
    if named := [*map(table.grid.row_in_words, sorted(rows - told))]:
        wording = tr("left out numbers that have no date: {rows}.")
        notes.append(warning("undated-numbers", wording, rows=named))
