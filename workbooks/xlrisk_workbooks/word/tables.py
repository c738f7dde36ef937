"""Builds Word tables whose header repeats on each page and whose rows stay whole."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from xlrisk_workbooks.word import styles
from xlrisk_workbooks.word.blocks import Cell, Table
from xlrisk_workbooks.word.columns import fit_columns
from xlrisk_workbooks.word.markup import Element, element, on_one_line
from xlrisk_workbooks.word.paragraphs import paragraph, runs
from xlrisk_workbooks.word.style_sheet import StyleSheet
from xlrisk_workbooks.word.text_width import wrapped

_MOST_LINES_KEPT_TOGETHER = 12
_FEWEST_ROWS_ON_A_PAGE = 3


def word_tables(table: Table, sheet: StyleSheet, room: int) -> list[Element]:
    """Gives one table, or several if its columns need more than `room` twips."""
    count = max(map(len, [table.header, *table.rows]))
    if not count:
        return []
    header, *rows = (
        [*row, *[Cell("")] * (count - len(row))] for row in [table.header, *table.rows]
    )
    table = replace(table, header=header, rows=rows)
    font = sheet.font_of(styles.CELLS["left"])
    return [_table(table, widths, sheet) for widths in fit_columns(table, font, room)]


def _table(table: Table, widths: Mapping[int, int], sheet: StyleSheet) -> Element:
    has_header = any(cell.text for cell in table.header)
    properties = element(
        "w:tblPr",
        element("w:tblStyle", val=sheet.id_of(styles.TABLE)),
        element("w:tblW", w=sum(widths.values()), type="dxa"),
        element("w:jc", val="center"),
        element("w:tblLook", val="0620" if has_header else "0600", firstRow=int(has_header)),
    )
    if table.caption:
        properties.append(element("w:tblCaption", val=on_one_line(table.caption)[:255]))
    grid = element("w:tblGrid", *(element("w:gridCol", w=width) for width in widths.values()))
    made = element("w:tbl", properties, grid)
    if has_header:
        made.append(_row(table.header, widths, sheet, is_header=True, keep_with_next=True))
    for cells, keep in zip(table.rows, _kept_with_next(table, widths, sheet), strict=True):
        made.append(_row(cells, widths, sheet, is_header=False, keep_with_next=keep))
    return made


def _kept_with_next(table: Table, widths: Mapping[int, int], sheet: StyleSheet) -> list[bool]:
    """A short table stays on one page. A long one leaves a few rows on each side of a break."""
    font, last = sheet.font_of(styles.CELLS["left"]), len(table.rows) - 1
    lines = sum(
        max(len(wrapped(row[at].text, font, width)) for at, width in widths.items())
        for row in table.rows
    )
    is_short, tied = lines <= _MOST_LINES_KEPT_TOGETHER, _FEWEST_ROWS_ON_A_PAGE - 1
    return [at < last and (is_short or not tied <= at < last - tied) for at in range(last + 1)]


def _row(
    cells: Sequence[Cell],
    widths: Mapping[int, int],
    sheet: StyleSheet,
    *,
    is_header: bool,
    keep_with_next: bool,
) -> Element:
    repeats = [element("w:tblHeader")] if is_header else []
    row = element("w:tr", element("w:trPr", element("w:cantSplit"), *repeats))
    for at, width in widths.items():
        cell = cells[at]
        properties = element("w:tcPr", element("w:tcW", w=width, type="dxa"))
        if is_header:
            properties.append(element("w:vAlign", val="bottom"))
        elif cell.fill:
            properties.append(styles.shading(cell.fill))
        style_id = sheet.id_of((styles.HEADER_CELLS if is_header else styles.CELLS)[cell.align])
        text = paragraph(style_id, runs(cell.text), keep_with_next=keep_with_next)
        row.append(element("w:tc", properties, text))
    return row
