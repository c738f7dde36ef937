"""Splits a table that has a row for each firm and date into one series a firm."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.names import name_key
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import marked_as, tr
from xlrisk.notes import Note, in_quotes, info, warning
from xlrisk.reading.formats.cells import code_of, label_of
from xlrisk.reading.layout.field_choice import field_rank
from xlrisk.reading.layout.long_keys import Keys
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import HOLDS_IN_WORDS, Holds
from xlrisk.reading.questions import Question
from xlrisk.reading.values.firm_codes import by_identity
from xlrisk.reading.values.quotes import Identity, Quotes
from xlrisk.reading.vocabulary.price_fields import is_field, is_summary
from xlrisk.reading.vocabulary.vendor_terms import spelt_out, term_of


def dates_filled_down(table: Table, column: int, days: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """A date may be written once, over its firms; then about half the rows or more have none."""
    blank = np.array(table.body(column), dtype=object) == ""
    if blank.mean() < 0.45:
        return days
    dates = pd.Series(days)
    return pd.DatetimeIndex(dates.mask(blank, dates.ffill()))


def split_by_name(
    table: Table,
    series: list[Quotes],
    keys: Keys,
    notes: list[Note],
    require_few: Callable[[int], None],
) -> list[Quotes]:
    """Each column's rows as one series a firm, in the order in which the firms first appear.

    `require_few` is given their number before any time is spent on them.
    """
    firms = _firms(table, series, keys.names if keys.identity is None else keys.identity, notes)
    described = {keys.names, *keys.others, keys.indicator, keys.place}
    labels = {c: _labels(table, c, series[0].rows) for c in described if c is not None}
    if keys.identity is None:
        labels[keys.names] = firms
    by = [firms, *(labels[column].fillna("") for column in keys.others)]
    groups = sorted(firms.groupby(by, sort=False).indices.values(), key=lambda group: group[0])
    require_few(len(groups) * len(series))
    parts = []
    arrays: dict[int | None, np.ndarray] = {c: own.to_numpy() for c, own in labels.items()}
    for group in _without_total(groups, firms, notes):
        by_date = group[np.argsort(series[0].dates[group], kind="stable")]
        history = {c: own[by_date][pd.notna(own[by_date])] for c, own in arrays.items()}
        firm = _Firm(keys, firms.iloc[group[0]], history)
        parts += [firm.part(table, quotes, group, len(series) == 1, notes) for quotes in series]
    return by_identity(parts, notes)


def _without_total(
    groups: list[np.ndarray], firms: pd.Series, notes: list[Note]
) -> list[np.ndarray]:
    """Drops a last row that sums up the others. Any other lone row may be misspelt."""
    last = firms.iloc[-1]
    ends_alone = len(groups) > 1 and groups[-1][0] == len(firms) - 1
    if ends_alone and is_summary(last) and not term_of(last):
        notes.append(warning("last-row", tr('left out the last row, "{label}".'), label=last))
        return groups[:-1]
    lone = [firms.iloc[group[0]] for group in groups if len(group) == 1]
    if lone and max(map(len, groups)) >= 5:
        wording = tr("only one row is named {names}. Check the spelling.")
        notes.append(warning("lone-names", wording, names=lone))
    return groups


@dataclass(frozen=True)
class _Firm:
    """The rows of a long table that belong to one series."""

    keys: Keys
    code: str
    history: dict[int | None, np.ndarray]
    """The labels that each naming column gives it, oldest first."""

    def latest(self, column: int | None, default: str = "") -> str:
        is_blank = column is None or not len(self.history[column])
        return default if is_blank else self.history[column][-1]

    def part(
        self, table: Table, quotes: Quotes, rows: np.ndarray, is_only: bool, notes: list[Note]
    ) -> Quotes:
        """Its part of a column of values, whose header joins the name unless it `is_only`."""
        keys, name = self.keys, self.latest(self.keys.names, self.code)
        others = {column: self.latest(column) for column in keys.others}
        header = "" if is_only else quotes.name
        part = quotes.part(" ".join([name, *others.values(), header]).strip(), rows)
        if keys.indicator is not None and is_only:
            naming = {keys.names: name} | others
            subject = " ".join(text for column, text in naming.items() if column != keys.indicator)
            indicator = self.latest(keys.indicator)
            part = replace(part, subject=subject or self.latest(keys.place), indicator=indicator)
        if keys.identity is not None:
            kind = " ".join([words(table.header(keys.identity)), *others.values(), quotes.name])
            part = replace(part, identity=Identity(kind, self.code))
        if earlier := [old for old in pd.unique(self.history[keys.names]) if old != name]:
            wording = tr("{subject}: it is also called {names} under code {code}.")
            note = warning("earlier-names", wording, part.name, names=earlier, code=self.code)
            part = part.noted(note, notes)
        return part


def is_row_label(table: Table, keys: Keys | None, wanted: str | None) -> bool:
    """Whether the field that is wanted has rows of its own, and no column."""
    if keys is None or keys.indicator is None or not wanted:
        return False
    return words(wanted) in {words(label_of(cell)) for cell in set(table.body(keys.indicator))}


def best_rows(
    series: list[Quotes], wanted: str | None, holds: Holds, notes: list[Note]
) -> list[Quotes]:
    """Each firm's price or amount, where a column says which field each row holds."""
    fields = [spelt_out(quotes.indicator) or quotes.indicator for quotes in series]
    ranks = [field_rank(field, wanted, holds) for field in fields]
    if not any(ranks):
        if holds != "figures" and len(set(fields)) > 1 and any(map(is_field, fields)):
            raise Question(
                f"{series[0].grid.source} has rows of several fields. Which holds the {holds}?",
                "price_column",
                dict.fromkeys(quotes.indicator for quotes in series),
            )
        return series
    ranked = sorted((rank, at) for at, rank in enumerate(ranks) if rank)
    return _one_a_firm(series, [series[at] for _, at in ranked], wanted or holds, notes)


def _one_a_firm(
    series: list[Quotes], best_first: list[Quotes], field: str, notes: list[Note]
) -> list[Quotes]:
    best = {quotes.subject: quotes for quotes in reversed(best_first)}
    firms = dict.fromkeys(quotes.subject for quotes in series)
    if lacking := [firm for firm in firms if firm not in best]:
        wording = tr("left out {firms}, having no rows of {field}.")
        sought = marked_as(field, *HOLDS_IN_WORDS)
        notes.append(warning("no-such-rows", wording, firms=lacking, field=sought))
    chosen = [best[firm] for firm in firms if firm in best]
    taken = map(in_quotes, dict.fromkeys(quotes.indicator for quotes in chosen))
    notes.append(info("rows-taken", tr("rows of {fields}"), fields=taken))
    return [replace(q, name=q.subject, field=q.indicator, subject="", indicator="") for q in chosen]


def _labels(table: Table, column: int, rows: np.ndarray) -> pd.Series:
    """The label of every row in its commonest spelling; None for a blank."""
    codes, spellings = pd.factorize(np.array(table.grid.columns[column], dtype=object)[rows])
    labels = [code_of(spelling) for spelling in spellings]
    names: dict[str, str] = {}
    for position in np.argsort(-np.bincount(codes), kind="stable"):
        names.setdefault(name_key(labels[position]), labels[position])
    spelled = np.array([names[name_key(label)] or None for label in labels], dtype=object)
    return pd.Series(spelled[codes], dtype=object)


def _firms(table: Table, series: list[Quotes], column: int, notes: list[Note]) -> pd.Series:
    """The firm of every row."""
    rows = series[0].rows
    firms = _labels(table, column, rows)
    has_value = np.any([~np.isnan(quotes.values) for quotes in series], axis=0)
    unnamed = np.flatnonzero(firms.isna() & has_value)
    if not unnamed.size:
        return firms
    # A name may be written once, over its dates; a blank among names that repeat is a slip.
    is_grouped = firms.dropna().is_unique and unnamed[0] > 0
    if not is_grouped and firms.nunique() > 1:
        place = table.grid.place(int(rows[unnamed[0]]), column)
        raise InputError(f"{place} is blank, so its row belongs to no firm. Type the name.")
    notes.append(info("names-filled-down", tr("blank names repeat the one above")))
    return firms.ffill().bfill().fillna("")
