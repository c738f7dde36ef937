"""Names a locale in the ways that Office's files understand."""

from locale import windows_locale

from babel import Locale
from babel.core import get_global, parse_locale


def language_tag(locale: Locale) -> str:
    """Gives a tag such as "fr-FR". Word has no dictionary for a language without its country."""
    likely = get_global("likely_subtags").get(locale.language, locale.language)
    territory = locale.territory or parse_locale(likely)[1]
    return f"{locale.language}-{territory}" if territory else locale.language


def format_prefix(locale: Locale) -> str:
    """As in "[$-40C]", for a number format. Blank if Windows has no id for the locale.

    LibreOffice takes the separators from it. Excel and Word take them from the reader's computer.
    """
    ids = {name.replace("_", "-"): number for number, name in reversed(windows_locale.items())}
    number = ids.get(language_tag(locale)) or ids.get(language_tag(Locale(locale.language)))
    return f"[$-{number:X}]" if number else ""
