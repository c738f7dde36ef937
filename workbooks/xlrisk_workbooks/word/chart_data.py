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
    shared: dict[tuple[str, int], int] = {}
    all_series = select(chart, ".//c:ser")
    y_ranges = select(chart, ".//c:ser/c:yVal/*/c:f/text()")
    longest = max((len(_read(formula, cells)) for formula in y_ranges), default=0)
    for series in all_series:
        # Writer loses the series before any that is longer than the first, so gaps lengthen it.
        length = longest if series is all_series[0] else 0
        x: list[_Value] = []
        for holder in select(series, "(c:cat | c:xVal)[*/c:f]"):
            values = _plotted(holder, cells, length)
            at = shared.setdefault((first(holder, "*/c:f").text, len(values)), len(columns))
            if at == len(columns):
                columns.append(_categories(holder, values))
            _refer(holder, at, columns[at])
            if holder.tag == tag("c:xVal"):
                x = columns[at].values
        name = ""
        for holder in select(series, "c:tx"):
            name, place = _text_of(holder, cells), (0, len(columns))
            holder[:] = [_reference("str", xl_range_abs(*place, *place), [name])]
        for holder in select(series, "(c:val | c:yVal)[*/c:f]"):
            y: list[_Value] = [*map(_number, _plotted(holder, cells, length))]
            y[: len(x)] = [None if one is None else other for one, other in zip(x, y, strict=False)]
            columns.append(_Column(y, name))
            _refer(holder, len(columns) - 1, columns[-1])
        for holder in select(series, "c:errBars/*[*/c:f]"):
            columns.append(_Column([*map(_number, _plotted(holder, cells, length))]))
            _refer(holder, len(columns) - 1, columns[-1])
    return _workbook(columns)


def _plotted(holder: Element, cells: SheetCells, least_length: int) -> list[Any]:
    values = _read(first(holder, "*/c:f").text, cells)
    return values + [None] * (least_length - len(values))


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
