"""Finds the dated table in a file's grid, whether its dates run down or across."""

import re
from dataclasses import replace

from xlrisk.notation.dates import is_date_header
from xlrisk.reading.formats.cells import Cell, kind_of, label_of
from xlrisk.reading.formats.file_grids import FileGrid
from xlrisk.reading.formats.size_limits import MOST_COLUMNS
from xlrisk.reading.layout.cross_tables import refuse_cross_table
from xlrisk.reading.layout.date_search import ROWS_SEARCHED, date_columns, first_dated_row
from xlrisk.reading.layout.header_search import find_header
from xlrisk.reading.layout.split_dates import with_dates_joined
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import DELIMITER_NAMES, ReadOptions
from xlrisk.reading.questions import Question

_SPLIT_THOUSANDS = re.compile(r"(?:^|,)\d{1,3},\d{3}(?:[.,]|$)")


def find_table(grid: FileGrid, options: ReadOptions) -> Table | None:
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


def _find_downward(grid: FileGrid, options: ReadOptions) -> Table | None:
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
    found = find_header(grid, starts, header_row=options.header_row)
    return _aligned(Table(grid, found.start, found.date_columns, found.header_rows, found.main_row))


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
