"""Sets up the document's one section: its page, and its headers and footers."""

from itertools import count

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.parser import parse_xml

from xlrisk_workbooks.word import styles
from xlrisk_workbooks.word.blocks import Report
from xlrisk_workbooks.word.fields import has_page_number, show_title
from xlrisk_workbooks.word.house_style import ROOT_NAMES, HouseStyle, Picture
from xlrisk_workbooks.word.markup import Element, element, select, serialized, tag
from xlrisk_workbooks.word.paragraphs import field, filled, paragraph, runs
from xlrisk_workbooks.word.style_sheet import StyleSheet

_TYPES = {
    "header": (CONTENT_TYPE.WML_HEADER, RELATIONSHIP_TYPE.HEADER),
    "footer": (CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER),
}
_FIRST_FREE_DRAWING_ID = 10_000
"""Each drawing of a document needs an id of its own, and the figures count from 1."""


def add_section(document: Part, report: Report, house: HouseStyle, sheet: StyleSheet) -> Element:
    """Adds the parts of the headers and footers, and gives the section's properties."""
    all_pages = ["default"]
    if house.even_pages_differ:
        all_pages.append("even")
    if house.first_page_differs or report.has_cover:
        all_pages.append("first")
    section, drawing_ids = element("w:sectPr"), count(_FIRST_FREE_DRAWING_ID)
    picture_parts: dict[Picture, Part] = {}
    for number, pages in enumerate(all_pages, 1):
        # A cover has the institution's usual letterhead, unless it has one for a first page.
        source = "default" if pages == "first" and not house.first_page_differs else pages
        given = {kind: house.headers_and_footers.get((kind, source)) for kind in ROOT_NAMES}
        roots = {kind: parse_xml(one.xml) for kind, one in given.items() if one}
        is_cover = pages == "first" and report.has_cover
        if not is_cover and not any(map(has_page_number, roots.values())):
            footer = roots.setdefault("footer", element("w:ftr"))
            footer.append(_page_line(report, sheet))
        for kind, root in roots.items():
            show_title(root, report.title)
            for drawing in select(root, ".//wp:docPr"):
                drawing.set("id", str(next(drawing_ids)))
            content_type, relationship = _TYPES[kind]
            name = PackURI(f"/word/{kind}{number}.xml")
            part = Part(name, content_type, serialized(root), document.package)
            if original := given[kind]:
                for key, picture in original.pictures.items():
                    image = _picture_part(picture, picture_parts, document)
                    part.load_rel(RELATIONSHIP_TYPE.IMAGE, image, key)
            reference = element(f"w:{kind}Reference", type=pages)
            reference.set(tag("r:id"), document.relate_to(part, relationship))
            section.append(reference)
    section.extend(house.margins.page_setup())
    if "first" in all_pages:
        section.append(element("w:titlePg"))
    return section


def _picture_part(picture: Picture, added: dict[Picture, Part], document: Part) -> Part:
    if picture not in added:
        name = PackURI(f"/word/media/image{len(added) + 1}.{picture.extension}")
        added[picture] = Part(name, picture.content_type, picture.content, document.package)
    return added[picture]


def _page_line(report: Report, sheet: StyleSheet) -> Element:
    places = {"page": field("PAGE", "1"), "pages": field("NUMPAGES", "1")}
    tab = element("w:r", element("w:tab"))
    content = [*runs(report.title), tab, *filled(report.labels.page, places)]
    return paragraph(sheet.id_of(styles.PAGE_LINE), content)
