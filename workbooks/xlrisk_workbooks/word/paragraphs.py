"""Builds paragraphs, runs of text and Word's fields."""

import re
from collections.abc import Mapping, Sequence
from string import Formatter

from xlrisk_workbooks.word.markup import Element, element, on_one_line, with_text

_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"
_HEBREW_OR_ARABIC = "[\u0590-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
_RIGHT_TO_LEFT = re.compile(f"({_HEBREW_OR_ARABIC}+(?: +{_HEBREW_OR_ARABIC}+)*)")


def paragraph(
    style_id: str,
    content: Sequence[Element],
    *,
    keep_with_next: bool = False,
    starts_page: bool = False,
) -> Element:
    properties = element("w:pPr", element("w:pStyle", val=style_id))
    if keep_with_next:
        properties.append(element("w:keepNext"))
    if starts_page:
        properties.append(element("w:pageBreakBefore"))
    return element("w:p", properties, *content)


def runs(text: str) -> list[Element]:
    """Word orders the words of an Arabic name correctly only in a run that is marked as such."""
    made = []
    for at, piece in enumerate(_RIGHT_TO_LEFT.split(on_one_line(text))):
        if piece:
            direction = [element("w:rPr", element("w:rtl"))] if at % 2 else []
            made.append(element("w:r", *direction, _spaced("w:t", piece)))
    return made


def field(instruction: str, shown: str) -> list[Element]:
    """`shown` stands until Word updates the field."""

    def mark(kind: str) -> Element:
        return element("w:r", element("w:fldChar", fldCharType=kind))

    code = element("w:r", _spaced("w:instrText", f" {instruction} "))
    return [mark("begin"), code, mark("separate"), *runs(shown), mark("end")]


def filled(label: str, places: Mapping[str, list[Element]]) -> list[Element]:
    """Gives the runs of a label such as "Page {page}", with each place's runs put in."""
    made = []
    for words, place, _, _ in Formatter().parse(label):
        made += [*runs(words), *(places[place] if place else ())]
    return made


def _spaced(name: str, text: str) -> Element:
    made = with_text(name, text)
    made.set(_KEEP_SPACES, "preserve")
    return made
