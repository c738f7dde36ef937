"""Each shock, the capital rule and contagion, against arithmetic from their definitions."""

import numpy as np
import pandas as pd
import pytest

from tests.support.stress_cases import WORKED_SCENARIO, worked_bank
from xlrisk.errors import XlriskError
from xlrisk.interbank import default_cascade
from xlrisk.stress import breaking_point, liquidity_stress, stress_path, stress_test

FURTHER = {
    "Collateral": 80.0,
    "Sector: Property": 200.0,
    "Largest 1": 25.0,
    "Largest 2": 15.0,
    "Largest 3": 5.0,
    "Gap: 3": 500.0,
    "Bonds at cost": 200.0,
    "Fair value": 190.0,
    "FX loans": 120.0,
    "FX RWA": 250.0,
    "Equities": 30.0,
    "Profit": 40.0,
}


def alder(scenario, settings=None, **changes):
    return stress_test(worked_bank(**changes), scenario, settings=settings).loc["Alder"]


def test_the_worked_example():
    row = alder(WORKED_SCENARIO)
    assert [*-1000 * row[["Credit", "Rates", "Currency"]]] == pytest.approx([6 + 25, 3.5 + 8, 2])
    assert 1000 * (row["Ratio before"] - row["Ratio after"]) == pytest.approx(44.5)
    assert [*row[["Ratio after", "Shortfall"]]] == pytest.approx([0.0955, 24.5])
    assert [*row[["Status", "Note"]]] == ["falls below", "OK"]
    point = breaking_point(worked_bank(), {"NPL growth": 1}).loc["Alder"]
    assert [*point] == [pytest.approx(0.4), pytest.approx(20), 1, "OK"]


@pytest.mark.parametrize(
    ("scenario", "settings", "part", "loss"),
    [
        ({"Missing provisions": 1}, {}, "Credit", 6),
        ({"Missing provisions": 0.5}, {"r1": 0.4}, "Credit", 0.5 * (12 + 10 + 50 - 60)),
        ({"Missing provisions": 1}, {"Haircut on collateral": 0.95}, "Credit", 66 * 0.96 - 60),
        ({"Missing provisions": 1}, {"Haircut on collateral": 0.5}, "Credit", 0),
        ({"Downgrade": 0.5}, {}, "Credit", 0.5 * (30 * 0.3 + 20 * 0.5)),
        ({"Downgrade": 0.5}, {"Haircut on collateral": 0.5}, "Credit", 0.5 * 0.6 * 19),
        ({"Largest borrowers": 2}, {"LGD of large borrowers": 0.6}, "Concentration", 24),
        ({"NPL growth": 0.5}, {"Provision on new bad loans": 0.4}, "Credit", 20),
        ({"Performing loans turning bad": 0.05}, {}, "Credit", 22.5),
        ({"Performing loans turning bad": 0.1, "Largest borrowers": 2}, {}, "Credit", 43),
        ({"Sector: property": 0.1}, {}, "Credit", 10),
        ({"FX loans turning bad": 0.25}, {}, "Credit", 15),
        ({"Loss rate: Bonds at cost": 0.1, "Loss rate: Loss": 0.2}, {}, "Credit", 30),
        ({"Rate change": 0.02}, {}, "Rates", 11.5),
        ({"Rate change": -0.02}, {}, "Rates", -11.5),
        ({"Bonds at cost sold": 0.5}, {}, "Rates", 5),
        ({"Bonds at cost sold": 0.5, "Rate change": 0.02}, {}, "Rates", 11.5 + 100 - 95 * 0.92),
        ({"Share price fall": 0.4}, {}, "Other", 12),
    ],
)
def test_each_shock(scenario, settings, part, loss):
    assert alder(scenario, settings, **FURTHER)[part] == pytest.approx(-loss / 1000)


def test_currency_growth_and_relief_move_the_risk_weights():
    scenario = {"Foreign currency rise": 0.2, "RWA growth": 0.1, "NPL growth": 0.5}
    row = alder(scenario, {"Relief": 0.8}, **FURTHER)
    rwa = 1100 + 50 - 0.8 * 25
    assert row["Ratio after"] == pytest.approx((140 - 2 - 25) / rwa)
    assert row["Risk weights"] == pytest.approx(140 * (1 / rwa - 1 / 1000))
    assert row["Shortfall"] == pytest.approx(0.12 * rwa - 113)


@pytest.mark.parametrize(
    ("scenario", "profit", "capital"),
    [
        ({"Year": 1, "NPL growth": 0.2}, 40, 140 + 30 * 0.7 * 0.5),
        ({"Year": 1, "NPL growth": 0.2, "Profit fall": 0.9}, 40, 140 + 4 - 10),
        # A loss on shares lowers no tax, and a loss earns no tax credit.
        ({"Year": 1, "Share price fall": 0.5}, 40, 140 + 40 * 0.35 - 15),
        ({"Year": 1, "NPL growth": 1}, 40, 140 - 10),
        ({"NPL growth": 0.2}, 40, 140 - 10),
        ({"Year": 1, "Profit fall": 0.5}, -20, 140 - 20),
    ],
)
def test_the_capital_rule(scenario, profit, capital):
    assert alder(scenario, Profit=profit, Equities=30.0)["Ratio after"] == pytest.approx(
        capital / 1000
    )


@pytest.mark.parametrize(
    ("shock", "sizes", "losses"),
    [
        ("NPL growth", [0.5, 0.5], [25, 37.5]),
        ("Performing loans turning bad", [0.1, 0.1], [45, 40.5]),
        ("Sector: Property", [0.5, 0.5], [50, 25]),
        ("Missing provisions", [0.5, 1], [3, 3]),
        ("Downgrade", [1, 1], [19, 15]),
        ("Largest borrowers", [1, 2], [25, 20]),
        ("Share price fall", [0.5, 0.5], [15, 7.5]),
        ("Bonds at cost sold", [0.5, 1], [5, 5]),
        ("Rate change", [0.02, 0.02], [11.5, 3.5 + 92 * 0.08]),
        ("Foreign currency rise", [0.2, 0.5], [2, 6]),
        ("Loss rate: Equities", [0.5, 0.5], [15, 15]),
    ],
)
def test_stocks_carry_over(shock, sizes, losses):
    bank = worked_bank(**FURTHER | {"Profit": 0.0, "FX RWA": None})
    row = stress_path(bank, {"Year": [1, 2], shock: sizes}).loc["Alder"]
    assert [*row[["Year 1", "Year 2"]]] == pytest.approx((140 - np.cumsum(losses)) / 1000)


def test_each_row_has_its_own_worst_year():
    banks = pd.DataFrame({"Capital": 120.0, "RWA": 1000.0, "Profit": [100.0, 0.0]}, ["A", "B"])
    banks[["Early", "Late"]] = [[150.0, 0.0], [10.0, 20.0]]
    scenario = {"Year": [1, 2], "Loss rate: Early": [1, 0], "Loss rate: Late": [0, 1]}
    path, test = stress_path(banks, scenario, 0.1), stress_test(banks, scenario, 0.1)
    assert [*path["Year"]] == [1, 2, 1]
    assert [*path["Lowest"]] == pytest.approx([0.07, 0.09, 0.09]) == [*test["Ratio after"]]
    assert [*path["Shortfall"]] == pytest.approx([30, 10, 40]) == [*test["Shortfall"]]


def test_the_system_is_a_ratio_of_sums_and_no_surplus_fills_a_gap():
    banks = pd.DataFrame({"Capital": [300.0, 5, 9.5], "RWA": [1000.0, 100, 100]}, [*"ABC"])
    table = stress_test(banks.assign(Profit=[0, 0, 10.0]), {"Year": 1}, 0.1)
    assert [*table.loc["System", ["Ratio after", "Shortfall"]]] == pytest.approx([318 / 1200, 5])
    assert [*table["Status"]] == ["meets minimum", "already below", "recovers", "1 of 3 below"]


def test_overlapping_shocks_stop_at_the_performing_loans_and_say_so():
    row = alder({"Performing loans turning bad": 0.9, "Sector: Property": 1}, **FURTHER)
    assert row["Credit"] == pytest.approx(-0.45)
    assert "the loss stops at those" in row["Note"]


def test_total_loans_stand_in_for_the_performing_ones():
    shock = {"Performing loans turning bad": 0.1}
    assert alder(shock, Performing=None, Loans=1000.0).equals(alder(shock))


@pytest.mark.parametrize(("lacking", "loss"), [("Bonds", 3.5), ("Gap: 0.125", 8)])
def test_half_of_a_rate_shock_is_noted(lacking, loss):
    row = alder({"Rate change": 0.02}, **{lacking: None})
    assert row["Rates"] == pytest.approx(-loss / 1000)
    assert row["Note"].startswith("Rate change leaves out")


CHAIN = pd.DataFrame({"Capital": [10.0, 12, 20], "RWA": 100.0, "Bad": [30.0, 0, 0]}, [*"ABC"])
LENT = pd.DataFrame([[0, 0, 0], [15.0, 0, 0], [1, 4, 0]], CHAIN.index, CHAIN.index)


@pytest.mark.parametrize(
    ("scenario", "settings", "after", "status_of_b"),
    [
        ({"Loss rate: Bad": 0.3}, {}, [1, 12, 20], "meets minimum"),
        ({"Loss rate: Bad": 1}, {}, [-20, -3, 15], "fails by contagion"),
        ({"Loss rate: Bad": 1 / 3}, {"Interbank loss rate": 0.4}, [0, 6, 19.6], "falls below"),
        (
            {"Loss rate: Bad": 0.2},
            {"Interbank loss rate": 0.5, "Failure line": 0.045},
            [4, 4.5, 17.5],
            "fails by contagion",
        ),
        ({"Fails: b": 1}, {}, [10, 0, 16], "fails"),
    ],
)
def test_contagion(scenario, settings, after, status_of_b):
    table = stress_test(CHAIN, scenario, 0.08, settings, LENT).drop("System")
    assert [*100 * table["Ratio after"]] == pytest.approx(after)
    assert table.loc["B", "Status"] == status_of_b


def test_a_failed_bank_costs_its_lenders_once_however_many_years_follow():
    scenario = {"Year": [1, 2, 3], "Fails: B": [0, 1, 1]}
    banks = CHAIN.assign(Profit=0.0)
    assert stress_test(banks, scenario, 0.08, None, LENT).loc["C", "Contagion"] == pytest.approx(
        -0.04
    )
    path = stress_path(banks, scenario, 0.08)
    assert [*path.loc["B"][:3]] == pytest.approx([0.12, 0, 0])
    assert "left out" in path.loc["C", "Note"]


def test_only_a_trigger_may_start_the_cascade_without_capital():
    capital = pd.Series([-20.0, 12, 20], CHAIN.index)
    table = default_cascade(LENT, capital, trigger="A")
    assert table.to_numpy().tolist() == [[0, -20, 0, "OK"], [12, 0, 1, "OK"], [5, 15, "-", "OK"]]
    for trigger in ("B", None):
        with pytest.raises(XlriskError, match="-20 for A, and it must be above zero"):
            default_cascade(LENT, capital, trigger=trigger)


def test_banks_that_are_below_that_tie_and_that_never_break():
    banks = pd.DataFrame({"Capital": [5.0, 14, 28, 50], "RWA": [100.0, 100, 200, 100]}, [*"ABCD"])
    table = breaking_point(banks.assign(Bonds=[9.0, 20, 40, 30]), {"Loss rate: Bonds": 0.1}, 0.1)
    np.testing.assert_allclose(
        table.iloc[:, :3], [[0, 0, 1], [2, 4, 2], [2, 8, 2], [np.nan] * 3], atol=1e-9
    )
    assert "below its minimum before" in table.loc["A", "Note"]
    assert "No multiple" in table.loc["D", "Note"]


def test_the_first_crossing_is_found_when_the_ratio_turns_up_again():
    """The shares are all lost at a multiple of 2, and the currency's gain then restores capital."""
    bank = worked_bank(**{"Equities": 24.0, "FX position": 10.0})
    scenario = {"Share price fall": 0.5, "Foreign currency rise": 0.19}
    point = breaking_point(bank, scenario, settings={"Tax": 0, "Payout": 0})
    assert point.loc["Alder", "Multiple"] == pytest.approx(20 / (12 - 1.9))


def test_a_count_is_not_scaled():
    bank = worked_bank(**FURTHER | {"Largest 1": 15.0})
    points = [breaking_point(bank, {"Largest borrowers": n, "NPL growth": 1}) for n in (1, 2)]
    assert [one.loc["Alder", "Multiple"] for one in points] == pytest.approx([0.1, 0])
    assert "even at a multiple of 0" in points[1].loc["Alder", "Note"]


FUNDING = pd.DataFrame({"Cash": [150.0, 900], "Demand": 600.0, "Term": 400.0}, ["A", "B"])
RATES = pd.DataFrame(
    {"Kind": ["asset", "liability", "liability"], "Rate": [0, 0.05, 0.03]}, FUNDING.columns
)


def test_the_worked_run():
    table = liquidity_stress(FUNDING, RATES)
    outflow = 600 * (1 - 0.95**5) + 400 * (1 - 0.97**5)
    assert [*table.loc["A"]] == pytest.approx([150, outflow, 150 / outflow, 3, outflow - 150, "OK"])
    assert [*table.loc["B", ["Days survived", "Shortfall"]]] == [5, 0]
    assert [*table.loc["System"][:5]] == pytest.approx(
        [1050, 2 * outflow, 525 / outflow, 5, outflow - 150]
    )


def test_slow_assets_can_leave_a_bank_short_before_the_last_day():
    rates = RATES.assign(Rate=[0.1, 0.3, 0], Speed=[0.1, None, None])
    row = liquidity_stress(FUNDING, rates, 20).loc["B"]
    gaps = [600 * (1 - 0.7**day) - 810 * (1 - 0.9**day) for day in range(1, 21)]
    assert row["Cover"] > 1
    assert [*row[["Days survived", "Shortfall"]]] == pytest.approx([0, max(gaps)])
    assert "short on an earlier day" in row["Note"]
