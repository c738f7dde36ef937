"""The document's structure: styles, captions, fields, properties, and users' text."""

import io

import docx
import pytest

from tests.word.reports import AWKWARD, line_figure, ranking, written
from xlrisk_workbooks.word.blocks import Cell, Heading, Paragraph, Table


def test_each_block_has_a_named_style_and_no_run_is_formatted():
    roles = ("body", "finding", "caveat", "note", "commentary", "bullet")
    file = written(
        Heading("A"), Heading("B", 2), *(Paragraph("C", one) for one in roles), ranking()
    )
    assert [one.style.name for one in docx.Document(io.BytesIO(file.content)).paragraphs][:11] == [
        *("Title", "Subtitle", "Heading 1", "Heading 2", "Body Text", "Report Finding"),
        *("Report Caveat", "Report Note", "Report Commentary", "List Bullet", "Caption"),
    ]
    assert not file.find("//w:r/w:rPr")
    assert min(map(int, file.find("//w:sz/@w:val", "styles"))) == 20
    [bullets] = file.find("//w:numId/@w:val", "styles")
    assert file.find(f"//w:num[@w:numId = {bullets}]", "numbering")


def test_captions_count_tables_and_figures_apart_and_stay_with_them():
    blocks = ranking(caption="A"), line_figure(), ranking(caption=""), ranking(caption="B")
    file, captions = written(*blocks, locale="fr"), "//w:p[.//w:instrText]"
    assert file.texts(captions) == ["Tableau 1. A", "Figure 1. A chart", "Tableau 2. B"]
    sequences = [code.split()[:2] for code in file.find("//w:instrText/text()")]
    assert sequences == [["SEQ", "Tableau"], ["SEQ", "Figure"], ["SEQ", "Tableau"]]
    assert len(file.find(f"{captions}/w:pPr/w:keepNext")) == 3
    assert file.find("//wp:docPr/@descr") == ["A chart"]


def test_the_page_is_a4_with_the_title_and_page_fields_in_its_footer():
    file = written(Paragraph("Text"))
    assert file.find("//w:pgSz/@*") == ["11906", "16838"]
    assert file.texts("//w:p", "footer1") == ["Stability reviewPage 1 of 1"]
    assert file.find("//w:instrText/text()", "footer1") == [" PAGE ", " NUMPAGES "]
    assert not file.find("//w:titlePg | //w:pageBreakBefore")


def test_a_cover_has_its_own_page_without_a_footer():
    file = written(ranking(), Heading("Annex", starts_page=True), has_cover=True)
    assert file.texts("//w:p[w:pPr/w:pageBreakBefore]") == ["Table 1. Ranking", "Annex"]
    assert file.find("//w:titlePg")
    assert file.find("//w:footerReference/@w:type") == ["default"]


@pytest.mark.parametrize(
    ("locale", "tag"), [("fr", "fr-FR"), ("fr_MA", "fr-MA"), ("en_GB", "en-GB")]
)
def test_the_language_is_the_reports(locale, tag):
    file = written(line_figure(), locale=locale)
    assert file.find("//w:lang/@w:val", "styles") == [tag]
    assert file.find("//c:lang/@val", "charts/chart1") == [tag]


def test_the_properties_have_the_title_and_nothing_of_the_library():
    file = written(title="Long " * 100)
    properties = docx.Document(io.BytesIO(file.content)).core_properties
    assert (properties.title, properties.author) == ("Long " * 51, "")
    assert b"python-docx" not in file.everything()
    assert [name for name in file.parts if name.startswith("docProps")] == ["docProps/core.xml"]


@pytest.mark.parametrize("text", AWKWARD)
def test_users_text_stays_text(text):
    table = Table(text, [Cell(text)], [[Cell(text)]])
    file = written(Heading(text), Paragraph(text, "commentary"), table, title=text)
    expected = [text, "Central Bank", text, text, f"Table 1. {text}", text, text]
    assert file.texts("//w:p[w:r]") == expected
    assert file.find("//w:instrText/text()") == [r" SEQ Table \* ARABIC "]
    assert file.texts("//w:p", "footer1") == [f"{text}Page 1 of 1"]


def test_characters_that_xml_cannot_hold_are_dropped():
    text = "a\x00b\x1b\ud800c\uffff\td"
    file = written(Paragraph(text), ranking(caption=text), title=text)
    assert file.texts()[:4] == ["abc d", "Central Bank", "abc d", "Table 1. abc d"]


def test_a_line_break_starts_a_paragraph():
    assert written(Paragraph("a\r\n\nb\vc")).texts()[2:] == ["a", "b", "c"]


def test_only_the_arabic_words_run_from_right_to_left():
    file = written(Paragraph("Of all, البنك الشعبي lost 4%."))
    assert file.texts("//w:r[w:rPr/w:rtl]") == ["البنك الشعبي"]
