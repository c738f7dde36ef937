"""Puts a note on the data into the report's language."""

import re
from collections.abc import Iterable
from datetime import date
from string import Formatter
from typing import Any

from xlrisk.notation.wording import Wording
from xlrisk.notes import Note
from xlrisk_workbooks.language.catalogue import ENGLISH, current_language
from xlrisk_workbooks.language.conventions import (
    count_of,
    day_in_words,
    some_of,
    with_local_signs,
)

_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def worded(note: Note) -> str:
    """A note whose wording has no mark stays in English, whole."""
    language = current_language()
    if language is ENGLISH or not isinstance(note.wording, Wording):
        return str(note)
    wording = language.text(note.wording)
    if not note.subject:
        wording = re.sub(r"^\{subject\}\s?: ", "", wording)
    sentence = _LocalWording().format(wording, subject=note.subject, **note.values)
    return f"{note.source}: {sentence}" if note.source else sentence


def all_worded(notes: Iterable[Note]) -> list[str]:
    return [*map(worded, notes)]


def counted_forms(noun: str) -> tuple[str, str]:
    """The catalogue's entry for a place such as `{count:row}`."""
    return f"{{count}} {noun}", f"{{count}} {noun}s"


def is_noun(spec: str) -> bool:
    return len(spec) > 1 and spec[:2].isalpha()


class _LocalWording(Formatter):
    def format_field(self, value: Any, spec: str) -> str:
        if isinstance(value, tuple | list):
            items = [self.format_field(item, "") for item in value]
            is_cut = spec.isdigit() or not spec
            return some_of(items, int(spec or 6)) if is_cut else spec.join(items)
        if isinstance(value, Note):
            return worded(value)
        if isinstance(value, Wording):
            return current_language().text(value)
        if isinstance(value, str):
            return day_in_words(date.fromisoformat(value)) if _DAY.fullmatch(value) else value
        if is_noun(spec):
            return count_of(value, *counted_forms(spec))
        return with_local_signs(format(value, spec))
