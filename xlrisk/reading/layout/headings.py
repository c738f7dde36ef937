"""Tells from the header rows which firm and which field each column holds."""

from typing import NamedTuple

from xlrisk.notation.spelling import words
from xlrisk.reading.layout.table import Table
from xlrisk.reading.vocabulary.label_headers import (
    announces_codes,
    announces_firms,
    announces_indicators,
    announces_places,
    is_observation,
    name_rank,
)
from xlrisk.reading.vocabulary.price_fields import (
    Field,
    field_of,
    is_field,
    is_price,
    set_apart,
    split_field,
)
from xlrisk.reading.vocabulary.vendor_terms import spelt_out


class Heading(NamedTuple):
    column: int
    name: str
    """Empty when the table does not name the series."""
    field: str = ""
    subject: str = ""
    indicator: str = ""


def every_column(table: Table, columns: list[int]) -> list[Heading]:
    """One series a column, named by as many header rows as it takes to tell them apart."""
    first = table.header(columns[0])
    is_value = field_of(first) is Field.VALUE and words(first) != "index"
    if len(columns) == 1 and (is_value or is_observation(first)):
        return [Heading(columns[0], "", first)]
    return list(map(Heading, columns, table.names(columns)))


def with_indicators(table: Table, headings: list[Heading], *, name_by_them: bool) -> list[Heading]:
    """Where one labelled row names the country or the firm, and another the indicator."""
    labels = {row: table.corner(row) for row in reversed(table.header_rows)}
    rows = sorted(labels, key=lambda row: announces_codes(labels[row]))
    indicator = next((row for row in rows if announces_indicators(labels[row])), None)
    subjects = [
        row
        for row in rows
        if not announces_indicators(labels[row])
        and (announces_places(labels[row]) or announces_firms(labels[row]))
    ]
    if indicator is None or not subjects:
        return headings
    subject = subjects[0]
    labelled = [
        h._replace(subject=table.text(subject, h.column), indicator=table.text(indicator, h.column))
        for h in headings
    ]
    if len(labelled) == 1 and name_by_them:
        return [labelled[0]._replace(name=labelled[0].indicator or labelled[0].name)]
    return labelled


def without_shared_suffix(headings: list[Heading]) -> list[Heading]:
    """Drops a field that Datastream sets after every name, as in "ALDER - MARKET VALUE"."""
    parts = [found for heading in headings if (found := set_apart(heading.name))]
    if len(parts) < len(headings) or len({f for _, f in parts}) != 1 or not is_field(parts[0][1]):
        return headings
    return [Heading(heading.column, *part) for heading, part in zip(headings, parts, strict=True)]


def by_mnemonics(table: Table, columns: list[int]) -> list[Heading]:
    """Headings where each header is a field, and some are short codes such as P and RI."""
    headers = [table.header(column) for column in columns]
    fields = [spelt_out(header) or header for header in headers]
    if (
        fields == headers
        or len(set(fields)) < max(2, len(fields))
        or not all(map(is_field, fields))
    ):
        return []
    return [Heading(column, "", field) for column, field in zip(columns, fields, strict=True)]


def by_field_row(table: Table, columns: list[int], wanted: str | None) -> list[Heading]:
    """Headings where one row holds the fields (Open, Close) and another may hold the names."""
    row = _field_row(table, columns, wanted)
    if row is None:
        return []
    if row != table.main_row and table.main_row is not None:
        main = table.main_row
        return [Heading(c, table.spanning(main, c), table.spanning(row, c)) for c in columns]
    fields = [
        table.spanning(row, c) if any(table.text(r, c) for r in table.header_rows) else ""
        for c in columns
    ]
    priced = [
        (column, field)
        for column, field in zip(columns, fields, strict=True)
        if (words(field) == words(wanted) if wanted else is_price(field))
    ]
    repeats = len({field for _, field in priced}) < len(priced)
    is_many = repeats or len({table.dates_of(column) for column, _ in priced}) > 1
    names = table.telling_row(columns, fields) if is_many else _ticker_row(table, columns)
    return list(map(Heading, columns, names or [""] * len(columns), fields))


def by_split_headers(table: Table, columns: list[int], wanted: str | None) -> list[Heading]:
    """Headings where a header holds a name and a field, as "ATW Close" does."""
    headers = [table.header(column) for column in columns]
    splits, is_sure = _names_and_fields(headers, wanted)
    found = [split for split in splits if split]
    recurs = any(len(set(part)) < len(found) for part in zip(*found, strict=True))
    if sum(map(is_field, headers)) > 1:
        # One firm's quotes, with a sentence for a header: "Close price adjusted for splits".
        parts = [("", s[1] if s else h) for s, h in zip(splits, headers, strict=True)]
    elif is_sure or recurs or any(name in headers for name, _ in found):
        # A name or a field recurs, so these are not firms called "T Rowe Price".
        parts = [split or (header, "") for split, header in zip(splits, headers, strict=True)]
    else:
        return []
    return [Heading(column, *part) for column, part in zip(columns, parts, strict=True)]


def _names_and_fields(
    headers: list[str], wanted: str | None
) -> tuple[list[tuple[str, str] | None], bool]:
    """Each header's name and field, and whether a dash or a colon surely parts some of them."""
    apart = [set_apart(header) for header in headers]
    # Beside "Alder - Volume", what follows "Alder - " is a field, whatever it is called.
    firms = {p[0] for p in apart if p and (is_field(p[1]) or words(p[1]) == words(wanted or ""))}
    pairs = zip(apart, headers, strict=True)
    return [p if p and p[0] in firms else split_field(header) for p, header in pairs], bool(firms)


def _field_row(table: Table, columns: list[int], wanted: str | None) -> int | None:
    """The main row if it names a price; else the one that names most parts of a quote."""
    fields = [field_of(table.header(column)) for column in columns]
    if set(fields) == {None, Field.RETURN_INDEX} and fields.count(None) > 1 and not wanted:
        return None  # firms beside their market's index
    if not wanted and any(is_price(table.header(column)) for column in columns):
        return table.main_row

    def merit(row: int) -> tuple[int, bool]:
        texts = [table.text(row, column) for column in columns]
        named = (words(text) == words(wanted) if wanted else is_field(text) for text in texts)
        return sum(named), row == table.main_row

    best = max(table.header_rows, key=merit, default=None)
    return best if best is not None and merit(best)[0] else None


def _ticker_row(table: Table, columns: list[int]) -> list[str] | None:
    """The row that yfinance labels "Ticker", which has the name over every column."""
    for row in table.header_rows:
        names = [table.spanning(row, column) for column in columns]
        is_labelled = name_rank(table.corner(row)) == 0
        if row != table.main_row and is_labelled and len(columns) > 1 and all(names):
            return names
    return None
