"""Import data and Rebuild, with files and data as analysts have them."""

from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

from tests.support.built_books import cautions, text_of
from xlrisk.errors import EstimationError, InputError
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, StudyData
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.loading.classify_files import input_for
from xlrisk_workbooks.studies import study_named

EULER, SRISK, MONITOR = map(study_named, ("euler", "srisk", "monitor"))
SIMULATED = EULER.sample().tables["prices"].iloc[:, :2]
PRICES = (SIMULATED[:80] * 2).set_axis(["North", "South"], axis=1)
COUNTS = pd.Series({"North": 10.0, "South": 30.0}, name="Shares")


def written(folder, name, table):
    table.to_csv(folder / f"{name}.csv")
    return folder / f"{name}.csv"


def saved(folder, prices, *, simulated=False, **inputs):
    data = StudyData({"prices": prices}, simulated=simulated)
    build(EULER, data, inputs).save(folder / "book.xlsm")
    return folder / "book.xlsm"


def told(data):
    return " ".join(cautions(data))


@pytest.fixture(scope="module")
def srisk_tables():
    tables = {name: table["2019-12-31":"2020"] for name, table in SRISK.sample().tables.items()}
    return {name: table.iloc[:, :2] for name, table in tables.items()}


@pytest.mark.parametrize(
    ("study", "name", "option"),
    [
        ("srisk", "Capital One", "prices"),
        ("srisk", "CAP Historical Data", "prices"),
        ("srisk", "Equity Bank", "prices"),
        ("srisk", "market_caps_daily", "market_values"),
        ("srisk", "BankMarketCap2024", "market_values"),
        ("srisk", "equity", "book_equity"),
        ("monitor", "share prices", "prices"),
        ("monitor", "Dettes", "liabilities"),
        ("euler", "Cours des actions", "prices"),
        ("euler", "bank shares", "prices"),
        ("network", "indices by country", "prices"),
        ("default", "CPIC", "prices"),
        ("default", "CPIAUCSL", "economy"),
        ("default", "DGS1", "economy"),
        ("default", "consumer prices", "economy"),
    ],
)
def test_a_history_is_known_by_whole_words_of_its_name(study, name, option, tmp_path):
    assert input_for(study_named(study).files, written(tmp_path, name, PRICES)).name == option


@pytest.mark.parametrize(
    ("study", "name", "option"),
    [("euler", "share counts", "shares"), ("stability", "indicators and groups", "groups")],
)
def test_a_list_is_known_by_its_name_and_its_lack_of_dates(study, name, option, tmp_path):
    assert input_for(study_named(study).files, written(tmp_path, name, COUNTS)).name == option


def test_a_workbook_is_known_under_any_name(tmp_path):
    path = saved(tmp_path, PRICES)
    assert input_for(study_named("stability").files, path).name == "srisk"


def test_an_index_is_not_ranked_as_a_bank_and_summary_says_so(tmp_path):
    book = saved(tmp_path, PRICES.assign(MASI=PRICES.sum(axis=1)))
    assert [*SavedBook(book).data(EULER).tables["prices"]] == ["North", "South"]
    assert "MASI is named like a market index, and is left out." in text_of(book, "Summary")
    assert "The banks have equal weights." in text_of(book, "Summary")


def test_a_share_count_makes_a_bank_of_any_name():
    names = {"South": "Market Bank"}
    data = StudyData({"prices": PRICES.rename(columns=names)}, COUNTS.rename(names).to_frame())
    assert "Market Bank is ranked as a bank" in told(EULER.prepare(data))


def test_a_bank_without_prices_in_the_period_is_left_out():
    data = EULER.prepare(StudyData({"prices": PRICES.assign(Later=np.nan)}))
    assert "Later has hardly any prices" in told(data)


def test_market_values_do_not_pass_for_share_counts(tmp_path):
    values = written(tmp_path, "shares", COUNTS.rename("Market cap").rename_axis("Bank"))
    request = Request({"prices": [written(tmp_path, "prices", PRICES)], "shares": [values]})
    with pytest.raises(InputError, match="does not look like share counts"):
        actions.load(EULER, request)


def test_a_bank_that_is_taken_for_the_market_is_pointed_out(tmp_path, srisk_tables):
    prices = srisk_tables["prices"].assign(Cedar=srisk_tables["market"].iloc[:, 0])
    tables = srisk_tables | {"prices": prices}
    names = ("prices", "market_values", "liabilities")
    request = Request({name: [written(tmp_path, name, tables[name])] for name in names})
    assert "Cedar has no liabilities, and is taken as" in told(actions.load(SRISK, request))


def test_import_keeps_the_tables_that_no_file_replaces(tmp_path, srisk_tables):
    debt = written(tmp_path, "debt", srisk_tables["liabilities"] * 2)
    request = Request({"liabilities": [debt]}, previous=StudyData(srisk_tables))
    tables = actions.load(SRISK, request).tables
    for name, factor in (("prices", 1), ("market", 1), ("market_values", 1), ("liabilities", 2)):
        np.testing.assert_array_equal(tables[name], srisk_tables[name] * factor)


@pytest.mark.parametrize(("chosen", "window"), [({}, 30), ({"window": 25}, 25)])
def test_import_refits_a_window_unless_the_user_chose_it(chosen, window, tmp_path):
    book = saved(tmp_path, PRICES, **chosen)
    imported = actions.import_data(book, [written(tmp_path, "banks", PRICES[:60])])
    assert SavedBook(imported).inputs(EULER)["window"] == window


def test_rebuild_over_the_sample_refits_its_window(tmp_path):
    book = saved(tmp_path, SIMULATED[:300] * 2, simulated=True, window=252)
    assert SavedBook(actions.rebuild(book)).inputs(EULER)["window"] == 150


def test_rebuild_refuses_simulated_rows_left_under_real_ones(tmp_path):
    prices = pd.concat([SIMULATED[:70] * 1.01, SIMULATED[70:80]])
    with pytest.raises(InputError, match="still holds simulated rows"):
        actions.rebuild(saved(tmp_path, prices, simulated=True))


def test_rebuild_refuses_a_simulated_sheet_beside_real_prices_until_it_is_cleared(tmp_path):
    network = study_named("network")
    values = network.sample().tables["market_values"].iloc[:120, :2]
    prices = (SIMULATED[:120] * 2).set_axis(values.index)
    data = StudyData({"prices": prices, "market_values": values}, simulated=True)
    build(network, data, {"method": "quantile"}).save(tmp_path / "book.xlsm")
    with pytest.raises(InputError, match="Market values still holds simulated"):
        actions.rebuild(tmp_path / "book.xlsm")
    cleared = openpyxl.load_workbook(tmp_path / "book.xlsm")
    cleared["Market values"].delete_cols(2, 2)
    cleared.save(tmp_path / "cleared.xlsx")
    held = SavedBook(tmp_path / "cleared.xlsx").data(network)
    assert (held.simulated, [*held.tables]) == (False, ["prices"])


def test_prices_that_are_not_daily_are_refused_or_pointed_out(srisk_tables):
    weekly = {name: table[::5] for name, table in srisk_tables.items()}
    for study in (SRISK, MONITOR):
        with pytest.raises(InputError, match="7 days apart"):
            study.prepare(StudyData(weekly))
    assert "7 days apart" in told(EULER.prepare(StudyData(weekly)))


def test_too_short_a_history_is_refused_in_words():
    with pytest.raises(EstimationError, match="at least 42 days"):
        build(EULER, StudyData({"prices": PRICES[:41]}))
    tickers = PRICES[:42].set_axis(["ATW", "BCP"], axis=1)
    assert "most systemic" in build(EULER, StudyData({"prices": tickers})).finding


def test_the_srisk_finding_speaks_of_40_percent_only_at_the_papers_threshold(srisk_tables):
    data = StudyData(srisk_tables)
    assert "fell by 40%" in build(SRISK, data).finding
    assert "40% in six" not in build(SRISK, data, {"threshold": -0.01}).finding


def test_the_monitor_warns_of_amounts_in_different_units(srisk_tables):
    data = StudyData(srisk_tables)
    in_units = srisk_tables | {"market_values": srisk_tables["market_values"] * 1e6}
    assert "different units" not in build(MONITOR, data, {"draws": 100}).finding
    assert (
        "different units" in build(MONITOR, replace(data, tables=in_units), {"draws": 100}).finding
    )
