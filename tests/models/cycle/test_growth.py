import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk.cycle import gar_backtest, gar_fit, gar_record, growth_at_risk, skew_t
from xlrisk_udfs import call
from xlrisk_udfs.examples import sample_table

ECONOMY = sample_table("economy")
GROWTH, STRESS = ECONOMY["Growth"], ECONOMY["Stress"]
QUANTILES = ["Growth at risk", "25%", "Median", "75%", "95%"]


def test_the_live_forecast_matches_r(in_r):
    live = growth_at_risk(GROWTH, STRESS, threshold=2).iloc[-1]
    assert [*live[QUANTILES]] == pytest.approx([*in_r.filter(like="live 0")])
    assert live["Probability below 2"] == pytest.approx(in_r["live probability below 2"], abs=1e-3)


def test_the_record_matches_r(in_r):
    table = gar_backtest(GROWTH, STRESS)
    assert [*table["Quantile loss"]] == pytest.approx([in_r["loss"], in_r["constant loss"]])
    assert table["Times below"].iloc[0] == in_r["times below"]
    assert "too few" in table["Note"].iloc[0]


def test_the_published_us_figures(real_table, data_folder):
    us = real_table("supervision/us_growth_nfci.csv")
    growth, conditions = us["GDP growth"], us["NFCI"]
    lines = pd.read_csv(data_folder / "supervision/expected_gar_coefficients.csv", index_col=0)
    fit = gar_fit(growth, conditions, quantiles=lines.index)
    np.testing.assert_allclose(fit[lines.columns], lines, rtol=0, atol=1e-8)
    assert set(fit["Rows used"]) == {168}
    dates = real_table("supervision/expected_gar_dates.csv")
    table = growth_at_risk(growth, conditions).loc[dates.index]
    assert [*table] == [*QUANTILES, "Probability below 0"]
    np.testing.assert_allclose(table.iloc[:, 0], dates.iloc[:, 0], rtol=0, atol=1e-6)
    np.testing.assert_allclose(table.iloc[:, -1], dates.iloc[:, 1], rtol=0, atol=5e-4)


@given(st.integers(1, 30), st.floats(-5, 5), st.floats(0.01, 9))
def test_a_student_t_is_recovered_from_its_quantiles(degrees, centre, scale):
    law = stats.t(degrees, centre, scale)
    chance = skew_t.probability_below(law.ppf([skew_t.LEVELS]), 0.0)
    assert chance == pytest.approx([law.cdf(0)], abs=1e-6)


@given(st.floats(-6, 6), st.floats(-30, 30))
def test_with_many_degrees_of_freedom_the_skew_t_is_the_skew_normal(z, slant):
    assert skew_t.cdf(z, 1e7, slant) == pytest.approx(stats.skewnorm.cdf(z, slant), abs=1e-5)


def test_a_record_is_the_live_forecast_of_the_data_up_to_then():
    record = gar_record(GROWTH, STRESS)["Growth at risk"]
    assert record.first_valid_index() == record.index[43]
    for rows in (44, 55, 64):
        then = growth_at_risk(GROWTH[:rows], STRESS[:rows])
        assert record.iloc[rows - 1] == pytest.approx(then["Growth at risk"].iloc[-1])


def test_crossing_quantiles_are_sorted_and_an_extrapolation_is_noted():
    wild = STRESS.mask(STRESS.index == STRESS.index[-1], -40.0)
    lines = gar_fit(GROWTH, wild, quantiles=[0.05, 0.25, 0.5, 0.75, 0.95]).iloc[:, :3]
    raw = lines @ np.array([1, GROWTH.iloc[-1], -40])
    assert not raw.is_monotonic_increasing
    live = growth_at_risk(GROWTH, wild).iloc[-1]
    assert [*live[QUANTILES]] == pytest.approx(sorted(raw))
    assert "Stress is beyond" in live["Note"]


def test_the_level_moves_only_growth_at_risk_and_the_unit_carries_through():
    usual, milder = (growth_at_risk(GROWTH, STRESS, alpha=alpha) for alpha in (0.95, 0.9))
    pd.testing.assert_frame_equal(usual.iloc[:, 1:], milder.iloc[:, 1:])
    assert milder["Growth at risk"].between(usual["Growth at risk"], usual["25%"]).all()
    decimal = growth_at_risk(GROWTH / 100, STRESS * 7)
    np.testing.assert_allclose(decimal.iloc[:, :6] * [*[100] * 5, 1], usual.iloc[:, :6], atol=1e-8)


def test_quarters_pair_whether_dated_by_first_or_last_day():
    first_days = STRESS.set_axis(STRESS.index.to_period("Q").start_time)
    assert growth_at_risk(GROWTH, first_days).equals(growth_at_risk(GROWTH, STRESS))


def test_a_blank_drops_the_rows_that_need_it_and_says_so():
    blank = GROWTH.mask(GROWTH.index == "2015-06-30")
    fit = to_frame(call("GAR_FIT", to_cells(blank), to_cells(STRESS))).iloc[0]
    assert (fit["Rows used"], fit["Rows dropped"]) == (55, 9)
    assert "under 100" in fit["Note"]
    assert "Growth has no value for 2015-06-30" in fit["Note"]


@pytest.mark.parametrize("name", ["GROWTH_AT_RISK", "GAR_FIT", "GAR_RECORD", "GAR_BACKTEST"])
@pytest.mark.parametrize(
    ("growth", "conditions", "code", "words"),
    [
        (GROWTH[:43], STRESS, "#NUM!", ["39", "40", "longer history"]),
        (GROWTH.drop("2012-06-30"), STRESS, "#VALUE!", ["2012-03-31 to 2012-09-30"]),
        (ECONOMY["GDP"], STRESS, "#VALUE!", ["level"]),
        (ECONOMY["GDP"] / 100, STRESS, "#VALUE!", ["level"]),
        (GROWTH, STRESS.resample("ME").ffill(), "#N/A", ["monthly", "TO_PERIOD"]),
        (GROWTH, ECONOMY[["Stress", "Growth"]], "#NUM!", ["repeats growth"]),
    ],
)
def test_short_or_broken_series_are_refused(name, growth, conditions, code, words):
    assert_refused(call(name, to_cells(growth), to_cells(conditions)), code, *words)


def test_a_level_that_the_rows_cannot_show_is_refused():
    cells = to_cells(GROWTH), to_cells(STRESS)
    assert_refused(call("GROWTH_AT_RISK", *cells, None, 0.99), "#NUM!", "100", "less extreme")
    assert_refused(call("GAR_FIT", *cells, None, 5), "#NUM!", "5%")
