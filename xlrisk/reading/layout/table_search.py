"""Finds the dated table in a file's grid, whether its dates run down or across."""

import re
from dataclasses import replace

from xlrisk.notation.dates import is_date_header
from xlrisk.reading.formats.cells import Cell, kind_of, label_of
from xlrisk.reading.formats.delimited import DELIMITER_NAMES
from xlrisk.reading.formats.file_grids import Grid
from xlrisk.reading.formats.size_limits import MOST_COLUMNS
from xlrisk.reading.layout.cross_tables import refuse_cross_table
from xlrisk.reading.layout.date_search import (
    ROWS_SEARCHED,
    date_columns,
    date_header_rows,
    first_dated_row,
)
from xlrisk.reading.layout.split_dates import with_dates_joined
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import ReadOptions
from xlrisk.reading.questions import Question

_MOST_HEADER_ROWS = 8
_SPLIT_THOUSANDS = re.compile(r"(?:^|,)\d{1,3},\d{3}(?:[.,]|$)")


def find_table(grid: Grid, options: ReadOptions) -> Table | None:
    """The table whose dates run down the grid, or else across it."""
    if options.header_row is not None and options.header_row < 0:
        raise Question(
            "Rows count from 1. Give the row of the headers, or 0 for none.", "header_row"
        )
    if options.date_column or options.header_row is not None:
        return _find_downward(grid, options)
    joined = with_dates_joined(grid)
    if not options.layout:
        refuse_cross_table(joined)
    table = _find_downward(joined, options)
    if len(grid.rows) <= MOST_COLUMNS and (table is None or has_one_date(table)):
        across = _find_downward(grid.turned(), options)
        if across and (table is None or not has_one_date(across)):
            return across
    return table


def has_one_date(table: Table) -> bool:
    cells = table.body(table.date_columns[0])[1:]
    return not any(kind_of(cell) in ("date", "number") for cell in cells)


def _find_downward(grid: Grid, options: ReadOptions) -> Table | None:
    top = options.header_row or 0
    if options.date_column:
        rows = [top - 1] if top else range(ROWS_SEARCHED)
        column = grid.column_called(options.date_column, "date_column", rows)
        start = first_dated_row(grid, column, top, numbers=True)
        starts = {} if start is None else {column: start}
    else:
        starts = date_columns(grid, top)
    if not starts:
        return None
    start = _with_leading_rows(grid, starts, top)
    if options.header_row is not None:
        given = [top - 1] if top else []
        return _aligned(Table(grid, start, sorted(starts), given, top - 1 if top else None))
    filled = [row for row in range(start - 1, -1, -1) if any(map(label_of, grid.rows[row]))]
    table = Table(grid, start, sorted(starts), filled[:_MOST_HEADER_ROWS])
    return _aligned(replace(table, main_row=_main_row(table)))


def _with_leading_rows(grid: Grid, starts: dict[int, int], top: int) -> int:
    """Takes in the rows above the first good one that are data too, with no value or a bad date."""
    column = min(starts, key=starts.__getitem__)
    start = starts[column]
    headers = date_header_rows(grid.columns[column])
    for row in range(start - 1, top - 1, -1):
        cell = grid.columns[column][row]
        beside = {kind_of(other) for c, other in enumerate(grid.rows[row]) if c not in starts}
        is_under_header = any(header < row for header in headers)
        if kind_of(cell) == "date":
            is_data = is_under_header or "text" not in beside
        else:
            is_date_like = cell == "" or any(map(str.isdigit, label_of(cell)))
            is_data = is_date_like and "number" in beside and (is_under_header or cell != "")
        if is_data and row not in headers:
            start = row
        elif any(map(label_of, grid.rows[row])):
            break
    return start


def _main_row(table: Table) -> int | None:
    """The row with the date header, or else the adjoining one that tells most columns apart."""
    columns = [
        column
        for column in range(len(table.grid.columns))
        if column not in table.date_columns and any(cell != "" for cell in table.body(column))
    ]

    def variety(row: int) -> int:
        texts = {table.text(row, column) for column in columns}
        return sum(text != "" and kind_of(text) != "date" for text in texts)

    rows = [row for row in table.header_rows if variety(row)]
    for row in rows:
        # Further up, "Period" beside a single value is a detail of the export.
        heads_columns = row == rows[0] or variety(row) >= min(2, len(columns))
        if heads_columns and is_date_header(table.text(row, table.date_columns[0])):
            return row
    # The ONS heads a series with its "Title", then its code, unit and dates of release.
    is_titled = len(rows) > 2 and table.text(rows[-1], table.date_columns[0]) == "Title"
    if is_titled and variety(rows[-1]) == len(columns):
        return rows[-1]
    adjoining = [row for step, row in enumerate(rows) if row == rows[0] - step]
    return max(reversed(adjoining), key=variety, default=None)


def _aligned(table: Table) -> Table:
    """Checks that no row of a text file has more numbers than its header has cells."""
    grid = table.grid
    if table.main_row is None or grid.delimiter is None or grid.is_turned:
        return table
    header = grid.rows[table.main_row]
    # Pairs may have a name over the dates and nothing over the last prices.
    width = max(len(header), table.date_columns[-1] + 2 if table.is_paired else 0)
    dates = grid.columns[table.date_columns[0]]
    lengths = {len(row) for row in grid.rows[table.start :]}
    is_even = grid.delimiter != "," or width not in lengths
    for number, row in enumerate(grid.rows[table.start :], table.start):
        if len(row) <= width or kind_of(dates[number]) not in ("date", "number"):
            continue
        # A split number pushes only blanks past the header when the row ends in gaps.
        may_be_split = not is_even and _SPLIT_THOUSANDS.search(",".join(row))
        if "number" not in map(kind_of, row[width:]) and not may_be_split:
            continue
        if number == table.start and table.date_columns == [0] and _lacks_date_header(header, row):
            rows = [["Date", *cells] if cells is header else cells for cells in grid.rows]
            return _aligned(replace(table, grid=replace(grid, rows=rows)))
        raise Question(
            f"{grid.source}, row {number + 1} has {len(row)} cells, and the header has "
            f"{len(header)}. A number may be split at its comma: save the file with quotes around "
            "its numbers or with semicolons, or name the separator.",
            "delimiter",
            DELIMITER_NAMES.values(),
        )
    return table


def _lacks_date_header(header: list[Cell], row: list[Cell]) -> bool:
    """R writes no header over the dates. Decimal points show that no number was split."""
    corner = label_of(header[0]) if header else ""
    is_named = corner != "" and not is_date_header(corner)
    return is_named and len(row) == len(header) + 1 and any("." in cell for cell in row[1:])
