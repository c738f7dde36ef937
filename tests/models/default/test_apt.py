import math
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk.default import default_probability, distance_to_default, fit_apt, pd_history
from xlrisk.default.probability import student_dof
from xlrisk.description import unit_root
from xlrisk_udfs import CellError, call
from xlrisk_udfs.examples import sample_table

REFERENCE = Path(__file__).parent / "reference" / "apt.csv"
FROM_R = pd.read_csv(REFERENCE).groupby("name")["value"].apply(list)
QUARTERS = sample_table("quarters")
ALDER, MARKET, FACTORS = QUARTERS["Alder"], QUARTERS["Market"], QUARTERS[["Growth", "Inflation"]]
MODEL = partial(fit_apt, market=MARKET, factors=FACTORS, riskfree=QUARTERS["Rate"])


def cells(*tables):
    return [to_cells(table) for table in tables]


def bank_at_distance(distance):
    """Returns whose residual on the market has a standard deviation of exactly 1 / distance."""
    noise = np.where(np.arange(len(MARKET)) % 10 == 0, QUARTERS["Birch"], 0)
    noise = noise - np.polyval(np.polyfit(MARKET, noise, 1), MARKET)
    return MARKET + noise / noise.std(ddof=1) / distance


def test_gmm_and_its_tests_match_r():
    fit = MODEL(ALDER)
    found = {
        "coefficients": fit.coefficients["Estimate"],
        "errors": fit.coefficients["Standard error"],
        "j": [fit.j.value, fit.j.p_value],
        "wu_hausman": [fit.durbin_wu_hausman.value, fit.durbin_wu_hausman.p_value],
        "first_stage": fit.first_stage_f,
        "cragg_donald": fit.cragg_donald_f,
        "r_squared": fit.r_squared,
    }
    for name, values in found.items():
        assert_allclose(values, FROM_R[name], rtol=1e-10, err_msg=name)
    # gmm's own errors take the last weights to be the efficient ones, which holds in the limit.
    assert_allclose(found["errors"], FROM_R["efficient_errors"], rtol=2e-3)


def test_bank_of_america_matches_the_figures_that_r_and_linearmodels_agree_on(real_table):
    growth = real_table("us/apt_quarterly.csv").pct_change().iloc[1:]
    ranges = cells(growth["BAC"], growth["SP500"], growth[["real_gdp", "cpi"]])
    table = to_frame(call("APT_FIT", *ranges))["BAC"]
    found = table[["Constant", "Market", "real_gdp", "cpi", "Sargan-Hansen J"]].astype(float)
    expected = [-0.0711521684, 1.0997283686, 1.0413703582, 10.2932392769, 12.2093812154]
    assert_allclose(found, expected, rtol=0, atol=1e-10)
    assert "J test rejects" in table["Note"]


def test_no_lags_is_least_squares_with_whites_errors():
    fit = fit_apt(ALDER, MARKET, FACTORS, lags=0)
    assert_allclose(fit.coefficients.to_numpy()[:, :2].T.ravel(), FROM_R["least_squares"])
    assert (fit.j, fit.durbin_wu_hausman, fit.warnings, fit.rows_used) == (None, None, [], 120)


def test_given_instruments_are_used():
    growth = QUARTERS["Growth"]
    fit = fit_apt(ALDER, MARKET, growth, lags=0, instruments=growth.shift())
    assert_allclose(fit.coefficients.to_numpy()[:, :2].T.ravel(), FROM_R["exactly_identified"])
    assert fit.j is None


def test_known_betas_are_recovered_where_least_squares_is_biased():
    own, news, market = np.random.default_rng(7).normal(0, 0.05, (3, 5000))
    factor = lfilter([1], [1, -0.7], news + own)
    returns = 0.01 + 1.2 * market + 0.5 * factor + own
    fit, plain = (fit_apt(returns, market, factor, lags=lags) for lags in (2, 0))
    estimates, errors, _ = fit.coefficients.to_numpy().T
    assert (np.abs(estimates - [0.01, 1.2, 0.5]) < 2.5 * errors).all()
    assert errors.max() < 0.02
    assert plain.coefficients["Estimate"].iloc[2] > 0.7
    assert fit.durbin_wu_hausman.p_value < 1e-10
    assert fit.warnings == []


def test_weak_and_numerous_instruments_are_warned_of():
    noise = np.random.default_rng(1).normal(size=(40, 2))
    weak, *_, numerous = fit_apt(ALDER[:40], MARKET[:40], noise, lags=4).warnings
    assert weak.startswith("Weak instruments")
    assert numerous.startswith("Too many instruments")


@settings(max_examples=10)
@given(st.floats(-8, 8), st.floats(-1, 1))
def test_a_factors_unit_changes_only_its_beta(power, shift):
    rescaled = MODEL(ALDER, factors=(FACTORS + shift) * 10**power)
    assert rescaled.sigma == pytest.approx(1 / FROM_R["distance"][0], rel=1e-7)
    betas = rescaled.coefficients["Estimate"].iloc[2:] * 10**power
    assert_allclose(betas, FROM_R["coefficients"][2:], rtol=1e-5)


def test_a_lag_never_reaches_across_a_missing_quarter():
    ranges = [ALDER, MARKET, FACTORS]
    removed = fit_apt(*(one.drop(one.index[50]) for one in ranges))
    blanked = fit_apt(*(one.drop(one.index[50]).reindex(one.index) for one in ranges))
    assert removed.rows_used == blanked.rows_used == 115
    assert removed.sigma == pytest.approx(blanked.sigma)


def test_the_table_tests_the_returns_for_a_unit_root_and_keeps_a_refusal_to_its_bank():
    banks = QUARTERS[["Alder"]].assign(Copy=MARKET)
    table = to_frame(call("APT_FIT", *cells(banks, MARKET)))
    tests = unit_root(ALDER).iloc[0]
    assert table.loc["ADF", "Alder"] == pytest.approx(tests["ADF statistic"])
    assert table.loc["Phillips-Perron", "Alder"] == pytest.approx(tests["PP statistic"])
    assert table.loc["Note", "Alder"] == "OK"
    assert "a copy or a mix" in table.loc["Note", "Copy"]


@pytest.mark.parametrize(
    ("distance", "expected"),
    # 13.3109 is -qnorm(1e-40) in R.
    [(2.326347874040841, 0.01), (13.310921371425170, 1e-40)],
)
def test_probabilities_keep_their_digits(distance, expected):
    ranges = cells(bank_at_distance(distance), MARKET)
    assert call("APT_DISTANCE", *ranges) == pytest.approx(distance)
    assert call("APT_PD", *ranges) == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_probability_too_small_for_a_cell_is_refused_rather_than_zero():
    ranges = cells(bank_at_distance(200), MARKET)
    assert_refused(call("APT_PD", *ranges), "#NUM!", "1E-307", "distances")
    _, probability, distance, _, logarithm = call("APT_PD_HISTORY", *ranges)[-1]
    assert isinstance(probability, CellError)
    assert logarithm == pytest.approx(-(distance**2) / 2 / math.log(10), rel=0.01)


def test_horizon_and_student_t_match_r():
    fit = MODEL(ALDER)
    assert distance_to_default(fit, 4) == pytest.approx(FROM_R["distance"][0] / 2)
    assert student_dof(fit.residuals) == pytest.approx(FROM_R["dof"][0])
    assert default_probability(fit, 4, "t") == pytest.approx(FROM_R["pd_year_t"][0])


def test_histories_match_r():
    distances = pd_history(ALDER, MODEL)["Distance"]
    assert distances.iloc[:2].isna().all()
    assert_allclose(distances.iloc[[2, -1]], FROM_R["ewma_distance"])
    rolling = pd_history(ALDER, MODEL, volatility="rolling")["Distance"]
    assert rolling.iloc[-1] == pytest.approx(FROM_R["rolling_distance"][0])


def test_the_garch_history_ends_on_archs_forecast():
    from arch import arch_model

    residuals = pd.Series(MODEL(ALDER).residuals).dropna()
    fit = arch_model(10 * (residuals - residuals.mean()), mean="Zero").fit(disp="off")
    found = pd_history(ALDER, MODEL, volatility="garch")["Volatility"].iloc[-1]
    assert 10 * found == pytest.approx(fit.forecast().variance.iloc[-1, 0] ** 0.5, rel=1e-3)


def test_the_default_history_works_on_forty_quarters_and_garch_says_why_it_cannot():
    ranges = cells(ALDER[:40], MARKET[:40], FACTORS[:40])
    assert to_frame(call("APT_PD_HISTORY", *ranges))["PD"].iloc[2:].between(1e-60, 1e-6).all()
    assert_refused(call("APT_PD_HISTORY", *ranges, *[None] * 5, "garch"), "#NUM!", '"ewma"')


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ([*cells(ALDER * 100, MARKET)], "#VALUE!", "percent"),
        ([*cells(ALDER, MARKET), None, 3.5], "#VALUE!", "a quarter"),
        ([*cells(ALDER[:12], MARKET[:12], FACTORS[:12])], "#NUM!", "fewer lags"),
        ([*cells(ALDER, MARKET, FACTORS), None, 0, to_cells(MARKET**2)], "#NUM!", "each factor"),
        ([*cells(ALDER, MARKET, FACTORS.assign(Again=MARKET))], "#NUM!", "a copy"),
    ],
)
def test_refusals_name_the_remedy(arguments, code, words):
    assert_refused(call("APT_FIT", *arguments), code, words)
