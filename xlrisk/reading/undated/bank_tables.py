"""Reads files whose rows are banks, such as indicators and balance sheets."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from xlrisk.banks.columns import CODES, NAMES, holds_figures, is_date_column, is_dated, says
from xlrisk.banks.names import as_labels, is_named, is_total, require_distinct
from xlrisk.banks.totals import without_totals
from xlrisk.errors import InputError, MismatchError
from xlrisk.notation.names import name_key
from xlrisk.notation.phrases import listed
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning
from xlrisk.reading.formats.file_grids import FilePath
from xlrisk.reading.options import AUTOMATIC, ReadOptions
from xlrisk.reading.questions import Question, asking_about
from xlrisk.reading.undated.file_records import raise_first, survey_undated
from xlrisk.reading.undated.report_dates import (
    date_columns,
    days_of_rows,
    latest_of_each,
)
from xlrisk.reading.values.country_choice import Countries
from xlrisk.reading.vocabulary.countries import announces_countries

_ITEMS = frozenset({"indicator", "indicateur", "item", "variable", "measure", "class"})
_UNNAMED = warning("unnamed-columns", tr("{file}: left out numbers that have no header."))


@dataclass(frozen=True)
class BankFile:
    """A table with a row a bank, before the analyst's choice of its rows and columns."""

    table: pd.DataFrame
    """A cell that could not be read is infinite. A repeated header ends in (2), (3) and so on."""
    faults: Mapping[str, Question] = field(default_factory=dict)
    """For each column that has such a cell, its refusal."""
    twins: Mapping[str, str] = field(default_factory=dict)
    """For each repeated header, the first column that has it."""
    countries: tuple[str, ...] = ()
    abroad: tuple[str, ...] = ()
    """The banks of other countries than the chosen one. They are not in the table."""


def survey_banks(
    path: FilePath, notes: list[Note], *, options: ReadOptions = AUTOMATIC
) -> BankFile:
    """A row a bank and a column a figure, from such a table or a list of bank, item and value.

    Codes, descriptions and totals are left out. Of several dates, the latest is taken.
    """
    (records, by_place, _), file = survey_undated(path, options), Path(path).name
    if not is_named(records.columns):
        raise Question(f"{file} needs a header that names its columns. Which row?", "header_row")
    records, twins = _with_distinct_headers(records)
    faults = {records.columns[at]: fault for at, fault in by_place.items()}
    names = _name_column(records, options, file)
    raise_first(fault for name, fault in faults.items() if name == names)
    with asking_about(Path(path)):
        records, countries, abroad = _in_country(records, names, options.country, file)
    banks = pd.Series(as_labels(records[names]), records.index)
    everyone = [name for name in banks if name and not is_total(name)]
    dated = date_columns(records.drop(columns=names), banks)
    if (days := days_of_rows(records[dated], Path(path), options.date_order)) is not None:
        # A bank may be named once, over its dates.
        banks = banks.replace("", np.nan).ffill().fillna("") if banks.eq("").mean() > 0.4 else banks
        records = records.assign(**{names: banks})[latest_of_each(days, banks, notes)]
    records = records.drop(columns=dated)
    figures = [
        name
        for name, values in records.select_dtypes("number").items()
        if name != names and holds_figures(twins.get(name, name), values)
    ]
    if unnamed := [name for name in figures if not twins.get(name, name)]:
        notes.append(_UNNAMED.about(file=file))
    figures = [name for name in figures if name not in unnamed]
    table = records[figures].set_axis(pd.Index(as_labels(records[names]), name="Bank"))
    items = [name for name in records if name not in (names, *figures) and says(name, _ITEMS)]
    if is_by_item := len(figures) == 1 and items:
        table = _by_item(table.iloc[:, 0], as_labels(records[items[0]]), file)
        faults = dict.fromkeys(table, faults[figures[0]]) if figures[0] in faults else {}
    # A total may have no name, but only as the last row.
    table = without_totals(table.iloc[:-1] if table.index[-1] == "" else table)
    if table.empty:
        raise InputError(f"{file} holds no figures. Give a row a bank, and a column a figure.")
    if not is_by_item:
        _require_one_row_each(records, names, file)
    require_distinct(table.index, file)
    require_distinct(table.columns, f"the header of {file}")
    # A bank that has only earlier figures must not vanish unnoticed.
    table = table.reindex([*dict.fromkeys([*table.index, *everyone])])
    faults = {
        name: faults[name] for name in table if name in faults and np.isinf(table[name]).any()
    }
    return BankFile(table, faults, twins, countries, abroad)


def _with_distinct_headers(records: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, str]]:
    seen: dict[str, list[str]] = {}
    headers, twins = [], dict[str, str]()
    for header in records.columns:
        alike = seen.setdefault(name_key(header), [])
        alike.append(header)
        headers.append(f"{header} ({len(alike)})" if alike[1:] else header)
        twins |= {headers[-1]: alike[0]} if alike[1:] else {}
    return records.set_axis(headers, axis=1), twins


def _name_column(records: pd.DataFrame, options: ReadOptions, file: str) -> str:
    headers = [*records.columns]
    if options.name_column:
        asked = [name for name in headers if words(name) == words(options.name_column)]
        if asked:
            return asked[0]
    else:
        texts = [
            name
            for name, column in records.select_dtypes(exclude="number").items()
            if not (is_dated(name) and is_date_column(name, column))
        ]
        # A column of countries names the rows only if no other does.
        texts = [name for name in texts if not announces_countries(name)] or texts
        named = [name for name in texts if says(name, NAMES) and not says(name, CODES)]
        coded = [name for name in headers[:1] if says(name, NAMES | CODES) or not name]
        if found := named or [name for name in texts if not says(name, CODES)] or coded:
            return found[0]
    raise Question(f"Which column of {file} names the banks?", "name_column", headers)


def _in_country(
    records: pd.DataFrame, names: str, wanted: str | None, file: str
) -> tuple[pd.DataFrame, tuple[str, ...], tuple[str, ...]]:
    """The rows of the chosen country, all the file's countries, and the others' banks."""
    texts = records.drop(columns=names).select_dtypes(exclude="number")
    if not (columns := [own.tolist() for name, own in texts.items() if announces_countries(name)]):
        return records, (), ()
    countries = Countries.of(columns)
    is_chosen = countries.chosen(wanted, file)
    home, others = (as_labels(records[names][marks]) for marks in (is_chosen, ~is_chosen))
    abroad = tuple(name for name in dict.fromkeys(others) if name not in home)
    return records[is_chosen], countries.names, abroad


def _by_item(values: pd.Series, items: list[str], file: str) -> pd.DataFrame:
    pairs = pd.MultiIndex.from_arrays([values.index, items])
    if pairs.has_duplicates:
        bank, item = pairs[pairs.duplicated()][0]
        raise InputError(f"{file} gives {item} twice for {bank}. Keep one of them.")
    return values.set_axis(pairs).unstack(sort=False)


def _require_one_row_each(records: pd.DataFrame, names: str, file: str) -> None:
    """Names the column that tells a bank's rows apart, such as one of scenarios."""
    banks = pd.Series(as_labels(records[names]), records.index)
    for bank in banks[banks.duplicated() & banks.ne("") & ~banks.map(is_total)][:1]:
        for header, own in records[banks == bank].select_dtypes(exclude="number").items():
            if own.is_unique and own.ne("").all():
                raise MismatchError(
                    f'"{bank[:60]}" has several rows in {file}, for {listed(own, 3)} under '
                    f'"{header}". Keep the rows for just one of those.'
                )
