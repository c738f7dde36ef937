import json
import math
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import ndtr

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk import systemwide
from xlrisk.errors import OutOfRangeError
from xlrisk.prices.returns import log_returns
from xlrisk_udfs import CellError, call
from xlrisk_udfs.examples import sample_table

REFERENCE = Path(__file__).parent / "reference"
FROM_R = pd.read_csv(REFERENCE / "system_wide.csv").groupby("name")["value"].apply(list)
SPILLOVERS = json.loads((REFERENCE / "spillover.json").read_text())
VOLATILITY_SPILLOVERS = json.loads((REFERENCE / "volatility_spillover.json").read_text())
MERTON_TABLES = pd.read_csv(REFERENCE / "merton_tables.csv", comment="#")
RETURNS = sample_table("returns")
VARIANCES = (RETURNS**2).rolling(5).sum().iloc[4::5]
NAMES = list(RETURNS.columns)


def with_failure():
    returns = RETURNS.copy()
    returns.iloc[300:, 1] = np.nan
    return returns


@pytest.mark.parametrize(
    ("case", "firms", "lags", "horizon"), [("banks", 3, 2, 10), ("four_lags", 4, 4, 5)]
)
def test_spillovers_match_the_diebold_yilmaz_package(case, firms, lags, horizon):
    table = systemwide.spillover_table(RETURNS.iloc[:, :firms], lags, horizon)
    assert_allclose(table[NAMES[:firms]], SPILLOVERS[case]["shares"], rtol=0, atol=1e-12)
    for column in ("To others", "From others", "Net", "Total"):
        assert_allclose(table[column], SPILLOVERS[case][column], rtol=0, atol=1e-12)


def spillovers_of_volatilities(volatilities, window=None):
    return call("SPILLOVER_INDEX", to_cells(volatilities), 4, 10, window, None, "volatilities")


@pytest.mark.parametrize("volatilities", [VARIANCES, 100 * np.sqrt(52 * VARIANCES)])
def test_volatility_spillovers_match_pyconnectedness_in_any_unit(volatilities):
    table = to_frame(spillovers_of_volatilities(volatilities))
    assert_allclose(table[NAMES], VOLATILITY_SPILLOVERS["shares"], rtol=0, atol=1e-12)
    for column in ("To others", "From others", "Net", "Total"):
        assert_allclose(table[column], VOLATILITY_SPILLOVERS[column], rtol=0, atol=1e-12)
    history = to_frame(spillovers_of_volatilities(volatilities, window=100))
    assert history["Total"].tolist() == pytest.approx([VOLATILITY_SPILLOVERS["Total"]])


def test_spillovers_refuse_a_range_that_is_not_what_it_is_said_to_be():
    as_returns = call("SPILLOVER_INDEX", to_cells(VARIANCES))
    assert_refused(as_returns, "#VALUE!", "LOG_RETURNS", 'set data to "volatilities"')
    assert_refused(spillovers_of_volatilities(RETURNS), "#NUM!", "not returns or logarithms")


def test_a_zero_volatility_is_named_and_clearing_it_drops_its_day():
    variances = VARIANCES.copy()
    variances.iloc[7, 1] = 0
    day = f"{variances.index[7]:%Y-%m-%d}"
    assert_refused(spillovers_of_volatilities(variances), "#NUM!", "Birch", day, "clear")
    variances.iloc[7, 1] = np.nan
    assert set(to_frame(spillovers_of_volatilities(variances))["Rows dropped"]) == {1}


def test_a_volatility_without_shocks_is_named():
    fading = VARIANCES.assign(Birch=1 + 0.98 ** np.arange(len(VARIANCES)))
    assert_refused(spillovers_of_volatilities(fading), "#NUM!", "Birch follows a fixed curve")


def test_spillovers_ignore_the_order_and_units_of_the_firms():
    shuffled = systemwide.spillover_table(RETURNS[NAMES[::-1]] * [1, 100, 1e-3, 7])
    table = systemwide.spillover_table(RETURNS)
    assert_allclose(shuffled.loc[NAMES, table.columns], table, rtol=0, atol=1e-12)


def test_spillover_history_ends_on_the_last_row_and_outlives_a_failure():
    history = to_frame(call("SPILLOVER_INDEX", to_cells(RETURNS), None, None, 200, 50))
    assert len(history) == 7
    assert history["Total"].iloc[-1] == pytest.approx(SPILLOVERS["last_200"]["Total"], abs=1e-12)
    history = systemwide.spillover_history(with_failure(), 200, step=50)
    assert history["Firms"].tolist() == [4, 4, 4, 3, 3, 3, 3]
    survivors = systemwide.spillover_table(RETURNS.drop(columns="Birch").iloc[-200:])
    assert history["Total"].iloc[-1] == pytest.approx(survivors["Total"].iloc[0])


@pytest.mark.parametrize("lags", [1, 3])
def test_granger_p_values_match_r(lags):
    table = systemwide.granger_network(RETURNS, lags, adjust="none")
    assert_allclose(table[NAMES].to_numpy().ravel(), FROM_R[f"granger_{lags}"], rtol=0, atol=1e-11)


def test_each_granger_pair_uses_its_own_days():
    returns = with_failure()
    returns.iloc[:100, 2] = np.nan
    table = systemwide.granger_network(returns, 2, adjust="none")
    assert_allclose(table[NAMES].to_numpy().ravel(), FROM_R["granger_gapped"], rtol=0, atol=1e-11)


def test_a_planted_lead_is_the_only_link():
    returns = RETURNS.assign(Birch=RETURNS["Birch"] + 0.5 * RETURNS["Alder"].shift())
    table = systemwide.granger_network(returns[["Alder", "Birch"]], significance=0.001)
    assert table["Links out"].tolist() == [1, 0]
    assert table["In share"].tolist() == [0, 1]
    assert table["Density"].tolist() == [0.5, 0.5]


def test_the_garch_adjustment_matches_arch_and_statsmodels():
    from arch import arch_model
    from statsmodels.tsa.stattools import grangercausalitytests

    centred = 100 * (RETURNS - RETURNS.mean())
    fits = (arch_model(centred[name], mean="Zero").fit(disp="off") for name in ("Birch", "Alder"))
    tests = grangercausalitytests(np.column_stack([fit.std_resid for fit in fits]), [1])
    found = systemwide.granger_network(RETURNS).loc["Alder", "Birch"]
    assert found == pytest.approx(tests[1][0]["ssr_ftest"][1], abs=1e-4)


def test_the_papers_literal_regression_finds_the_same_links(real_table):
    from arch import arch_model
    from statsmodels.api import OLS

    returns = log_returns(real_table("morocco/study_prices.csv").drop(columns="MASI"))
    # Its equations keep the mean in the scaled return, and have no constant.
    scaled = (100 * returns).apply(
        lambda firm: firm / arch_model(firm).fit(disp="off").conditional_volatility
    )
    table = systemwide.granger_network(returns)
    for leader, follower in permutations(returns.columns, 2):
        fit = OLS(scaled[follower][1:], scaled[[follower, leader]].shift()[1:]).fit()
        assert (table.loc[leader, follower] < 0.05) == (fit.pvalues[leader] < 0.05)
    assert 0 < table["Density"].iloc[0] < 1


def test_a_firm_that_cannot_be_tested_spoils_no_other():
    table = systemwide.granger_network(RETURNS.assign(Flat=0.0), adjust="none")
    assert "Every value in Flat" in table.loc["Flat", "Note"]
    assert table.loc["Cedar", "Out share"] == pytest.approx(1 / 3)
    assert table.loc["Cedar", "Density"] == pytest.approx(1 / 12)


def test_absorption_matches_r():
    assert systemwide.absorption_ratio(RETURNS, 0.5) == pytest.approx(FROM_R["absorption_half"][0])
    history = systemwide.absorption_history(RETURNS, 100)
    assert history.iloc[-1] == pytest.approx(FROM_R["absorption_last_100"][0])
    assert history.isna().tolist() == [True] * 99 + [False] * 401


def test_absorption_with_a_half_life_matches_r():
    expected = FROM_R["absorption_last_100_half_life_50"][0]
    history = systemwide.absorption_history(RETURNS, 100, half_life=50)
    assert history.iloc[-1] == pytest.approx(expected, abs=1e-9)
    assert systemwide.absorption_ratio(RETURNS[400:], half_life=50) == pytest.approx(expected)
    with pytest.raises(OutOfRangeError, match="at least 10"):
        systemwide.absorption_ratio(RETURNS, half_life=2)


def test_absorption_goes_on_with_the_firms_that_remain():
    history = systemwide.absorption_history(with_failure(), 100)
    survivors = RETURNS.drop(columns="Birch")
    assert history.iloc[299] == pytest.approx(systemwide.absorption_ratio(RETURNS.iloc[200:300]))
    assert history.iloc[300] == pytest.approx(systemwide.absorption_ratio(survivors.iloc[201:301]))


def test_turbulence_averages_the_number_of_firms():
    assert systemwide.turbulence_index(RETURNS).mean() == pytest.approx(4 * 499 / 500)


def test_turbulence_after_a_failure_matches_maximum_likelihood_in_r():
    index = systemwide.turbulence_index(with_failure())
    assert_allclose(index.iloc[[0, -1]], FROM_R["turbulence_failure"], rtol=1e-9)


def test_turbulence_takes_firms_that_never_overlap():
    returns = with_failure()
    returns.iloc[:320, 2] = np.nan
    assert systemwide.turbulence_index(returns).mean() == pytest.approx(4, rel=0.05)


@given(st.floats(0.3, 0.99), st.floats(0.01, 0.6), st.floats(-0.01, 0.1), st.floats(0.1, 10))
def test_merton_recovers_the_distance_that_priced_the_equity(debt, sigma, rate, years):
    spread = sigma * math.sqrt(years)
    distance = (rate * years - math.log(debt)) / spread - spread / 2
    equity = ndtr(distance + spread) - debt * math.exp(-rate * years) * ndtr(distance)
    volatility = sigma * ndtr(distance + spread) / equity
    found = systemwide.merton_distance(equity, debt, volatility, rate, years)
    assert found == pytest.approx(distance, rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("printed", list(MERTON_TABLES.itertuples(index=False)))
def test_merton_recovers_the_firms_of_the_papers_tables(printed):
    years, variance, leverage, premium, g = printed
    rate = 0.05

    def distance(premium, g):
        # The assets are worth 1, and what the debt lacks of their value and risk is the equity's.
        debt_value = leverage * math.exp(-premium / 100 * years)
        volatility = math.sqrt(variance) * (1 - g * debt_value) / (1 - debt_value)
        face = leverage * math.exp(rate * years)
        return systemwide.merton_distance(1 - debt_value, face, volatility, rate, years)

    # Table I rounds its premiums up, and Table II rounds to the nearest.
    ends = [distance(p, x) for p in (premium - 0.01, premium) for x in (g - 0.0005, g + 0.0005)]
    h2 = -(variance * years / 2 + math.log(leverage)) / math.sqrt(variance * years)
    assert min(ends) <= h2 <= max(ends)


def test_merton_pairs_lists_by_name_and_keeps_each_refusal_to_its_firm():
    equity, debt = [["A", 3.0], ["B", 0.0], ["C", 6.0]], [["C", 20.0], ["A", 10.0], ["B", 5.0]]
    [[first, second, third]] = call("MERTON_DISTANCE", equity, debt, 0.8, 0.05)
    assert first == third == pytest.approx(FROM_R["merton"][0])
    assert isinstance(second, CellError)
    assert_refused(call("MERTON_DISTANCE", [[3.0, 4.0]], [[1.0, 2.0, 3.0]], 0.8), "#N/A", "3 firms")
    assert_refused(call("MERTON_DISTANCE", 3.0, 10.0, 30.0), "#NUM!", "30% is 0.3")


@pytest.mark.parametrize("function", ["SPILLOVER_INDEX", "TURBULENCE_INDEX"])
def test_an_index_among_its_members_is_refused(function):
    returns = RETURNS.assign(Index=RETURNS.mean(axis=1))
    assert_refused(call(function, to_cells(returns)), "#NUM!", "sum of others")


def test_stress_peaks_in_the_crisis_and_outlives_lehman(real_table):
    returns = log_returns(real_table("us/prices_daily.csv").drop(columns="SP500"))
    turbulence = systemwide.turbulence_index(returns)
    assert turbulence.notna().all()
    assert turbulence.idxmax().year == 2008
    assert systemwide.absorption_history(returns, 500).iloc[499:].between(0.5, 1).all()
    assert set(systemwide.spillover_history(returns, 252, step=63)["Firms"]) == {19, 20}
