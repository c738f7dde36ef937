"""Makes institutions' Word files: a plain letterhead, and one with all that must be left out."""

import io
import struct
import zlib
from zipfile import ZIP_DEFLATED, ZipFile

import docx
from docx.shared import Cm, Pt, RGBColor

from tests.word.reports import Written
from xlrisk_workbooks.word.markup import NAMESPACES

RELATIONSHIPS = NAMESPACES["r"]


def logo(width=120, height=40):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    size = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    pixels = zlib.compress((b"\0" + b"\x7a\x1f\x2b" * width) * height)
    return (
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", size) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")
    )


def letterhead(*, margin_cm=2.5, first_page=True):
    """The parts of a file on US Letter paper, with the style ids of a French Word."""
    document = docx.Document()
    document.styles["Normal"].font.name, document.styles["Normal"].font.size = "Arial", Pt(9)
    document.styles["Heading 1"].font.color.rgb = RGBColor(0x7A, 0x1F, 0x2B)
    document.styles["Subtitle"].delete()
    section = document.sections[0]
    section.left_margin = section.right_margin = Cm(margin_cm)
    section.header.paragraphs[0].add_run().add_picture(io.BytesIO(logo()), height=Cm(0.8))
    section.header.paragraphs[0].add_run(" Banque centrale").font.size = Pt(7)
    section.footer.paragraphs[0].text = "Diffusion restreinte"
    if first_page:
        section.different_first_page_header_footer = True
        section.first_page_header.paragraphs[0].text = "Direction de la supervision"
    document.add_comment(document.add_paragraph("SECRET body").runs, "SECRET comment", "SECRET")
    document.core_properties.author = document.core_properties.subject = "SECRET author"
    document.save(content := io.BytesIO())
    parts = Written(content.getvalue()).parts
    for english, french in (b'"Heading1"', b'"Titre1"'), (b'"Caption"', b'"Lgende"'):
        parts["word/styles.xml"] = parts["word/styles.xml"].replace(english, french)
    return parts


def saved(parts, path):
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def insert(parts, name, before, markup):
    assert before.encode() in parts[name]
    parts[name] = parts[name].replace(before.encode(), (markup + before).encode(), 1)


def relate(parts, part, key, kind, target, mode="Internal"):
    link = f'<Relationship Id="{key}" Type="{RELATIONSHIPS}/{kind}" Target="{target}" '
    insert(parts, f"word/_rels/{part}.xml.rels", "</Relationships>", f'{link}TargetMode="{mode}"/>')


def run(text):
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def code(text):
    return f'<w:r><w:instrText xml:space="preserve">{text}</w:instrText></w:r>'


def field(instruction, shown):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    return begin + instruction + separate + shown + end


def with_active_content():
    """Whatever must stay out of a report has the word SECRET in it."""
    parts = letterhead()
    for name in ("vbaProject.bin", "embeddings/object.bin", "activeX/control.xml", "media/a.svg"):
        parts[f"word/{name}"] = b"SECRET"
    parts["customXml/item1.xml"] = b"<SECRET/>"
    relate(parts, "document", "macros", "vbaProject", "vbaProject.bin")
    settings = '<w:attachedTemplate r:id="SECRET"/><w:mailMerge><w:query w:val="SECRET"/>'
    variables = '</w:mailMerge><w:docVars><w:docVar w:name="a" w:val="SECRET"/></w:docVars>'
    insert(parts, "word/settings.xml", "</w:settings>", settings + variables)
    relate(parts, "header1", "site", "hyperlink", "SECRET.html", "External")
    relate(parts, "header1", "linked", "image", "SECRET.png", "External")
    relate(parts, "header1", "object", "oleObject", "embeddings/object.bin")
    relate(parts, "header1", "control", "control", "activeX/control.xml")
    relate(parts, "header1", "svg", "image", "media/a.svg")
    parts["word/header1.xml"] = parts["word/header1.xml"].replace(
        b'<a:blip r:embed="rId1"/>',
        b'<a:blip r:embed="rId1" r:link="linked"><a:extLst><a:ext uri="SECRET">'
        b'<svgBlip xmlns="urn:svg" r:embed="svg"/></a:ext></a:extLst></a:blip>',
    )
    shape = '<v:shape id="{}" style="width:9pt;height:9pt" href="SECRET">{}</v:shape>'
    content = [
        f'<w:hyperlink r:id="site">{run("site ")}</w:hyperlink>',
        f'<w:fldSimple w:instr="INCLUDEPICTURE SECRET">{run("picture ")}</w:fldSimple>',
        field(code("INCLUDE") + code("TEXT SECRET"), run("included ")),
        field(code("dde SECRET"), run("exchanged ")),
        field(code("LINK SECRET"), run("linked ")),
        field(code("PAGE ") + field(code("DDEAUTO SECRET"), run("SECRET")), run("nested ")),
        field(code("HYPERLINK SECRET"), field(code(" PAGE "), run("7"))),
        '<w:del w:id="1" w:author="SECRET"><w:r><w:delText>SECRET</w:delText></w:r></w:del>',
        f'<w:ins w:id="2" w:author="SECRET">{run(" inserted ")}</w:ins>',
        '<w:sdt><w:sdtPr><w:dataBinding w:xpath="/ns1:coreProperties[1]/ns0:title[1]" '
        f'w:storeItemID="SECRET"/></w:sdtPr><w:sdtContent>{run("SECRET")}</w:sdtContent></w:sdt>',
        "<w:r><w:pict>{}</w:pict></w:r>".format(shape.format("a", '<v:imagedata r:id="linked"/>')),
        "<w:r><w:object>{}{}</w:object></w:r>".format(
            shape.format("b", '<v:imagedata r:id="rId1" o:href="SECRET"/>'),
            '<o:OLEObject ProgID="SECRET" r:id="object"/><w:control r:id="control"/>',
        ),
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>' + code("INCLUDETEXT SECRET"),
    ]
    paragraph = f'<w:p>{"".join(content)}</w:p><w:altChunk r:id="object"/><!-- SECRET -->'
    insert(parts, "word/header1.xml", "</w:hdr>", paragraph)
    return parts
