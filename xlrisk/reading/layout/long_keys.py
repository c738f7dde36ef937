"""Finds the columns of a long table that name the firm or the indicator of each row."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from xlrisk.notation.spelling import words
from xlrisk.reading.formats.cells import Cell, code_of, column_letters, label_of, sample_of
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import ReadOptions
from xlrisk.reading.questions import Question
from xlrisk.reading.values.mixed_periods import months_in
from xlrisk.reading.vocabulary.label_headers import (
    announces_codes,
    announces_identity,
    announces_indicators,
    announces_places,
    are_kinds_of_security,
    is_attribute,
    is_observation,
    name_rank,
)
from xlrisk.reading.vocabulary.price_fields import is_field
from xlrisk.reading.vocabulary.vendor_terms import spelt_out

_UNANNOUNCED = 9
_TELLING = 1.2


class Keys(NamedTuple):
    names: int
    others: tuple[int, ...] = ()
    """Further columns that it takes to tell the rows of one date apart."""
    identity: int | None = None
    """Codes that follow a firm when its name does not."""
    indicator: int | None = None
    """What is measured. It may be one of the columns above, or the same in every row."""
    place: int | None = None
    """The one country of a table whose names are indicators."""

    @property
    def columns(self) -> set[int]:
        return {c for c in (self.names, *self.others, self.identity) if c is not None}


def dates_repeat(table: Table) -> bool:
    dates = table.body(table.date_columns[0])
    return len(set(dates)) <= 0.75 * len(dates)


def find_keys(
    table: Table, numeric: list[int], worded: list[int], options: ReadOptions
) -> Keys | None:
    """None unless the table is a long one."""
    if not _may_be_long(table, options):
        return None
    repeats = dates_repeat(table) or options.layout == "long"
    labels = _label_columns(table, numeric, worded, repeats=repeats)
    if options.name_column:
        names: int | None = table.column_called(options.name_column, "name_column")
    else:
        names = _name_column(table, labels, worded, options, repeats=repeats)
    if names is None and repeats:
        names = next(iter(_with_dimensions(table, [], numeric, worded)), None)
    if names is None:
        return None
    identity = None if options.name_column else _identity(table, names, labels)
    keys = [names] if identity is None else [names, identity]
    keys = _with_further_keys(table, keys, labels) if repeats else keys
    keys = _with_dimensions(table, keys, numeric, worded) if repeats else keys
    keys = [column for column in keys if column != identity]
    indicator, place = _indicator_and_place(table, keys, labels, worded)
    if not options.name_column:
        names = min(keys, key=lambda c: (c == indicator, _rank(table, c), c))
    others = tuple(column for column in sorted(keys) if column != names)
    return Keys(names, others, identity, indicator, place)


def _may_be_long(table: Table, options: ReadOptions) -> bool:
    if table.is_paired and (options.name_column or options.layout == "long"):
        raise Question(
            f"{table.grid.source} has several columns of dates. Which one counts?",
            "date_column",
            map(column_letters, table.date_columns),
        )
    return bool(options.name_column) or not (
        options.layout in ("single", "wide") or table.is_paired
    )


def _indicator_and_place(
    table: Table, keys: list[int], labels: list[int], worded: list[int]
) -> tuple[int | None, int | None]:
    """The column that says what is measured, and the one that names the table's only country."""
    described = sorted(c for c in labels if c in keys or _is_constant(table, c))
    measures = [c for c in described if c in worded and _names_measures(table, c)]
    places = (c for c in described if c not in keys and announces_places(table.header(c)))
    indicator = min(measures, key=lambda c: (c not in keys, _is_coded(table, c)), default=None)
    return indicator, next(places, None)


def is_one_code(table: Table, column: int, numeric: list[int]) -> bool:
    """Whether a column of names holds the same ticker or code throughout."""
    return (column in numeric or _is_coded(table, column)) and _is_constant(table, column)


def _label_columns(
    table: Table, numeric: list[int], worded: list[int], *, repeats: bool
) -> list[int]:
    def is_label(column: int) -> bool:
        header, cells = table.header(column), table.data(column)
        if column in worded:
            return not are_kinds_of_security(header, set(map(label_of, sample_of(cells))))
        may_be = announces_codes(header) or (repeats and name_rank(header) is not None)
        return len(numeric) > 1 and (may_be or is_leading_code(column)) and _are_codes(cells)

    def is_leading_code(column: int) -> bool:
        """A long number ahead of the dates, which stays the same unless they start again."""
        cells = table.data(column)
        leads = column < table.date_columns[0] < max(numeric) and not is_field(table.header(column))
        is_long = len(label_of(cells[0])) >= 5 and not months_in(cells[0])
        return leads and is_long and len(cells) > 2 and (repeats or _is_constant(table, column))

    # A portal's ACTION is what became of the row, and no French share.
    is_portal = any(is_observation(table.header(column)) for column in numeric)
    columns = [c for c in worded + numeric if not (is_portal and table.header(c) == "ACTION")]
    return [c for c in columns if not is_attribute(table.header(c)) and is_label(c)]


def _name_column(
    table: Table, labels: list[int], worded: list[int], options: ReadOptions, *, repeats: bool
) -> int | None:
    ranked = [c for c in labels if _rank(table, c) != _UNANNOUNCED or c not in worded]
    candidates = _parting_dates(table, labels, ranked, options) if repeats else ranked
    if not candidates and options.layout == "long":
        raise Question(
            f"{table.grid.source} has no column of firms' names. Which column names them?",
            "name_column",
            table.references(c for c in range(len(table.grid.columns)) if table.header(c)),
        )
    return min(candidates, key=lambda c: (_rank(table, c), c), default=None)


def _parting_dates(
    table: Table, labels: list[int], ranked: list[int], options: ReadOptions
) -> list[int]:
    """The columns that best tell apart the rows of one date."""
    told_apart = {column: _told_apart(table, [column]) for column in labels}
    most = max(told_apart.values(), default=0)
    is_telling = most > _TELLING * _told_apart(table, []) or options.layout == "long"
    best = [column for column in labels if told_apart[column] >= 0.98 * most]
    # Two firms may share a ticker for a while, or have none: their codes then part them.
    if any(announces_identity(table.header(column)) for column in best):
        best += [column for column in labels if _rank(table, column) == 0]
    return [column for column in best if is_telling or column in ranked]


def _with_further_keys(table: Table, keys: list[int], labels: list[int]) -> list[int]:
    told = _told_apart(table, keys)
    if _TELLING * told > len(table.data(keys[0])):
        return keys
    gains = {column: _told_apart(table, [*keys, column]) for column in labels if column not in keys}
    best = max(gains, key=lambda c: (gains[c], -_rank(table, c), -c), default=None)
    if best is None or gains[best] < _TELLING * told:
        return keys
    return _with_further_keys(table, [*keys, best], labels)


def _with_dimensions(
    table: Table, keys: list[int], numeric: list[int], worded: list[int]
) -> list[int]:
    """A portal may tell its series apart by any column but the figures, even a unit or a number."""
    if not any(is_observation(table.header(column)) for column in numeric):
        return keys
    for column in sorted({*numeric, *worded} - {*keys}):
        header = words(table.header(column))
        is_of_figure = header.startswith("obs") or (is_attribute(header) and header != "unit")
        if not is_of_figure and _told_apart(table, [*keys, column]) > _told_apart(table, keys):
            keys = [*keys, column]
    return keys


def _identity(table: Table, names: int, labels: list[int]) -> int | None:
    def follows_firms(column: int) -> bool:
        cells = table.data(column)
        is_filled = cells.count("") <= table.data(names).count("")
        recurs = len(set(cells)) <= max(1, 0.75 * len(cells))
        tells = _told_apart(table, [column]) >= _told_apart(table, [names])
        return is_filled and recurs and tells

    coded = [c for c in labels if c != names and announces_identity(table.header(c))]
    # A CUSIP changes with the firm's name, and a PERMNO does not.
    return min(filter(follows_firms, coded), key=lambda c: len(set(table.data(c))), default=None)


def _rank(table: Table, column: int) -> int:
    rank = name_rank(table.header(column))
    return _UNANNOUNCED if rank is None else rank


def _told_apart(table: Table, columns: list[int]) -> int:
    """How many rows differ in their date or in these columns."""
    rows = table.numbered(table.date_columns[0])
    for codes in map(table.numbered, columns):
        rows = pd.factorize(rows * (codes.max() + 1) + codes)[0]
    return int(rows.max()) + 1


def _is_constant(table: Table, column: int) -> bool:
    return len(set(table.data(column)) - {""}) == 1


def _is_coded(table: Table, column: int) -> bool:
    return announces_codes(table.header(column))


def _names_measures(table: Table, column: int) -> bool:
    if announces_indicators(table.header(column)):
        return True
    labels = set(map(label_of, sample_of(table.data(column))))
    fields = [label for label in labels if is_field(spelt_out(label) or label)]
    return name_rank(table.header(column)) is None and 2 * len(fields) > len(labels)


def _are_codes(cells: Sequence[Cell]) -> bool:
    """Whole numbers that recur, unlike a row's own number."""
    is_whole = all(code_of(cell).isdecimal() for cell in sample_of(cells))
    return is_whole and (len(cells) < 4 or len(set(cells)) <= 0.75 * len(cells))
