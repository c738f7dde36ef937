"""Values with one cell a firm: a blank, a title or a name must never move them to another firm."""

import numpy as np
import pytest

from tests.support.sheets import assert_refused, to_cells
from xlrisk_udfs import CellError, call
from xlrisk_udfs.examples import BANK_NAMES, sample_table

BANKS = sample_table("returns")[list(BANK_NAMES)]
WEIGHTED = call("SRI_TVAR", to_cells(BANKS), None, [[5, 3, 2]])
INDICATORS = to_cells(BANKS[:40])


def turned(rows):
    return [list(line) for line in zip(*rows, strict=True)]


@pytest.mark.parametrize("function", ["SRISK", "MERTON_DISTANCE"])
@pytest.mark.parametrize("laid", [list, turned])
def test_a_blank_at_either_end_is_a_firm_without_a_value(function, laid):
    [[first, second]] = call(function, laid([[100, None]]), laid([[10, 20]]), 0.4)
    assert first == call(function, 100, 10, 0.4)
    assert_refused(second, "#N/A")
    [[first, second, third]] = call(function, laid([[None, 100, 9]]), laid([[7, 20, None]]), 0.4)
    assert second == call(function, 100, 20, 0.4)
    assert first.code == third.code == "#N/A"


def test_spare_cells_after_every_list_are_not_firms():
    spare = [[None]] * 9
    expected = call("SRISK", [[100, 200]], [[10, 20]], 0.4)
    assert call("SRISK", [["Debt"], [100], [200], *spare], [[10], [20], *spare], 0.4) == expected


def test_captions_beside_single_numbers_are_not_taken_for_firms():
    captioned = call("MERTON_DISTANCE", [["Equity", 3]], [["Debt", 10]], [["Volatility", 0.4]])
    assert captioned == call("MERTON_DISTANCE", 3, 10, 0.4)
    assert_refused(call("SRISK", [["A", 1], ["B", 2]], [["A", 5]], 0.4), "#N/A", "has 1 value,")


def test_a_blank_first_column_of_bare_returns_keeps_the_others_in_place():
    bare = to_cells(BANKS.assign(Alder=np.nan), header=False, dates=False)
    [[unlisted, *others]] = call("TVAR", bare)
    assert_refused(unlisted, "#NUM!", "Series 1 has no value")
    assert others == call("TVAR", to_cells(BANKS))[0][1:]


def test_blanks_at_the_ends_of_a_series_in_a_row_keep_its_days_in_place():
    firm, market = BANKS["Alder"].tolist(), BANKS["Birch"].tolist()
    expected = call("MES_HIST", [firm[9:-9]], [market[9:-9]])
    assert call("MES_HIST", [[None] * 9 + firm[9:]], [market[:-9] + [None] * 9]) == expected
    [[before, growth]] = call("SIMPLE_RETURNS", [[None, 2, 3]])
    assert isinstance(before, CellError)
    assert growth == 0.5


@pytest.mark.parametrize(
    "weights",
    [
        [["Cedar US Equity", 2], ["Alder US Equity", 5], ["Birch LN Equity", 3], ["Total", 10]],
        [["Market values", None], ["Bank", "Value"], ["Cedar", 2], ["Alder", 5], ["Birch", 3]],
        [["Cedar", 2], [None, None], ["Alder", 5], ["Birch", 3]],
    ],
)
@pytest.mark.parametrize("suffix", ["", " return"])
def test_named_weights_find_their_firms(weights, suffix):
    assert call("SRI_TVAR", to_cells(BANKS.add_suffix(suffix)), None, weights) == WEIGHTED


@pytest.mark.parametrize("laid", [list, turned])
def test_numeric_tickers_name_weights(laid):
    returns = to_cells(BANKS.set_axis(["1120", "1150", "1180"], axis=1))
    assert (
        call("SRI_TVAR", returns, None, laid([[1180.0, 2], [1120.0, 5], [1150.0, 3]])) == WEIGHTED
    )


def test_a_firm_named_twice_is_refused():
    twice = [["Alder", 5], ["Birch", 3], ["Cedar", 2], ["Alder", 9]]
    assert_refused(call("SRI_TVAR", to_cells(BANKS), None, twice), "#N/A", '"Alder" is there twice')


def test_signs_may_be_plus_and_minus():
    expected = call("FSI_NORMALIZE", INDICATORS, [[1, -1, -1]])
    assert call("FSI_NORMALIZE", INDICATORS, [["+", "-", "\N{MINUS SIGN}"]]) == expected
    assert_refused(call("FSI_NORMALIZE", INDICATORS, [[1, "-", -1]]), "#VALUE!", "missing")


def test_a_failed_lookup_is_not_a_group():
    assert_refused(call("CISS", INDICATORS, [["EU", "#N/A", "EU"]]), "#VALUE!", "column 2", "#N/A")
    assert call("CISS", INDICATORS, [["EU", "NA", "EU"]])[0][-2:] == ["EU", "NA"]
