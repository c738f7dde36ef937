"""How the report's language writes numbers, dates and lists. English keeps ISO dates."""

import re
from collections.abc import Iterable
from datetime import date

from babel.dates import get_date_format, get_month_names, tokenize_pattern
from babel.lists import format_list
from babel.numbers import get_decimal_symbol, get_group_symbol

from xlrisk.notation import phrases
from xlrisk.notation.wording import plural, tr
from xlrisk_workbooks.language.catalogue import ENGLISH, current_language

FIRST_OF_MONTH = tr("1", "the first day of a month, in a date")
AND_MORE = plural("{names} and {count} more", "{names} and {count} more")
SEMICOLON = tr("; ", "between the items of a list")
BANKS = plural("{count} bank", "{count} banks")

_SEPARATOR = re.compile("[.,]")


def separators() -> tuple[str, str]:
    """Between thousands, and before the decimals."""
    locale = current_language().locale
    return get_group_symbol(locale), get_decimal_symbol(locale)


def before_percent() -> str:
    """The space, if any, between a figure and its % sign."""
    return current_language().locale.percent_formats[None].suffix[0].removesuffix("%")


def with_local_signs(figure: str) -> str:
    """A figure that Python has written, such as "1,234.5%"."""
    signs = dict(zip(",.", separators(), strict=True))
    local = _SEPARATOR.sub(lambda sign: signs[sign[0]], figure)
    return local.replace("%", f"{before_percent()}%")


def date_pattern(length: str) -> list[tuple[str, str]]:
    """The pieces of a "long" or "short" date: each is ("d", ""), ("M", ""), ("y", "") or a text."""
    pattern = get_date_format(length, current_language().locale).pattern  # type: ignore[arg-type]
    return [
        (piece[0], "") if kind == "field" else ("", str(piece))
        for kind, piece in tokenize_pattern(pattern)
    ]


def month_names() -> list[str]:
    names = get_month_names("wide", "format", current_language().locale)
    return [names[month] for month in range(1, 13)]


def day_in_words(day: date) -> str:
    """As a sentence gives it."""
    language = current_language()
    if language is ENGLISH:
        return f"{day:%Y-%m-%d}"
    fields = {
        "d": language.text(FIRST_OF_MONTH) if day.day == 1 else str(day.day),
        "M": month_names()[day.month - 1],
        "y": str(day.year),
    }
    return "".join(fields.get(field, text) for field, text in date_pattern("long"))


def list_separators() -> tuple[str, str]:
    """Between two items, and before the last one."""
    _, between, last, _ = format_list(["\0"] * 3, locale=current_language().locale).split("\0")
    return between, last


def some_of(items: Iterable[object], most: int = 6) -> str:
    """The first few items, and how many more there are."""
    language, names = current_language(), [*map(str, items)]
    if language is ENGLISH:
        return phrases.listed(names, most)
    if len(names) <= most:
        return format_list(names, locale=language.locale)
    return count_of(len(names) - most, *AND_MORE, names=list_separators()[0].join(names[:most]))


def count_of(count: int, one: str, many: str, **places: str) -> str:
    """As in "12 banks". Both wordings have the place `{count}`."""
    forms, form_for = current_language().forms(one, many)
    return forms[form_for(count)].format(count=with_local_signs(f"{count:,}"), **places)
