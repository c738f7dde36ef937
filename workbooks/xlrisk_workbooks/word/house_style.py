"""Reads an institution's look from its own Word file. Only the parts named here are taken."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from xlrisk_workbooks.word.cleaning import clean
from xlrisk_workbooks.word.markup import Element, element, first, remove, select, serialized
from xlrisk_workbooks.word.page import Margins, margins_of
from xlrisk_workbooks.word.style_sheet import style_id_for
from xlrisk_workbooks.word.styles import PAGE_LINE
from xlrisk_workbooks.word.word_file import WordFile

# SVG can hold links and scripts, and Word keeps a plain picture beside each.
_PICTURE_TYPES = {
    **{"png": "image/png", "gif": "image/gif", "bmp": "image/bmp"},
    **{"jpg": "image/jpeg", "jpeg": "image/jpeg", "tif": "image/tiff", "tiff": "image/tiff"},
    **{"emf": "image/x-emf", "wmf": "image/x-wmf"},
}
ROOT_NAMES = {"header": "w:hdr", "footer": "w:ftr"}
_IS_ON = "[not(@w:val = '0' or @w:val = 'false' or @w:val = 'off')]"


@dataclass(frozen=True)
class Picture:
    extension: str
    content_type: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class HeaderOrFooter:
    xml: bytes = field(repr=False)
    pictures: Mapping[str, Picture]
    """By the id of the relationship."""


@dataclass(frozen=True)
class HouseStyle:
    """Cleaned parts, as XML. Without any, it stands for the report's own look."""

    styles: bytes | None = field(default=None, repr=False)
    numbering: bytes | None = field(default=None, repr=False)
    theme: bytes | None = field(default=None, repr=False)
    margins: Margins = field(default_factory=Margins)
    headers_and_footers: Mapping[tuple[str, str], HeaderOrFooter] = field(default_factory=dict)
    """By "header" or "footer", and by the pages that it is for: "default", "first" or "even"."""
    first_page_differs: bool = False
    even_pages_differ: bool = False


def read_house_style(path: Path) -> HouseStyle:
    """Reads a .docx, .dotx, .docm or .dotm. Raises InputError if it cannot be used."""
    file = WordFile(path)
    sections = select(file.document, "w:body/w:sectPr | w:body//w:pPr/w:sectPr")
    sections = sections or [element("w:sectPr")]
    # A section inherits what it does not set, and the last is the likeliest to be ordinary text.
    sections_by_pages = {"default": sections}
    if select(sections[0], f"w:titlePg{_IS_ON}"):
        sections_by_pages["first"] = sections[:1]
    settings = file.related(file.main_part, "settings")
    if settings and select(file.xml(settings), f"w:evenAndOddHeaders{_IS_ON}"):
        sections_by_pages["even"] = sections
    return HouseStyle(
        styles=_cleaned_part(file, "styles", "w:styles"),
        numbering=_cleaned_part(file, "numbering", "w:numbering"),
        theme=_cleaned_part(file, "theme", "a:theme"),
        margins=margins_of(sections[-1]),
        headers_and_footers={
            (kind, pages): found
            for kind in ROOT_NAMES
            for pages, among in sections_by_pages.items()
            if (found := _header_or_footer(file, kind, pages, among))
        },
        first_page_differs="first" in sections_by_pages,
        even_pages_differ="even" in sections_by_pages,
    )


def _cleaned_part(file: WordFile, kind: str, root_name: str) -> bytes | None:
    if not (part := file.related(file.main_part, kind)):
        return None
    root = file.xml(part, root_name)
    clean(root)
    return serialized(root)


def _header_or_footer(
    file: WordFile, kind: str, pages: str, sections: list[Element]
) -> HeaderOrFooter | None:
    path = f"w:{kind}Reference[@w:type = $pages]/@r:id"
    ids = (first(section, path, pages=pages) for section in reversed(sections))
    if (wanted := next(filter(None, ids), None)) is None:
        return None
    part = file.relationships(file.main_part, kind).get(wanted)
    if part is None:
        raise file.damaged()
    images = {
        key: (image, extension)
        for key, image in file.relationships(part, "image").items()
        if (extension := posixpath.splitext(image)[1][1:].lower()) in _PICTURE_TYPES
    }
    root = file.xml(part, ROOT_NAMES[kind])
    clean(root, images)
    # An earlier report may be the style, and its footer names that report.
    remove(*select(root, "w:p[w:pPr/w:pStyle/@w:val = $id]", id=style_id_for(PAGE_LINE)))
    if not len(root):
        return None
    shown = set(select(root, ".//@r:*"))
    by_part = {
        image: Picture(extension, _PICTURE_TYPES[extension], file.read(image))
        for image, extension in {images[key] for key in shown}
    }
    return HeaderOrFooter(
        serialized(root), {key: by_part[images[key][0]] for key in map(str, shown)}
    )
