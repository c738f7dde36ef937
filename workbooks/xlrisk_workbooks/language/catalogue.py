"""Loads a language from its gettext catalogue, and knows the language of the report being built."""

import gettext
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from babel import Locale
from babel.messages.pofile import read_po

from xlrisk.notation.wording import Wording
from xlrisk.safeguards.choices import require_choice

FOLDER = Path(__file__).parent / "catalogues"


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    locale: Locale
    form_for: Callable[[int], int]
    """Which of a sentence's plural forms suits a count."""
    texts: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """By context and English text."""
    plurals: Mapping[tuple[str, str], tuple[str, ...]] = field(default_factory=dict)
    """By the English singular and plural."""

    def text(self, english: str) -> str:
        """The English stands in for a text that the catalogue lacks."""
        context = english.context if isinstance(english, Wording) else ""
        return self.texts.get((context, english), str(english))

    def forms(self, one: str, many: str) -> tuple[tuple[str, ...], Callable[[int], int]]:
        """A sentence's plural forms, with the rule that chooses among them."""
        if (one, many) in self.plurals:
            return self.plurals[one, many], self.form_for
        return (one, many), ENGLISH.form_for


# British lists have no comma before "and".
ENGLISH = Language("en", Locale("en", "GB"), lambda count: int(count != 1))

_current: ContextVar[Language] = ContextVar("language", default=ENGLISH)


class Translation(str):
    """A text on a sheet. Code still finds its column or row by the `english`."""

    english: str

    @classmethod
    def of(cls, english: str, text: str) -> "Translation":
        translation = cls(text)
        translation.english = english
        return translation


def english_of(value: Any) -> Any:
    return value.english if isinstance(value, Translation) else value


def language_codes() -> list[str]:
    return [ENGLISH.code, *sorted(path.stem for path in FOLDER.glob("*.po"))]


def language_named(code: str) -> Language:
    require_choice(code, language_codes())
    return ENGLISH if code == ENGLISH.code else _read(FOLDER / f"{code}.po")


def current_language() -> Language:
    return _current.get()


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Within this, sentences and figures are put into this language."""
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


@cache
def _read(path: Path) -> Language:
    with path.open("rb") as file:
        catalogue = read_po(file, locale=path.stem)
    texts, plurals = {}, {}
    for message in catalogue:
        if not message.id or message.fuzzy or not message.string:
            continue
        if isinstance(message.id, str):
            texts[message.context or "", message.id] = str(message.string)
        elif all(message.string):
            plurals[message.id[0], message.id[1]] = tuple(message.string)
    rule = gettext.c2py(catalogue.plural_expr)
    return Language(path.stem, Locale.parse(path.stem), rule, texts, plurals)
