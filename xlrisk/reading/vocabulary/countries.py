"""Recognises a column of countries, and one country under its codes and its names."""

import re
from functools import cache

from xlrisk.notation.spelling import words

_HEADS_COUNTRIES = re.compile(
    r"\b(country ?(name|code)?|countries|cty|ctry|ccode|cname|wbcode|iso ?[23]?c?|geo|nation|pays"
    r"|pais|paese|land|(ref|reference) area|location|economy|jurisdiction|territory)\b"
)
_HEADS_ANOTHER_PARTY = re.compile(r"\b(counterpart\w*|partner|cp|lenders?|currency|vis)\b")
_LANGUAGES = ("en", "fr", "es", "de")
# The European Union's own codes.
_OTHER_CODES = {"el": "GR", "uk": "GB"}


def announces_countries(header: str) -> bool:
    said = words(header)
    is_short = len(said.split()) <= 6
    return (
        is_short and bool(_HEADS_COUNTRIES.search(said)) and not _HEADS_ANOTHER_PARTY.search(said)
    )


def code_and_name(label: str) -> list[str]:
    """The parts of a portal's label such as "SA: Saudi Arabia". Any other label is one part."""
    parts = re.fullmatch(r"(\w{1,25}): ?(.+)", label)
    return [*parts.groups()] if parts else [label]


def is_same_country(one: str, other: str) -> bool:
    """Whether two spellings, such as SA, SAU, Saudi Arabia and Arabie saoudite, are one country."""
    return words(one) == words(other) != "" or iso_code(one) == iso_code(other) is not None


def iso_code(spelling: str) -> str | None:
    return _iso_codes().get(words(spelling))


@cache
def _iso_codes() -> dict[str, str]:
    from babel import Locale
    from babel.core import get_global

    codes = {
        words(spelling): code
        for language in _LANGUAGES
        for code, name in Locale(language).territories.items()
        if code.isalpha()
        for spelling in (code, name)
    }
    longer = get_global("territory_aliases").items()
    codes |= {old.lower(): new[0] for old, new in longer if len(old) == 3 and old.isalpha()}
    return codes | _OTHER_CODES
