"""An analyst's routes through Sources, in Calc, with buttons and cells alone."""

import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from tests.support import host_books, morocco
from tests.support.built_books import stored_values, text_of
from tests.support.sources_sheet import Sheet, case, finding, small_template
from xlrisk.notation.dates import to_serials
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, SavedBook
from xlrisk_workbooks.kit.rereading.saved_history import SavedHistory
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies import study_named

SRISK = study_named("srisk")
TABLES = {
    name: pd.read_csv(case(f"common/{name}.csv"), index_col=0)
    for name in ("banks", "market", "caps", "debt")
}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("srisk") / "srisk.xlsm"
    return small_template(SRISK, path, slice("2019-12-31", "2020"))


def downloaded(folder, **changed):
    for name, table in (TABLES | changed).items():
        table.to_csv(folder / f"{name}.csv")
    return sorted(folder.glob("*.csv"))


def opened(pressed):
    assert pressed.messages == []
    [book] = pressed.opened
    return book


def test_table_11_from_the_six_raw_downloads(calc, data_folder, tmp_path):
    files = [shutil.copy(one, tmp_path) for one in (data_folder / "morocco/investing").iterdir()]
    book = small_template(study_named("euler"), tmp_path / "e.xlsm", slice("2019-04"), draws=100)
    days = to_serials(pd.to_datetime(["2018-05-21", "2023-05-19"])).tolist()
    dates = dict(zip(("xlrisk_setting_first", "xlrisk_setting_last"), days, strict=True))
    book = opened(calc.press(book, "Import data…", files=files, changes=dates))

    banks = {cells[0]: row for row, cells in enumerate(stored_values(book)["Inputs"], 1)}
    counts = {f"Inputs!B{banks[bank]}": count for bank, count in morocco.SHARES.items()}
    rows = stored_values(opened(calc.press(book, "Refresh", changes=counts)))["Published"]
    shown = {row[0]: row for row in rows}
    for measure, (figures, tolerance) in (
        ("TVaR", host_books.PAPER_SRI_TVAR),
        ("expectile", host_books.PAPER_SRI_EXPECTILE),
    ):
        ours = [shown[f"SRI by {measure}, {bank}"] for bank in morocco.SHARES]
        assert [100 * row[2] for row in ours] == pytest.approx(figures, abs=tolerance)
        assert {row[5] for row in ours} == {"Agrees"}


def test_a_file_with_suspended_among_its_prices_gets_through(calc, template, tmp_path):
    banks = TABLES["banks"].astype(object)
    banks.iloc[40:43, 1] = "suspended"
    files = downloaded(tmp_path, banks=banks)
    asking = opened(calc.press(Path(shutil.copy(template, tmp_path)), "Import data…", files=files))
    answer = {Sheet(asking).question('"suspended" is not a number'): "yes"}
    book = opened(calc.press(asking, "Refresh", changes=answer))
    birch = [row[2] for row in stored_values(book)["Data"] if isinstance(row[2], float)]
    assert birch[39:44] == [banks.iloc[39, 1]] * 4 + [banks.iloc[43, 1]]
    assert "Alder" in finding(book)


def test_an_srisk_report_is_refreshed_after_a_month_is_added(calc, template, tmp_path):
    (july := tmp_path / "July").mkdir()
    until_july = {name: table[:"2023-07-31"] for name, table in TABLES.items()}
    files = downloaded(july, **until_july)
    first = Path(shutil.copy(template, july))
    report = opened(calc.press(first, "Import data…", files=files, changes={"capital_ratio": 0.1}))

    august = july.rename(tmp_path / "August")
    downloaded(august, banks=until_july["banks"])
    TABLES["banks"]["2023-08":].to_csv(august / "banks 2023-08.csv")
    report = august / report.name
    pattern = {Sheet(report).address("files", "banks.csv", "Path"): "banks*.csv"}
    refreshed = opened(calc.press(report, "Refresh", changes=pattern))

    common = {name: case(f"common/{name}.csv") for name in TABLES}
    whole = {"prices": [common["banks"], common["market"]], "market_values": [common["caps"]]}
    data = actions.load(SRISK, Request(whole | {"liabilities": [common["debt"]]}))
    in_july = SavedHistory(SavedBook(report), SRISK, "").carried(is_sample=False)
    expected = build(SRISK, replace(data, history=in_july), {"capital_ratio": 0.1}).finding
    assert expected in text_of(refreshed, "Summary")
    assert expected not in text_of(report, "Summary")
    assert "banks 2023-08.csv" in Sheet(refreshed).column("receipts", "File")


def test_refresh_shows_paths_outside_the_folder_and_reads_them_only_on_a_yes(calc, tmp_path):
    (tmp_path / "home").mkdir()
    debt = Path(shutil.copy(case("debt_dmy.csv"), tmp_path))
    asking = actions.prices_workbook([debt], tmp_path / "home")
    answer = {Sheet(asking).question("Date order"): "dmy"}
    declined = calc.press(asking, "Refresh", changes=answer)
    assert str(debt) in declined.messages[0]
    assert [*(tmp_path / "home").glob("[!.]*")] == [asking]
    [book] = calc.press(asking, "Refresh", changes=answer, answer=True).opened
    assert "2023-07-01" in text_of(book, "Prices")
