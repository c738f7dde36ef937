"""What Microsoft's validator and Writer make of a report, plain and in a house style."""

import re

import pytest
from pypdf import PdfReader

from tests.support.ooxml_validator import errors_in, needs_validator
from tests.support.printed import printed_pages
from tests.support.writer import needs_writer, pdfs_of
from tests.word.reports import AWKWARD, bar_figure, line_figure, ranking, written
from tests.word.style_files import saved, with_active_content
from xlrisk_workbooks.language.catalogue import language_named, speaking
from xlrisk_workbooks.language.number_formats import local_format
from xlrisk_workbooks.word.blocks import Heading, Paragraph
from xlrisk_workbooks.word.house_style import read_house_style

SENTENCE = "Three banks carry most of the system's expected shortfall, as in the last report. "
NAMES = [f"Banque{at:02}" for at in range(50)]


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    folder = tmp_path_factory.mktemp("word")
    roles = ("body", "finding", "caveat", "note", "commentary", "bullet")
    with speaking(language_named("fr")):
        in_french = local_format("0.0%")
    blocks = [
        Heading("Findings"),
        *(Paragraph(text, role) for text, role in zip(AWKWARD, roles, strict=True)),
        ranking(rows=55, columns=12),
        line_figure(lines=3),
        bar_figure(
            [*NAMES[:-1], f"{NAMES[-1]} {SENTENCE}"], [at / 2000 for at in range(50)], in_french
        ),
    ]
    house = read_house_style(saved(with_active_content(), folder / "style.docm"))
    study = [
        *(Heading("Study"), ranking(4), ranking(4), ranking(20, 5)),
        *[Paragraph(SENTENCE * 3)] * 12,
        *(bar_figure(NAMES[:20], range(20)), line_figure(), line_figure()),
    ]
    findings = [Heading("Findings"), *[Paragraph(SENTENCE * 4, "finding")] * 5]
    annex = [Heading("Annex", starts_page=True), ranking(40), *[Paragraph(SENTENCE * 3)] * 12]
    review = [*findings, Heading("Evidence", starts_page=True), *study * 5, *annex]
    files = {
        "plain": written(*blocks, locale="fr"),
        "house": written(*blocks, locale="fr", style=house, has_cover=True),
        "review": written(*review, has_cover=True),
    }
    for name, file in files.items():
        (folder / f"{name}.docx").write_bytes(file.content)
    return {name: folder / f"{name}.docx" for name in files}


@pytest.fixture(scope="module")
def pdfs(documents):
    paths = [*documents.values()]
    return dict(zip(documents, pdfs_of(paths, paths[0].parent), strict=True))


@pytest.fixture(scope="module", params=["plain", "house"])
def pages(pdfs, request):
    return printed_pages(pdfs[request.param])


def texts_of(pages):
    return [text for page in pages for _, text in page]


@needs_validator
def test_the_files_are_valid(documents):
    assert errors_in(documents["plain"], documents["house"]) == []


@needs_writer
def test_all_text_has_ten_points_or_more(pages):
    assert min(round(points, 1) for page in pages for points, _ in page) >= 9.9


@needs_writer
def test_no_figure_wraps_and_each_page_of_a_table_has_its_header(pages):
    figures = [re.findall(r"1 0\d\d 0\d\d,50", " ".join(texts_of([page]))) for page in pages]
    assert len({one for found in figures for one in found}) == 55 * 12
    for page, found in zip(pages, figures, strict=True):
        assert not found or "Variation" in " ".join(texts_of([page]))


@needs_writer
def test_each_of_fifty_bars_keeps_its_name_and_the_axis_is_french(pages):
    text = " ".join(texts_of(pages))
    assert [name for name in NAMES if name not in text] == []
    assert re.search(r"1,0\s%", text)


@needs_writer
def test_lines_that_start_late_are_all_drawn(pdfs):
    drawing = b"".join(page.get_contents().get_data() for page in PdfReader(pdfs["plain"]).pages)
    segments = [len(re.findall(rb" l\b", path)) for path in re.split(rb" m\b", drawing)]
    assert sorted(count for count in segments if count > 20) == [27, 28, 29]


@needs_writer
def test_a_review_of_five_studies_takes_at_most_twenty_pages(pdfs):
    pages = PdfReader(pdfs["review"]).pages
    assert 10 < len(pages) <= 20
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1].extract_text()
