"""Takes out of a house style's part all that runs, links, or depends on a part left behind."""

from collections.abc import Container

from xlrisk_workbooks.word.fields import keep_harmless_fields
from xlrisk_workbooks.word.markup import Element, element, first, remove, select, tag, unwrap
from xlrisk_workbooks.word.style_sheet import enlarge_small_text

_DROPPED = (
    *("w:altChunk", "w:subDoc", "w:control", "w:movie", "w:contentPart", "w:binData"),
    *("o:OLEObject", "w:objectEmbed", "w:objectLink", "a:hlinkClick", "a:hlinkHover"),
    *("w:commentRangeStart", "w:commentRangeEnd", "w:commentReference"),
    *("w:footnoteReference", "w:endnoteReference", "w:bookmarkStart", "w:bookmarkEnd"),
    *("w:del", "w:moveFrom", "w:rPrChange", "w:pPrChange", "w:tblPrChange", "w:tcPrChange"),
    *("w:moveFromRangeStart", "w:moveFromRangeEnd", "w:moveToRangeStart", "w:moveToRangeEnd"),
    *("w:trPrChange", "w:permStart", "w:permEnd", "w:customXmlPr", "w:smartTagPr"),
    *("w:numPicBullet", "w:lvlPicBulletId", "w:numIdMacAtCleanup", "w:sectPr"),
)
_UNWRAPPED = ("w:hyperlink", "w:ins", "w:moveTo", "w:customXml", "w:smartTag")
# Older drawings hold an address in an attribute, without a relationship.
_ADDRESSES = (
    ".//v:*/@*[contains(' href src althref relid gfxdata movie ', concat(' ', local-name(), ' '))]"
)


def clean(root: Element, pictures: Container[str] = ()) -> None:
    """`pictures` holds the ids of the only relationships that the part may keep."""
    remove(*root.iter(*map(tag, _DROPPED)))
    for wrapper in [*root.iter(*map(tag, _UNWRAPPED))]:
        unwrap(wrapper, [*wrapper])
    for control in select(root, ".//w:sdt"):
        _unwrap_content_control(control)
    for embedded in select(root, ".//w:object"):
        # Its picture stays, as it is often a logo.
        unwrap(embedded, [element("w:pict", *select(embedded, "v:*"))])
    for shape in select(root, ".//v:*[@o:ole]"):
        del shape.attrib[tag("o:ole")]
    for address in select(root, _ADDRESSES):
        del address.getparent().attrib[address.attrname]
    keep_harmless_fields(root)
    _drop_relationships(root, pictures)
    for cell in select(root, ".//w:tc[not(w:p)]"):
        cell.append(element("w:p"))
    enlarge_small_text(root)


def _unwrap_content_control(control: Element) -> None:
    """A control that shows the document's title goes on doing so, as a field."""
    shows_title = select(control, "w:sdtPr/w:dataBinding[contains(@w:xpath, ':title[')]")
    if shows_title and (texts := select(control, "w:sdtContent//w:r[w:t]")):
        title = element("w:fldSimple", instr=" TITLE ")
        texts[0].addprevious(title)
        title.extend(texts)
    unwrap(control, select(control, "w:sdtContent/*"))


def _drop_relationships(root: Element, pictures: Container[str]) -> None:
    for reference in select(root, ".//@r:*"):
        if reference in pictures:
            continue
        holder = reference.getparent()
        del holder.attrib[reference.attrname]
        if any(other in pictures for other in select(holder, "@r:*")):
            continue
        # An extension, such as a logo's SVG form, leaves the picture that it improves on.
        around = first(holder, "ancestor::*[self::a:ext or self::w:drawing or self::w:pict][1]")
        remove(holder if around is None else around)
