"""Reads the results that a workbook of format 1 or 2 shows, as it has no History."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import takewhile
from typing import Any

import pandas as pd

from xlrisk_workbooks.loading.defined_names import Place


@dataclass(frozen=True)
class Shown:
    """Key figures by their names. Those that the workbook did not show are left out."""

    day: pd.Timestamp | None
    system: Mapping[str, Any] = field(default_factory=dict)
    by_bank: Mapping[str, pd.Series] = field(default_factory=dict)


@dataclass(frozen=True)
class ShownTables:
    """Each method raises LookupError if the workbook does not have what is asked for."""

    rows: Callable[[str], list[list[Any]]]
    places: Mapping[str, Place]

    def table(self, sheet: str, *headers: str) -> pd.DataFrame:
        """The first table on the sheet that has these headers, by the labels of its rows."""
        rows = self.rows(sheet)
        for top, row in enumerate(rows):
            if all(header in row for header in headers):
                # Tables may stand side by side, with a blank column between them.
                left = right = row.index(headers[0])
                while left and row[left - 1] is not None:
                    left -= 1
                while right < len(row) and row[right] is not None:
                    right += 1
                cut = (one[left:right] for one in rows[top + 1 :])
                body = takewhile(lambda one: any(cell is not None for cell in one[1:]), cut)
                table = pd.DataFrame([*body], columns=row[left:right], dtype=object)
                return table.iloc[:, 1:].set_axis(pd.Index(table.iloc[:, 0]))
        raise LookupError(f"{sheet} has no table with {headers}")

    def last_day(self, table: str) -> pd.Timestamp:
        """Of the rows that the formulas read. Any that were pasted under them are not shown yet."""
        place = self.places[table]
        cells = (row[place.left] for row in self.rows(place.sheet)[place.top : place.bottom + 1])
        if not (days := [pd.Timestamp(cell) for cell in cells if isinstance(cell, date)]):
            raise LookupError(f"{table} has no dates")
        return max(days)

    def value(self, name: str) -> Any:
        place = self.places[name]
        return self.rows(place.sheet)[place.top][place.left]
