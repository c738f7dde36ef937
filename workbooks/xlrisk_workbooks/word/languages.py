"""Names a locale in the ways that Word and its charts understand."""

import re
from locale import windows_locale

from babel import Locale
from babel.core import get_global, parse_locale


def language_tag(locale: Locale) -> str:
    """Gives a tag such as "fr-FR". Word has no dictionary for a language without its country."""
    likely = get_global("likely_subtags").get(locale.language, locale.language)
    territory = locale.territory or parse_locale(likely)[1]
    return f"{locale.language}-{territory}" if territory else locale.language


def localised_format(code: str, locale: Locale) -> str:
    """Gives a chart's number format the locale's space before a percent sign, and its id.

    LibreOffice takes the separators from that id. Word takes them from the reader's computer.
    """
    if locale.language == "en" or code.startswith("["):
        return code
    if re.search(r"\s%", locale.percent_formats[None].pattern):
        code = re.sub(r"(?<=[0#])%", '"\N{NO-BREAK SPACE}"%', code)
    ids = {name.replace("_", "-"): number for number, name in reversed(windows_locale.items())}
    number = ids.get(language_tag(locale)) or ids.get(language_tag(Locale(locale.language)))
    return f"[$-{number:X}]{code}" if number else code
