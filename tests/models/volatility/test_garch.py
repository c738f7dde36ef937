import numpy as np
import pandas as pd
import pytest

from tests.support.srisk_panels import BANKS, example_returns, from_r, simulated_pair, us_panel
from xlrisk.errors import EstimationError, InputError
from xlrisk.estimation import cache
from xlrisk.volatility import fit_garch, garch_estimates, garch_table


@pytest.mark.parametrize("bank", ["Alder", "Cedar"])
def test_gjr_matches_r(bank):
    row = garch_table(example_returns()[BANKS]).loc[bank]
    for name in ("Alpha", "Gamma", "Beta", "Log-likelihood"):
        assert row[name] == pytest.approx(from_r()[f"{bank} {name}"], abs=1e-4)
    for name in ("Omega", "Next volatility"):
        assert row[name] == pytest.approx(from_r()[f"{bank} {name}"], rel=1e-3)


def test_student_garch_matches_r():
    row = garch_table(example_returns()["Alder"], "garch", "t").iloc[0]
    for name in ("Alpha", "Beta", "Degrees of freedom", "Log-likelihood"):
        assert row[name] == pytest.approx(from_r()[f"Student {name}"], abs=2e-3)
    assert row["Gamma"] == 0


def test_estimates_are_near_those_of_fgarch():
    """fGarch starts its recursion differently, which moves a fit of 500 days a little."""
    ours = garch_estimates(example_returns()["Alder"], "garch")
    for name in ("Alpha", "Beta"):
        error = from_r()[f"fGarch {name} error"]
        assert abs(ours.loc[name, "Estimate"] - from_r()[f"fGarch {name}"]) < error / 2


def test_robust_errors_match_r():
    errors = garch_estimates(example_returns()["Alder"], "garch")["Standard error"]
    for name in ("Omega", "Alpha", "Beta"):
        assert errors[name] == pytest.approx(from_r()[f"robust {name}"], rel=0.01)


def test_known_parameters_and_slopes_are_recovered():
    noise, _ = simulated_pair(1, 6000)
    driver = pd.DataFrame({"Rate": np.random.default_rng(2).normal(0, 50, len(noise))})
    table = garch_estimates(0.001 + 2e-4 * driver["Rate"] + noise, regressors=driver)
    truth = {"Constant": 0.001, "Rate": 2e-4, "Omega": 0.02 * 0.018**2}
    truth |= {"Alpha": 0.03, "Gamma": 0.10, "Beta": 0.90}
    assert list(table.index) == list(truth)
    assert ((table["Estimate"] - pd.Series(truth)).abs() < 3 * table["Standard error"]).all()
    assert table.loc["Rate", "t-value"] > 40


@pytest.mark.parametrize("dist", ["normal", "t"])
def test_decimal_and_percent_give_the_same_fit(dist):
    returns = example_returns()["Cedar"]
    decimal, percent = fit_garch(returns, dist=dist), fit_garch(100 * returns, dist=dist)
    assert (percent.gamma, percent.beta) == pytest.approx((decimal.gamma, decimal.beta), abs=1e-9)
    assert percent.omega == pytest.approx(1e4 * decimal.omega)
    np.testing.assert_allclose(percent.volatility, 100 * decimal.volatility)


def test_gaps_and_a_frozen_price_are_left_out():
    returns = example_returns()["Cedar"].to_numpy()
    padded = np.concatenate(
        [np.zeros(30), returns[:200], [np.nan] * 3, returns[200:], np.zeros(40)]
    )
    fit, clean = fit_garch(padded), fit_garch(returns)
    assert (fit.rows_used, fit.rows_dropped) == (500, 73)
    np.testing.assert_allclose(fit.volatility[fit.used], clean.volatility)


@pytest.mark.parametrize(
    ("returns", "words"),
    [
        (np.linspace(-0.01, 0.01, 99), "at least 100"),
        (np.zeros(300), "is the same"),
        (np.tile([1e200, -1e200], 100), "too large"),
    ],
)
def test_refusals(returns, words):
    with pytest.raises(EstimationError, match=words):
        fit_garch(returns)


def test_a_wrong_option_and_a_repeated_regressor_are_refused():
    returns = example_returns()
    with pytest.raises(InputError, match="gjr"):
        fit_garch(returns["Alder"], "egarch")
    with pytest.raises(EstimationError, match="copy or a mix"):
        fit_garch(returns["Alder"], regressors=returns[["Birch", "Birch"]])


def test_a_fit_on_the_edge_of_stationarity_reaches_the_maximum(real_table):
    """From arch's own start, the optimiser stalls 85 points lower, outside its constraint."""
    fit = fit_garch(us_panel(real_table, "2013")[0]["FMCC"])
    spread = us_panel(real_table, "2013")[0]["FMCC"].std(ddof=0)
    assert fit.persistence <= 1 + 1e-5
    assert fit.log_likelihood + fit.rows_used * np.log(spread) > -2341.72


def test_a_share_that_seldom_trades_is_refused_under_student_t(real_table):
    returns = np.log(real_table("morocco/study_prices.csv")[["ATW", "CDM"]]).diff()
    table = garch_table(returns, dist="t")
    assert table.loc["ATW", "Note"] == "OK"
    assert "unchanged on 69% of days" in table.loc["CDM", "Note"]
    assert np.isnan(table.loc["CDM", "Beta"])


def test_the_same_numbers_share_a_fit_under_any_name_and_are_refused_by_their_own():
    returns = example_returns()["Cedar"]
    cache.clear()
    fit_garch(returns)
    held = cache.bytes_held()
    fit_garch(returns.rename("Other"))
    assert cache.bytes_held() == held > 0
    for name in ("First", "Second"):
        with pytest.raises(EstimationError, match=f"^{name} has 50"):
            fit_garch(returns[:50].rename(name))


def test_a_frozen_price_ends_a_weekly_series_as_it_does_in_the_table():
    weekly = example_returns()["Alder"][:400].copy()
    weekly.index = pd.date_range("2010-01-01", periods=400, freq="W-FRI")
    weekly.iloc[-15:] = 0
    assert fit_garch(weekly).rows_used == garch_table(weekly)["Rows used"].item() == 385
