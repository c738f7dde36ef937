"""The EBA's tests of 2016 and 2021, twelve US banks, and another program's cascades."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.support.supervision_data import Supervision
from xlrisk.stress import breaking_point, stress_path, stress_test

YEARS = (2021, 2022, 2023)


@pytest.fixture(scope="module")
def read(data_folder):
    return lambda name, **how: pd.read_csv(data_folder / "stress" / f"{name}.csv", **how)


@pytest.fixture(scope="module")
def eba(read):
    return read("eba2021_banks", index_col=["scenario", "year", "bank"]).sort_index()


def by_the_rule(eba, scenario, **instead):
    """A year at a time, as each bank has its own profit and RWA in each."""
    start = eba.loc["actual", 2020]
    capital, reserve = start["cet1_fl"], start["aoci_stock"]
    for year in YEARS:
        own = eba.loc[scenario, year]
        columns = {
            "Capital": capital,
            "RWA": own["rwa_fl"],
            "Profit": own["profit_before_impairment"],
            "Impairment": own["impairment"],
            "Equities": reserve - own["aoci_stock"],
        }
        banks = pd.DataFrame(columns).assign(**instead)
        shocks = {"Year": 1, "Loss rate: Impairment": 1, "Share price fall": 1}
        after = stress_test(banks, shocks, 0.045)["Ratio after"]
        capital, reserve = after.drop("System") * banks["RWA"], own["aoci_stock"]
    return after


def test_the_published_fall_is_that_of_the_system_and_not_of_the_mean_bank(eba):
    ratios = [
        stress_test(
            eba.loc[at, ["cet1_fl", "rwa_fl"]].set_axis(["Capital", "RWA"], axis=1), {}, 0.045
        )["Ratio after"]
        for at in (("actual", 2020), ("adverse", 2023))
    ]
    assert [round(one["System"], 3) for one in ratios] == [0.150, 0.102]
    assert round(ratios[1]["System"], 4) == 0.1016
    assert round(ratios[1].drop("System").mean(), 3) == 0.118


@pytest.mark.parametrize("scenario", ["adverse", "baseline"])
def test_the_capital_rule_on_the_ebas_own_losses(eba, read, scenario):
    expected = read("expected_eba2021", index_col=["scenario", "bank"]).loc[scenario]
    after = by_the_rule(eba, scenario)
    assert_allclose(after[expected.index], expected["spec_ratio"], atol=5.1e-7)
    if scenario == "adverse":
        assert round(after["System"], 4) == 0.1052
        assert round(1e4 * (after - expected["eba_ratio"]).abs().median()) == 46


def test_the_usual_shortcuts_are_more_optimistic(eba):
    def with_tax_credit(banks):
        return banks["Profit"] - 0.3 * (banks["Profit"] - banks["Impairment"]).clip(upper=0)

    start = eba.loc["actual", 2020]
    shortcuts = (
        {"Profit": with_tax_credit},
        {"RWA": start["rwa_fl"]},
        {"Profit": start["profit_before_impairment"]},
    )
    ratios = [round(by_the_rule(eba, "adverse", **one)["System"], 4) for one in shortcuts]
    assert ratios == [0.1127, 0.1177, 0.1274]


def test_the_default_tax_and_payout_are_the_medians_of_the_ebas_baseline(eba):
    baseline = eba.loc["baseline"].query("pretax_profit > 0")
    net = baseline["pretax_profit"] - baseline["tax"]
    assert (baseline["tax"] / baseline["pretax_profit"]).median() == pytest.approx(0.3, abs=0.005)
    assert (baseline["dividends_minorities"] / net).median() == pytest.approx(0.5, abs=0.005)


def test_the_adverse_loss_rates_of_2016_over_three_years(read):
    banks = read("eba2016_exposures", index_col=0).assign(Profit=0.0)
    banks = banks.rename(columns={"Common tier1 equity capital": "Capital", "Total assets": "RWA"})
    rates = read("eba2016_loss_rates", index_col=["Scenario", "LEI_code", "year"]).sort_index()
    lost = 0
    for code, bank in banks.groupby(level=0):
        own = rates.loc["Adverse scenario", code].add_prefix("Loss rate: ")
        row = stress_path(bank, {"Year": [1, 2, 3], **own}, 0.03).loc[code]
        lost += (bank["Capital"] - row["Year 3"] * bank["RWA"]).item()
    assert round(lost) == 336_268


def test_bonds_at_cost_had_taken_nearly_all_of_silicon_valley_banks_equity(read):
    names = {"equity": "Capital", "total_assets": "RWA", "htm_cost": "Bonds at cost"}
    banks = read("us2022q4_12_banks", index_col=0).rename(columns=names)
    banks = banks.rename(columns={"htm_fair_value": "Fair value"})
    table = stress_test(banks, {"Bonds at cost sold": 1}, 0.04).drop("System")
    shares = (-table["Rates"] / table["Ratio before"]).sort_values().round(2)
    assert (shares.index[-1], *shares[-2:]) == ("SIVB", 0.48, 0.98)
    assert [*table.index[table["Shortfall"] > 0]] == ["SIVB"]
    assert breaking_point(banks, {"Bonds at cost sold": 1}, 0.04)["Rank"].dropna().to_dict() == {
        "SIVB": 1
    }


def test_named_failures_bring_down_as_many_banks_as_in_networkriskmeasures(data_folder):
    real = Supervision(data_folder)
    banks = real["eba_banks_2015"].rename(columns={"CET1": "Capital", "Total assets": "RWA"})
    lent, expected = real.sparse, real["expected_cascade"]["Failures"]
    for name, failures in expected.items():
        status = stress_test(banks, {f"Fails: {name}": 1}, 0.03, None, lent)["Status"]
        assert status.eq("fails by contagion").sum() == failures, name
    assert expected.sum() == 60
