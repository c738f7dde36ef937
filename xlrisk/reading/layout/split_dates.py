"""Joins dates that are kept in several columns, such as a year and a quarter."""

import re
from dataclasses import replace

from xlrisk.notation.spelling import words
from xlrisk.reading.formats.cells import Cell, kind_of, label_of
from xlrisk.reading.formats.file_grids import FileGrid

_PARTS = {
    **dict.fromkeys(("year", "annee", "jahr", "yyyy"), "year"),
    **dict.fromkeys(("quarter", "trimestre", "quartal", "qtr"), "quarter"),
    **dict.fromkeys(("month", "mois", "monat"), "month"),
    **dict.fromkeys(("day", "jour", "tag"), "day"),
}
_ROWS_SEARCHED = 30


def with_dates_joined(grid: FileGrid) -> FileGrid:
    """The grid with such dates written whole in the year's column, and the other parts blank."""
    for number, header in enumerate(grid.rows[:_ROWS_SEARCHED]):
        texts = (words(cell) if isinstance(cell, str) else "" for cell in header[:12])
        parts = {_PARTS[text]: column for column, text in enumerate(texts) if text in _PARTS}
        if "year" not in parts or parts.keys().isdisjoint(("quarter", "month")):
            continue
        body = grid.rows[number + 1 :]
        if any("date" in map(kind_of, row) for row in body[:_ROWS_SEARCHED]):
            break
        rows = [*grid.rows[:number], _joined(header, parts, "Date")]
        year = ""
        for row in body:
            given = {part: label_of(row[c]) if c < len(row) else "" for part, c in parts.items()}
            # A year is often written once, beside its first quarter.
            year = given["year"] or year
            rows.append(_joined(row, parts, _date_text(year, given)))
        return replace(grid, rows=rows)
    return grid


def _date_text(year: str, given: dict[str, str]) -> str:
    if month := given.get("month"):
        day = given.get("day", "")
        return f"{year}-{month}-{day}".rstrip("-") if month.isdigit() else f"{day} {month} {year}"
    quarter = given.get("quarter", "")
    return quarter and f"{year} Q{re.sub('[^0-9]', '', quarter) or quarter}"


def _joined(row: list[Cell], parts: dict[str, int], date: str) -> list[Cell]:
    changed = dict.fromkeys(parts.values(), "") | {parts["year"]: date.strip()}
    return [changed.get(column, cell) for column, cell in enumerate(row)]
