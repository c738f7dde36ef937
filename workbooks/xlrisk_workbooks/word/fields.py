"""Finds the fields in a header or footer, and turns all but harmless ones into their shown text."""

from dataclasses import dataclass, field

from xlrisk_workbooks.word.markup import Element, on_one_line, remove, select, tag, unwrap

_HARMLESS = {"PAGE", "NUMPAGES", "SECTION", "SECTIONPAGES", "DATE", "TIME", "TITLE", "STYLEREF"}


@dataclass
class _Field:
    code: list[Element] = field(default_factory=list)
    """Its marks, and everything between them that is not shown."""
    shown: list[Element] = field(default_factory=list)
    instruction: str = ""
    is_past_code: bool = False
    is_plain: bool = True
    """False if its instruction holds another field, or is part of another's."""
    is_closed: bool = False

    @property
    def name(self) -> str:
        return _name_in(self.instruction)


def keep_harmless_fields(root: Element) -> None:
    for simple in select(root, ".//w:fldSimple"):
        if _name_in(simple.get(tag("w:instr"), "")) not in _HARMLESS:
            unwrap(simple, select(simple, "*[not(self::w:fldData)]"))
    kept: set[Element] = set()
    for one in _complex_fields(root):
        if one.name in _HARMLESS and one.is_plain and one.is_closed:
            kept.update(one.code)
        elif one.is_closed:
            remove(*one.code)
    marks = select(root, ".//w:fldChar | .//w:instrText")
    remove(*(one for one in marks if one not in kept), *select(root, ".//w:fldChar/*"))


def has_page_number(root: Element) -> bool:
    return bool(_shown_by(root, "PAGE"))


def show_title(root: Element, title: str) -> None:
    """Word would show the title of the style's own file until someone updated the field."""
    for texts in _shown_by(root, "TITLE"):
        for at, text in enumerate(texts):
            text.text = "" if at else on_one_line(title)


def _shown_by(root: Element, name: str) -> list[list[Element]]:
    simple = [
        select(one, ".//w:t")
        for one in select(root, ".//w:fldSimple")
        if _name_in(one.get(tag("w:instr"), "")) == name
    ]
    return simple + [one.shown for one in _complex_fields(root) if one.name == name]


def _name_in(instruction: str) -> str:
    return next(iter(instruction.replace("\\", " ").upper().split()), "")


def _complex_fields(root: Element) -> list[_Field]:
    """Such a field is a row of marks among the runs: begin, code, separate, shown text, end."""
    found: list[_Field] = []
    unclosed: list[_Field] = []
    for piece in select(root, ".//w:fldChar | .//w:instrText | .//w:t"):
        kind = piece.get(tag("w:fldCharType"))
        in_code = [one for one in unclosed if not one.is_past_code]
        if kind == "begin":
            found.append(_Field([piece], is_plain=not in_code))
            unclosed.append(found[-1])
            for outer in in_code:
                outer.is_plain = False
        elif kind and unclosed:
            unclosed[-1].code.append(piece)
            unclosed[-1].is_past_code = True
            if kind == "end":
                unclosed.pop().is_closed = True
        elif in_code:
            in_code[-1].code.append(piece)
            in_code[-1].instruction += piece.text or ""
        elif unclosed and piece.tag == tag("w:t"):
            unclosed[-1].shown.append(piece)
    return found
