"""History, "Since the last report", the commentary and the names of new files."""

import shutil
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from tests.support.analyst import Analyst, remarks
from tests.support.built_books import assert_recalculates, stored_values, table_on, text_of
from xlrisk import euler
from xlrisk.prices.returns import log_returns
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, SavedBook
from xlrisk_workbooks.kit.rereading.saved_history import SavedHistory
from xlrisk_workbooks.kit.sheets.history import SHEET
from xlrisk_workbooks.kit.sheets.reporting import FIRST_REPORT, NOT_RECORDED, UNDATED
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.output_names import Destination
from xlrisk_workbooks.studies import study_named

pytestmark = pytest.mark.builds

EULER = study_named("euler")
PRICES = (EULER.sample().tables["prices"].iloc[:, :3] * 3).round(2)[:"2019-07-31"]
MARCH, MAY, JULY = "2019-03-29", "2019-05-31", "2019-07-31"
OUT_OF_DATE = f"This commentary was written for the report of {MAY}"


def indicators(last, prices=PRICES, alpha=0.95):
    return euler.sri(log_returns(prices[:last]), alpha).to_dict()


def history_of(book):
    saved = SavedBook(book)
    return SavedHistory(saved, study_named(saved.study_name), "").carried(is_sample=True)


def days_in(book):
    return [f"{entry.day:%Y-%m-%d}" for entry in history_of(book).entries]


def typed_into(book, **cells):
    """A copy with these named cells changed. Like many programs, openpyxl drops the results."""
    workbook = openpyxl.load_workbook(book, keep_vba=True)
    for name, value in cells.items():
        [(sheet, address)] = workbook.defined_names[name].destinations
        workbook[sheet][address.replace("$", "")] = value
    workbook.save(book)
    return book


@pytest.fixture(scope="module")
def first_report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("history")
    PRICES.to_csv(folder / "prices.csv")
    data = actions.load(EULER, Request({"prices": [folder / "prices.csv"]}, last=MAY))
    return build(EULER, data, {"draws": 100}).save(folder / f"banks {MAY}.xlsm")


@pytest.fixture
def may(first_report, tmp_path):
    shutil.copytree(first_report.parent, tmp_path, dirs_exist_ok=True)
    return tmp_path / first_report.name


def test_the_next_report_is_named_by_its_date_and_compares_now_with_then(may):
    assert FIRST_REPORT in text_of(may, "Summary")
    july = actions.refresh(may, last=JULY)
    assert (july.name, days_in(july)) == (f"banks {JULY}.xlsm", [JULY, MAY])
    now, then = indicators(JULY), indicators(MAY)
    assert history_of(july).entries[1].values("key_bank_sri") == pytest.approx(then)
    lowest = table_on(july, "Summary", f"Since the last report, of {MAY}").loc["Lowest SRI by TVaR"]
    ends = min(now.values()), min(then.values())
    assert [*lowest] == pytest.approx([*ends, 100 * (ends[0] - ends[1])])
    by_bank = {
        row[0]: row[1:3] for row in reversed(stored_values(july)["Summary"]) if row[0] in now
    }
    assert by_bank == {bank: pytest.approx([now[bank], then[bank]]) for bank in now}
    summary = text_of(july, "Summary")
    assert "No Input has changed" in summary
    assert [word for word in ("revised", "has left", "has entered") if word in summary] == []

    sheets = SavedBook(july).sheets
    assert dict(zip(sheets.column("key_banks"), sheets.column("key_bank_sri"), strict=True)) == (
        pytest.approx(now)
    )
    assert f"{sheets.value('key_as_of'):%Y-%m-%d}" == JULY


def test_a_date_that_is_run_again_is_replaced_and_a_later_one_is_kept_but_not_told(may):
    again = actions.rebuild(typed_into(actions.refresh(may, last=JULY), alpha=0.9))
    assert (again.name, days_in(again)) == (f"banks {JULY} (2).xlsm", [JULY, MAY])
    latest = history_of(again).entries[0]
    assert latest.values("key_bank_sri") == pytest.approx(indicators(JULY, alpha=0.9))
    assert [entry.values("alpha")[""] for entry in history_of(again).entries] == [0.9, 0.95]
    assert '(alpha)" has changed from 95.00% to 90.00%' in text_of(again, "Summary")

    march = actions.refresh(again, last=MARCH)
    assert (march.name, days_in(march)) == (f"banks {MARCH}.xlsm", [JULY, MAY, MARCH])
    assert FIRST_REPORT in text_of(march, "Summary")


def test_it_says_who_entered_or_left_and_whose_earlier_figures_were_revised(may):
    prices = PRICES.rename(columns={"Alder": "ALDER"}).drop(columns="Birch")
    prices["Newcomer"] = PRICES["Birch"].to_numpy()[::-1]
    prices.iloc[20, 1] *= 1.01
    prices.to_csv(may.with_name("prices.csv"))
    summary = text_of(actions.refresh(may, last=JULY), "Summary")
    assert "Newcomer has entered the ranking. Birch has left the ranking." in summary
    assert f"the figures up to {MAY} for {prices.columns[1]} are not those that" in summary


def test_a_bank_that_is_renamed_on_sources_keeps_its_history(may):
    workbook, place = openpyxl.load_workbook(may), SavedBook(may).sheets.places["xlrisk_series"]
    workbook["Sources"].cell(place.top + 2, 2).value = "Alder Group"
    workbook.save(may)
    july = actions.refresh(may, last=JULY)
    assert "Alder Group" in history_of(july).entries[1].values("key_bank_sri")
    assert "the ranking. The system" not in text_of(july, "Summary")


def test_a_report_on_other_banks_is_not_compared(may):
    PRICES.add_prefix("Other ").to_csv(other := may.with_name("other.csv"))
    new = actions.import_data(typed_into(may, xlrisk_setting_last=None), [other])
    assert days_in(new) == [JULY, MAY]
    assert "covers none of these names, so it is not compared" in text_of(new, "Summary")


def test_commentary_stays_text_and_is_marked_until_it_is_written_again(may):
    words = '=1+1 {bank}\n- "Alder" is up'
    typed_into(may, report_institution="Bank Al-Mithal")
    workbook = openpyxl.load_workbook(may)
    [(sheet, address)] = workbook.defined_names["report_commentary"].destinations
    (cell := workbook[sheet][address.replace("$", "")]).value, cell.data_type = words, "s"
    workbook.save(may)
    assert OUT_OF_DATE not in text_of(actions.rebuild(may), "Summary")

    july = actions.rebuild(actions.refresh(may, last=JULY))
    summary = text_of(july, "Summary")
    assert f"Bank Al-Mithal  |  Report as of {JULY}" in summary
    assert f"{OUT_OF_DATE}, and has not been updated.\n{words}" in summary
    assert remarks(july) == ""
    written = text_of(actions.rebuild(typed_into(july, report_commentary="Calm.")), "Summary")
    assert "Calm." in written
    assert "was written for" not in written


def test_a_workbook_of_questions_hands_it_all_on(may):
    typed_into(may, report_commentary="Calm.", report_institution="Bank Al-Mithal")
    prices = may.with_name("prices.csv").rename(may.with_name("away.csv"))
    questions = actions.refresh(may, last=JULY)
    assert (questions.name, SavedBook(questions).is_asking) == ("banks questions.xlsm", True)
    prices.rename(may.with_name("prices.csv"))
    july = actions.refresh(questions)
    assert (july.name, days_in(july)) == (f"banks {JULY}.xlsm", [JULY, MAY])
    assert f"{OUT_OF_DATE}, and has not been updated.\nCalm." in text_of(july, "Summary")
    assert "Bank Al-Mithal" in text_of(july, "Summary")


@pytest.mark.parametrize("by_way_of_questions", [False, True])
def test_a_samples_history_never_passes_into_real_data(may, by_way_of_questions):
    sample = EULER.sample()
    early = replace(sample, tables={"prices": sample.tables["prices"][:MARCH].iloc[:, :3]})
    book = build(EULER, early).save(may.with_name("sample.xlsm"))
    assert days_in(typed_into(book, report_commentary="Invented.")) == [MARCH]
    if by_way_of_questions:
        (junk := may.with_name("junk.csv")).write_text("no figures\n")
        book = actions.import_data(book, [junk])
    real = actions.import_data(book, [may.with_name("prices.csv")])
    assert days_in(real) == [JULY]
    assert "was written for the simulated sample" in text_of(real, "Summary")


def test_in_calc_an_edited_history_never_gives_another_rows_figure(may, calc, tmp_path_factory):
    july = actions.refresh(may, last=JULY)
    assert_recalculates(calc, july)
    analyst = Analyst(calc, july, tmp_path_factory.mktemp("edited"))
    rows = stored_values(july)[SHEET]
    first, last = (at for at, row in enumerate(rows) if row[4] == "key_system_tvar")
    analyst.type(SHEET, last, 4, "key_system_other")
    analyst.type(SHEET, first + 1, 0, "soon")
    since = table_on(analyst.saved(), "Summary", "Since the last report")
    assert [*since.iloc[0]][1:] == ["n/a", "n/a"]
    assert f"{SHEET}!A{first + 2}:B{first + 2}" in remarks(analyst.press("Rebuild"))

    analyst.do("delete sheet", SHEET)
    assert SavedBook(analyst.saved()).outcome()[0] == SavedBook(july).outcome()[0]
    assert "the earlier reports were not carried over" in remarks(analyst.press("Rebuild"))


def test_in_calc_history_keeps_the_figures_as_built_and_both_workbooks_say_so(may, calc):
    assert NOT_RECORDED not in text_of(may, "Summary")
    changes = {"alpha": 0.9, "xlrisk_setting_last": JULY, "report_commentary": "Calm."}
    [july] = calc.press(may, "Refresh", changes=changes).opened
    calc.session.ask("write", str(on_screen := may.with_suffix(".xlsx")))
    assert NOT_RECORDED in text_of(on_screen, "Summary")

    assert history_of(july).entries[1].values("key_bank_sri") == pytest.approx(indicators(MAY))
    summary = text_of(july, "Summary")
    assert f"The workbook of {MAY} had been changed since it was built" in summary
    assert "has changed from 95.00% to 90.00%" in summary
    live = calc.recalculate(july, {"alpha": 0.95, "report_commentary": "New."}).path
    assert "No Input has changed" in text_of(live, "Summary")
    assert OUT_OF_DATE in summary
    assert OUT_OF_DATE not in text_of(live, "Summary")


def test_data_without_dates_take_theirs_from_inputs(tmp_path):
    study, file = study_named("importance"), tmp_path / "indicators.csv"
    banks = study.sample().tables["indicators"] * 2
    banks.to_csv(file)
    book = actions.import_data(actions.new_from_template(study.name, tmp_path), [file])
    assert (UNDATED in text_of(book, "Summary"), days_in(book)) == (True, [])
    first = actions.rebuild(typed_into(book, as_of=pd.Timestamp("2023-12-31")))
    assert first.name == "importance 2023-12-31.xlsm"

    banks.iloc[0] *= 1.2
    banks.to_csv(file)
    assert "History had other figures for 2023-12-31" in text_of(actions.refresh(first), "Summary")
    second = actions.refresh(typed_into(first, as_of=pd.Timestamp("2024-12-31")))
    assert days_in(second) == ["2024-12-31", "2023-12-31"]
    assert "Since the last report, of 2023-12-31" in text_of(second, "Summary")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("monitor", "monitor 2008-09-30"),
        ("monitor (3)", "monitor 2008-09-30"),
        ("monitor 2008-06-30 (2)", "monitor 2008-09-30"),
        ("monitor_2008-06-30 final", "monitor final 2008-09-30"),
        ("banks from 2002-01-01", "banks from 2002-01-01 2008-09-30"),
        ("2008-06-30", "2008-09-30"),
    ],
)
def test_only_the_earlier_reports_date_leaves_the_name(old, new, tmp_path):
    destination = Destination(tmp_path, old, pd.Timestamp("2008-06-30"))
    assert destination.for_report(pd.Timestamp("2008-09-30")) == tmp_path / f"{new}.xlsm"
