"""Saves each note's record in a hidden cell beside its sentence on About, and reads it back.

The record keeps the marked wordings, so that the next workbook can translate the note. Anyone may
have edited it. A saved wording is therefore used only if a catalogue has it, which shows that it
is ours, and only if it still gives the sentence on the sheet.
"""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

from xlrisk.notation.wording import Wording, tr
from xlrisk.notes import Note, Severity, phrase, verbatim
from xlrisk_workbooks.language.catalogue import language_codes, language_named, speaking
from xlrisk_workbooks.language.notes import is_translatable, worded
from xlrisk_workbooks.loading.cautions import LEFT_OUT
from xlrisk_workbooks.loading.sources import NOT_USED, Sources

LONGEST_CELL = 32_767

# A wording may repeat a place, so each level of notes within notes may multiply the length.
_DEEPEST = 4
_FAULTS = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)


def record_of(note: Note) -> str:
    """Without its marks, or even its values, if a cell has no room for them."""
    record = {
        "code": note.code,
        "severity": note.severity.name.lower(),
        "subject": note.subject,
        "source": note.source,
    }
    mark = _mark_of(note.wording) if is_translatable(note) else {}
    for more in (mark | {"values": _saved_values(note)}, {"values": note.values}):
        if len(whole := json.dumps(record | more, default=str)) <= LONGEST_CELL:
            return whole
    return json.dumps(record | {"values": {}})


def note_from(sentence: str, record: object, sources: Sources) -> Note:
    """The sentence stands as it is on the sheet, where the analyst may have reworded it."""
    with suppress(*_FAULTS):
        saved = json.loads(str(record)[:LONGEST_CELL])
        code, subject, source = (str(saved[key]) for key in ("code", "subject", "source"))
        source = source if sentence.startswith(f"{source}: ") else ""
        wording = _wording(sentence.removeprefix(f"{source}: " if source else ""), subject)
        severity = Severity[saved["severity"].upper()]
        as_typed = Note(code, severity, wording, subject, _restored_values(saved, 1), source)
        return _with_own_wording(as_typed, saved, sentence) or as_typed
    # Release 0.2.0 saved no records, but its Sources shows which banks it left out, and why.
    for row in sources.series:
        if row.taken_as == NOT_USED and sentence in row.remarks:
            return Note(LEFT_OUT.code, LEFT_OUT.severity, _wording(sentence, row.name), row.name)
    return verbatim(sentence)


def _wording(sentence: str, subject: str) -> str:
    rest = sentence.removeprefix(subject)
    return ("" if rest == sentence else "{subject}") + rest.replace("{", "{{").replace("}", "}}")


def _mark_of(wording: str) -> dict[str, Any]:
    context = wording.context if isinstance(wording, Wording) else ""
    return {"wording": str(wording)} | ({"context": context} if context else {})


def _saved_values(note: Note) -> dict[str, Any]:
    return {name: _saved(value) for name, value in note.values.items()}


def _saved(value: object) -> Any:
    if isinstance(value, Wording):
        return _mark_of(value)
    if isinstance(value, Note):
        if not isinstance(value.wording, Wording):
            return str(value)
        subject = {"subject": value.subject} if value.subject else {}
        return _mark_of(value.wording) | subject | {"values": _saved_values(value)}
    return [*map(_saved, value)] if isinstance(value, tuple | list) else value


def _with_own_wording(note: Note, saved: dict[str, Any], sentence: str) -> Note | None:
    """None unless every mark was restored, and the wording still gives the sentence."""
    with suppress(*_FAULTS):
        wording = _text_of(saved)
        if isinstance(wording, Wording) and _saved_values(note) == saved["values"]:
            marked = replace(note, wording=wording, source=str(saved["source"]))
            # A copy that holds nothing but values has the sentence in the report's language.
            for code in language_codes():
                with speaking(language_named(code)):
                    if worded(marked) == sentence:
                        return marked
    return None


def _restored_values(saved: dict[str, Any], depth: int) -> dict[str, Any]:
    return {
        name: tuple(_restored(one, depth) for one in value)
        if isinstance(value, list)
        else _restored(value, depth)
        for name, value in saved["values"].items()
        # Every wording is given the note's own subject under this name.
        if name != "subject"
    }


def _restored(saved: object, depth: int) -> Note | str | float:
    if isinstance(saved, dict) and "wording" in saved:
        text = _text_of(saved)
        if "values" not in saved:
            return text
        if isinstance(text, Wording) and depth < _DEEPEST:
            subject, values = str(saved.get("subject", "")), _restored_values(saved, depth + 1)
            return replace(phrase(text), subject=subject, values=values)
        return str(text)
    # No format for figures takes a whole number that is too large for a float.
    if isinstance(saved, float) or (isinstance(saved, int) and saved.bit_length() < 1000):
        return saved
    return str(saved)


def _text_of(saved: dict[str, Any]) -> str:
    """Marked only if a catalogue has it."""
    text, context = str(saved["wording"]), str(saved.get("context", ""))
    languages = map(language_named, language_codes())
    return tr(text, context) if any((context, text) in one.texts for one in languages) else text
