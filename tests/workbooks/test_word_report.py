"""Write report, from a saved workbook to the Word file."""

import shutil
import subprocess
import sys
from pathlib import Path

import docx
import pytest

from tests.support.analyst import report_on_files
from tests.support.built_books import COMMITTED, table_on
from tests.support.sources_sheet import finding, typed
from tests.support.word_reports import all_text, every_byte, paragraphs, tables
from xlrisk.errors import InputError, XlriskError
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import SavedBook
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies import study_named

pytestmark = pytest.mark.builds
RELEASED = Path(__file__).parent / "released"


@pytest.fixture(scope="module")
def euler(tmp_path_factory):
    return report_on_files("euler", tmp_path_factory.mktemp("euler"))


@pytest.fixture
def book(euler, tmp_path):
    return Path(shutil.copy(euler, tmp_path))


@pytest.fixture
def importance(tmp_path):
    return Path(shutil.copy(COMMITTED / "importance.xlsm", tmp_path))


def house_style(path, header):
    path.parent.mkdir(exist_ok=True)
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = header
    document.save(path)
    return path


def header_of(report):
    return docx.Document(report).sections[0].header.paragraphs[0].text


def unsigned(text):
    return text.replace("\N{MINUS SIGN}", "-")


def test_it_has_the_workbooks_finding_table_and_charts_in_a_committees_order(book):
    ranking, found = table_on(book, "Summary", "Ranking"), finding(book)
    typed(book, {"report_commentary": "Calm.", "report_institution": "Central Bank"})
    report, day = actions.write_report(book).path, SavedBook(book).sheets.value("xlrisk_as_of")
    assert report == book.with_name(f"euler {day:%Y-%m-%d}.docx")
    assert paragraphs(report, "Heading 1") == [
        *("Finding", "Since the last report", "Commentary", "Evidence", "Annex")
    ]
    assert {"Calm.", "Central Bank", found} <= {*map(unsigned, paragraphs(report))}
    header, *rows = tables(report)[0]
    assert header == [ranking.index.name, *ranking.columns]
    assert [row[0] for row in rows] == [*ranking.index]
    assert [row[2] for row in rows] == [f"{one:.2%}" for one in ranking["SRI by TVaR"]]
    captions = paragraphs(report, "Caption")
    assert len([one for one in captions if one.startswith("Figure")]) == 3
    assert "prices.csv" in all_text(report)
    assert str(book.parent) not in all_text(report)


def test_its_figures_follow_the_present_inputs_and_data_and_never_the_stored_results(book):
    before, place = finding(book), SavedBook(book).sheets.places["prices"]
    # Typed without recalculating, so that every stored result is stale.
    typed(book, {"alpha": 0.9, f"Data!B{place.top + 100}": 1.0})
    report = unsigned(all_text(actions.write_report(book).path))
    assert finding(book) == before != (fresh := finding(actions.rebuild(book)))
    assert fresh in report
    assert before not in report
    assert "Checks: 1 of" in report


def test_an_input_that_gives_no_result_gives_its_cause_and_no_report(book):
    with pytest.raises(XlriskError, match=r"Confidence level \(alpha\)"):
        actions.write_report(typed(book, {"alpha": 95}))
    assert not [*book.parent.glob("*.docx")]


def test_a_workbook_of_questions_or_of_someone_else_is_refused(book, tmp_path):
    (tmp_path / "notes.csv").write_text("nothing,useful\n")
    with pytest.raises(InputError, match=r"no results to report. Press Refresh"):
        actions.write_report(actions.import_data(book, [tmp_path / "notes.csv"]))
    with pytest.raises(InputError, match="not made from an xlrisk template"):
        actions.write_report(COMMITTED / "validation.xlsm")
    with pytest.raises(InputError, match="not an Excel macro-enabled workbook"):
        actions.write_report(tmp_path / "notes.csv")


@pytest.mark.parametrize("old", ["format_1/stability.xlsm", "format_2/interbank.xlsm"])
def test_a_workbook_of_an_earlier_release_has_a_report_too(old, tmp_path):
    written = actions.write_report(RELEASED / old, folder=tmp_path, language="fr")
    assert "Constat" in paragraphs(written.path, "Heading 1")
    assert any("An earlier xlrisk made this workbook" in one for one in written.remarks)


def test_hidden_names_are_nowhere_in_the_file(tmp_path):
    study = study_named("stress")
    banks = study.sample().tables[study.sheets[0].name].index
    book = build(study, study.sample()).save(tmp_path / "stress.xlsm")
    shown = every_byte(actions.write_report(book).path)
    hidden = every_byte(actions.write_report(typed(book, {"hide_names": "yes"})).path)
    assert [bank for bank in banks if bank.encode() not in shown] == []
    assert [bank for bank in banks if bank.encode() in hidden] == []


def test_the_analysts_words_stay_text_and_nothing_is_overwritten(importance):
    words = ['{ INCLUDETEXT "c:/x" } <w:br/> &amp; {day} -5', "Bank"]
    typed(importance, {"report_commentary": "\n".join(words), "language": "fr"})
    importance.with_suffix(".docx").write_text("mine")
    report = actions.write_report(importance).path
    assert report.name == "importance (2).docx"
    assert importance.with_suffix(".docx").read_text() == "mine"
    assert {*words} <= {*paragraphs(report)}


def test_the_house_style_on_summary_is_used_and_carried_on(importance):
    house_style(importance.parent / "style" / "house.docx", "Bank of Utopia")
    rebuilt = actions.rebuild(typed(importance, {"report_house_style": '"style\\house.docx"'}))
    assert header_of(actions.write_report(rebuilt).path) == "Bank of Utopia"
    with pytest.raises(InputError, match=r"The house style on Summary cannot be read. There is no"):
        actions.write_report(typed(importance, {"report_house_style": "gone.docx"}))


def test_the_button_asks_before_it_reads_a_style_outside_the_folder(
    calc, importance, tmp_path_factory
):
    style = house_style(tmp_path_factory.mktemp("elsewhere") / "house.docx", "Bank of Utopia")
    changes = {"report_house_style": str(style), "language": "fr"}
    [question] = calc.press(importance, "Write report", changes=changes).messages
    assert str(style) in question
    assert not [*importance.parent.glob("*.docx")]

    report = importance.with_suffix(".docx")
    assert calc.press_next("Write report", answer=True).messages == [question, f"Saved {report}"]
    assert header_of(report) == "Bank of Utopia"
    assert "Constat" in paragraphs(report)


def test_the_command_takes_a_language_a_style_and_a_free_name(importance, tmp_path):
    def run(*words):
        command = [sys.executable, "-m", "xlrisk_install", "report", importance, *words]
        return subprocess.run(command, capture_output=True, encoding="utf-8", cwd=tmp_path)

    house_style(tmp_path / "house.docx", "Banque d'Utopie")
    ran = run("--language", "fr", "--style", "house.docx", "-o", "rapport.docx")
    assert (ran.returncode, ran.stdout) == (0, "Wrote rapport.docx\n")
    assert header_of(tmp_path / "rapport.docx") == "Banque d'Utopie"
    assert "Annexe" in paragraphs(tmp_path / "rapport.docx")

    (tmp_path / "broken.docx").write_bytes((tmp_path / "house.docx").read_bytes()[:2000])
    for words, cause in (
        (["-o", "rapport.docx"], "rapport.docx already exists"),
        (["--style", "broken.docx"], "broken.docx"),
    ):
        ran = run(*words)
        assert ran.returncode == 1
        assert cause in ran.stderr
        assert "Traceback" not in ran.stderr
