from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.strategies import levels, return_tables
from xlrisk import euler
from xlrisk.errors import EstimationError, InputError
from xlrisk.euler import shapley
from xlrisk.euler.allocation import RiskMeasure
from xlrisk.prices.returns import log_returns
from xlrisk.prices.weights import cap_weights
from xlrisk_udfs.examples import BANK_NAMES, sample_table
from xlrisk_workbooks.studies.euler import paper

R = pd.read_csv(Path(__file__).parent / "reference" / "euler.csv", index_col=0)
BANKS = sample_table("returns")[list(BANK_NAMES)]
WEIGHTS = [5, 3, 2]
MEASURES = ["tvar", "expectile", "var", "wang"]


@pytest.mark.parametrize(
    ("row", "options"),
    [
        ("sri_tvar", {}),
        ("sri_tvar_99", {"alpha": 0.99}),
        ("sri_expectile", {"measure": "expectile"}),
        ("sri_var", {"measure": "var"}),
        *[
            (f"sri_wang_{name}", {"measure": "wang", "distortion": name})
            for name in ("wang", "tvar", "hazard", "dual")
        ],
    ],
)
def test_matches_r(row, options):
    np.testing.assert_allclose(euler.sri(BANKS, weights=WEIGHTS, **options), R.loc[row], atol=1e-8)


def test_shapley_matches_r():
    np.testing.assert_allclose(euler.sri_shapley(BANKS, 0.95, WEIGHTS), R.loc["sri_shapley"])


@pytest.mark.parametrize(
    ("measure", "published"), [("tvar", paper.SRI_TVAR), ("expectile", paper.SRI_EXPECTILE)]
)
def test_reproduces_the_paper(real_table, measure, published):
    prices = real_table("morocco/study_prices.csv")[list(paper.BANKS)]
    ours = euler.sri(log_returns(prices), 0.95, cap_weights(prices, paper.SHARE_COUNTS), measure)
    np.testing.assert_allclose(ours, published[0], atol=published[1], rtol=0)


@pytest.mark.parametrize("measure", MEASURES)
def test_converges_to_the_gaussian_closed_form(measure):
    sigma, weights = np.array([0.01, 0.02, 0.015]), np.array([0.5, 0.3, 0.2])
    covariance = np.array([[1, 0.6, 0.1], [0.6, 1, 0.2], [0.1, 0.2, 1]]) * np.outer(sigma, sigma)
    variance_shares = weights * (covariance @ weights) / (weights @ covariance @ weights)
    exact = weights * sigma / (weights @ sigma) - variance_shares
    draws = np.random.default_rng(1).multivariate_normal(np.zeros(3), covariance, 400_000)

    def error(sample):
        return np.abs(euler.sri(sample, 0.95, weights, measure) - exact).max()

    assert error(draws) < 0.003
    assert error(draws) < np.mean([error(part) for part in np.split(draws[:10_000], 10)]) / 4


@given(return_tables(), levels, st.sampled_from(MEASURES))
def test_indicators_sum_to_zero_and_ignore_units_and_order(table, alpha, measure):
    sri = euler.sri(table, alpha, measure=measure)
    assert sri.sum() == pytest.approx(0, abs=1e-12)
    shuffled = euler.sri(100 * table.iloc[::-1, ::-1], alpha, measure=measure)
    np.testing.assert_allclose(shuffled[sri.index], sri, atol=1e-10)


def test_tied_days_do_not_make_wang_depend_on_the_order_of_rows():
    coarse = (BANKS * 64).round() / 64
    weights = [2, 1, 1]
    forward = euler.sri(coarse, 0.95, weights, "wang")
    np.testing.assert_allclose(euler.sri(coarse[::-1], 0.95, weights, "wang"), forward, atol=1e-12)


def test_firms_that_move_as_one_are_not_systemic():
    table = euler.sri_table(pd.DataFrame({"A": BANKS["Alder"], "B": 3 * BANKS["Alder"]}))
    assert table["Verdict"].tolist() == ["Not systemic"] * 2
    assert table["Rank"].tolist() == [1, 1]


def test_table_gives_verdicts_and_counts_the_rows_that_it_drops():
    gappy = BANKS.copy()
    gappy.iloc[:7, 1] = np.nan
    table = euler.sri_table(gappy, 0.95, WEIGHTS)
    np.testing.assert_allclose(table["SRI"], euler.sri(BANKS[7:], 0.95, WEIGHTS))
    assert table.loc["Alder", ["Rank", "Rows used", "Rows dropped"]].tolist() == [1, 493, 7]
    assert table.loc["Alder", "Verdict"] == "Systemic beyond tolerance"
    lenient = euler.sri_table(gappy, 0.95, WEIGHTS, tolerance=0.1)
    assert lenient["Verdict"].tolist() == ["Systemic within tolerance", *["Not systemic"] * 2]


def test_sampled_shapley_values_are_near_the_exact_ones():
    generator = np.random.default_rng(3)
    losses = (
        generator.standard_t(4, (11, 250)) + np.outer(range(11), generator.normal(size=250)) / 5
    )
    risk = RiskMeasure("tvar", 0.95)
    exact, sampled = shapley.exact_values(losses, risk), shapley.sampled_values(losses, risk)
    assert sampled.sum() == pytest.approx(risk.of(losses.sum(axis=0)))
    assert np.abs(sampled - exact).max() / exact.sum() < 0.001


def test_curve_counts_tail_days_and_smoothing_keeps_the_zero_sum():
    raw, smooth = (euler.sri_curve(BANKS, None, WEIGHTS, smooth=flag) for flag in (False, True))
    np.testing.assert_allclose(raw.loc[0.95, list(BANK_NAMES)], R.loc["sri_tvar"])
    assert raw["Days in tail"].iloc[[0, -1]].tolist() == [51, 1]
    np.testing.assert_allclose(smooth[list(BANK_NAMES)].sum(axis=1), 0, atol=1e-9)
    assert smooth["Alder"].diff().diff().abs().sum() < raw["Alder"].diff().diff().abs().sum() / 10


@pytest.mark.parametrize("measure", MEASURES)
def test_each_rolling_window_is_the_indicator_of_its_days(measure):
    rolling = euler.sri_rolling(BANKS, 0.95, WEIGHTS, measure, 100)
    assert len(rolling) == 401
    for end in (100, 333, 500):
        window = BANKS[end - 100 : end]
        expected = euler.sri(window, 0.95, WEIGHTS, measure)
        np.testing.assert_allclose(rolling.loc[window.index[-1]], expected, atol=1e-12)


def test_rolling_goes_on_after_a_failure():
    failing = BANKS.copy()
    failing.iloc[300:, 2] = np.nan
    rolling = euler.sri_rolling(failing, 0.95, WEIGHTS, window=100)
    assert rolling["Cedar"].last_valid_index() == BANKS.index[299]
    np.testing.assert_allclose(rolling.iloc[-1, :2], euler.sri(BANKS.iloc[-100:, :2], 0.95, [5, 3]))


def test_refusals_name_the_series():
    with pytest.raises(InputError, match="at least 2 series"):
        euler.sri(BANKS["Alder"])
    with pytest.raises(EstimationError, match="Birch has the most gaps"):
        euler.sri(BANKS.assign(Birch=BANKS["Birch"][:10]))
    with pytest.raises(EstimationError, match="no loss"):
        euler.sri(BANKS + 0.2)
    with pytest.raises(InputError, match='"tvar"'):
        euler.sri(BANKS, measure="es")
