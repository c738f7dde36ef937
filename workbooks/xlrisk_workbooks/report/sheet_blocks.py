"""Reads rows of a sheet as a document: its headings, paragraphs, tables and charts."""

import re
from collections.abc import Iterable, Iterator, Sequence

from xlrisk_workbooks.kit import NO_VALUE, NO_VALUE_SHOWN, Chart, Page, Ref, Table, styles
from xlrisk_workbooks.language.catalogue import current_language
from xlrisk_workbooks.language.number_formats import shown
from xlrisk_workbooks.word import blocks
from xlrisk_workbooks.word.blocks import Block, Cell, Figure, Heading, Paragraph, Role, SheetCells

_ROLES: dict[str, Role] = {"finding": "finding", "banner": "caveat", "note": "note"}
_MINUS = re.compile(r"(?<![^\s(])-(?=\d)")
_WHITE = "#FFFFFF"


def blocks_of(page: Page, rows: Iterable[int], cells: SheetCells, level: int) -> Iterator[Block]:
    """A heading becomes the caption of a table directly under it, or else one of this `level`."""
    tables = {table.all.top: table for table in page.tables}
    charts = {row: placed for row, _, placed in page.chart_rows}
    for row in rows:
        if row in tables:
            caption = page.values[row - 1, 0] if _style_at(page, row - 1) == "heading" else ""
            yield table_block(page, tables[row], str(caption))
        elif row in charts:
            yield from (_figure(chart, cells) for chart in charts[row])
        elif not (text := str(page.values.get((row, 0)) or "")):
            continue
        elif (row, 0) in page.paragraphs:
            yield prose(text, _ROLES.get(_style_at(page, row), "body"))
        elif _style_at(page, row) == "heading" and row + 1 not in tables:
            yield Heading(text, level)


def prose(text: str, role: Role = "body") -> Paragraph:
    """A line may break after a hyphen, and so part a figure from its sign."""
    return Paragraph(_MINUS.sub("\N{MINUS SIGN}", text), role)


def table_block(page: Page, table: Table, caption: str) -> blocks.Table:
    fills = _fills(page)
    header, *rows = (
        [cell_of(page, one, fills.get((one.top, one.left), "")) for one in table.all[at, :]]
        for at in range(len(table) + 1)
    )
    return blocks.Table(caption, header, rows)


def cell_of(page: Page, cell: Ref, fill: str = "") -> Cell:
    look = page.looks[cell.top, cell.left]
    text = text_of(cell.value, look.number_format)
    return Cell(text, "left" if look.align == "left" else "right", fill)


def text_of(value: object, number_format: str) -> str:
    """As the sheet shows it."""
    if isinstance(value, float | int) and not isinstance(value, bool):
        return shown(value, number_format)
    if value == NO_VALUE:
        return current_language().text(NO_VALUE_SHOWN)
    return "" if value is None else str(value)


def _style_at(page: Page, row: int) -> str:
    return page.looks[row, 0].style if (row, 0) in page.looks else ""


def _figure(chart: Chart, cells: SheetCells) -> Figure:
    title = chart.title.value if isinstance(chart.title, Ref) else chart.title
    names_points = any("data_labels" in series for series in chart.series)
    return Figure(str(title), chart.draw, cells, chart.bars, names_points)


def _fills(page: Page) -> dict[tuple[int, int], str]:
    """The colours that the sheet's conditional formats now give."""
    fills: dict[tuple[int, int], str] = {}
    for cells, heat in page.heats:
        numbers = [one for one in cells if isinstance(one.value, float | int)]
        values = [one.value for one in numbers]
        fills |= {(one.top, one.left): _shade(one.value, values, heat) for one in numbers}
    # The first rule that fits decides.
    for cells, start, tone in reversed(page.highlights):
        fitting = (one for one in cells if str(one.value).casefold().startswith(start.casefold()))
        fills |= {(one.top, one.left): styles.TONES[tone]["bg_color"] for one in fitting}
    return fills


def _shade(value: float, values: Sequence[float], heat: styles.Heat) -> str:
    scale, low, high = styles.HEATS[heat], min(values), max(values)
    if heat == "signed":
        end = scale["max_color" if value > 0 else "min_color"]
        return _mixed(_WHITE, end, abs(value) / (max(high, -low) or 1))
    return _mixed(scale["min_color"], scale["max_color"], (value - low) / (high - low or 1))


def _mixed(first: str, second: str, share: float) -> str:
    channels = zip(*(bytes.fromhex(colour[1:]) for colour in (first, second)), strict=True)
    return "#" + "".join(f"{round(a + (b - a) * share):02X}" for a, b in channels)
