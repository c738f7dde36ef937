"""Assembles the Word file. It starts empty, so it holds only the parts that are added here."""

import io
from datetime import UTC, datetime

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part, XmlPart
from docx.oxml.parser import parse_xml
from docx.package import Package

from xlrisk_workbooks.language.office_locales import language_tag
from xlrisk_workbooks.word import styles
from xlrisk_workbooks.word.blocks import Report
from xlrisk_workbooks.word.body import BodyWriter
from xlrisk_workbooks.word.figures import FigureWriter
from xlrisk_workbooks.word.house_style import HouseStyle
from xlrisk_workbooks.word.markup import Element, element, on_one_line, select
from xlrisk_workbooks.word.section import add_section
from xlrisk_workbooks.word.style_sheet import StyleSheet

_LONGEST_PROPERTY = 255


def write_report(report: Report, style: HouseStyle | None = None) -> bytes:
    """Gives the content of a .docx file, in the house style if there is one."""
    house, language = style or HouseStyle(), language_tag(report.locale)
    theme = parse_xml(house.theme) if house.theme else _default_theme()
    numbering = parse_xml(house.numbering) if house.numbering else element("w:numbering")
    sheet = StyleSheet(parse_xml(house.styles) if house.styles else styles.default_styles(), theme)
    styles.add_missing_styles(sheet, numbering, house.margins.text_width)
    styles.set_language(sheet.root, language)

    package, body = Package(), element("w:body")
    name, root = PackURI("/word/document.xml"), element("w:document", body)
    document = XmlPart(name, CONTENT_TYPE.WML_DOCUMENT_MAIN, root, package)
    package.relate_to(document, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    for path, content_type, relationship, content in (
        ("styles", CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES, sheet.root),
        ("numbering", CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING, numbering),
        ("settings", CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS, _settings(house)),
        ("theme/theme1", CONTENT_TYPE.OFC_THEME, RELATIONSHIP_TYPE.THEME, theme),
    ):
        part = XmlPart(PackURI(f"/word/{path}.xml"), content_type, content, package)
        document.relate_to(part, relationship)

    typeface = sheet.font_of(styles.CELLS["left"]).name
    figures = FigureWriter(document, house.margins, typeface, report.locale)
    body.extend(BodyWriter(report, sheet, figures).content())
    body.append(add_section(document, report, house, sheet))
    _set_properties(package, report.title, language)
    file = io.BytesIO()
    package.save(file)
    return file.getvalue()


def _default_theme() -> Element:
    """Gives Office's own theme, which the library carries, with the report's font."""
    part: Part = docx.Document().part.part_related_by(RELATIONSHIP_TYPE.THEME)
    theme = parse_xml(part.blob)
    for font in select(theme, ".//a:fontScheme/*/a:latin"):
        font.set("typeface", styles.FONT)
    return theme


def _settings(house: HouseStyle) -> Element:
    # Without this, Word opens the file in Compatibility Mode.
    current = element(
        "w:compatSetting",
        name="compatibilityMode",
        uri="http://schemas.microsoft.com/office/word",
        val=15,
    )
    even_pages = [element("w:evenAndOddHeaders")] if house.even_pages_differ else []
    return element("w:settings", *even_pages, element("w:compat", current))


def _set_properties(package: Package, title: str, language: str) -> None:
    properties = package.core_properties
    properties.title = on_one_line(title)[:_LONGEST_PROPERTY]
    properties.language = language
    properties.last_modified_by = ""
    properties.created = properties.modified = datetime.now(UTC)
