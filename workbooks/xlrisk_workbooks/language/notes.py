"""Puts a note on the data into the report's language."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from string import Formatter
from typing import Any

from xlrisk.notation.phrases import counted
from xlrisk.notation.wording import Wording, marked_as, tr
from xlrisk.notes import Note, is_noun
from xlrisk.reading import source_in_words
from xlrisk_workbooks.language.catalogue import ENGLISH, current_language
from xlrisk_workbooks.language.conventions import (
    SEMICOLON,
    count_of,
    day_in_words,
    list_separators,
    some_of,
    with_local_signs,
)

_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_SHEET_OF_A_FILE = re.compile(r'(.{1,300}), sheet "(.{1,300})"')
_WITH_SOURCE = tr("{source}: {sentence}")


def worded(note: Note) -> str:
    """A note that cannot all be translated stays in English, whole."""
    language = current_language()
    if language is ENGLISH or not is_translatable(note):
        return str(note)
    wording = language.text(note.wording)
    if not note.subject:
        wording = re.sub(r"^\{subject\}\s?: ", "", wording)
    sentence = _LocalWording().format(wording, subject=note.subject, **note.values)
    if not note.source:
        return sentence
    sheet = _SHEET_OF_A_FILE.fullmatch(note.source)
    source = (
        _LocalWording().format_field(source_in_words(*sheet.groups()), "") if sheet else note.source
    )
    return language.text(_WITH_SOURCE).format(source=source, sentence=sentence)


def is_translatable(note: Note) -> bool:
    """Whether its wording is marked, and so is that of every note among its values."""
    values = (one if isinstance(one, tuple | list) else [one] for one in note.values.values())
    inner = (one for some in values for one in some if isinstance(one, Note))
    return isinstance(note.wording, Wording) and all(map(is_translatable, inner))


def all_worded(notes: Iterable[Note]) -> list[str]:
    return [*map(worded, notes)]


def counted_forms(noun: str) -> tuple[str, str]:
    """The catalogue's entry for a place such as `{count:row}`."""
    return f"{{count}} {noun}", f"{{count}} {noun}s"


class _LocalWording(Formatter):
    def format_field(self, value: Any, spec: str) -> str:
        if isinstance(value, tuple | list):
            items = [self.format_field(item, "") for item in value]
            is_cut = spec.isdigit() or not spec
            return some_of(items, int(spec or 6)) if is_cut else _separator(spec).join(items)
        if isinstance(value, Note):
            return worded(value)
        if isinstance(value, Wording):
            return current_language().text(value)
        if isinstance(value, str):
            return _as_day(value) or format(value, spec)
        if is_noun(spec):
            # Plural rules take only whole numbers, and a saved count may have been edited.
            is_whole = isinstance(value, int)
            return count_of(value, *counted_forms(spec)) if is_whole else counted(value, spec)
        return with_local_signs(format(value, spec))


def _separator(english: str) -> str:
    if english == " and ":
        return list_separators()[1]
    return current_language().text(marked_as(english, SEMICOLON))


def _as_day(text: str) -> str | None:
    """None for any other text. A code such as 1234-56-78 only looks like a date."""
    with suppress(ValueError):
        return day_in_words(date.fromisoformat(text)) if _DAY.fullmatch(text) else None
    return None
