"""A template's own VBA, run by Calc: its wrappers, and the macro behind each button."""

import io
import shutil

import openpyxl
import pytest

from tests.support.host_books import RETURNS, write_book
from tests.support.sources_sheet import Sheet
from xlrisk_install.calc import profile
from xlrisk_install.calc.session import headless_calc
from xlrisk_udfs import call
from xlrisk_udfs.registry import functions
from xlrisk_workbooks import actions, macros
from xlrisk_workbooks.studies import study_named


def test_the_project_is_the_same_whatever_the_order_of_the_names():
    sheets = ["Sheet1", "Sheet2"]
    first = macros.vba_project(["TVAR", "SRI_TVAR"], sheets)
    assert first == macros.vba_project(["SRI_TVAR", "TVAR", "TVAR"], sheets)


@pytest.fixture(scope="module")
def wrapped(tmp_path_factory):
    """A workbook with a wrapper for every function, so that Calc must compile them all."""

    def prepare(workbook):
        project = io.BytesIO(macros.vba_project(functions(), ["Sheet1"]))
        workbook.add_vba_project(project, is_stream=True)

    formulas = ['=TVAR(A:A,Z1,"integral")', "=TVAR(A:A,95)", "=XLRISK_WHY(C1)", "=XLRISK_VERSION()"]
    path = tmp_path_factory.mktemp("wrapped") / "wrapped.xlsm"
    return write_book(path, {"S": {"A1": RETURNS, "B1": [formulas]}}, prepare=prepare)


def with_macros_on(session, book):
    session.open(book, macros=True)
    session.ask("calculate")
    return session.ask("read", 0, "B1:E1")[0]


def test_the_wrappers_forward_to_the_installed_xlrisk(calc, wrapped):
    assert with_macros_on(calc.session, wrapped) == [
        call("TVAR", RETURNS, None, "integral"),
        ["#NUM!"],
        call("TVAR", RETURNS, 95).message,
        call("XLRISK_VERSION"),
    ]


@pytest.mark.usefixtures("calc_program")
def test_without_xlrisk_they_give_errors_and_say_how_to_install(wrapped, monkeypatch):
    monkeypatch.setattr(profile, "_MODULE_NAMES", ())
    with headless_calc() as session:
        value, _, why, _ = with_macros_on(session, wrapped)
    assert value == ["#VALUE!"]
    assert "install.sh" in why


def prices_file(folder, banks):
    prices = next(iter(study_named("euler").sample().tables.values())).iloc[-320:, : len(banks)]
    prices.set_axis(banks, axis="columns").mul(1.5).to_csv(path := folder / "prices.csv")
    return path


@pytest.fixture(scope="module")
def small_template(tmp_path_factory):
    folder = tmp_path_factory.mktemp("template")
    sample = actions.new_from_template("euler", folder)
    return actions.import_data(sample, [prices_file(folder, ["North", "South"])])


@pytest.fixture
def book(small_template, tmp_path):
    """A template in a folder of its own, which no button may change."""
    (tmp_path / "R&D é").mkdir()
    path = shutil.copy(small_template, tmp_path / "R&D é" / "Q1.v2 study.xlsm")
    yield path
    assert path.read_bytes() == small_template.read_bytes()


def texts_on(book, sheet):
    rows = openpyxl.load_workbook(book, read_only=True, data_only=True)[sheet].values
    return {cell for row in rows for cell in row}


def test_import_data_opens_a_new_workbook_on_the_chosen_files(calc, book, tmp_path):
    pressed = calc.press(book, "Import data…", files=[prices_file(tmp_path, ["Est", "Ouest"])])
    assert pressed.messages == []
    assert pressed.opened == [book.with_name("Q1.v2 study 2023-10-30.xlsm")]
    assert {"Est", "Ouest"} <= texts_on(pressed.opened[0], "Data")
    assert "reading the files" in pressed.progress[0]
    assert pressed.progress[1].endswith(" s)")


def test_import_data_does_nothing_when_cancelled_and_opens_on_sources_when_it_fails(calc, book):
    nothing = {"messages": [], "progress": [], "opened": []}
    assert vars(calc.press(book, "Import data…")) == nothing | {"folders": [str(book.parent)]}
    book.with_name("notes.csv").write_text("nothing,useful\n")
    pressed = calc.press(book, "Import data…", files=[book.with_name("notes.csv")])
    assert pressed.messages == []
    Sheet(pressed.opened[0]).question("notes.csv")


def test_rebuild_uses_what_is_on_screen_though_it_is_not_saved(calc, book):
    pressed = calc.press(book, "Rebuild", changes={"alpha": 0.925})
    assert pressed.messages == []
    assert 0.925 in texts_on(pressed.opened[0], "Inputs")


def test_recalculate_replaces_a_stale_value(calc, tmp_path):
    def prepare(workbook):
        project = io.BytesIO(macros.vba_project(["TVAR"], ["Sheet1"]))
        workbook.add_vba_project(project, is_stream=True)
        sheet = workbook.worksheets()[0]
        sheet.write_formula("B1", "=TVAR(A:A)", None, 123)
        sheet.insert_button("D1", {"caption": "Go", "macro": macros.BUTTONS["Recalculate"]})

    stale = write_book(tmp_path / "stale.xlsm", {"S": {"A1": RETURNS}}, prepare=prepare)
    calc.session.open(stale, macros=True)
    assert calc.session.ask("read", 0, "B1") == [[123]]
    assert calc.press(stale, "Go").messages == []
    assert calc.session.ask("read", 0, "B1") == [[call("TVAR", RETURNS)]]


def test_export_pdf_takes_a_free_name(calc, book):
    book.with_suffix(".pdf").write_text("mine")
    pdf = book.with_name("Q1.v2 study (2).pdf")
    assert calc.press(book, "Export PDF").messages == [f"Saved {pdf}"]
    assert pdf.read_bytes().startswith(b"%PDF")
    assert book.with_suffix(".pdf").read_text() == "mine"
