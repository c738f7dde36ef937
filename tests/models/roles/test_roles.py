import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlrisk.banks.totals import only_banks
from xlrisk.cycle import credit_gap
from xlrisk.roles import balance_sheet, economy, jumps
from xlrisk.roles.declaration import columns_of, infer
from xlrisk.roles.growth_basis import basis_shown

QUARTERS = pd.date_range("2000-03-31", periods=80, freq="QE")
seeds, units = st.integers(0, 10**6), st.sampled_from([1e-3, 1, 1e3, 1e9])


def real_gdp(seed):
    growth = np.random.default_rng(seed).normal(3, 2.5, len(QUARTERS))
    return pd.Series(2000 * np.exp(growth.cumsum() / 400), QUARTERS, name="Output")


@given(seeds, units)
def test_a_level_in_any_unit_and_its_growth_never_pass_for_each_other(seed, unit):
    level = unit * real_gdp(seed)
    assert economy.REAL_GDP.doubt(level) is economy.CREDIT.doubt(level) is None
    assert economy.GROWTH.doubt(level) is not None
    for quarters in (1, 4):
        growth = 100 * level.pct_change(quarters)
        assert economy.GROWTH.doubt(growth) is None
        assert None not in (economy.REAL_GDP.doubt(growth), economy.CREDIT.doubt(growth))


@given(seeds)
def test_gdp_that_adds_up_within_each_year_is_doubted_and_strong_seasons_are_not(seed):
    gdp = real_gdp(seed) * np.resize([0.8, 1, 1.25, 1], len(QUARTERS))
    summed = gdp.groupby(gdp.index.year).cumsum()
    assert economy.NOMINAL_GDP.doubt(gdp) is None
    assert economy.NOMINAL_GDP.doubt(summed).code == "year-to-date"
    assert "from the start of each year" in credit_gap(5 * real_gdp(seed), summed)["Note"].iloc[-1]


def test_a_capital_ratio_is_doubted_even_if_it_is_a_plausible_share_of_the_assets():
    beside = {"Total assets": pd.Series([900.0, 1200, 300, 90])}
    assert (
        balance_sheet.CAPITAL.doubt(pd.Series([12.1, 14, 13, 15.5]), beside).code == "capital-ratio"
    )
    assert balance_sheet.CAPITAL.doubt(pd.Series([45, 70, 21, 9.0]), beside) is None


def test_a_logarithm_is_no_level():
    assert economy.REAL_GDP.doubt(np.log(real_gdp(1))).code == "logarithm"


@given(seeds)
def test_the_level_shows_the_basis_of_rounded_growth(seed):
    level = real_gdp(seed)
    rates = {
        "annualised": 400 * np.log(level).diff(),
        "quarter on quarter": 100 * level.pct_change(),
        "year on year": 100 * level.pct_change(4),
    }
    assert [basis_shown(one.round(1), level) for one in rates.values()] == [*rates]
    assert basis_shown(rates["annualised"], real_gdp(seed + 1)) is None


@given(seeds, st.integers(6, 74), st.sampled_from([0.6, 1.4, 1.6]))
def test_rebased_gdp_is_a_break_and_seasons_and_slumps_are_not(seed, row, factor):
    gdp = real_gdp(seed).to_numpy() * np.resize([0.8, 1, 1.25, 1], len(QUARTERS))
    slump = np.ones(len(gdp))
    slump[row : row + 2] = 0.7, 0.87
    assert jumps.breaks_in_flow(gdp, 4) == jumps.breaks_in_flow(gdp * slump, 4) == []
    assert jumps.breaks_in_flow(gdp * np.where(np.arange(len(gdp)) < row, 1, factor), 4) == [row]


@pytest.mark.parametrize(
    ("shares_of_assets", "candidates", "is_doubted"),
    [
        ({"CET1": 0.05}, ["CET1"], False),
        ({"CET1": 0.05, "Own funds": 0.07}, ["CET1", "Own funds"], False),
        ({"Capital": 0.05, "Own funds": 0.07}, ["Capital"], False),
        ({"CET1": 0.00005, "Own funds": 0.07}, ["Own funds"], False),
        ({"Capital": 0.00005, "Own funds": 0.07}, ["Capital", "Own funds"], True),
        ({"CET1": 0.005}, ["CET1"], True),
    ],
)
def test_a_role_is_inferred_only_without_a_rival_or_a_doubt(
    shares_of_assets, candidates, is_doubted
):
    assets = pd.Series([900.0, 1500, 700])
    table = pd.DataFrame({name: share * assets for name, share in shares_of_assets.items()})
    found, doubt = infer(balance_sheet.CAPITAL, columns_of(table), {"Total assets": assets})
    assert (found, doubt is not None) == (candidates, is_doubted)


def test_a_row_is_a_total_only_if_its_figures_say_so():
    rows = {"Alder": 50, "Birch": 30, "Public banks": 80, "Total Bank": 12, "All Nations": 5}
    table = pd.Series(rows | {"Cedar": 9, "All banks": 106}).to_frame("Assets")
    assert [*only_banks(table).index] == ["Alder", "Birch", "Total Bank", "All Nations", "Cedar"]
