"""Chooses the column to read for each firm: its best price, or the amount that is wanted."""

from collections import defaultdict
from typing import NamedTuple

from xlrisk.notation.phrases import listed
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import marked_as, tr
from xlrisk.notes import Note, warning
from xlrisk.reading.formats.cells import label_of
from xlrisk.reading.layout.headings import (
    Heading,
    by_field_row,
    by_mnemonics,
    by_split_headers,
    every_column,
    without_shared_suffix,
)
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import HOLDS_IN_WORDS, Holds, ReadOptions
from xlrisk.reading.questions import Question
from xlrisk.reading.vocabulary.price_fields import (
    Field,
    field_of,
    is_field,
    is_price,
    set_apart,
    split_field,
)
from xlrisk.reading.vocabulary.vendor_terms import Term, spelt_out, term_of

_ALSO_TICKERS = frozenset({"low", "open", "net", "var", "max", "min", "mid", "ask", "bid", "bas"})
_AMOUNTS: dict[Holds, Term] = {"market values": Term.MARKET_VALUE, "liabilities": Term.LIABILITIES}


class Choice(NamedTuple):
    chosen: list[Heading]
    among: list[Heading]
    """Every field of those firms, where it was the reader that chose their prices."""


def field_rank(field: str, wanted: str | None, holds: Holds) -> Field | None:
    """How well a field suits; None if it does not."""
    if wanted:
        is_named = words(field) in (words(wanted), words(spelt_out(wanted) or wanted))
        return Field.CHOSEN if is_named and words(field) else None
    if holds in _AMOUNTS:
        return Field.CHOSEN if term_of(field) is _AMOUNTS[holds] else None
    return field_of(field) if holds == "prices" and is_price(field) else None


def choose_columns(
    table: Table,
    columns: list[int],
    options: ReadOptions,
    notes: list[Note],
    holds: Holds,
    *,
    is_long: bool,
) -> Choice:
    wanted = options.price_column
    if not wanted and options.layout == "wide":
        return Choice(every_column(table, columns), [])
    if not wanted and holds != "prices":
        amounts = _amounts(table, columns, notes, holds, is_long=is_long)
        every = every_column(table, columns)
        # A suffix that names another amount than the one wanted must stay in sight.
        return Choice(amounts or (every if holds in _AMOUNTS else without_shared_suffix(every)), [])
    split = by_split_headers(table, columns, wanted)
    for headings in (by_mnemonics(table, columns), by_field_row(table, columns, wanted), split):
        has_price = any(field_rank(h.field, wanted, holds) is not None for h in headings)
        if has_price or (headings is split and not wanted and _has_fields_to_spare(split)):
            chosen = _best_of_each_firm(table, headings, wanted, holds, notes)
            if wanted:
                return Choice(chosen, [])
            _note_possible_firms(table, headings, chosen, notes)
            return Choice(chosen, headings)
    if wanted:
        return Choice(_alone(table, table.column_called(wanted, "price_column")), [])
    return Choice(_without_price_header(table, columns, options, notes), [])


def _amounts(
    table: Table, columns: list[int], notes: list[Note], holds: Holds, *, is_long: bool
) -> list[Heading]:
    """The market values or the liabilities, if the headers tell them from other fields."""
    if holds not in _AMOUNTS:
        return []

    def suits(field: str) -> bool:
        return field_rank(field, None, holds) is not None

    headers = [table.header(column) for column in columns]
    layouts = [by_mnemonics(table, columns)]
    if is_long:
        layouts += [
            [Heading(c, "", spelt_out(h) or h) for c, h in zip(columns, headers, strict=True)]
        ]
    texts = (table.text(row, column) for row in table.header_rows for column in columns)
    if label := next(filter(suits, texts), None):
        # Beside the firms, "Total liabilities" is their sum.
        is_sum = label in headers and 2 * sum(map(is_field, headers)) <= len(headers)
        layouts += [] if is_sum else [by_field_row(table, columns, label)]
    if all(map(split_field, headers)) or len(set(map(split_field, headers))) > 2:
        layouts += [by_split_headers(table, columns, None)]
    for headings in layouts:
        if any(suits(heading.field) for heading in headings):
            return _best_of_each_firm(table, headings, None, holds, notes)
    return []


def _has_fields_to_spare(headings: list[Heading]) -> bool:
    """Whether some firm has a volume or the like, and a column that may be its price."""
    others = {h.name for h in headings if field_of(h.field) is Field.OTHER}
    return any(h.name and h.name in others and not is_field(h.field) for h in headings)


def _best_of_each_firm(
    table: Table, headings: list[Heading], wanted: str | None, holds: Holds, notes: list[Note]
) -> list[Heading]:
    firms: dict[str, list[Heading]] = defaultdict(list)
    for heading in headings:
        firms[heading.name].append(heading)
    best = {name: _best_of(table, own, wanted, holds) for name, own in firms.items()}
    if lacking := [name for name, chosen in best.items() if name and not chosen]:
        wording = tr("left out {firms}, having no column of {field}.")
        sought = wanted or marked_as(holds, *HOLDS_IN_WORDS)
        notes.append(warning("no-such-column", wording, firms=lacking, field=sought))
    return sorted(heading for chosen in best.values() for heading in chosen)


def _best_of(table: Table, own: list[Heading], wanted: str | None, holds: Holds) -> list[Heading]:
    """Of one firm's columns, those of the field that suits best."""
    name = own[0].name
    is_free = holds == "prices" and not wanted and name != ""

    def rank(heading: Heading) -> Field | None:
        # Datastream heads the adjusted price with the bare name.
        is_bare = is_free and table.header(heading.column) == name and not heading.field
        return Field.PRICE if is_bare else field_rank(heading.field, wanted, holds)

    if ranked := [heading for heading in own if rank(heading) is not None]:
        best = min(ranked, key=lambda h: (not table.has_number(h.column), rank(h)))
        return [heading for heading in ranked if heading.field == best.field]
    return _unknown_price(table, own) if is_free else []


def _unknown_price(table: Table, own: list[Heading]) -> list[Heading]:
    """A firm's one column under a word that is not known here."""
    unknown = [heading for heading in own if not is_field(heading.field)]
    if len({heading.field for heading in unknown} - {""}) > 1:
        raise Question(
            f"{table.grid.source} has several columns for {own[0].name}. Which holds the prices?",
            "price_column",
            dict.fromkeys(heading.field for heading in own if heading.field),
            also=["layout"],
        )
    return unknown if len(unknown) == 1 else []


def _note_possible_firms(
    table: Table, headings: list[Heading], chosen: list[Heading], notes: list[Note]
) -> None:
    """Unknown columns may be other firms, unless an open or a volume shows this to be a quote."""
    fields = [field_of(heading.field) for heading in headings]
    unknown = [
        table.in_words(heading.column)
        for heading, field in zip(headings, fields, strict=True)
        if field in (None, Field.VALUE) and heading not in chosen
    ]
    if unknown and Field.OTHER not in fields:
        wording = tr("left out {columns}. If every column is a firm, set the layout to wide.")
        notes.append(warning("unknown-columns", wording, columns=unknown))


def _without_price_header(
    table: Table, columns: list[int], options: ReadOptions, notes: list[Note]
) -> list[Heading]:
    """A wide table; or one firm's quotes, whose price is under an unknown word or is missing."""
    others = [column for column in columns if field_of(table.header(column)) is Field.OTHER]
    rest = [column for column in columns if column not in others]
    if _is_investing_download(table, columns):
        return _alone(table, columns[0])
    if others and len(rest) == 1 and field_of(table.header(rest[0])) is Field.VALUE:
        return _alone(table, rest[0])
    # Some words of a quote are tickers too: LOW is Lowe's.
    surplus = [column for column in others if words(table.header(column)) not in _ALSO_TICKERS]
    is_single = options.layout == "single"
    if _is_quote(len(others), len(rest)) or surplus == columns or (is_single and columns[1:]):
        raise Question(
            f"{table.grid.source} has no column of closing prices among "
            f"{listed([table.describe(column) for column in columns], 10)}. Which column should be "
            "read? If every column is a firm, set the layout to wide.",
            "price_column",
            table.references(columns),
            also=["layout"],
        )
    if is_single:
        return _alone(table, columns[0])
    if surplus:
        wording = tr("left out {columns}. If it is a firm, set the layout to wide.")
        notes.append(warning("quote-columns", wording, columns=map(table.in_words, surplus)))
    _note_possible_fields([table.header(column) for column in columns], notes)
    return every_column(table, [column for column in columns if column not in surplus])


def _alone(table: Table, column: int) -> list[Heading]:
    return [Heading(column, "", table.header(column))]


def _is_quote(fields: int, others: int) -> bool:
    """Whether so many columns headed like an open or a volume show one firm's quotes."""
    return fields >= max(others, 2) or (fields >= 3 and others < 20)


def _note_possible_fields(headers: list[str], notes: list[Note]) -> None:
    """The same few words after every name may be fields in a language that is not known here."""
    parts = [found for header in headers if (found := set_apart(header))]
    names, endings = (list(dict.fromkeys(part[side] for part in parts)) for side in (0, 1))
    if min(len(names), len(endings)) > 1 and len(parts) == len(names) * len(endings):
        wording = tr(
            "took {endings} after each name for different firms. If they are one firm's fields, "
            "name the price column."
        )
        notes.append(warning("possible-fields", wording, endings=endings))


def _is_investing_download(table: Table, columns: list[int]) -> bool:
    """In every language: price, open, high, low, mostly a volume, then a change in percent."""
    if len(columns) not in (5, 6) or "%" not in table.header(columns[-1]):
        return False
    *quote, change = (label_of(table.body(column)[0]) for column in columns)
    headers = [table.header(column) for column in columns[:-1]]
    is_translated = not "".join(headers).isascii() or field_of(headers[-1]) is Field.OTHER
    is_priced = field_of(headers[0]) is not Field.OTHER
    return is_translated and is_priced and "%" in change and "%" not in "".join(quote)
