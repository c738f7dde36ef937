"""Makes a report's entry in History, and finds what differs from an earlier entry."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from xlrisk.reading import label_of
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.key_figures import BANK_NAME, SYSTEM_NAME
from xlrisk_workbooks.kit.shown_tables import Shown
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.history import Entry, Item, Reported

_LIST_KEY, _CHECKSUM_KEY = "list_{}", "checksum_{}"
SAME_FIT = 1e-3
"""A model that is fitted again on another computer stops at a slightly different point."""


def entry_of(
    template: Template,
    day: pd.Timestamp,
    figures: Shown,
    inputs: Mapping[str, object],
    data: StudyData,
) -> Entry:
    assert template.key_figures is not None
    items = [
        Item(SYSTEM_NAME.format(one.name), "", one.label, _plain(figures.system[one.name]))
        for one in template.key_figures.system
        if one.name in figures.system
    ]
    for one in template.key_figures.by_bank:
        key, column = BANK_NAME.format(one.name), figures.by_bank.get(one.name, {})
        items += [Item(key, label_of(bank), one.label, _plain(v)) for bank, v in column.items()]
    items += [
        Item(one.name, "", f"Input: {one.label}", inputs[one.name])  # type: ignore[arg-type]
        for one in template.parameters
        if one.name in inputs
    ]
    return Entry(day, (*items, *_lists(template, data), *_checksums(template, data, day)))


def banks_of(entry: Entry) -> list[str]:
    prefix = BANK_NAME.format("")
    return [*dict.fromkeys(item.subject for item in entry.items if item.key.startswith(prefix))]


def figures_differ(entry: Entry, other: Entry) -> bool:
    """Whether a key figure that is a number in both has moved."""
    then = {(item.key, item.subject): item.value for item in other.items}
    pairs = (
        (item.value, then.get((item.key, item.subject)))
        for item in entry.items
        if is_key_figure(item)
    )
    return any(
        isinstance(a, float) and isinstance(b, float) and not math.isclose(a, b, rel_tol=SAME_FIT)
        for a, b in pairs
    )


def is_key_figure(item: Item) -> bool:
    return item.key.startswith((SYSTEM_NAME.format(""), BANK_NAME.format("")))


def changed_in_lists(template: Template, data: StudyData, earlier: Entry) -> list[str]:
    """The rows that differ in the list on Inputs, or in a table such as the buckets."""
    return [*dict.fromkeys(item.subject for item in _differing(_lists(template, data), earlier))]


def revised_series(template: Template, data: StudyData, earlier: Entry) -> dict[str, list[str]]:
    """By sheet, the series whose figures up to the earlier report are not those that it used."""
    sheets = {_CHECKSUM_KEY.format(one.name): one.sheet for one in template.sheets}
    revised: dict[str, list[str]] = {}
    for item in _differing(_checksums(template, data, earlier.day), earlier):
        revised.setdefault(sheets[item.key], []).append(item.subject)
    return revised


def _differing(items: Iterable[Item], earlier: Entry) -> list[Item]:
    then = {(item.key, item.subject): item.value or "" for item in earlier.items}
    return [item for item in items if then.get((item.key, item.subject), item.value) != item.value]


def _plain(value: object) -> Reported:
    if isinstance(value, float | int) and np.isfinite(value):
        return float(value)
    # An earlier workbook may show an error.
    return value if isinstance(value, str) and value[:1] not in ("", "#") else NO_VALUE


def _lists(template: Template, data: StudyData) -> Iterator[Item]:
    lists = {
        one.name: (one.sheet, data.tables[one.name])
        for one in template.sheets
        if not one.columns and one.name in data.tables
    }
    if template.roster is not None and data.roster is not None:
        lists["inputs"] = template.roster.title, data.roster
    for name, (title, table) in lists.items():
        for label, *cells in table.itertuples():
            text = "; ".join(map(_in_a_list, cells)).rstrip("; ")
            yield Item(_LIST_KEY.format(name), label_of(label), f"Input: {title}", text)


def _in_a_list(cell: object) -> str:
    return "" if pd.isna(cell) else f"{cell:.12g}" if isinstance(cell, float | int) else str(cell)


def _checksums(template: Template, data: StudyData, day: pd.Timestamp) -> Iterator[Item]:
    for sheet in template.sheets:
        if sheet.is_dated and sheet.name in data.tables:
            key, label = _CHECKSUM_KEY.format(sheet.name), f"Checksum: {sheet.sheet}"
            for name, series in data.tables[sheet.name].loc[:day].items():
                yield Item(key, str(name), label, _checksum(series))


def _checksum(series: pd.Series) -> str:
    """Of the days on which it changes, as later rows or other series' days only carry it on.

    Single precision hides how a host rounds on saving.
    """
    with np.errstate(over="ignore"):
        figures = pd.to_numeric(series, errors="coerce").dropna().astype(np.float32) + 0
    changes = figures[figures.ne(figures.shift())]
    days = changes.index.to_numpy("datetime64[D]")
    return "x" + hashlib.sha256(days.tobytes() + changes.to_numpy().tobytes()).hexdigest()[:10]
