"""Gives a chart its own data: cached values, and a workbook that holds only the plotted cells."""

import io
import math
import re
from dataclasses import dataclass
from numbers import Real
from typing import Any

from lxml import etree
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_cell_to_rowcol, xl_range_abs

from xlrisk_workbooks.word.blocks import SheetCells
from xlrisk_workbooks.word.markup import (
    NAMESPACES,
    Element,
    element,
    first,
    on_one_line,
    select,
    tag,
    with_text,
)

_SHEET = "Data"
_RANGE = re.compile(r"(.+)!(\$?[A-Z]+\$?\d+)(?::(\$?[A-Z]+\$?\d+))?")
_Value = float | str | None


@dataclass
class _Column:
    values: list[_Value]
    header: str = ""
    number_format: str = "General"


def embed_data(chart: Element, cells: SheetCells) -> bytes:
    """Points the chart at a new workbook, which is returned. Each range has a column in it."""
    _write_out_axis_titles(chart, cells)
    columns: list[_Column] = []
    shared: dict[str, int] = {}
    for series in select(chart, ".//c:ser"):
        for holder in select(series, "(c:cat | c:xVal)[*/c:f]"):
            formula = first(holder, "*/c:f").text
            if formula not in shared:
                shared[formula] = len(columns)
                columns.append(_categories(holder, _read(formula, cells)))
            _refer(holder, shared[formula], columns[shared[formula]])
        if (name := first(series, "c:tx")) is not None:
            header = _text_of(name, cells)
            name[:] = [_reference("str", xl_range_abs(0, len(columns), 0, len(columns)), [header])]
        else:
            header = ""
        plotted = select(series, "(c:val | c:yVal)[*/c:f]")
        for holder in [*plotted, *select(series, "c:errBars/*[*/c:f]")]:
            numbers = [*map(_number, _read(first(holder, "*/c:f").text, cells))]
            columns.append(_Column([*numbers], header if holder in plotted else ""))
            _refer(holder, len(columns) - 1, columns[-1])
    return _workbook(columns)


def _read(formula: str, cells: SheetCells) -> list[Any]:
    found = _RANGE.fullmatch(formula)
    if not found:
        raise ValueError(f"a chart refers to {formula}, which is not a range of cells")
    sheet = cells[found[1].removeprefix("'").removesuffix("'").replace("''", "'")]
    (top, left), (bottom, right) = map(xl_cell_to_rowcol, (found[2], found[3] or found[2]))
    return [
        sheet.get((row, column))
        for row in range(top, bottom + 1)
        for column in range(left, right + 1)
    ]


def _number(value: Any) -> float | None:
    """Anything else, such as "n/a", is a gap."""
    is_number = isinstance(value, float | Real) and not isinstance(value, bool)
    return float(value) if is_number and math.isfinite(value) else None


def _text(value: Any) -> str:
    if (number := _number(value)) is not None:
        return f"{number:.15g}"
    return "" if value is None else on_one_line(str(value))


def _text_of(holder: Element, cells: SheetCells) -> str:
    formula = first(holder, "c:strRef/c:f")
    if formula is None:
        return "".join(holder.itertext())
    return " ".join(map(_text, _read(formula.text, cells)))


def _categories(holder: Element, values: list[Any]) -> _Column:
    numbers: list[_Value] = [*map(_number, values)]
    if holder.tag == tag("c:cat") and numbers.count(None) > values.count(None):
        return _Column([*map(_text, values)])
    axis_id = first(holder, "../../c:axId/@val")
    shown = first(holder, "../../../*[c:axId/@val = $id]/c:numFmt/@formatCode", id=axis_id) or ""
    return _Column(numbers, number_format="yyyy-mm-dd" if "yy" in shown else "General")


def _write_out_axis_titles(chart: Element, cells: SheetCells) -> None:
    """A title that follows a cell becomes plain text, which can be edited in Word."""
    for title in select(chart, ".//c:title[c:tx/c:strRef]"):
        holder, look = first(title, "c:tx"), first(title, "c:txPr")
        words = element("a:r", with_text("a:t", _text_of(holder, cells)))
        rich = element("c:rich", element("a:bodyPr"), element("a:p"))
        if look is not None:
            rich[:] = [*look]
            title.remove(look)
        rich[-1][:] = [*select(rich[-1], "a:pPr"), words]
        holder[:] = [rich]


def _refer(holder: Element, at: int, column: _Column) -> None:
    kind = "str" if isinstance(column.values[0], str) else "num"
    cells = xl_range_abs(1, at, len(column.values), at)
    holder[:] = [_reference(kind, cells, column.values, column.number_format)]


def _reference(kind: str, cells: str, values: list[_Value], number_format: str = "") -> Element:
    cache = element(f"c:{kind}Cache", element("c:ptCount", val=len(values)))
    if kind == "str":
        for at, text in enumerate(values):
            cache.append(element("c:pt", with_text("c:v", str(text)), idx=at))
    else:
        # Parsing is many times quicker than building, and a chart may have 200,000 numbers.
        points = "".join(
            f'<c:pt idx="{at}"><c:v>{number:.15g}</c:v></c:pt>'
            for at, number in enumerate(values)
            if number is not None
        )
        count = cache[0]
        cache = etree.fromstring(f'<c:numCache xmlns:c="{NAMESPACES["c"]}">{points}</c:numCache>')
        cache[:0] = [with_text("c:formatCode", number_format), count]
    return element(f"c:{kind}Ref", with_text("c:f", f"{_SHEET}!{cells}"), cache)


def _workbook(columns: list[_Column]) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet(_SHEET)
        for at, column in enumerate(columns):
            sheet.set_column(at, at, 16, workbook.add_format({"num_format": column.number_format}))
            for row, value in enumerate([column.header, *column.values]):
                if isinstance(value, float):
                    sheet.write_number(row, at, value)
                elif value:
                    sheet.write_string(row, at, value)
    return content.getvalue()
