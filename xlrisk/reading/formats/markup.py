"""Reads the tables of web pages and XML spreadsheets, which are often named ".xls"."""

import re
from html.parser import HTMLParser

from xlrisk.reading.formats.cells import Cell
from xlrisk.reading.formats.size_limits import MOST_COLUMNS

_OPENING = re.compile(r"\s*<(?:\?xml|!doctype|!--|html|table|head|meta|style|div|body)", re.I)


def is_markup(text: str) -> bool:
    return _OPENING.match(text) is not None


def markup_tables(text: str) -> dict[str, list[list[Cell]]]:
    """The rows of every table in the text, by the table's name."""
    parser = _TableParser()
    parser.feed(text)
    parser.close()
    parser.end_cell()
    return parser.tables


class _TableParser(HTMLParser):
    """Reads HTML's tr, td and th, and the Row and Cell of "XML Spreadsheet 2003"."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: dict[str, list[list[Cell]]] = {}
        self._sheet: str | None = None
        self._rows: list[list[Cell]] = []
        self._parts: list[str] | None = None
        self._spanned = 0
        self._is_number = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        if tag in ("table", "tr", "row", "td", "th", "cell"):
            self.end_cell()
        if tag == "worksheet":
            self._sheet = given.get("name")
        elif tag == "table":
            self._rows = self.tables[self._sheet or f"Table {len(self.tables) + 1}"] = []
        elif tag in ("tr", "row"):
            self._rows.append([])
        elif tag in ("td", "th", "cell") and self._rows:
            self._rows[-1] += [""] * (_count(given, "index") - 1 - len(self._rows[-1]))
            self._spanned = max(_count(given, "colspan") - 1, _count(given, "mergeacross"))
            self._parts, self._is_number = [], False
        elif tag == "data":
            self._is_number = given.get("type") == "Number"
        elif tag == "br":
            self.handle_data(" ")
        elif tag == "comment":
            self.end_cell()

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("table", "tr", "row", "td", "th", "cell"):
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if self._parts is not None:
            self._parts.append(data)

    def end_cell(self) -> None:
        if self._parts is None:
            return
        text = "".join(self._parts).strip()
        is_number = self._is_number and re.fullmatch(r"-?\d+(\.\d+)?([eE][-+]?\d\d?)?", text)
        self._rows[-1] += [float(text) if is_number else text, *[""] * self._spanned]
        self._parts = None


def _count(attributes: dict[str, str], name: str) -> int:
    value = attributes.get(name, "")
    return min(int(value), MOST_COLUMNS) if value.isdecimal() else 0
