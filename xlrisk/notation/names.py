"""Finds the same firms in two lists of names."""

from collections.abc import Sequence

from xlrisk.errors import MismatchError
from xlrisk.notation.spelling import folded, words
from xlrisk.safeguards.limits import MAX_SERIES

_MOST_NAMES_COMPARED = 4 * MAX_SERIES


def match_names(wanted: Sequence[str], given: Sequence[str]) -> list[int] | None:
    """The position of each wanted name among the given; None if the lists have none in common."""
    keys = {folded(name): at for at, name in reversed(list(enumerate(given)))}
    if keys.keys().isdisjoint(map(folded, wanted)):
        return _by_words(wanted, given)
    # Names that differ in case or accents alone are told apart by their exact spelling.
    exact = {name: at for at, name in enumerate(given)}
    for name in wanted:
        if folded(name) not in keys:
            raise MismatchError(
                f'There is no value for "{name}". Spell the names alike in both ranges, '
                "or leave the names out to pair them by position."
            )
        if (repeat := f"{name} (2)") in exact and repeat not in wanted:
            raise MismatchError(f'"{name}" is there twice. Keep one of them.')
    return [exact.get(name, keys[folded(name)]) for name in wanted]


def _by_words(wanted: Sequence[str], given: Sequence[str]) -> list[int] | None:
    """Pairs "BAC" or "BAC return" with "BAC US Equity", if that leaves no doubt about any firm."""
    if max(len(wanted), len(given)) > _MOST_NAMES_COMPARED:
        return None
    others, positions = _telling_words(given), []
    for own in _telling_words(wanted):
        alike = [at for at, other in enumerate(others) if own & other in (own, other) and other]
        same = [at for at in alike if others[at] == own] or alike
        if not own or len(same) != 1:
            return None
        positions += same
    return positions if len(set(positions)) == len(positions) else None


def _telling_words(names: Sequence[str]) -> list[set[str]]:
    """Each name's words, less those that every name in its list has."""
    each = [set(words(name).split()) for name in names]
    shared = set.intersection(*each) if len(each) > 1 else set()
    return [own - shared for own in each]
