import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.planted_markets import frozen
from xlrisk import covar
from xlrisk.errors import EstimationError, InputError, NoValueError
from xlrisk.volatility import fit_garch
from xlrisk_udfs.examples import BANK_NAMES, sample_table

R = frozen(__file__, "covar.csv")
RETURNS = sample_table("returns")
ALDER, MARKET = RETURNS["Alder"], RETURNS["Market"]
METHODS = ["quantile", "empirical", "dcc", "fhs"]


@pytest.mark.parametrize("bank", BANK_NAMES)
def test_the_measures_match_r(bank):
    pair = RETURNS[bank], MARKET
    found = {
        "delta": covar.delta_covar(*pair),
        "covar": covar.covar(*pair),
        "covar 90 99": covar.covar(*pair, 0.9, beta=0.01),
        "unconditional": covar.delta_covar(*pair, base="unconditional"),
        "empirical": covar.delta_covar(*pair, method="empirical"),
    }
    assert found == pytest.approx({name: R[f"{bank} {name}"] for name in found}, abs=1e-12)
    assert covar.coes(*pair) == pytest.approx(R[f"{bank} coes"], rel=0.005)


def test_state_variables_match_quantreg():
    history = covar.delta_covar_history(ALDER, MARKET, states=RETURNS[["Birch", "Cedar"]])
    for day in (2, 251, 500):
        expected = [R[f"states {name} {day}"] for name in ("var", "covar", "delta")]
        assert history.iloc[day - 1].tolist() == pytest.approx(expected, abs=1e-12)


def test_the_moroccan_banks_match_quantreg(real_table):
    returns = np.log(real_table("morocco/study_prices.csv")).diff()
    expected = {"ATW": 0.01080813, "BCP": 0.009332808, "BCI": 0.005690196}
    expected |= {"BOA": 0.008228888, "CDM": 0.003296576, "CIH": 0.005662757}
    found = {bank: covar.delta_covar(returns[bank], returns["MASI"]) for bank in expected}
    assert found == pytest.approx(expected, abs=1e-8)


def test_nine_real_state_variables_match_quantreg(real_table):
    returns = np.log(real_table("us/prices_daily.csv")[["JPM", "SP500"]]).diff().iloc[1:]
    states = real_table("us/state_variables_daily.csv")
    delta = covar.delta_covar_history(returns["JPM"], returns["SP500"], states=states)["ΔCoVaR"]
    expected = frozen(__file__, "us_states.csv").tolist()
    assert [delta.mean(), delta.max(), delta.iloc[-1]] == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize(("method", "published"), [("dcc", 0.0129), ("quantile", 0.0091)])
def test_benoits_published_means(data_folder, method, published):
    data = pd.read_csv(data_folder / "us/benoit_firm_daily.csv")
    history = covar.delta_covar_history(data["asset"], data["index"], method=method)
    assert history["ΔCoVaR"].mean() == pytest.approx(published, rel=0.02)


def test_without_states_the_history_moves_with_the_firms_volatility():
    history = covar.delta_covar_history(ALDER, MARKET)
    assert (history["ΔCoVaR"] / fit_garch(ALDER).volatility).std() < 1e-12
    assert (history["VaR"] < -ALDER - 1e-12).mean() == 0.05


@pytest.mark.parametrize("method", METHODS)
def test_figures_are_in_the_systems_units(method):
    in_percent = covar.delta_covar(7 * ALDER, 100 * MARKET, method=method)
    assert in_percent == pytest.approx(100 * covar.delta_covar(ALDER, MARKET, method=method), 1e-4)


@given(st.sets(st.integers(0, 499), max_size=60), st.sampled_from(METHODS[:2]))
def test_a_gap_drops_its_day_and_nothing_else(gaps, method):
    is_gap = np.isin(np.arange(500), list(gaps))
    expected = covar.delta_covar(ALDER[~is_gap], MARKET[~is_gap], method=method)
    assert covar.delta_covar(ALDER.mask(is_gap), MARKET, method=method) == expected


@pytest.mark.parametrize("method", METHODS)
def test_a_share_that_hardly_trades_is_refused_not_called_harmless(method):
    with pytest.raises(EstimationError, match="Alder falls too rarely"):
        covar.delta_covar(ALDER.where(np.arange(500) % 20 == 0, 0), MARKET, method=method)


@pytest.mark.parametrize("method", ["dcc", "fhs"])
@pytest.mark.parametrize("after", [np.nan, 0.0])
def test_no_forecast_is_made_for_a_series_that_has_stopped(method, after):
    stopped = ALDER.where(np.arange(500) < 400, after)
    for pair in (stopped, MARKET), (MARKET, stopped):
        with pytest.raises(NoValueError, match="last 100 rows"):
            covar.delta_covar(*pair, method=method)


def test_too_few_rows_for_the_level_are_refused():
    with pytest.raises(EstimationError, match="at least 400"):
        covar.delta_covar(ALDER[:399], MARKET[:399], method="empirical")
    with pytest.raises(EstimationError, match="at least 2,000"):
        covar.covar(ALDER, MARKET, beta=0.999)


def test_one_firm_without_a_history_spoils_no_other():
    history = covar.delta_covar_history(RETURNS[["Alder"]].assign(Empty=np.nan), MARKET)
    assert history["Alder CoVaR"].equals(covar.delta_covar_history(ALDER, MARKET)["CoVaR"])
    assert history.iloc[:, 3:].isna().all().tolist() == [True] * 3


def test_states_that_cannot_be_used_are_refused():
    with pytest.raises(EstimationError, match="copy or a mix"):
        covar.delta_covar_history(
            ALDER, MARKET, states=RETURNS[["Birch"]].eval("Twice = 2 * Birch")
        )
    with pytest.raises(InputError, match="no state variables"):
        covar.delta_covar_history(ALDER, MARKET, states=RETURNS["Birch"], method="dcc")
