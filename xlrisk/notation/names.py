"""Matches the names of banks, series and columns, for formulas, files and saved workbooks alike."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from xlrisk.errors import MismatchError
from xlrisk.notation.phrases import listed
from xlrisk.notation.spelling import folded, words
from xlrisk.safeguards.limits import MAX_SERIES

_MOST_NAMES_COMPARED = 4 * MAX_SERIES


def name_key(name: object) -> str:
    """The same for spellings that differ only in case, accents, spacing or a last full stop."""
    return folded(str(name)).rstrip(".")


def positions(names: Iterable[str], among: Iterable[object]) -> dict[str, int]:
    """For each name that is `among` the others, its position there.

    An exact spelling comes first, so names that differ only in case or accents stay apart.
    """
    spellings: dict[str, dict[str, int]] = defaultdict(dict)
    for at, other in enumerate(among):
        spellings[name_key(other)].setdefault(str(other), at)
    found = {}
    for name in names:
        alike = spellings.get(name_key(name), {})
        if len(alike) > 1 and str(name) not in alike:
            raise MismatchError(
                f'"{name}" could be any of: {listed(alike)}. Spell it exactly as one of them.'
            )
        if alike:
            found[name] = alike.get(str(name), min(alike.values()))
    return found


def missing(names: Collection[str], among: Iterable[object]) -> list[str]:
    """The names that are not `among` the others."""
    keys = set(map(name_key, among))
    return [name for name in names if name_key(name) not in keys]


def position_of(wanted: str, among: Sequence[object]) -> int:
    """Where the series stands that a user gave by its name, or by its number counted from 1."""
    numbers = range(1, len(among) + 1)
    if found := positions([wanted], among) or positions([wanted], numbers):
        return found[wanted]
    raise MismatchError(
        f'No series is called "{wanted}". Give its number among the series, or one of: '
        f"{listed(among, 20)}."
    )


def match_names(wanted: Sequence[str], given: Sequence[str]) -> list[int] | None:
    """The position of every wanted name among the given; None if the lists have none in common."""
    if not (found := positions(wanted, given)):
        return _by_words(wanted, given)
    spare = set(given) - set(wanted)
    for name in wanted:
        if name not in found:
            raise MismatchError(
                f'There is no value for "{name}". Spell the names alike in both ranges, '
                "or leave the names out to pair them by position."
            )
        if f"{name} (2)" in spare:
            raise MismatchError(f'"{name}" is there twice. Keep one of them.')
    return [found[name] for name in wanted]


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
