"""Says on Summary how each table was read, with a figure that the analyst can recognise."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import PurePath

import numpy as np
import pandas as pd

from xlrisk.notation.wording import plural, tr
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE_SHOWN
from xlrisk_workbooks.kit.formulas.phrases import date_text, fixed
from xlrisk_workbooks.kit.formulas.references import Ref, Table
from xlrisk_workbooks.kit.formulas.sentences import say, say_plural, sentence
from xlrisk_workbooks.kit.template import DataSheet, Template
from xlrisk_workbooks.language.catalogue import current_language
from xlrisk_workbooks.language.conventions import SEMICOLON, some_of
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.labels import marked_label
from xlrisk_workbooks.loading.sources import LEFT_OUT, NOT_USED, Sources

HEADING = tr("How the data were read")

_LONGEST_NAME = 90
_TELLING_NAME = 30
_MOST_AMOUNTS = 14
_FEW_ROLES, _MOST_ROLES = 8, 40
# By whether the table is dated, and whether the file's description is given.
_SOURCE = {
    (True, False): plural(
        '{role} is the series "{name}" ({figure}).', '{role} are the series "{name}" ({figure}).'
    ),
    (True, True): plural(
        '{role} is the series "{name}", described as {description} ({figure}).',
        '{role} are the series "{name}", described as {description} ({figure}).',
    ),
    (False, False): plural(
        '{role} is the column "{name}" ({figure}).', '{role} are the column "{name}" ({figure}).'
    ),
    (False, True): plural(
        '{role} is the column "{name}", described as {description} ({figure}).',
        '{role} are the column "{name}", described as {description} ({figure}).',
    ),
}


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
        yield say("Not used: {names}.", names=some_of(map(_short, unused), 4)).value


def as_given(cell: Ref) -> Expr:
    """A figure with about the digits that its file shows."""
    size = abs(cell.value) if isinstance(cell.value, float | int) else 0
    enough = 0 if size >= 1000 else 2 if size >= 0.1 else 4
    # One digit more spares a last 5, which hosts round differently.
    digits = next((n for n in range(enough + 2) if round(size, n) == round(size, 9)), enough)
    return xl.IF(xl.ISNUMBER(cell), fixed(cell, digits), NO_VALUE_SHOWN)


def latest_figure(table: Table, column: int, rows: int | None = None) -> Expr:
    """As in "116.64 on 2026-12-31". With `rows`, it is the latest among so many from the top."""
    cells = [*table[column].values][:rows]
    filled = [at for at, cell in enumerate(cells) if isinstance(cell, float) and cell]
    row = filled[-1] if filled else -1
    day = table.labels[row]
    dated = xl.IF(xl.ISNUMBER(day), " " & say("on {day}", day=date_text(day)), "")
    return as_given(table[column][row]) & dated


def _of_series(sheet: DataSheet, table: Table, frame: pd.DataFrame, origin: Sources) -> Expr:
    count = frame.shape[1]
    return say_plural(
        "{table}: {name} ({figure}).",
        "{table}: {count} series, such as {name} ({figure}).",
        count,
        table=_with_files(sheet.title, sheet, origin),
        name=table.header[0],
        figure=latest_figure(table, 0, len(frame)),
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
        parts += [_role_and_source(frame.columns[at], sheet, origin, figure), " "]
    if parts:
        yield sentence(*parts[:-1])
    if plain:
        opening = tr("These columns are read under their own names.")
        yield sentence(opening, " ", _amounts_of_first(table, plain, _MOST_ROLES))


def _of_amounts(sheet: DataSheet, table: Table, frame: pd.DataFrame, origin: Sources) -> Expr:
    unused = _unused(origin)
    shown = [
        at
        for at, (name, own) in enumerate(frame.items())
        if own.dtype.kind == "f" and name not in unused
    ]
    opening = _with_files(sheet.title, sheet, origin)
    return sentence(opening, ". ", _amounts_of_first(table, shown, _MOST_AMOUNTS))


def _amounts_of_first(table: Table, columns: Sequence[int], most: int) -> Expr:
    parts: list[Operand] = [""]
    for at in columns[:most]:
        # A figure would run into a header such as "Largest 1".
        before, after = (" (", [")"]) if table.header[at].value[-1:].isdigit() else (" ", [])
        parts += [table.header[at], before, as_given(table[at][0]), *after, SEMICOLON]
    places = {"bank": table.labels[0], "figures": sentence(*parts[1:-1] or parts)}
    if (more := len(columns) - most) > 0:
        return say("Those of {bank} are: {figures}; and {more} more.", more=str(more), **places)
    return say("Those of {bank} are: {figures}.", **places)


def _of_loans(sheet: DataSheet, table: Table, frame: pd.DataFrame, origin: Sources) -> Expr:
    # The loan that would differ most if the table were the wrong way round.
    lent = frame.fillna(0).to_numpy()
    row, column = map(int, np.unravel_index((lent - lent.T + 1e-9 * lent).argmax(), lent.shape))
    return say(
        "{table}: {lender} has lent {amount} to {borrower}.",
        table=_with_files(tr("Exposures"), sheet, origin),
        lender=table.labels[row],
        amount=as_given(table[column][row]),
        borrower=table.header[column],
    )


_PARAGRAPHS = {"series": _of_series, "amounts": _of_amounts, "loans": _of_loans}


def _first_bank(table: Table, column: int) -> Expr:
    return say("{label}: {figure}", label=table.labels[0], figure=as_given(table[column][0]))


def _role_and_source(header: str, sheet: DataSheet, origin: Sources, figure: Expr) -> Expr:
    language = current_language()
    # The header of a column that has a role is ours, so the catalogue may have it.
    places: dict[str, Operand] = {
        "role": _short(language.text(marked_label(header))),
        "figure": figure,
    }
    count = 2 if _stem(header).endswith(("assets", "prices")) else 1
    for row in origin.series:
        if _stem(row.taken_as) == _stem(header):
            # A portal may name a series by no more than its country or a letter.
            is_described = bool(row.description) and len(row.name_in_file) < _TELLING_NAME
            places |= {"name": _short(row.name_in_file), "description": _short(row.description)}
            return say_plural(*_SOURCE[sheet.is_dated, is_described], count, **places)
    for row in origin.series:
        if sheet.is_dated and row.name == header and row.taken_as not in ("", NOT_USED, LEFT_OUT):
            kind = language.text(marked_label(row.taken_as))
            places |= {"role": _short(header), "kind": kind[:1].lower() + kind[1:]}
            return say_plural(
                "{role} is taken as a {kind} ({figure}).",
                "{role} are taken as a {kind} ({figure}).",
                count,
                **places,
            )
    return say_plural(
        "{role} is the column of that name on {sheet} ({figure}).",
        "{role} are the column of that name on {sheet} ({figure}).",
        count,
        **places | {"role": _short(header), "sheet": sheet.sheet},
    )


def _unused(origin: Sources) -> list[str]:
    return [*dict.fromkeys(row.name for row in origin.series if row.taken_as == NOT_USED)]


def _stem(label: str) -> str:
    return re.split(r", | \(", label)[0]


def _with_files(title: str, sheet: DataSheet, origin: Sources) -> Operand:
    held = sheet.name.replace("_", " ")
    names = [PurePath(one.path).name[:50] for one in origin.receipts if one.holds.lower() == held]
    return (
        say("{table}, from {files}", table=title, files=some_of(names, 2)).value if names else title
    )


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
