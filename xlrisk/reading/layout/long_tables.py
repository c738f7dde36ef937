"""Splits a table that has a row for each firm and date into one series a firm."""

from dataclasses import replace

import numpy as np
import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.names import name_key
from xlrisk.notation.phrases import listed
from xlrisk.notation.spelling import words
from xlrisk.reading.formats.cells import code_of, label_of
from xlrisk.reading.layout.field_choice import field_rank
from xlrisk.reading.layout.long_keys import Keys
from xlrisk.reading.layout.table import Table
from xlrisk.reading.options import Holds
from xlrisk.reading.questions import Question
from xlrisk.reading.values.firm_codes import by_identity
from xlrisk.reading.values.notes import Notes
from xlrisk.reading.values.quotes import Identity, Quotes
from xlrisk.reading.vocabulary.price_fields import is_field, is_summary
from xlrisk.reading.vocabulary.vendor_terms import spelt_out, term_of
from xlrisk.safeguards.limits import check_size


def dates_filled_down(table: Table, column: int, days: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """A date may be written once, over its firms; then about half the rows or more have none."""
    blank = np.array(table.body(column), dtype=object) == ""
    if blank.mean() < 0.45:
        return days
    dates = pd.Series(days)
    return pd.DatetimeIndex(dates.mask(blank, dates.ffill()))


def split_by_name(table: Table, series: list[Quotes], keys: Keys, notes: Notes) -> list[Quotes]:
    """Each column's rows as one series a firm, in the order in which the firms first appear."""
    rows = series[0].rows
    firms = _firms(table, series, keys.names if keys.identity is None else keys.identity, notes)
    described = {keys.names, *keys.others, keys.indicator, keys.place}
    labels = {c: _labels(table, c, rows) for c in described if c is not None}
    if keys.identity is None:
        labels[keys.names] = firms
    by = [firms, *(labels[column].fillna("") for column in keys.others)]
    groups = sorted(firms.groupby(by, sort=False).indices.values(), key=lambda group: group[0])
    check_size(0, len(groups) * len(series))
    lone = [firms.iloc[group[0]] for group in groups if len(group) == 1]
    ends_alone = len(groups) > 1 and groups[-1][0] == len(firms) - 1
    if ends_alone and is_summary(firms.iloc[-1]) and not term_of(firms.iloc[-1]):
        notes.warnings.append(f'left out the last row, "{firms.iloc[-1]}".')
        del groups[-1]
    elif lone and max(map(len, groups)) >= 5:
        notes.warnings.append(f"only one row is named {listed(lone)}. Check the spelling.")
    parts = []
    for group in groups:
        by_date = group[np.argsort(series[0].dates[group], kind="stable")]
        held = {c: own.iloc[by_date].dropna().unique().tolist() for c, own in labels.items()}
        code = firms.iloc[group[0]]
        last = {c: own.iloc[by_date].dropna().iloc[-1] for c, own in labels.items() if held[c]}
        naming = {
            c: last.get(c, code if c == keys.names else "") for c in (keys.names, *keys.others)
        }
        subject = " ".join(text for c, text in naming.items() if c != keys.indicator)
        for quotes in series:
            name = " ".join([*naming.values(), *[quotes.name] * (len(series) > 1)]).strip()
            part = quotes.part(name, group)
            if keys.indicator is not None and len(series) == 1:
                subject = subject or (last.get(keys.place, "") if keys.place is not None else "")
                part = replace(part, subject=subject, indicator=last.get(keys.indicator, ""))
            if keys.identity is not None:
                kind = " ".join([words(table.header(keys.identity)), *list(naming.values())[1:]])
                part = replace(part, identity=Identity(f"{kind} {quotes.name}", code))
            if earlier := [old for old in held[keys.names] if old != naming[keys.names]]:
                part = notes.remark(part, f"it is also called {listed(earlier)} under code {code}")
            parts.append(part)
    return by_identity(parts, notes)


def is_row_label(table: Table, keys: Keys | None, wanted: str | None) -> bool:
    """Whether the field that is wanted has rows of its own, and no column."""
    if keys is None or keys.indicator is None or not wanted:
        return False
    return words(wanted) in {words(label_of(cell)) for cell in set(table.body(keys.indicator))}


def best_rows(series: list[Quotes], wanted: str | None, holds: Holds, notes: Notes) -> list[Quotes]:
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
    best: dict[object, Quotes] = {}
    for _, at in sorted((rank, at) for at, rank in enumerate(ranks) if rank):
        best.setdefault(series[at].subject, series[at])
    firms = dict.fromkeys(quotes.subject for quotes in series)
    if lacking := [firm for firm in firms if firm not in best]:
        notes.warnings.append(f"left out {listed(lacking)}, having no rows of {wanted or holds}.")
    chosen = [best[firm] for firm in firms if firm in best]
    taken = dict.fromkeys(f'"{quotes.indicator}"' for quotes in chosen)
    notes.choices.append(f"rows of {listed(taken)}")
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


def _firms(table: Table, series: list[Quotes], column: int, notes: Notes) -> pd.Series:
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
    notes.choices.append("blank names repeat the one above")
    return firms.ffill().bfill().fillna("")
