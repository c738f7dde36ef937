"""What the volatility and SRISK functions do with cells."""

from itertools import permutations

import pandas as pd
import pytest

from tests.support.sheets import assert_refused, to_cells, to_frame
from tests.support.srisk_panels import BANKS, example_returns
from xlrisk_udfs import CellError, call


def test_srisk_takes_lists_by_name_and_repeats_a_single_number():
    debt, equity = [["A", "B"], [1000, 2000]], [["b", 100], ["a", 50]]
    assert call("SRISK", debt, equity, 0.5) == [pytest.approx([57, 114])]
    assert call("CAPITAL_SHORTFALL", [[1000], [2000]], 100) == [pytest.approx([-12, 68])]


def test_srisk_refusals():
    assert_refused(call("SRISK", 1000, 100, 40), "#NUM!", "type 40%")
    assert_refused(call("SRISK", 1000, 100, 0.4, 8), "#NUM!", "type 8%")
    assert_refused(call("SRISK", -1, 100, 0.4), "#NUM!", "negative")
    assert_refused(call("SRISK", [[1, 2, 3]], [[1, 2]], 0.4), "#N/A", "one for each firm")


def test_a_daily_column_that_cannot_be_fitted_says_why_and_spoils_no_other():
    returns = example_returns()
    firms = to_cells(returns[["Alder"]].assign(Flat=0.0))
    header, first, *_ = call("DCC_CORR", firms, to_cells(returns["Market"]))
    assert header == ["Date", "Alder", "Flat"]
    assert 0 < first[1] < 1
    assert_refused(first[2], "#NUM!", "Every value in Flat is the same")


def test_a_quarterly_table_in_another_order_gives_its_last_row_for_today():
    returns = example_returns()
    quarters = pd.date_range("2020-12-31", periods=9, freq="QE")
    debt = pd.DataFrame({bank: range(1000, 1009) for bank in BANKS[::-1]}, quarters)
    debt["Alder"] *= 2
    panel = to_cells(returns[BANKS]), to_cells(returns["Market"]), to_cells(debt), [[5, 3, 2]]
    assert to_frame(call("SRISK_TABLE", *panel))["Debt"].tolist() == [2014, 1007, 1007]


def test_percent_is_refused_only_where_the_unit_matters():
    returns = 100 * example_returns()
    pair = to_cells(returns["Alder"]), to_cells(returns["Market"])
    assert call("MES_HIST", *pair) == pytest.approx(1.61581538462)
    assert_refused(call("MES_DCC", *pair), "#VALUE!", "percent")


@pytest.mark.parametrize("gap", [None, "#N/A", "n/a"])
def test_srisk_change_takes_srisk_tables_result_with_a_firm_that_has_no_figures(gap):
    returns = example_returns()
    market, banks = to_cells(returns["Market"]), returns[BANKS]
    amounts = [[9000, 4500, 1000]], [[500, 300, 200]]
    before = call("SRISK_TABLE", to_cells(banks), market, *amounts)
    failed = banks.assign(Alder=banks["Alder"].iloc[:300])
    after = call("SRISK_TABLE", to_cells(failed), market, *amounts)
    if gap:
        after = [[gap if isinstance(cell, CellError) else cell for cell in row] for row in after]
    change = to_frame(call("SRISK_CHANGE", before, after))
    assert change["Entry or exit"].tolist() == [-before[1][1], 0, 0, -before[1][1]]
    assert change.loc["System", "Note"] == "OK"
    assert "k of 8.0%" in to_frame(call("SRISK_CHANGE", before, after, 0.1)).loc["System", "Note"]


@pytest.mark.parametrize("corner", ["Name", "Company"])
def test_srisk_change_takes_columns_in_any_order(corner):
    header = [corner, "debt", "Market Value", "LRMES"]
    before = [header, ["A", 9000.0, 500.0, 0.4], ["B", 4500.0, 300.0, "30%"]]
    after = [header, ["b", 4400.0, 320.0, 0.3], ["A", 9500.0, 400.0, 0.5]]
    usual = call("SRISK_CHANGE", before, after)
    assert usual[1][:7] == pytest.approx(["A", 444, 40, 50.6, 41.4, 0, 576])
    for order in permutations(range(4)):
        shuffled = [[row[at] for at in order] for row in before]
        assert call("SRISK_CHANGE", shuffled, after) == usual, order
