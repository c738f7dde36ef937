"""Says on Summary how each table was read, with a figure that the analyst can recognise."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath

import numpy as np
import pandas as pd

from xlrisk.notation.phrases import listed
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.formulas.phrases import iso_date, sentence
from xlrisk_workbooks.kit.formulas.references import Ref, Table
from xlrisk_workbooks.kit.template import DataSheet, Template
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.sources import LEFT_OUT, NOT_USED, Sources

HEADING = "How the data were read"

_LONGEST_NAME = 90
_TELLING_NAME = 30
_MOST_AMOUNTS = 14
_FEW_ROLES, _MOST_ROLES = 8, 40


def readings(template: Template, data: StudyData, tables: Mapping[str, Table]) -> Iterator[Operand]:
    """A paragraph for each data sheet, and one for the columns that were not used."""
    main = data.tables[template.sheets[0].name]
    for sheet in template.sheets:
        if sheet.columns and sheet.name in tables:
            frame = data.tables[sheet.name]
            if sheet.is_dated and sheet.columns == "series":
                # A balance sheet from after the last price has no part in the results.
                frame = frame.loc[: main.index[-1]]
            read = sheet, tables[sheet.name], frame, data.origin
            if sheet.columns == "roles":
                yield from _of_roles(*read)
            else:
                yield _PARAGRAPHS[sheet.columns](*read)
    if unused := _unused(data.origin):
        yield f"Not used: {listed(map(_short, unused), 4)}."


def as_given(cell: Ref) -> Expr:
    """A figure with about the digits that its file shows."""
    size = abs(cell.value) if isinstance(cell.value, float | int) else 0
    enough = 0 if size >= 1000 else 2 if size >= 0.1 else 4
    # One digit more spares a last 5, which hosts round differently.
    digits = next((n for n in range(enough + 2) if round(size, n) == round(size, 9)), enough)
    return xl.IF(xl.ISNUMBER(cell), xl.FIXED(cell, digits), NO_VALUE)


def latest_figure(table: Table, column: int, rows: int | None = None) -> Expr:
    """As in "116.64 on 2026-12-31". With `rows`, it is the latest among so many from the top."""
    cells = [*table[column].values][:rows]
    filled = [at for at, cell in enumerate(cells) if isinstance(cell, float) and cell]
    row = filled[-1] if filled else -1
    day = table.labels[row]
    dated = xl.IF(xl.ISNUMBER(day), " on " & iso_date(day), "")
    return as_given(table[column][row]) & dated


def _of_series(sheet: DataSheet, table: Table, frame: pd.DataFrame, origin: Sources) -> Expr:
    count = frame.shape[1]
    return sentence(
        f"{sheet.title}{_files(sheet, origin)}: "
        + (f"{count} series, such as " if count > 1 else ""),
        table.header[0],
        " (",
        latest_figure(table, 0, len(frame)),
        ").",
    )


def _of_roles(
    sheet: DataSheet, table: Table, frame: pd.DataFrame, origin: Sources
) -> Iterator[Expr]:
    """Among many columns, those that keep their own names share a paragraph of their own."""
    renamed = {row.taken_as for row in origin.series if row.taken_as != row.name_in_file}
    # A role may bear the name of another column of the file, which is not used.
    unused = set() if sheet.is_dated else {*_unused(origin)} - renamed
    used = [at for at, header in enumerate(frame.columns) if header not in unused]
    are_many = not sheet.is_dated and frame.shape[1] > _FEW_ROLES
    plain = [at for at in used if are_many and frame.columns[at] not in renamed]
    parts: list[Operand] = []
    for at in (at for at in used if at not in plain):
        figure = latest_figure(table, at) if sheet.is_dated else _first_bank(table, at)
        parts += [*_role_and_source(frame.columns[at], sheet, origin), " (", figure, "). "]
    if parts:
        yield sentence(*parts[:-1], ").")
    if plain:
        opening = "These columns are read under their own names. Those of "
        yield sentence(opening, *_amounts_of_first(table, plain, _MOST_ROLES))


def _of_amounts(sheet: DataSheet, table: Table, frame: pd.DataFrame, origin: Sources) -> Expr:
    unused = _unused(origin)
    shown = [
        at
        for at, (name, own) in enumerate(frame.items())
        if own.dtype.kind == "f" and name not in unused
    ]
    opening = f"{sheet.name.capitalize()}{_files(sheet, origin)}. Those of "
    return sentence(opening, *_amounts_of_first(table, shown, _MOST_AMOUNTS))


def _amounts_of_first(table: Table, columns: Sequence[int], most: int) -> list[Operand]:
    parts: list[Operand] = [table.labels[0], " are: "]
    for at in columns[:most]:
        # A figure would run into a header such as "Largest 1".
        before, after = (" (", "); ") if table.header[at].value[-1:].isdigit() else (" ", "; ")
        parts += [table.header[at], before, as_given(table[at][0]), after]
    more = len(columns) - most
    ending = f"; and {more} more." if more > 0 else "."
    return [*parts[:-1], str(parts[-1]).removesuffix("; ") + ending]


def _of_loans(sheet: DataSheet, table: Table, frame: pd.DataFrame, origin: Sources) -> Expr:
    # The loan that would differ most if the table were the wrong way round.
    lent = frame.fillna(0).to_numpy()
    row, column = map(int, np.unravel_index((lent - lent.T + 1e-9 * lent).argmax(), lent.shape))
    return sentence(
        f"{sheet.sheet}{_files(sheet, origin)}: ",
        table.labels[row],
        " has lent ",
        as_given(table[column][row]),
        " to ",
        table.header[column],
        ".",
    )


_PARAGRAPHS = {"series": _of_series, "amounts": _of_amounts, "loans": _of_loans}


def _first_bank(table: Table, column: int) -> Expr:
    return sentence(table.labels[0], ": ", as_given(table[column][0]))


def _role_and_source(header: str, sheet: DataSheet, origin: Sources) -> list[str]:
    """In pieces, as Excel limits the length of a text in a formula."""
    kind = "series" if sheet.is_dated else "column"
    subject = f"{_short(header)} {'are' if _stem(header).endswith(('assets', 'prices')) else 'is'}"
    for row in origin.series:
        if _stem(row.taken_as) == _stem(header):
            # A portal may name a series by no more than its country or a letter.
            told = f", described as {_short(row.description)}" if row.description else ""
            source = f'{subject} the {kind} "{_short(row.name_in_file)}"'
            return [source, told] if told and len(row.name_in_file) < _TELLING_NAME else [source]
    for row in origin.series:
        if sheet.is_dated and row.name == header and row.taken_as not in ("", NOT_USED, LEFT_OUT):
            return [f"{subject} taken as a {row.taken_as.lower()}"]
    return [f"{subject} the column of that name on {sheet.sheet}"]


def _unused(origin: Sources) -> list[str]:
    return [*dict.fromkeys(row.name for row in origin.series if row.taken_as == NOT_USED)]


def _stem(label: str) -> str:
    return re.split(r", | \(", label)[0]


def _files(sheet: DataSheet, origin: Sources) -> str:
    held = sheet.name.replace("_", " ")
    names = [PurePath(one.path).name for one in origin.receipts if one.holds.lower() == held]
    return f", from {listed((name[:50] for name in names), 2)}" if names else ""


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
