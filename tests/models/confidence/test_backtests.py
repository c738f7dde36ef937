import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from benchmarks.coverage_study import trials
from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk.confidence import backtest_covar, backtest_var
from xlrisk.confidence.exceedances import hit_tests, traffic_light
from xlrisk_udfs import call


def with_exceptions(days, at):
    returns = np.resize([0.01, -0.01], days)
    returns[list(at)] = -0.05
    return returns


@pytest.mark.parametrize("kind", ["var", "covar"])
def test_the_tests_match_r(kind, banks, market, by_r):
    table = (
        backtest_var(banks, 0.02) if kind == "var" else backtest_covar(banks, market, 0.02, 0.02)
    )
    expected = by_r[by_r.index.str.startswith(f"{kind} ")]
    assert len(expected) == 8
    for label, values in expected.iterrows():
        np.testing.assert_allclose(table[label.removeprefix(f"{kind} ")], values, rtol=1e-8)


@pytest.mark.parametrize("chance", [0.1, 0.4])
def test_exact_p_values_match_a_list_of_every_sequence(chance):
    sequences = np.array(list(itertools.product([False, True], repeat=9)))
    counts = sequences.sum(axis=1)
    chances = chance**counts * (1 - chance) ** (9 - counts)
    tests = [hit_tests(hits, chance) for hits in sequences]
    for name in ("rate", "independence", "both"):
        ratios = np.array([getattr(one, name).ratio for one in tests])
        peers = counts[:, None] == counts if name == "independence" else np.ones((512, 512))
        as_extreme = ratios >= ratios[:, None] - 1e-9
        expected = (as_extreme * peers) @ chances / (peers @ chances)
        np.testing.assert_allclose([getattr(one, name).exact_p for one in tests], expected)


def test_traffic_light_has_the_basel_zones():
    lights = [traffic_light(count, 250, 0.01) for count in range(12)]
    assert lights == ["Green"] * 5 + ["Yellow"] * 5 + ["Red"] * 2


def test_no_exception_is_green_however_few_were_expected():
    assert traffic_light(0, 20, 0.0025) == "Green"


@pytest.mark.parametrize(
    ("at", "verdict"),
    [
        (range(10, 500, 20), "Pass"),
        (range(3, 500, 7), "Too many exceptions"),
        ([], "Too few exceptions"),
        (range(100, 125), "Exceptions not independent"),
    ],
)
def test_verdict_names_what_is_wrong(at, verdict):
    assert backtest_var(with_exceptions(500, at), 0.02)["Verdict"].item() == verdict


def test_a_loss_equal_to_the_var_is_no_exception():
    assert backtest_var(with_exceptions(100, [5, 50]), 0.05)["Exceptions"].item() == 0


def test_daily_forecasts_pair_by_date_and_gaps_drop_out(banks):
    forecasts = (1.6 * banks.rolling(100).std().shift()).dropna()
    forecasts.iloc[7, 1] = np.nan
    cells = to_cells(forecasts.iloc[::-1, ::-1])
    table = to_frame(call("BACKTEST_VAR", to_cells(banks), cells))
    assert table["Rows used"].tolist() == [400, 399, 400]
    assert table["Exceptions"].tolist() == (-banks[100:] > forecasts).sum().tolist()
    alone = backtest_var(banks["Alder"], forecasts["Alder"])
    assert alone["Exceptions"].item() == table["Exceptions"].iloc[0]


@pytest.mark.parametrize(
    ("var", "code", "words"),
    [(-0.02, "#VALUE!", "minus"), (2.0, "#VALUE!", "same units"), (2e-4, "#VALUE!", "same units")],
)
def test_a_var_of_the_wrong_sign_or_unit_is_refused(banks, var, code, words):
    assert_refused(call("BACKTEST_VAR", to_cells(banks["Alder"]), var), code, words)


def test_a_firm_with_too_few_days_spoils_no_other(banks):
    whole = backtest_var(banks, 0.02)
    banks.iloc[10:, 1] = np.nan
    table = backtest_var(banks, 0.02)
    assert "at least 20" in table.loc["Birch", "Note"]
    pd.testing.assert_frame_equal(table.drop("Birch"), whole.drop("Birch"), check_dtype=False)


def test_covar_is_also_tested_on_the_days_of_distress_alone(banks, market):
    row = backtest_covar(banks["Alder"], market, 0.02, 0.01, 0.95, 0.9).iloc[0]
    distress = banks["Alder"] < -0.02
    count = int((market[distress] < -0.01).sum())
    assert row["Expected"] == pytest.approx(500 * 0.05 * 0.1)
    assert (row["Days in distress"], row["Exceptions"]) == (distress.sum(), count)
    assert row["Exact p-value in distress"] == pytest.approx(stats.binom.sf(count - 1, 37, 0.1))


def test_a_very_long_history_is_tested():
    hits = np.random.default_rng(1).random(200_000) < 0.05
    both = hit_tests(hits, 0.05).both
    assert both.exact_p == pytest.approx(stats.chi2.sf(both.ratio, 2))


@given(st.lists(st.booleans(), min_size=2, max_size=60), st.floats(0.001, 0.5))
def test_p_values_are_probabilities(hits, chance):
    tests = hit_tests(np.array(hits), chance)
    for test in (tests.rate, tests.independence, tests.both):
        assert test.ratio >= 0
        assert 0 <= test.exact_p <= 1


def test_a_correct_var_fails_about_one_time_in_twenty():
    rejected = trials.var_rejections(1250, 0.95, 1000, seed=1)["Verdict"]
    assert rejected.value == pytest.approx(0.05, abs=3 * rejected.error)
