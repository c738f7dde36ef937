"""Gives each series a unique name, adding its code or indicator when two would clash."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from xlrisk.notation.names import name_key
from xlrisk.notes import Note
from xlrisk.reading.values.firm_codes import by_identity
from xlrisk.reading.values.quotes import Quotes
from xlrisk.reading.vocabulary.file_names import without_part_mark


def named_together(series: list[Quotes], notes: list[Note]) -> list[Quotes]:
    """The series of several files under the names by which they are to be joined."""
    return _with_copies_joined(_by_indicator(by_identity(series, notes)))


def _by_indicator(series: list[Quotes]) -> list[Quotes]:
    """Two files that each have an "Arden" may hold two of its indicators."""
    labelled = [quotes for quotes in series if quotes.subject and quotes.indicator]
    meanings = defaultdict(set)
    for quotes in labelled:
        meanings[name_key(quotes.name)].add((name_key(quotes.subject), name_key(quotes.indicator)))
    files = {quotes.grid.file for quotes in labelled if len(meanings[name_key(quotes.name)]) > 1}
    clashing = [quotes for quotes in labelled if quotes.grid.file in files]
    subjects_vary = len({name_key(quotes.subject) for quotes in clashing}) > 1
    indicators_vary = len({name_key(quotes.indicator) for quotes in clashing}) > 1
    names = {
        id(q): " ".join([q.subject] * subjects_vary + [q.indicator] * indicators_vary)
        for q in clashing
    }
    return [replace(quotes, name=names.get(id(quotes), quotes.name)) for quotes in series]


def _with_copies_joined(series: list[Quotes]) -> list[Quotes]:
    """A browser calls the second download of "ALD" "ALD (1)". Two firms would disagree."""
    families = defaultdict(list)
    for quotes in series:
        if quotes.is_named_by_file:
            families[name_key(without_part_mark(quotes.name))].append(quotes)
    joined = {id(q) for own in families.values() if len(own) > 1 and _agree(own) for q in own}
    return [replace(q, name=without_part_mark(q.name)) if id(q) in joined else q for q in series]


def _agree(parts: list[Quotes]) -> bool:
    dates = np.concatenate([part.dates for part in parts])
    values = np.concatenate([part.values for part in parts])
    known = np.flatnonzero(~np.isnan(values))
    known = known[np.argsort(dates[known], kind="stable")]
    return bool((np.diff(values[known]) == 0)[dates[known][1:] == dates[known][:-1]].all())
