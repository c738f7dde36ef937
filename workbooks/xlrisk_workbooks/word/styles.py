"""Defines the report's styles, in the workbooks' look, wherever a document lacks them."""

import re
from collections.abc import Sequence

from xlrisk_workbooks.word.blocks import Role
from xlrisk_workbooks.word.markup import Element, element, first, remove, select
from xlrisk_workbooks.word.style_sheet import LEAST_POINTS, StyleSheet

FONT = "Calibri"
INK, _GREY, _RULE = "1F3552", "4B5563", "D5DAE1"
_FINDING_FILL, _AMBER_FILL, _AMBER_EDGE, _AMBER_TEXT = "EAF0F7", "FFF1CC", "E69F00", "7A4B00"

TITLE, SUBTITLE, CAPTION, FOOTER = "Title", "Subtitle", "caption", "footer"
FIGURE, PAGE_LINE = "Report Figure", "Report Footer"
TABLE, TABLE_GAP = "Report Table", "Report Table Gap"
CELLS = {"left": "Report Table Text", "right": "Report Table Number"}
HEADER_CELLS = {"left": "Report Table Heading", "right": "Report Table Number Heading"}
ROLES: dict[Role, str] = {
    "body": "Body Text",
    "finding": "Report Finding",
    "caveat": "Report Caveat",
    "note": "Report Note",
    "commentary": "Report Commentary",
    "bullet": "List Bullet",
}
HEADINGS = ("heading 1", "heading 2", "heading 3")
CELL_PADDING = 70
"""In twips, on each side."""

_SINGLE_LINE = {"line": 240, "lineRule": "auto"}
_BULLET_INDENT = {"left": 340, "hanging": 340}


def default_styles() -> Element:
    """Gives the styles part of a report without a house style, before `add_missing_styles`."""
    fonts = element("w:rFonts", ascii=FONT, hAnsi=FONT, eastAsia=FONT, cs=FONT)
    text = element("w:rPrDefault", element("w:rPr", fonts, *_type(10.5)))
    lines = element("w:pPrDefault", element("w:pPr", element("w:widowControl")))
    return element("w:styles", element("w:docDefaults", text, lines))


def set_language(styles: Element, language: str) -> None:
    """Sets it once, in the defaults, so that no style has the text checked in another language."""
    remove(*select(styles, ".//w:rPr/w:lang"))
    holder = styles
    for name in ("w:docDefaults", "w:rPrDefault", "w:rPr"):
        if first(holder, name) is None:
            holder.insert(0, element(name))
        holder = first(holder, name)
    later = ("w:eastAsianLayout", "w:specVanish", "w:oMath")
    holder.insert_element_before(element("w:lang", val=language), *later)


def add_missing_styles(sheet: StyleSheet, numbering: Element, text_width: int) -> None:
    ink = _ink_of(sheet)
    _add(sheet, "Normal", base=None)
    _add_titles(sheet, ink)
    _add_prose(sheet, ink, numbering)
    _add_table_styles(sheet, ink)
    _add(sheet, CAPTION, [*_keep(), _spacing(8, 3)], _type(LEAST_POINTS, ink, bold=True))
    _add(sheet, FIGURE, [_spacing(0, 4, **_SINGLE_LINE), *_flush("center")])
    _add(sheet, FOOTER, [_spacing(0, 0)], _type(LEAST_POINTS, _GREY))
    inherited = sheet.inherited(FOOTER, "w:pPr/w:tabs")
    stops = [] if inherited is None else select(inherited, "w:tab/@w:pos")
    tabs = [element("w:tab", val="clear", pos=at) for at in stops if at != str(text_width)]
    tabs.append(element("w:tab", val="right", pos=text_width))
    _add(sheet, PAGE_LINE, [element("w:tabs", *tabs), *_flush("left")], base=FOOTER)


def _add_titles(sheet: StyleSheet, ink: str) -> None:
    rule = element("w:pBdr", _border("bottom", ink, 12, space=6))
    _add(sheet, TITLE, [*_keep(), rule, _spacing(0, 8)], _type(22, ink, bold=True))
    _add(sheet, SUBTITLE, [_spacing(0, 4)], _type(13, _GREY))
    looks = ((15, 16), (12, 10), (11, 8))
    for level, (name, (points, above)) in enumerate(zip(HEADINGS, looks, strict=True)):
        layout = [*_keep(), _spacing(above, 4), element("w:outlineLvl", val=level)]
        _add(sheet, name, layout, _type(points, ink, bold=True))


def _add_prose(sheet: StyleSheet, ink: str, numbering: Element) -> None:
    _add(sheet, ROLES["body"], [_spacing(3, 5)])
    larger = sheet.font_of(ROLES["body"]).points + 1
    _add(sheet, ROLES["finding"], _panel(ink, _FINDING_FILL), _type(larger))
    _add(sheet, ROLES["caveat"], _panel(_AMBER_EDGE, _AMBER_FILL), _type(colour=_AMBER_TEXT))
    _add(sheet, ROLES["commentary"], _panel("C3C9D2", "FFFFFF"))
    _add(sheet, ROLES["note"], [_spacing(3, 4)], _type(LEAST_POINTS, _GREY))
    if ROLES["bullet"] not in sheet:
        bullets = element("w:numPr", element("w:numId", val=_add_bullets(numbering)))
        _add(sheet, ROLES["bullet"], [bullets, _spacing(0, 3), element("w:ind", **_BULLET_INDENT)])


def _add_table_styles(sheet: StyleSheet, ink: str) -> None:
    tight = _spacing(0, 0, **_SINGLE_LINE)
    _add(sheet, CELLS["left"], [tight, *_flush("left")], _type(LEAST_POINTS))
    _add(sheet, CELLS["right"], _flush("right"), base=CELLS["left"])
    for side, name in HEADER_CELLS.items():
        _add(sheet, name, _keep(), _type(colour="FFFFFF", bold=True), base=CELLS[side])
    _add(sheet, TABLE_GAP, [_spacing(0, 0, line=120, lineRule="exact")])
    if TABLE in sheet:
        return
    sides = {"top": 10, "left": CELL_PADDING, "bottom": 10, "right": CELL_PADDING}
    padding = [element(f"w:{side}", w=twips, type="dxa") for side, twips in sides.items()]
    rules = element("w:tblBorders", _border("bottom", ink, 6), _border("insideH", _RULE, 4))
    sheet.add(
        element(
            "w:style",
            element("w:name", val=TABLE),
            element("w:tblPr", rules, element("w:tblCellMar", *padding)),
            element("w:tblStylePr", element("w:tcPr", shading(ink)), type="firstRow"),
            type="table",
            customStyle=1,
            styleId=sheet.free_id(TABLE),
        )
    )


def shading(colour: str) -> Element:
    return element("w:shd", val="clear", color="auto", fill=colour.removeprefix("#"))


def _ink_of(sheet: StyleSheet) -> str:
    """Gives the colour of the institution's headings, if white text can be read on it."""
    colour = sheet.inherited(HEADINGS[0], "w:rPr/w:color/@w:val") or ""
    if not re.fullmatch("[0-9A-Fa-f]{6}", colour):
        return INK
    red, green, blue = bytes.fromhex(colour)
    return str(colour) if 0.3 * red + 0.59 * green + 0.11 * blue < 115 else INK


def _add(
    sheet: StyleSheet,
    name: str,
    layout: Sequence[Element] = (),
    text: Sequence[Element] = (),
    base: str | None = "Normal",
) -> None:
    """`layout` and `text` must each be in the order that the schema sets."""
    if name in sheet:
        return
    flags = {"customStyle": 1} if name.startswith("Report") else {} if base else {"default": 1}
    style = element("w:style", type="paragraph", styleId=sheet.free_id(name), **flags)
    style.append(element("w:name", val=name))
    if base:
        style.append(element("w:basedOn", val=sheet.id_of(base)))
    if name in HEADINGS:
        style.append(element("w:next", val=sheet.id_of("Normal")))
    style.extend([element("w:qFormat"), element("w:pPr", *layout), element("w:rPr", *text)])
    sheet.add(style)


def _add_bullets(numbering: Element) -> int:
    """Defines a bulleted list, and gives its number."""
    taken = select(numbering, "w:abstractNum/@w:abstractNumId | w:num/@w:numId")
    number = 1 + max((int(one) for one in taken if one.isdecimal()), default=0)
    level = element(
        "w:lvl",
        element("w:start", val=1),
        element("w:numFmt", val="bullet"),
        element("w:lvlText", val="•"),
        element("w:lvlJc", val="left"),
        element("w:pPr", element("w:ind", **_BULLET_INDENT)),
        ilvl=0,
    )
    # All definitions come before all lists.
    after_definitions = len(select(numbering, "w:abstractNum"))
    numbering[after_definitions:after_definitions] = [
        element("w:abstractNum", level, abstractNumId=number),
        element("w:num", element("w:abstractNumId", val=number), numId=number),
    ]
    return number


def _panel(edge: str, fill: str) -> list[Element]:
    """Borders in the colour of the fill keep the text clear of the panel's edges."""
    borders = [
        _border("top", fill, 4, space=3),
        _border("left", edge, 24, space=6),
        _border("bottom", fill, 4, space=3),
        _border("right", fill, 4, space=6),
    ]
    indent = element("w:ind", left=180, right=130, firstLine=0)
    return [
        element("w:keepLines"),
        element("w:pBdr", *borders),
        shading(fill),
        _spacing(5, 5),
        indent,
    ]


def _type(points: float = 0, colour: str = "", *, bold: bool = False) -> list[Element]:
    made = [element("w:b"), element("w:bCs")] if bold else []
    if colour:
        made.append(element("w:color", val=colour))
    if points:
        made += [element(name, val=round(2 * points)) for name in ("w:sz", "w:szCs")]
    return made


def _spacing(points_before: int, points_after: int, **line: object) -> Element:
    return element("w:spacing", before=20 * points_before, after=20 * points_after, **line)


def _keep() -> list[Element]:
    return [element("w:keepNext"), element("w:keepLines")]


def _flush(side: str) -> list[Element]:
    """Undoes any indent or justification that a house style gives to ordinary text."""
    return [element("w:ind", left=0, right=0, firstLine=0), element("w:jc", val=side)]


def _border(side: str, colour: str, eighths_of_a_point: int, space: int = 0) -> Element:
    return element(f"w:{side}", val="single", sz=eighths_of_a_point, space=space, color=colour)
