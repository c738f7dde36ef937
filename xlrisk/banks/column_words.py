"""Tells from a header whether a column of a bank table holds names, codes, dates or amounts."""

from collections.abc import Callable, Sequence
from typing import Any

from xlrisk.notation.spelling import words

NAMES = frozenset({"name", "nom", "bank", "banks", "banque", "institution", "etablissement"})
CODES = frozenset({"id", "code", "ticker", "lei", "rssd", "bic", "no", "number", "rank"})

_DATES = frozenset({"date", "asofdate", "year", "annee", "quarter", "period", "periode"})
_MOST_ROWS_ABOVE = 50


def says(header: object, vocabulary: frozenset[str]) -> bool:
    """Whether a header is short, and has one of these words."""
    said = words(str(header)).split()
    return len(said) <= 2 and not vocabulary.isdisjoint(said)


def is_dated(header: object) -> bool:
    said = words(str(header))
    return said in _DATES or said.endswith(" date")


def holds_figures(header: object) -> bool:
    """Whether numbers under it would be amounts, and not dates or banks' codes."""
    said = set(words(str(header)).split())
    return not is_dated(header) and not (said and said <= NAMES | CODES)


def header_row(
    rows: Sequence[Sequence[Any]], kind_of: Callable[[Any], str], label_of: Callable[[Any], str]
) -> int | None:
    """Of the rows above the figures, the one that names the most columns.

    `kind_of` tells "number" and "text" from the rest, and `label_of` gives "" for a blank.
    """
    best, most = None, 0
    for at, row in enumerate(rows[:_MOST_ROWS_ABOVE]):
        kinds, labels = list(map(kind_of, row)), list(map(label_of, row))
        filled = len(row) - labels.count("")
        if "number" not in kinds:
            named = len(set(labels[1:]) - {""}) + (kinds[0] == "text")
            if kinds[-1] == "text" and 2 * filled >= len(row) and named > most:
                best, most = at, named
        elif best is not None:
            break
        elif kinds[0] != "number" and _are_among(labels[1:], rows[at + 1 :], label_of):
            return at
        elif filled > 2 or filled == len(row):
            break
    return best


def _are_among(
    names: list[str], below: Sequence[Sequence[Any]], label_of: Callable[[Any], str]
) -> bool:
    """Whether numbers are banks' codes, which head a square table and also start its rows."""
    return len(names) > 1 and set(names) <= {label_of(row[0]) for row in below} - {""}
