"""Tells from a header whether a column of a bank table holds names, codes, dates or amounts."""

from xlrisk.notation.spelling import words

NAMES = frozenset({"name", "nom", "bank", "banks", "banque", "institution", "etablissement"})
CODES = frozenset({"id", "code", "ticker", "lei", "rssd", "bic", "no", "number", "rank"})

_DATES = frozenset({"date", "asofdate", "year", "annee", "quarter", "period", "periode"})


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
