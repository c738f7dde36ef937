"""How ranges are read and paired, where the right reading is not obvious."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk_udfs import CellError, DateSerial, call
from xlrisk_udfs.examples import BANK_NAMES, sample_table

RETURNS = sample_table("returns")
BANKS = RETURNS[list(BANK_NAMES)]
DATED, BARE = to_cells(BANKS), to_cells(BANKS, header=False, dates=False)
FIRM, MARKET = RETURNS["Alder"], RETURNS["Market"]
WEIGHTED = call("SRI_TVAR", DATED, 0.95, [[5, 3, 2]])


def bare(series):
    return to_cells(series, header=False, dates=False)


def covar(firm, system):
    return call("DELTA_COVAR", firm, system)


def turned(rows):
    return [list(line) for line in zip(*rows, strict=True)]


def test_one_series_gives_a_cell_and_several_give_a_row():
    [[alder, _, _]] = call("TVAR", BARE)
    assert call("TVAR", bare(FIRM)) == alder


@pytest.mark.parametrize("options", [{}, {"dates": False}, {"dates": False, "header": False}])
def test_a_series_may_lie_in_a_row_and_its_result_lies_likewise(options):
    column = to_cells(100 + FIRM.cumsum(), **options)
    assert call("LOG_RETURNS", turned(column)) == turned(call("LOG_RETURNS", column))


def test_a_refused_series_spoils_no_other():
    [[alder, flat, _]] = call("TVAR", to_cells(BANKS.assign(Birch=0.0)))
    assert alder == call("TVAR", bare(FIRM))
    assert_refused(flat, "#NUM!", "Birch")
    assert call("XLRISK_WHY") == flat.message


def test_a_blank_column_between_series_keeps_the_others_in_place():
    [[_, blank, cedar]] = call("TVAR", to_cells(BANKS.assign(Birch=np.nan), header=False))
    assert isinstance(blank, CellError)
    assert cedar == call("TVAR", bare(BANKS["Cedar"]))


def test_one_column_of_prices_among_returns_is_refused():
    assert_refused(call("SRI_TVAR", to_cells(BANKS.assign(Birch=100 + FIRM))), "#VALUE!", "Birch")


@pytest.mark.parametrize("dates", [True, False])
def test_numeric_tickers_are_names(dates):
    rows = to_cells(BANKS, dates=dates)
    rows[0][-3:] = [1120.0, 1150.0, 1180.0]
    table = to_frame(call("SRI_TABLE", rows, 0.95, [[5, 3, 2]]))
    assert table["SRI"].to_dict() == dict(zip(["1120", "1150", "1180"], WEIGHTED[0], strict=True))


def test_names_come_from_above_a_row_of_field_names():
    rows = [DATED[0], ["Dates", *["PX_LAST"] * 3], *DATED[1:]]
    assert tuple(to_frame(call("SRI_TABLE", rows)).index) == BANK_NAMES


def test_repeated_and_missing_names_are_told_apart():
    table = to_frame(call("SRI_TABLE", [["Date", "A", "A", None], *DATED[1:]]))
    assert table.index.tolist() == ["A", "A (2)", "Series 3"]


def test_whole_number_prices_are_not_taken_for_dates():
    prices = (40_000 * np.exp(BANKS.cumsum())).round()
    assert len(call("LOG_RETURNS", to_cells(prices, dates=False))[0]) == 3


def test_steadily_rising_totals_are_not_taken_for_dates():
    steps = np.random.default_rng(1).integers(20, 400, (40, 2))
    totals = [["GDP", "Debt"], *(20_000.0 + steps.cumsum(axis=0)).tolist()]
    assert call("SIMPLE_RETURNS", totals)[1] == [
        b / a - 1 for a, b in zip(*totals[1:3], strict=True)
    ]


def test_text_alone_is_the_wrong_kind_of_input():
    assert_refused(call("TVAR", "returns"), "#VALUE!", "no numbers")


def test_dates_that_are_not_on_the_left_are_refused():
    pairs = [[*row[:2], row[0], row[2]] for row in to_cells(100 + BANKS)]
    assert_refused(call("LOG_RETURNS", pairs), "#VALUE!", "column 3", "dates")


def test_a_repeated_date_counts_once_unless_its_values_differ():
    assert call("TVAR", [*DATED, DATED[4]]) == call("TVAR", DATED)
    clash = [*DATED, [DATED[4][0], 0.1, 0.1, 0.1]]
    assert_refused(call("TVAR", clash), "#VALUE!", "Row 502", "2021-01-07")


def test_numbers_without_a_date_are_refused():
    assert_refused(call("TVAR", [*DATED, [None, 0.1, 0.1, 0.1]]), "#VALUE!", "Row 502", "no date")


def test_a_text_number_with_two_readings_is_refused():
    assert_refused(call("LOG_RETURNS", [[1200.0], ["1,234"]]), "#VALUE!", "Row 2", "1.234")


def test_dated_ranges_pair_by_date():
    expected = covar(bare(FIRM[50:400]), bare(MARKET[50:400]))
    assert covar(to_cells(FIRM[:400]), to_cells(MARKET[50:][::-1])) == expected
    assert_refused(covar(to_cells(FIRM[:200]), to_cells(MARKET[200:])), "#N/A", "same dates")


def test_an_undated_range_stays_beside_its_newest_first_neighbour():
    expected = covar(bare(FIRM), bare(MARKET))
    assert covar(to_cells(FIRM[::-1]), bare(MARKET[::-1])) == expected
    assert covar(bare(FIRM[::-1]), to_cells(MARKET[::-1])) == expected


def test_undated_ranges_of_unequal_length_are_refused():
    assert_refused(covar(bare(FIRM), bare(MARKET[1:])), "#N/A", "499", "500")
    slipped = to_cells(FIRM[1:], dates=False)
    assert_refused(covar(slipped, bare(MARKET)), "#N/A")


def test_blanks_at_either_end_of_equal_ranges_are_a_listing_or_a_delisting():
    listed = FIRM[30:450].reindex(FIRM.index)
    expected = covar(bare(FIRM[30:450]), bare(MARKET[30:450]))
    assert covar(bare(listed), bare(MARKET)) == expected
    assert covar([["Alder"], *bare(listed)], [[None], *bare(MARKET)]) == expected


@pytest.mark.parametrize(
    "weights",
    [
        [[5], [3], [2]],
        [["Weights", 5, 3, 2]],
        [["Cedar", "alder", "Birch"], [2, 5, 3]],
        [["Bank", "Shares"], ["Cedar", 2], ["Alder", 5], ["Birch", 3], ["Elm", 9]],
        [["Date", *BANK_NAMES], [date(2020, 1, 1), 5, 3, 2]],
        [[5, 3, 2]] * 500,
        to_cells(pd.DataFrame({"Birch": 3, "Alder": 5, "Cedar": 2}, BANKS.index[::-1])),
    ],
)
def test_weights_as_people_lay_them_out(weights):
    np.testing.assert_allclose(call("SRI_TVAR", DATED, 0.95, weights), WEIGHTED)


def test_weights_that_do_not_fit_are_refused():
    assert_refused(call("SRI_TVAR", DATED, 0.95, [[5, 3]]), "#N/A", "2 series")
    assert_refused(call("SRI_TVAR", DATED, 0.95, [[5, None, 2]]), "#N/A", "Birch has no weight")
    misspelt = [["Alder", "Brich", "Cedar"], [5, 3, 2]]
    assert_refused(call("SRI_TVAR", DATED, 0.95, misspelt), "#N/A", "Birch")
    assert_refused(call("SRI_TVAR", BARE, 0.95, [[5, 3, 2]] * 501), "#N/A", "date")


def test_quarterly_figures_apply_from_their_date_and_daily_ones_are_not_carried():
    quarters = [["Date", *BANK_NAMES], ["Q1 2021", 1, 0, 0], ["Q2 2021", 0, 1, 0]]
    system = to_frame(call("SYSTEM_RETURNS", DATED, quarters))["System"].set_axis(BANKS.index)
    expected = pd.concat([FIRM["2021-03-31":"2021-06-29"], BANKS["Birch"]["2021-06-30":]])
    pd.testing.assert_series_equal(system.dropna(), expected, check_names=False)
    daily = to_cells(pd.DataFrame(1.0, BANKS.index[:100], BANKS.columns))
    assert to_frame(call("SYSTEM_RETURNS", DATED, daily))["System"].count() == 100


def test_a_1904_workbook_keeps_its_own_serial_numbers():
    prices = [["Date", "A"], [43_000.0, 1.0], ["2021-09-24", 2.0]]
    _, [day, _] = call("LOG_RETURNS", prices, date1904=True)
    assert day == 43_001
    assert isinstance(day, DateSerial)


def test_an_inner_error_keeps_its_cause():
    inner = call("LOG_RETURNS", [[1.0], [-1.0]])
    assert call("TVAR", inner) == inner
    assert "negative price" in call("XLRISK_WHY", inner) == call("XLRISK_WHY", "#NUM!")


def test_an_unknown_function_gets_a_suggestion():
    assert_refused(call("SRI_TVR"), "#VALUE!", "SRI_TVAR")
