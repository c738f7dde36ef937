"""The one record for all that xlrisk tells about data, short of refusing them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import IntEnum
from string import Formatter
from typing import Any

import numpy as np

from xlrisk.notation.phrases import counted, listed
from xlrisk.notation.wording import tr


class Severity(IntEnum):
    INFO = 1
    """How something was read or worked out."""
    WARNING = 2
    """Something was left out, joined or mended, or is in doubt."""
    CAUTION = 3
    """A reader of the results must not miss it, so a workbook's Summary repeats it."""


@dataclass(frozen=True)
class Note:
    """Code decides by `code`, `severity`, `subject` and `values`. `str(note)` is only for showing.

    The wording is a format string with three additions: `{names}` lists six items of a list and
    `{names:3}` three, `{parts:; }` joins them all, and `{count:row}` gives "1 row" or "2 rows".

    A report translates a note whose wording is marked with `tr`. Any value in our own words must
    then be marked too, or be a `phrase`.
    """

    code: str
    severity: Severity
    wording: str
    subject: str = ""
    """The series, bank or column that it is about, if there is just one."""
    values: Mapping[str, Any] = field(default_factory=dict, hash=False)
    source: str = ""
    """The file or sheet in which it was found, which opens the sentence."""

    def about(self, subject: object = "", /, **values: object) -> "Note":
        """A note of the same kind, on this subject and with these values."""
        plain = {name: _plain(value) for name, value in values.items()}
        return replace(self, subject=str(subject), values=plain)

    def __str__(self) -> str:
        sentence = self._worded(self.wording)
        return f"{self.source}: {sentence}" if self.source else sentence

    @property
    def predicate(self) -> str:
        """The sentence without its subject and full stop, to stand beside the subject's name."""
        return self._worded(self.wording.removeprefix("{subject}").lstrip(": ").removesuffix("."))

    def _worded(self, wording: str) -> str:
        if not self.subject:
            wording = wording.removeprefix("{subject}: ")
        return _Wording().format(wording, subject=self.subject, **self.values)


def info(code: str, wording: str, subject: object = "", /, **values: object) -> Note:
    return Note(code, Severity.INFO, wording).about(subject, **values)


def warning(code: str, wording: str, subject: object = "", /, **values: object) -> Note:
    return Note(code, Severity.WARNING, wording).about(subject, **values)


def caution(code: str, wording: str, subject: object = "", /, **values: object) -> Note:
    return Note(code, Severity.CAUTION, wording).about(subject, **values)


def phrase(wording: str, /, **values: object) -> Note:
    """Words that are a value of another note. Unlike a finished text, they can be translated."""
    return info("phrase", wording, **values)


def in_quotes(text: str) -> Note:
    return phrase(tr('"{text}"'), text=text)


def verbatim(text: str, severity: Severity = Severity.INFO) -> Note:
    """A sentence that comes without a record, such as one that the analyst typed."""
    return Note("verbatim", severity, "{text}", values={"text": text})


def sentences(notes: Iterable[Note], *severities: Severity) -> tuple[str, ...]:
    """The notes as text; only those of these severities, if any are given."""
    return tuple(str(note) for note in notes if not severities or note.severity in severities)


def is_noun(spec: str) -> bool:
    """Whether a place's format is a thing to count, as in `{count:row}`."""
    return len(spec) > 1 and spec[:2].isalpha()


def _plain(value: object) -> Any:
    """Numbers, texts, notes and tuples of them, which compare and can be saved."""
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, str | int | float | Note):
        return value
    return tuple(map(_plain, value)) if isinstance(value, Iterable) else str(value)


class _Wording(Formatter):
    def format_field(self, value: Any, spec: str) -> str:
        if isinstance(value, tuple):
            is_cut = spec.isdigit() or not spec
            return listed(value, int(spec or 6)) if is_cut else spec.join(map(str, value))
        return counted(value, spec) if is_noun(spec) else format(value, spec)
