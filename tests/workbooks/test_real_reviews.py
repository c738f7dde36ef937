"""Whole reviews on real data: the United States in 2008 by buttons, and Morocco in French."""

import re
import shutil

import pytest
from pypdf import PdfReader

from tests.support.ooxml_validator import errors_in
from tests.support.printed import printed_pages
from tests.support.word_reports import all_text, paragraphs
from tests.support.writer import pdf_of
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, SavedBook
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies import study_named

pytestmark = [pytest.mark.builds, pytest.mark.calc]

_SHARES = {"prices": ["prices_daily.csv"], "market_values": ["market_caps_daily.csv"]}
_BOOKS = {"assets": ["assets_quarterly.csv"], "book_equity": ["book_equity_quarterly.csv"]}
US_FILES = {
    "monitor": _SHARES | _BOOKS,
    "srisk": _SHARES | _BOOKS,
    "euler": _SHARES,
    "stability": {
        "indicators": ["stability_indicators_quarterly.csv"],
        "groups": ["stability_indicator_groups.csv"],
        "srisk": ["srisk.xlsm"],
    },
    "cycle": {"economy": ["us_growth_nfci.csv", "raw_bis_credit_gap.csv"]},
}


def workbook(name, folder, files, texts=None, **dates):
    study = study_named(name)
    paths = {key: [folder / one for one in names] for key, names in files.items()}
    data = actions.load(study, Request(paths, texts or {}, **dates))
    return build(study, data).save(folder / f"{name}.xlsm")


def test_the_us_review_goes_from_june_to_september_with_one_date_and_two_presses(
    calc, data_folder, tmp_path
):
    folder = shutil.copytree(data_folder / "us", tmp_path / "us")
    for name in US_FILES["cycle"]["economy"]:
        shutil.copy(data_folder / "supervision" / name, folder)
    books = [
        workbook(
            name, folder, files, {"country": "US"} if name == "cycle" else {}, last="2008-06-30"
        )
        for name, files in US_FILES.items()
    ]
    june = actions.import_data(actions.new_from_template("review", folder), books)
    assert june.name == "review 2008-06-30.xlsm"

    refreshed = calc.press(june, "Refresh", changes={"as_of": 39_721})
    assert refreshed.messages == []
    [september] = refreshed.opened
    report = folder / "review 2008-09-30.docx"
    assert calc.press(september, "Write report").messages == [f"Saved {report}"]

    sections = [f"{study_named(name).title} (2008-09-30)" for name in US_FILES]
    assert paragraphs(report, "Heading 1") == ["Main findings", *sections, "Annex"]
    text = all_text(report)
    for name in US_FILES:
        own = SavedBook(folder / f"{name} 2008-09-30.xlsm").outcome()[0]
        assert text.replace("\N{MINUS SIGN}", "-").count(own) == 2
    assert text.count("Key figures, beside those of 2008-06-30") == len(US_FILES)
    assert "srisk 2008-09-30.xlsm" in text
    assert "Rebuilt since" not in text

    pdf = pdf_of(report, tmp_path)
    pages = [page.extract_text() for page in PdfReader(pdf).pages]
    assert len(pages) <= 20
    assert "Main findings" in pages[1]
    assert "LEH has failed" in pages[1]
    assert "The Basel guide" in pages[1]
    assert min(size for page in printed_pages(pdf) for size, _ in page) > 9.9
    assert errors_in(report, september) == []


def test_moroccos_review_comes_out_in_french(data_folder, tmp_path):
    folder = shutil.copytree(data_folder / "morocco", tmp_path / "morocco")
    files = {"prices": ["adjusted_prices_daily.csv"], "market_values": ["market_caps_daily.csv"]}
    dates = {"first": "2014-01-01", "last": "2019-12-31"}
    books = [workbook(name, folder, files, **dates) for name in ("monitor", "euler")]
    review = actions.import_data(actions.new_from_template("review", folder), books)
    report = actions.write_report(review, language="fr").path

    text = all_text(report)
    assert "Rapport arrêté au 31 décembre 2019" in text
    assert "son risque est donc probablement sous-estimé" in text
    assert re.findall(r"\b(?:the|and|is|of|bank|banks)\b", _without_citations(text)) == []
    assert re.findall(r"\d\.\d+ ?%|\d{4}-\d\d-\d\d(?! \d\d:)", text) == []
    assert errors_in(report) == []


def _without_citations(text):
    return "\n".join(line for line in text.split("\n") if not re.search(r"\(20\d\d\)", line))
