"""The stress tests' ranges as people select them, and their slips."""

import numpy as np
import pytest

from tests.support.sheets import assert_refused, to_frame
from tests.support.stress_cases import (
    NOT_AMOUNTS,
    WORKED_BANK,
    WORKED_SCENARIO,
    random_banks,
    random_scenario,
)
from xlrisk_udfs import CellError, call
from xlrisk_udfs.examples.stress import FUNDING, RATES

SOLVENCY = ("STRESS_TEST", "STRESS_PATH", "BREAKING_POINT")
SCENARIO = [*map(list, WORKED_SCENARIO.items())]


def banks(**changes):
    """Two banks, of which the second has the changes. One that is "gone" takes its column away."""
    second = WORKED_BANK | changes
    kept = [name for name in second if second[name] != "gone"]
    first = changes | WORKED_BANK
    return [["Bank", *kept], ["Alder", *map(first.get, kept)], ["Birch", *map(second.get, kept)]]


def as_range(table):
    return [["Bank", *table.columns], *map(list, table.itertuples())]


@pytest.mark.parametrize(
    "scenario",
    [
        [["Shock", "Size"], *SCENARIO, [None, None]],
        [["Shock", 2008.0], *SCENARIO],
        [["Adverse scenario", None], [None, None], ["Shock", "Adverse"], *SCENARIO],
        [[f" {name.upper()} ", f"{size:.0%}"] for name, size in SCENARIO],
        [*SCENARIO, ["Downgrade", 0], ["Share price fall", 0], ["Fails: Alder", 0]],
    ],
)
def test_a_scenario_gives_the_same_result_however_it_is_typed(scenario):
    assert call("STRESS_TEST", banks(), scenario) == call("STRESS_TEST", banks(), SCENARIO)


def test_the_banks_give_the_same_result_however_they_are_laid_out():
    header, *rows = usual = banks(Capital=150.0)
    expected = call("STRESS_TEST", usual, SCENARIO)
    spelt = {"RWA": "Risk-weighted assets", "Gap: 0.125": "gap 0,125", "Capital": "CAPITAL "}
    sums = ["Total banks", *np.sum([row[1:] for row in rows], axis=0).tolist()]
    for table in (
        [[spelt.get(one, one) for one in header], *rows],
        [[*row[1:], row[0]] for row in usual],
        [[*header, "Country", "Staff"], [*rows[0], "MA", None], [*rows[1], "MA", 12.0]],
        [*usual, sums],
    ):
        assert call("STRESS_TEST", table, SCENARIO) == expected


def test_settings_and_minimums_may_lie_either_way():
    table, pairs = banks(Minimum="gone"), [["Provision on new bad loans", 0.8], ["r1", 0.3]]
    expected = call("STRESS_TEST", banks(Minimum=0.1), SCENARIO, None, pairs)
    assert to_frame(expected).loc["Alder", "Credit"] == pytest.approx(-0.049)
    for settings in ([["Setting", "Value"], *pairs], [*map(list, zip(*pairs, strict=True))]):
        for minimum in ([[0.12], [0.1]], [["Birch", 0.1], ["Alder", 0.12]]):
            assert call("STRESS_TEST", table, SCENARIO, minimum, settings) == expected


@pytest.mark.parametrize("name", SOLVENCY)
@pytest.mark.parametrize(
    ("scenario", "code", "words"),
    [
        ([["NPL grwth", 0.5]], "#VALUE!", ['Did you mean "NPL growth"', "Rate change", "Fails"]),
        ([["Sector", 0.5]], "#VALUE!", ['"Sector: name"']),
        ([["NPL growth", None], ["Rate change", 0.02]], "#N/A", ["NPL growth", "type 0"]),
        ([["Rate change", 0.02], ["NPL growth", "n/a"]], "#N/A", ["NPL growth", "type 0"]),
        ([["NPL grwth", "high"], ["Rate change", 0.02]], "#VALUE!", ["no number for NPL grwth"]),
        ([["Rate change", 0.02], ["NPL growth", "high"]], "#VALUE!", ['"high"']),
        ([["NPL growth", 0.5], ["npl growth", 0.1]], "#N/A", ["twice"]),
        ([["NPL growth", 50]], "#NUM!", ["type 50%"]),
        ([["Rate change", 2]], "#NUM!", ["type 2%"]),
        ([["Rate change", 200]], "#NUM!", ["basis points, type 2%"]),
        ([["Largest borrowers", 1.5]], "#NUM!", ["whole number"]),
        ([["Largest borrowers", 1]], "#N/A", ['"Largest 1"']),
        ([["NPL growth", 0.5, 1.0]], "#VALUE!", ["several columns", "Year"]),
        ([["Year", 2027, 2028], ["NPL growth", 0.5, 1.0]], "#NUM!", ["1, 2 and so on"]),
        ([["Year", *range(1, 7)], ["NPL growth", *[0.1] * 6]], "#NUM!", ["up to 5"]),
        ([["Year", 1], ["NPL growth", 0.5]], "#N/A", ['"Profit"', "0 to count none"]),
        ([["Loss rate: Bnods", 0.1]], "#N/A", ['"Bnods"']),
        ([["Fails: Brich", 1]], "#N/A", ['"Brich"', '"Birch"']),
        ([[0.5], [0.02]], "#VALUE!", ["names"]),
    ],
)
def test_a_slip_in_the_scenario_is_refused(name, scenario, code, words):
    assert_refused(call(name, banks(), scenario), code, *words)


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"Doubtful": None}, "#N/A", ["Doubtful", "Birch", "not taken for zero"]),
        ({"Gap: 0.125": "n/a"}, "#N/A", ["Gap: 0.125", "Birch"]),
        ({"Minimum": None}, "#N/A", ["Minimum", "Birch"]),
        ({"Bonds": "1.2 bn"}, "#VALUE!", ["1.2 bn"]),
        ({"Provisions": -60.0}, "#NUM!", ["Provisions", "Birch", "zero or more"]),
        ({"RWA": 0.0}, "#NUM!", ["RWA", "above zero"]),
        ({"Minimum": 12.0}, "#NUM!", ["percentage"]),
        ({"Minimum": "gone"}, "#VALUE!", ["no default"]),
        ({"Duration": "gone"}, "#N/A", ['"Rate change"', '"Duration"']),
        ({"Capital": "gone", "CET1": 140.0}, "#N/A", ['"Capital"', 'If "CET1" is that column']),
        ({"RWA": "gone"}, "#N/A", ["leverage ratio"]),
        ({"Gap 3m": -50.0}, "#VALUE!", ["midpoint in years"]),
        ({"rwa": 5.0}, "#N/A", ["two columns"]),
    ],
)
def test_a_slip_in_the_banks_is_refused(changes, code, words):
    assert_refused(call("STRESS_TEST", banks(**changes), SCENARIO), code, *words)


@pytest.mark.parametrize(
    ("settings", "code", "words"),
    [
        ([["Taxes paid", 0.3]], "#VALUE!", ["not a setting", "Failure line"]),
        ([["Tax", "thirty"], ["Payout", 0.5]], "#VALUE!", ["no number for Tax"]),
        ([["Tax", None], ["Payout", 0.5]], "#N/A", ["Tax"]),
        ([["Tax", 30]], "#NUM!", ["Tax", "percentage"]),
        ([["r1", 0.6]], "#NUM!", ["would be a gain"]),
        ([["Haircut on collateral", 0.5]], "#N/A", ['"Collateral"']),
    ],
)
def test_a_slip_in_the_settings_is_refused(settings, code, words):
    assert_refused(call("STRESS_TEST", banks(), SCENARIO, None, settings), code, *words)


def test_a_given_minimum_takes_the_place_of_the_column():
    assert call("STRESS_TEST", banks(Minimum=0.2), SCENARIO, 0.12) == call(
        "STRESS_TEST", banks(), SCENARIO
    )


def test_a_named_failure_needs_exposures():
    assert_refused(call("STRESS_TEST", banks(), [["Fails: Birch", 1]]), "#VALUE!", "exposures")


@pytest.mark.parametrize(
    ("changes", "scenario", "minimum", "words"),
    [
        ({"FX RWAs": 100.0}, SCENARIO, None, '"FX RWAs" is not read'),
        ({"Gpa: 0.5": -90.0}, SCENARIO, None, '"Gpa: 0.5" is not read'),
        ({"Minimum": "gone"}, SCENARIO, 1, "100% is unusual"),
        ({"NPL": 130.0}, SCENARIO, None, "do not add up to its NPL"),
        ({"Duration": 48.0}, SCENARIO, None, "in years"),
        ({"Minimum": "gone"}, SCENARIO, 0.00105, "0.105% is unusual"),
        ({}, [["Profit fall", 0.5]], None, "no effect"),
        ({}, [["NPL growth", 5]], None, "500%, which is unusual"),
        ({"Equities": 9.0}, [["Share price fall", -0.3]], None, "counts as a rise"),
        ({"Largest 1": 5.0, "Largest 2": 9.0}, [["Largest borrowers", 1]], None, "not in order"),
    ],
)
def test_a_doubt_is_in_the_note(changes, scenario, minimum, words):
    notes = to_frame(call("STRESS_TEST", banks(**changes), scenario, minimum))["Note"]
    assert words in notes["Birch"]
    assert notes["System"] != "OK"


def test_no_column_in_another_unit_passes_in_silence():
    random = np.random.default_rng(3)
    table, shocks = random_banks(random, 12), random_scenario(random, 5, share_of_shocks=1)
    shocks |= {"Largest borrowers": [1] * 5, "NPL growth": [0.1] * 5}
    scenario = [[name, *map(float, sizes)] for name, sizes in shocks.items()]

    def notes(table):
        result = call("STRESS_TEST", as_range(table), scenario, None, [["Haircut", 0.5]])
        return {"refused"} if isinstance(result, CellError) else {*to_frame(result)["Note"]}

    assert notes(table) == {"OK"}
    for name in table:
        for factor in (100, 0.01) if name in NOT_AMOUNTS else (1000, 0.001):
            assert "OK" not in notes(table.assign(**{name: table[name] * factor})), (name, factor)
    for name in ("Capital", "RWA", "Performing", "Doubtful", "Largest 1", "Bonds", "Fair value"):
        one_cell = table.copy()
        one_cell.loc["Bank 003", name] *= 1000
        assert notes(one_cell) != {"OK"}, name


@pytest.mark.parametrize(
    ("row", "code", "words"),
    [
        (["Csah", "asset", 0.0], "#N/A", ['"Csah"']),
        (["Cash", "assett", 0.0], "#VALUE!", ['"liability" or "asset"']),
        (["Cash", "asset", None], "#N/A", ["Rate", "Cash"]),
        (["Cash", "asset", 5.0], "#NUM!", ["percentage"]),
        (["Cash", "liability", 0.0], "#VALUE!", ["one asset"]),
        (["Term deposits", "asset", 0.0], "#N/A", ["twice"]),
    ],
)
def test_a_slip_in_the_rates_is_refused(row, code, words):
    assert_refused(call("LIQUIDITY_STRESS", FUNDING, [RATES[0], row, *RATES[2:]]), code, *words)


def test_the_rates_columns_are_found_by_header_and_a_misspelt_speed_is_refused():
    def with_column(header):
        return [[*row, cell] for row, cell in zip(RATES, (header, 1.0, None, None), strict=True)]

    expected = call("LIQUIDITY_STRESS", FUNDING, RATES)
    assert call("LIQUIDITY_STRESS", FUNDING, [row[::-1] for row in RATES]) == expected
    assert call("LIQUIDITY_STRESS", FUNDING, with_column("speed")) == expected
    assert_refused(call("LIQUIDITY_STRESS", FUNDING, with_column("Sped")), "#VALUE!", "Speed")


@pytest.mark.parametrize("column", [1, 2, 3])
@pytest.mark.parametrize("factor", [1000, 0.001])
def test_funding_in_another_unit_is_noted(column, factor):
    header, *rows = FUNDING
    rows = [[*row[:column], row[column] * factor, *row[column + 1 :]] for row in rows]
    assert "unit" in to_frame(call("LIQUIDITY_STRESS", [header, *rows], RATES))["Note"]["System"]


def test_more_than_500_banks_are_refused():
    table = as_range(random_banks(np.random.default_rng(1), 501))
    assert_refused(call("STRESS_TEST", table, SCENARIO), "#NUM!", "500")
