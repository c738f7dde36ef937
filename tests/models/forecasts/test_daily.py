import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.sheets import assert_refused, to_cells
from xlrisk.confidence import backtest_var
from xlrisk.errors import EstimationError
from xlrisk.forecasts import covar_forecast, var_forecast
from xlrisk.measures import var_hist
from xlrisk.prices.returns import log_returns
from xlrisk.volatility import fit_garch
from xlrisk_udfs import call
from xlrisk_udfs.examples import sample_table

RETURNS = sample_table("returns")
ALDER, MARKET = RETURNS["Alder"], RETURNS["Market"]
METHODS = pytest.mark.parametrize("method", ["filtered", "historical"])


@pytest.mark.parametrize(("method", "tolerance"), [("filtered", 1e-4), ("historical", 1e-12)])
def test_every_day_s_forecasts_are_r_s(method, tolerance, by_r):
    for name, ours in (
        ("VaR", var_forecast(ALDER, 0.95, method, 400)),
        ("CoVaR", covar_forecast(ALDER, MARKET, 0.95, method, 400, beta=0.9)),
    ):
        assert ours[:400].isna().all()
        np.testing.assert_allclose(ours[400:], by_r[f"{method} {name}"], rtol=tolerance)


@METHODS
@settings(max_examples=8)
@given(day=st.integers(251, 498))
def test_a_forecast_sees_neither_its_own_day_nor_any_later_one(method, day):
    def both(returns):
        firm, system = returns["Alder"], returns["Market"]
        settings = 0.9, method, 250, 100
        return np.c_[var_forecast(firm, *settings), covar_forecast(firm, system, *settings)]

    crash = RETURNS.copy()
    crash.iloc[day:] = -3 * crash.iloc[day:].abs() - 0.05
    usual, changed = both(RETURNS), both(crash)
    np.testing.assert_array_equal(changed[: day + 1], usual[: day + 1])
    np.testing.assert_array_equal(both(RETURNS[: day + 1]), usual[: day + 1])
    if method == "filtered":
        assert (changed[day + 1] > usual[day + 1]).all()


@METHODS
def test_gaps_are_skipped_and_a_failed_firm_has_no_forecast(method):
    holed = ALDER.copy()
    holed.iloc[[*range(30), 200, 333]] = np.nan
    holed.iloc[420:] = 0
    forecasts = var_forecast(holed, 0.95, method, 250)
    expected = var_forecast(holed[:420].dropna(), 0.95, method, 250)
    pd.testing.assert_series_equal(forecasts.dropna(), expected.dropna())


def test_the_variance_runs_on_through_a_suspension_that_the_fit_leaves_out():
    paused = ALDER.copy()
    paused.iloc[220:260] = 0
    forecasts = var_forecast(paused, window=250, refit=500)
    fit = fit_garch(paused[:220])
    variances = [fit.next_volatility**2]
    for shock in paused[220:-1] - fit.mean[0]:
        variances.append(fit.next_variance(variances[-1], shock))
    np.testing.assert_allclose(forecasts[250:], np.sqrt(variances[30:]) * var_hist(fit.residuals))


def test_a_window_without_a_move_gives_no_forecast_rather_than_zero():
    paused = ALDER.copy()
    paused.iloc[100:200] = 0
    forecasts = var_forecast(paused, 0.95, "historical", 100, 100)
    assert np.flatnonzero(forecasts[100:].isna()).tolist() == [*range(100, 200)]


@pytest.mark.parametrize(
    ("forecast", "words"),
    [
        (lambda: var_forecast(ALDER), "500 usable returns.*window of 756"),
        (lambda: var_forecast(ALDER, window=60), '"historical"'),
        (lambda: covar_forecast(ALDER, MARKET, window=399), "needs 400"),
    ],
)
def test_too_few_rows_are_refused_with_the_remedy(forecast, words):
    with pytest.raises(EstimationError, match=words):
        forecast()


def test_minutes_of_fitting_are_refused_at_once():
    wide = pd.concat({f"Bank {at}": ALDER for at in range(200)}, axis=1)
    assert_refused(call("VAR_FORECAST", to_cells(wide), None, None, 100, 1), "#NUM!", "less often")


def test_the_cells_feed_the_backtests_even_with_a_firm_too_new_to_forecast():
    banks = to_cells(RETURNS[["Alder", "Birch"]].assign(Birch=RETURNS["Birch"][-100:]))
    market = to_cells(RETURNS[["Market"]])
    var = call("VAR_FORECAST", banks, 0.9, None, 250)
    covar = call("COVAR_FORECAST", banks, market, 0.9, None, 250)
    assert "100 usable returns" in var[-1][2].message
    for table in (
        call("BACKTEST_VAR", banks, var, 0.9),
        call("BACKTEST_COVAR", banks, market, var, covar, 0.9),
    ):
        assert (table[1][1], table[1][-1]) == (250, "OK")
        assert "0 days with both" in table[2][-1]


def test_kupiec_s_test_of_the_us_firms_from_2005_to_2019(real_table):
    returns = log_returns(real_table("us/prices_daily.csv").drop(columns=["SP500", "LEH"]))
    passes = {}
    for method in ("filtered", "historical"):
        forecasts = returns.apply(var_forecast, method=method)
        table = backtest_var(returns["2005":], forecasts["2005":])
        passes[method] = (table["Kupiec p-value"] >= 0.05).sum()
    assert passes == {"filtered": 19, "historical": 10}
