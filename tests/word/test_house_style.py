"""A report takes an institution's look from its Word file, and nothing else."""

import pytest
from docx import Document

from tests.word.reports import line_figure, ranking, written
from tests.word.style_files import insert, letterhead, logo, saved, with_active_content
from xlrisk.errors import InputError
from xlrisk_workbooks.word.blocks import Heading, Paragraph
from xlrisk_workbooks.word.house_style import read_house_style

COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
BLOCKS = Heading("Findings"), Paragraph("Text", "finding"), ranking(), line_figure()


@pytest.fixture
def styled(tmp_path):
    def report_in(parts, name="house.docx", **options):
        style = read_house_style(saved(parts, tmp_path / name))
        return written(*BLOCKS, style=style, **options)

    return report_in


def test_styles_are_found_by_name_and_missing_ones_are_added(styled):
    file = styled(letterhead())
    ids = file.find("//w:body/w:p/w:pPr/w:pStyle/@w:val")
    assert ids[:5] == ["Title", "Subtitle", "Titre1", "ReportFinding", "Lgende"]
    assert all(file.style_names("//w:p"))
    names = file.find("//w:style/w:name/@w:val", "styles")
    assert len(names) == len({name.lower() for name in names})


def test_tables_and_charts_take_its_colour_and_font(styled):
    file = styled(letterhead())
    assert file.find("//w:style[@w:styleId = 'ReportTable']//w:shd/@w:fill", "styles") == ["7A1F2B"]
    assert file.find("//a:latin/@typeface", "charts/chart1") == ["Arial"]
    assert "Cambria" in file.find("//a:minorFont/a:latin/@typeface", "theme/theme1")


def test_the_header_logo_footer_and_first_page_are_kept(styled):
    file = styled(letterhead(), has_cover=True)
    assert file.texts("//w:p", "header1") == [" Banque centrale"]
    assert file.texts("//w:p", "header2") == ["Direction de la supervision"]
    assert file.texts("//w:p", "footer1") == ["Diffusion restreinte", "Stability reviewPage 1 of 1"]
    assert file.parts["word/media/image1.png"] == logo()
    assert file.find("//wp:docPr/@id", "header1") != file.find("//wp:docPr/@id")


def test_a_cover_has_the_usual_letterhead_if_there_is_no_other(styled):
    file = styled(letterhead(first_page=False), has_cover=True)
    assert file.texts("//w:p", "header2") == [" Banque centrale"]
    assert file.texts("//w:p", "footer2") == ["Diffusion restreinte"]


def test_even_pages_keep_their_own_footer(styled):
    parts = letterhead(first_page=False)
    insert(parts, "word/settings.xml", "</w:settings>", "<w:evenAndOddHeaders/>")
    file = styled(parts)
    assert file.find("//w:evenAndOddHeaders", "settings")
    assert file.find("//w:footerReference/@w:type") == ["default", "even"]


@pytest.mark.parametrize(("margin_cm", "twips"), [(2.5, "1417"), (6, "1134")])
def test_the_page_stays_a4_and_keeps_margins_that_leave_room(styled, margin_cm, twips):
    file = styled(letterhead(margin_cm=margin_cm))
    assert file.find("//w:pgSz/@*") == ["11906", "16838"]
    assert file.find("//w:pgMar/@w:left") == [twips]
    assert int(file.find("//w:tblW/@w:w")[0]) <= 11906 - 2 * int(twips)


def test_small_text_is_raised_to_ten_points(styled):
    file = styled(letterhead())
    for part in ("styles", "header1"):
        assert min(map(int, file.find("//w:rPr/w:sz/@w:val", part))) == 20


def test_its_content_macros_objects_and_links_are_left_out(styled):
    file = styled(with_active_content(), "house.docm")
    for unwanted in (
        b"SECRET",
        b"External",
        b"vbaProject",
        b"OLEObject",
        b"customXml",
        b"comments",
    ):
        assert unwanted not in file.everything()
    shown = "site picture included exchanged linked nested 7 inserted Stability review"
    assert file.texts("//w:p", "header1")[1] == shown
    fields = file.find("//w:instrText/text() | //w:fldSimple/@w:instr", "header1")
    assert fields == [" PAGE ", " TITLE "]
    assert file.find("//@r:*", "header1") == ["rId1", "rId1"]
    assert file.texts("//w:p", "footer1") == ["Diffusion restreinte"]


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("house.dotx", b"openxmlformats-officedocument.wordprocessingml.template"),
        ("house.docm", b"ms-word.document.macroEnabled"),
        ("house.dotm", b"ms-word.template.macroEnabledTemplate"),
    ],
)
def test_a_template_gives_an_ordinary_document(styled, tmp_path, name, kind):
    parts, ordinary = letterhead(), b"openxmlformats-officedocument.wordprocessingml.document"
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(ordinary, kind)
    (report := tmp_path / "report.docx").write_bytes(styled(parts, name).content)
    assert Document(report).sections[0].header.paragraphs[0].text == " Banque centrale"


def test_a_file_without_styles_or_a_section_gives_the_usual_look(styled):
    parts = {name: letterhead()[name] for name in ("_rels/.rels", "word/document.xml")}
    parts["word/document.xml"] = parts["word/document.xml"].replace(b"w:sectPr", b"w:other")
    assert styled(parts).parts["word/styles.xml"] == written(*BLOCKS).parts["word/styles.xml"]


def test_a_style_serves_again_and_so_does_a_report_made_with_it(tmp_path):
    style = read_house_style(saved(letterhead(), tmp_path / "house.docx"))
    first, second = (written(*BLOCKS, style=style) for _ in range(2))
    third = written(style=read_house_style(saved(first.parts, tmp_path / "a.docx")), title="New")
    for part in ("word/styles.xml", "word/numbering.xml"):
        assert first.parts[part] == second.parts[part] == third.parts[part]
    assert first.parts["word/footer1.xml"] == second.parts["word/footer1.xml"]
    assert third.texts("//w:p", "footer1") == ["Diffusion restreinte", "NewPage 1 of 1"]


def refusal_of(path):
    with pytest.raises(InputError, match=f"^The house style {path.name} ") as refusal:
        read_house_style(path)
    return str(refusal.value)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is not a Word document"),
        (b"%PDF-1.7", "is not a Word document"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (COMPOUND_FILE + "EncryptedPackage\0".encode("utf-16-le"), "is encrypted"),
        (COMPOUND_FILE + "WordDocument\0".encode("utf-16-le"), "Word 97-2003"),
    ],
)
def test_another_kind_of_file_is_refused(tmp_path, content, cause):
    (path := tmp_path / "house.docx").write_bytes(content)
    assert cause in refusal_of(path)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    assert f"was not found in {tmp_path}" in refusal_of(tmp_path / "house.docx")
    assert "was not found" in refusal_of(tmp_path)


@pytest.mark.parametrize(
    ("part", "content", "cause"),
    [
        ("word/styles.xml", b"<w:styles", "is damaged"),
        ("word/styles.xml", b"<other/>", "is damaged"),
        ("word/header1.xml", None, "is damaged"),
        ("word/media/image1.png", None, "is damaged"),
        ("_rels/.rels", None, "is not a Word document"),
        ("word/document.xml", b"<workbook/>", "is not a Word document"),
        (
            "word/document.xml",
            b'<document xmlns="http://purl.oclc.org/ooxml/wordprocessingml/main"/>',
            "Strict Open XML",
        ),
    ],
)
def test_a_spoilt_part_is_refused_on_reading(tmp_path, part, content, cause):
    parts = {name: one for name, one in (letterhead() | {part: content}).items() if one}
    assert cause in refusal_of(saved(parts, tmp_path / "house.docx"))


def test_a_small_file_that_unpacks_past_the_limit_is_refused(tmp_path):
    path = saved(letterhead() | {"word/styles.xml": b" " * 51_000_000}, tmp_path / "house.docx")
    assert path.stat().st_size < 200_000
    assert "holds 52 MB, and the limit is 50 MB" in refusal_of(path)


def test_an_entity_is_refused(tmp_path):
    (other := tmp_path / "other.txt").write_text("text")
    parts = letterhead()
    declaration = f'<!DOCTYPE hdr [<!ENTITY other SYSTEM "{other.as_uri()}">]>'
    insert(parts, "word/header1.xml", "<w:hdr", declaration)
    insert(parts, "word/header1.xml", "</w:t>", "&other;")
    assert "is damaged" in refusal_of(saved(parts, tmp_path / "house.docx"))
