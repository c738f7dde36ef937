import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk.cycle import credit_gap, one_sided_trend
from xlrisk_udfs import call
from xlrisk_udfs.examples import sample_table

ECONOMY = sample_table("economy")
CREDIT, GDP = ECONOMY["Credit"], ECONOMY["GDP"]
RATIO = (25 * CREDIT / GDP).rename("Ratio")


def gaps(*arguments):
    cells = (to_cells(one) if isinstance(one, pd.Series) else one for one in arguments)
    return call("CREDIT_GAP", *cells)


def figures(*arguments):
    return to_frame(gaps(*arguments)).drop(columns="Note").to_numpy()


def by_first_day(series):
    return series.set_axis(series.index.to_period("Q").start_time)


def test_gaps_match_r(in_r):
    gap = credit_gap(CREDIT, GDP)["Gap"]
    assert gap.first_valid_index() == gap.index[43]
    assert [gap.iloc[43], gap.iloc[-1]] == pytest.approx([in_r["first gap"], in_r["last gap"]])


@given(st.integers(0, 99), st.integers(3, 60), st.sampled_from([0.01, 6.25, 1600, 4e5, 3.24e7]))
def test_the_trend_is_the_last_point_of_statsmodels_filter(seed, rows, smoothing):
    from statsmodels.tsa.filters.hp_filter import hpfilter

    values = 80 + np.random.default_rng(seed).normal(size=70).cumsum()
    expected = hpfilter(values[:rows], smoothing)[1][-1]
    assert one_sided_trend(values, smoothing)[rows - 1] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("country", ["SA", "US", "ZA"])
def test_every_published_gap_is_matched_from_the_cells_of_the_bis_download(data_folder, country):
    raw = pd.read_csv(data_folder / "supervision/raw_bis_credit_gap.csv", index_col="Series")
    ratio, published = (raw.loc[f"Q:{country}:P:A:{kind}", "1947-Q4":] for kind in "AC")
    across = [[*ratio.index], [None if pd.isna(value) else value for value in ratio]]
    gap = to_frame(call("CREDIT_GAP", across))["Gap"]
    np.testing.assert_allclose(gap, published.astype(float), rtol=0, atol=1e-4)


def test_saudi_arabias_guide_and_its_dependence_on_the_start(real_table):
    ratio = real_table("supervision/bis_gap_saudi_arabia.csv")["Ratio"]
    assert credit_gap(ratio)["Buffer guide"].iloc[-1] == pytest.approx(1.561, abs=5e-4)
    assert credit_gap(ratio["2010":])["Gap"].iloc[-1] == pytest.approx(4.49, abs=5e-3)


def test_the_guide_is_the_basel_line():
    table = credit_gap(RATIO + 12 * np.sin(np.arange(64) / 3)).dropna()
    expected = (0.3125 * table["Gap"] - 0.625).clip(0, 2.5)
    assert {0, 2.5} < set(expected)
    np.testing.assert_allclose(table["Buffer guide"], expected, atol=1e-12)


def test_a_fraction_undated_rows_and_first_days_change_nothing():
    expected = figures(RATIO)
    for same in (RATIO / 100, to_cells(RATIO, dates=False), by_first_day(RATIO)):
        np.testing.assert_allclose(figures(same), expected)
    assert gaps(CREDIT, by_first_day(GDP)) == gaps(CREDIT, GDP)
    assert gaps(CREDIT, to_cells(GDP, dates=False)) == gaps(CREDIT, GDP)


def test_gdp_from_before_the_first_credit_counts():
    np.testing.assert_allclose(figures(CREDIT[3:], GDP), figures(CREDIT, GDP)[3:])


def test_yearly_rows_need_a_smoothing_and_take_one_row_of_gdp():
    credit, gdp = CREDIT.resample("YE").last(), GDP.resample("YE").sum()
    assert_refused(gaps(credit, gdp), "#VALUE!", "yearly", "smoothing")
    table = to_frame(gaps(credit, gdp, 1562.5, None, None, 11))
    np.testing.assert_allclose(table["Ratio"], 100 * credit / gdp)
    assert set(table["Note"]) == {"OK"}


def test_a_gap_from_under_ten_years_has_a_note():
    notes = to_frame(gaps(RATIO, None, None, None, None, 20))["Note"]
    assert [*np.flatnonzero(notes != "OK")] == [*range(19, 40)]


def test_a_change_of_unit_within_the_series_has_a_note():
    mixed = RATIO.mask(RATIO.index >= "2023-06-30", RATIO / 100)
    assert "on 2023-06-30" in to_frame(gaps(mixed))["Note"].iloc[-1]


TWICE = pd.concat([RATIO, pd.Series({pd.Timestamp("2012-05-31"): 70.0})]).rename("Ratio")


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ([RATIO[:40]], "#NUM!", ["40 rows", "41", "min_rows"]),
        ([RATIO.drop("2012-06-30")], "#VALUE!", ["2012-03-31 to 2012-09-30"]),
        ([RATIO.mask(RATIO.index == "2012-06-30")], "#VALUE!", ["no value for 2012-06-30"]),
        ([CREDIT, GDP.drop("2012-06-30")], "#VALUE!", ["GDP skips"]),
        ([TWICE], "#VALUE!", ["2012-05-31", "one row a period"]),
        ([RATIO.resample("ME").ffill()], "#VALUE!", ["monthly", "smoothing"]),
        ([CREDIT, GDP.resample("YE").sum()], "#N/A", ["yearly"]),
        ([CREDIT * 1000, GDP], "#VALUE!", ["same unit"]),
        ([CREDIT * 1000], "#VALUE!", ["give gdp"]),
        ([CREDIT, ECONOMY["Growth"]], "#VALUE!", ["not its growth"]),
        ([RATIO, None, None, 10, 2], "#NUM!", ["high"]),
    ],
)
def test_short_or_broken_series_are_refused(arguments, code, words):
    assert_refused(gaps(*arguments), code, *words)
