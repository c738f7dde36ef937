"""A caution stays on Summary through the buttons, until the analyst has removed its cause."""

import openpyxl
import pandas as pd
import pytest

from tests.support.built_books import COMMITTED, cautions, imported, text_of
from tests.support.sources_sheet import Sheet, typed
from xlrisk.notes import Severity, warning
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, SavedBook, StudyData
from xlrisk_workbooks.kit.sheets.saved_names import RECORDS_NAME
from xlrisk_workbooks.kit.sheets.saved_notes import note_from, record_of
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.loading.cautions import without_lapsed
from xlrisk_workbooks.loading.sources import Sources
from xlrisk_workbooks.studies import study_named

EULER = study_named("euler")
PRICES = EULER.sample().tables["prices"].iloc[:120, :4] * 2
PRICES.columns = ["North", "South", "East", "West"]
COUNTS = "Bank,Shares\nNorth,5\nSouth,3\nEast,2\n"
LEFT_OUT = "West has no share count, and is left out."
BANKS = "Bank,Assets,Payments\nNorth,500,80\nSouth,300,15\nEast,200,5\n"


@pytest.fixture
def book(tmp_path):
    files = {"prices.csv": PRICES.to_csv(), "shares.csv": COUNTS}
    return imported(COMMITTED / "euler.xlsm", tmp_path, files)


def cell_of(book, name, row, column):
    """The address of a cell, counted from the top left of a named table."""
    workbook = openpyxl.load_workbook(book)
    ((sheet, area),) = workbook.defined_names[name].destinations
    corner = workbook[sheet][area.replace("$", "").partition(":")[0]]
    return f"{sheet}!{corner.offset(row, column).coordinate}"


def test_a_bank_that_is_left_out_stays_on_summary_after_every_button(book):
    assert LEFT_OUT in text_of(book, "Summary")
    rebuilt = actions.rebuild(actions.rebuild(book))
    for later in (rebuilt, actions.refresh(rebuilt)):
        assert text_of(later, "Summary").count(LEFT_OUT) == 1
        assert Sheet(later).column("series", "Remarks") == [LEFT_OUT]
    (note,) = (one for one in SavedBook(rebuilt).data(EULER).notes if one.subject == "West")
    assert (note.code, note.severity) == ("left-out", Severity.CAUTION)


def test_so_it_does_when_calc_saves_the_workbook_for_rebuild(book, calc):
    [rebuilt] = calc.press(book, "Rebuild").opened
    (note,) = (one for one in SavedBook(rebuilt).data(EULER).notes if one.subject == "West")
    assert note.values == {"reason": "has no share count"}
    assert LEFT_OUT in text_of(rebuilt, "Summary")


def test_deleting_its_sentence_on_about_dismisses_it(book):
    row = SavedBook(book).data(EULER).sources.index(LEFT_OUT)
    rebuilt = actions.rebuild(typed(book, {cell_of(book, "xlrisk_sources", row, 0): None}))
    assert LEFT_OUT not in text_of(rebuilt, "Summary")


def test_it_stays_when_only_another_input_is_imported(book, tmp_path):
    (tmp_path / "shares.csv").write_text(COUNTS + "West,1\n")
    later = actions.import_data(book, [tmp_path / "shares.csv"])
    assert "West was left out of the earlier workbook" in text_of(later, "Summary")
    assert "left out" not in text_of(actions.refresh(later), "Summary")


def test_it_goes_once_the_bank_has_been_pasted_back(book):
    column = enumerate(["West", *PRICES["West"]])
    workbook = openpyxl.load_workbook(book, data_only=True)
    sheet, _, address = cell_of(book, "prices", 0, 4).partition("!")
    for row, value in column:
        workbook[sheet][address].offset(row, 0).value = value
    workbook.save(book)
    counts = {cell_of(book, "xlrisk_roster", 4, at): cell for at, cell in enumerate(("West", 1))}
    rebuilt = actions.rebuild(typed(book, counts))
    assert "West" in SavedBook(rebuilt).data(EULER).tables["prices"]
    assert not any(LEFT_OUT in text_of(rebuilt, one) for one in ("Summary", "About", "Sources"))


def test_a_workbook_without_records_keeps_the_banks_that_it_left_out(book):
    workbook = openpyxl.load_workbook(book, data_only=True)
    del workbook.defined_names[RECORDS_NAME]
    workbook.save(book)
    assert LEFT_OUT in text_of(actions.rebuild(book), "Summary")


def test_stand_ins_are_named_until_each_is_replaced(tmp_path):
    book = imported(COMMITTED / "importance.xlsm", tmp_path, {"banks.csv": BANKS})
    for later in (actions.rebuild(book), book := actions.refresh(book)):
        assert "No buckets came" in text_of(later, "Summary")
        assert "each column weighs the same" in text_of(later, "Summary")
    book = actions.rebuild(typed(book, {cell_of(book, "buckets", 1, 1): 1000}))
    assert "No buckets came" not in text_of(book, "Summary")
    assert "each column weighs the same" in text_of(book, "Summary")
    book = actions.rebuild(typed(book, {cell_of(book, "xlrisk_roster", 1, 2): 3}))
    assert "each column weighs the same" not in text_of(book, "Summary")


def test_a_bank_stands_alone_until_it_has_a_country(tmp_path):
    network = study_named("network")
    roster = pd.DataFrame({"Country": ["Arden", "Arden", "Brenn"]}, PRICES.columns[:3])
    PRICES.to_csv(path := tmp_path / "prices.csv")
    data = StudyData({}, roster)
    for _ in range(2):
        data = network.prepare(actions.load(network, Request({"prices": [path]}, previous=data)))
        assert cautions(without_lapsed(data)) == cautions(data)
        assert cautions(data)[0].startswith("West has no country")
    data.roster.loc["West"] = "Brenn"
    assert cautions(without_lapsed(data)) == ()


def test_a_history_that_ends_early_is_named_until_it_goes_on():
    frozen = EULER.sample().tables["prices"].iloc[:400, :3].copy()
    moving, frozen.iloc[200:, 0] = frozen.copy(), frozen.iloc[199, 0]
    data = EULER.prepare(StudyData({"prices": frozen}))
    assert "never moves after" in cautions(EULER.prepare(without_lapsed(data)))[0]
    extended = without_lapsed(StudyData({"prices": moving}, None, data.notes))
    assert cautions(EULER.prepare(extended)) == ()


def test_what_prepare_finds_anew_is_not_kept_once_it_is_mended(tmp_path):
    interbank = study_named("interbank")
    banks = pd.DataFrame({"Capital": [10.0, 20, 30]}, ["North", "South", "East"])
    lent = pd.DataFrame([[0, 5.0, 0], [4, 0, 0], [0, 0, 0]], banks.index, banks.index)
    build(interbank, StudyData({"banks": banks, "exposures": lent})).save(tmp_path / "a.xlsm")
    book = actions.rebuild(tmp_path / "a.xlsm")
    assert "no loan to or from East" in text_of(book, "Summary")
    book = actions.rebuild(typed(book, {cell_of(book, "exposures", 3, 1): 2}))
    assert "no loan to or from" not in text_of(book, "Summary") + text_of(book, "About")


@pytest.mark.parametrize("names", [["a{0}"], ["long name"] * 5000])
def test_a_saved_note_keeps_its_record_and_its_sentence(names):
    note = warning("gap", "{subject} lacks {names}.", "{Alder}", names=names)
    record = record_of(note)
    saved = note_from(str(note), record, Sources())
    assert len(record) <= 32_767
    assert (saved.code, saved.severity, saved.subject) == ("gap", Severity.WARNING, "{Alder}")
    assert (str(saved), saved.predicate) == (str(note), note.predicate)


@pytest.mark.parametrize("record", [None, 4.0, "[]", "{", '{"code": 1}'])
def test_a_sentence_without_a_sound_record_stays_as_it_is(record):
    assert str(note_from("My own {remark}", record, Sources())) == "My own {remark}"
