"""Applies the analyst's choice of country and series to a table, before any limit or refusal."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xlrisk.notation.names import name_key
from xlrisk.reading.layout.headings import Heading
from xlrisk.reading.layout.table import Table
from xlrisk.reading.layout.traits import countries_across, countries_down, with_evidence
from xlrisk.reading.options import Holds, ReadOptions
from xlrisk.reading.questions import Question, TooManySeries
from xlrisk.reading.values.country_choice import Countries
from xlrisk.reading.values.numbers import NumberReader
from xlrisk.reading.values.quotes import Quotes, names_of
from xlrisk.safeguards.limits import MAX_SERIES

# Naming so many series of a long table takes a few seconds.
_MOST_SERIES_NAMED = 50_000


@dataclass
class Scope:
    """`described` are the table's columns that hold neither dates nor figures."""

    table: Table
    described: list[int]
    options: ReadOptions
    holds: Holds
    most: int
    _across: Countries | None = None
    _places: dict[int, int] = field(default_factory=dict)
    """Where each column stands among those `_across`."""

    @cached_property
    def numbers(self) -> NumberReader:
        return NumberReader(self.table.grid, self.table.start, self.options)

    def chosen_columns(self, headings: list[Heading]) -> list[Heading]:
        if self._wanted:
            headings = [
                one
                for one in headings
                if not one.name or self._wanted & names_of(one.name, one.subject, one.indicator)
            ]
        if headings and (
            found := countries_across(self.table, headings, self.options.country, self.holds)
        ):
            is_chosen = found.chosen(self.options.country, self.table.grid.source)
            self._across, self._places = found, {one.column: at for at, one in enumerate(headings)}
            headings = [one for one, kept in zip(headings, is_chosen, strict=True) if kept]
        self._require_few(len(headings), self.most)
        return headings

    def chosen_rows(self, rows: np.ndarray) -> np.ndarray:
        """Of rows counted from the first of the data."""
        if self._down is None:
            return rows
        return rows[
            self._down.chosen(self.options.country, self.table.grid.source).take(rows, mode="clip")
        ]

    def require_few_before_names(self, count: int) -> None:
        self._require_few(count, _MOST_SERIES_NAMED if self._wanted else self.most)

    def described_series(self, series: list[Quotes], headings: list[Heading]) -> list[Quotes]:
        """The chosen series, each with its country, what its table says of it, and any fault."""
        if self._wanted:
            series = [q for q in series if not q.name or any(map(q.is_called, self._wanted))]
        self._require_few(len(series), self.most)
        series = [self._with_country(self._with_fault(quotes)) for quotes in series]
        if self.holds != "figures":
            return series
        return with_evidence(self.table, series, headings, self.described)

    @cached_property
    def _wanted(self) -> set[str]:
        """With new names, the series may be chosen by those, which only the caller knows."""
        return set() if self.options.names else set(map(name_key, self.options.series))

    @cached_property
    def _down(self) -> Countries | None:
        return countries_down(self.table, self.described, self.options.country, self.holds)

    def _with_country(self, quotes: Quotes) -> Quotes:
        if self._across is not None:
            found, at = self._across, self._places[quotes.column]
        elif self._down is not None and len(quotes.rows):
            found = self._down
            at = min(int(quotes.rows[0]) - self.table.start, len(found.numbers) - 1)
        else:
            return quotes
        title = found.title_at(at, quotes.name)
        return replace(quotes, country=found.name_at(at), countries=found.names, title=title)

    def _with_fault(self, quotes: Quotes) -> Quotes:
        """In a long table, the cell that was refused may belong to another series."""
        if quotes.column not in self.numbers.faults or not np.isinf(quotes.values).any():
            return quotes
        try:
            return replace(
                quotes, values=self.numbers.read(quotes.column, quotes.rows - self.table.start)
            )
        except Question as fault:
            fault.file, fault.sheet = quotes.grid.file, quotes.grid.sheet
            values = np.where(np.isinf(quotes.values), np.nan, quotes.values)
            return replace(quotes, values=values, fault=fault)

    def _require_few(self, count: int, most: int) -> None:
        if count <= most:
            return
        problem = f"{self.table.grid.source} has {count:,} series, and the limit is {MAX_SERIES:,}."
        countries = found.names if (found := self._across or self._down) else ()
        if len(countries) > 1 and not self.options.country:
            ask = f"{problem} Which country is wanted?"
            raise TooManySeries(ask, "country", countries, also=["series"])
        raise TooManySeries(f"{problem} Name the series that are wanted.", "series")
