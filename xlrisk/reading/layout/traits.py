"""Gathers what a table says of each series: its country, its sector, its unit and its title."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from xlrisk.notation.dates import is_date_header
from xlrisk.notation.names import name_key
from xlrisk.reading.formats.cells import code_of, kind_of, label_of
from xlrisk.reading.layout.headings import Heading
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import ANY_ONE_COUNTRY, Holds
from xlrisk.reading.values.country_choice import Countries
from xlrisk.reading.values.quotes import Quotes
from xlrisk.reading.vocabulary.countries import announces_countries, iso_code
from xlrisk.reading.vocabulary.label_headers import is_observation
from xlrisk.reading.vocabulary.publisher_codes import Trait, freds_traits, in_words, traits_in_key

_MOST_ROWS_OF_TRAITS = 50
_LONGEST_TITLE = 400


def traits_above(table: Table, heading: Heading) -> list[Trait]:
    """From the labelled rows over a column: a portal's first columns, if its dates run across."""
    traits: list[Trait] = []
    for row in range(max(table.start - _MOST_ROWS_OF_TRAITS, 0), table.start):
        header, label = table.corner(row), code_of(table.grid.columns[heading.column][row])
        # Eurostat's "freq,unit,geo\TIME_PERIOD" stands over labels such as "Q,CP_MEUR,FR".
        headers, labels = header.partition("\\")[0].split(","), label.split(",")
        if "\\" in header and len(headers) == len(labels):
            traits += zip(headers, labels, strict=True)
        elif header and label and not (is_date_header(header) or is_observation(label)):
            traits.append((header, label))
    return (
        traits
        + traits_in_key(heading.name)
        + freds_traits(table.corner(table.main_row), heading.name)
    )


def countries_across(
    table: Table, headings: list[Heading], wanted: str | None, holds: Holds
) -> Countries | None:
    """Of each column, if the rows above the data give countries."""
    if holds != "figures" and not wanted:
        return None
    traits = [dict(traits_above(table, heading)) for heading in headings]
    headers = filter(announces_countries, dict.fromkeys(top for own in traits for top in own))
    if columns := [[own.get(header, "") for own in traits] for header in headers]:
        return Countries.of(columns)
    by_name = Countries.of([[heading.name for heading in headings]])
    if holds != "figures" or not wanted or len(headings) < 2:
        return None
    # Short codes are tickers too.
    known = sum(len(name) > 3 and iso_code(name) is not None for name in by_name.names)
    is_named = wanted != ANY_ONE_COUNTRY and table.grid.is_turned and by_name.matching(wanted)
    return by_name if is_named or 2 * known > len(headings) else None


def countries_down(
    table: Table, described: list[int], wanted: str | None, holds: Holds
) -> Countries | None:
    """Of each row, if a column gives countries. The chosen country shows an unannounced one."""
    if holds != "figures" and not wanted:
        return None
    if announced := [column for column in described if announces_countries(table.header(column))]:
        return Countries.of([_filled_down(table, column) for column in announced])
    if holds != "figures" or not wanted or wanted == ANY_ONE_COUNTRY:
        return None
    each = (Countries.of([_filled_down(table, column)]) for column in described)
    return next((one for one in each if len(one.spellings) < 300 and one.matching(wanted)), None)


def with_evidence(
    table: Table, series: list[Quotes], headings: list[Heading], described: list[int]
) -> list[Quotes]:
    """Columns beside several of values describe the row, and tell nothing of any one series."""
    above = {heading.column: traits_above(table, heading) for heading in headings}
    beside = described if len(headings) == 1 else []
    is_one_measure = len(series) == 1 or all(q.country and not q.title for q in series)
    title = [("Title", _title(table))] if is_one_measure else []

    def traits_of(quotes: Quotes) -> list[Trait]:
        rows = quotes.rows[~np.isnan(quotes.values)] - table.start
        steady = (
            c
            for c in beside
            if len(rows) and np.ptp(table.numbered(c).take(rows, mode="clip")) == 0
        )
        own = [(table.header(c), code_of(table.body(c)[rows[0]])) for c in steady]
        keyed = [trait for _, label in own for trait in traits_in_key(label)]
        return [*above[quotes.column], *own, *keyed, *title]

    def evidence(quotes: Quotes) -> str:
        traits = traits_of(quotes)
        return in_words(t for t in traits if t[1] and not _repeats_name(t, quotes))

    return [replace(quotes, evidence=evidence(quotes)) for quotes in series]


def told_apart(table: Table, headings: list[Heading]) -> list[Heading]:
    """Where a portal's series share a name, the traits in which they differ are added to it."""
    if len({name_key(heading.name) for heading in headings}) == len(headings):
        return headings
    traits = pd.DataFrame([dict(traits_above(table, heading)) for heading in headings]).fillna("")
    names = pd.Series([heading.name for heading in headings])
    for _, labels in traits.items():
        if (longer := names + " " + labels).nunique() > names.nunique():
            names = longer.str.strip()
    return [heading._replace(name=name) for heading, name in zip(headings, names, strict=True)]


def _repeats_name(trait: Trait, quotes: Quotes) -> bool:
    """A series' name counts by itself, unless it is a code that the header explains."""
    return name_key(trait[1]) == name_key(quotes.name) and in_words([trait]) == trait[1]


def _filled_down(table: Table, column: int) -> Sequence[str]:
    """A country may be written once, over its dates."""
    numbers, cells = pd.factorize(np.array(table.data(column), object))
    labels = pd.Series(np.array([code_of(cell) or None for cell in cells], object)[numbers])
    return labels.ffill().fillna("").to_numpy(object)


def _title(table: Table) -> str:
    """The text above the header, as the user sees the file."""
    if table.grid.is_turned:
        lines = table.grid.columns[: table.date_columns[0]]
    else:
        lines = table.grid.rows[: table.main_row or 0]
    texts = (label_of(cell) for line in lines for cell in line if kind_of(cell) == "text")
    return " ".join(texts)[:_LONGEST_TITLE]
