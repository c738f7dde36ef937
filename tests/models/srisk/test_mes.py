import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr

from tests.support.srisk_panels import example_returns, from_r, simulated_pair
from xlrisk.errors import EstimationError, InputError, NoValueError, OutOfRangeError
from xlrisk.estimation import cache
from xlrisk.measures import tvar
from xlrisk.srisk import lrmes, mes_dcc, mes_hist
from xlrisk.srisk.conditional import mes_by_day
from xlrisk.srisk.simulation import simulate_lrmes
from xlrisk.volatility import fit_dcc


def pair(bank="Alder"):
    returns = example_returns()
    return returns[bank], returns["Market"]


@pytest.mark.parametrize("bank", ["Alder", "Cedar"])
def test_every_closed_form_method_matches_r(bank):
    ours = {"historical": mes_hist(*pair(bank))}
    ours |= {method: mes_dcc(*pair(bank), method=method) for method in ("pooled", "normal")}
    ours |= {method: lrmes(*pair(bank), method) for method in ("approx", "beta")}
    kernel = mes_by_day(fit_dcc(*pair(bank)), -0.02, "kernel")
    ours |= {"mean kernel": np.nanmean(kernel), "kernel days": np.count_nonzero(~np.isnan(kernel))}
    for name, value in ours.items():
        assert value == pytest.approx(from_r()[f"{bank} {name}"], rel=2e-4), name


@given(st.floats(0.5, 0.99), st.floats(0.1, 100))
def test_historical_mes_scales_and_never_passes_the_firms_own_tvar(alpha, scale):
    firm, market = pair()
    assert mes_hist(scale * firm, market, alpha) == pytest.approx(scale * mes_hist(*pair(), alpha))
    assert mes_hist(firm, market, alpha) <= tvar(firm, alpha)
    assert mes_hist(market, market, alpha) == pytest.approx(tvar(market, alpha))


def test_normal_mes_agrees_with_brute_force():
    fit = fit_dcc(*pair())
    spreads = np.array([fit.firm.next_volatility, fit.market.next_volatility])
    correlation = [[1, fit.next_correlation], [fit.next_correlation, 1]]
    draws = np.random.default_rng(0).multivariate_normal([0, 0], correlation, 2_000_000) * spreads
    losses = -draws[draws[:, 1] < -0.01, 0]
    error = losses.std() / np.sqrt(len(losses))
    assert error < 3e-5
    assert mes_dcc(*pair(), -0.01, "normal") == pytest.approx(losses.mean(), abs=3 * error)


def test_kernel_mes_nears_the_normal_one_on_normal_shocks():
    fit = fit_dcc(*simulated_pair(5, 12_000))
    ratio = mes_by_day(fit, -0.01, "kernel") / mes_by_day(fit, -0.01, "normal")
    assert np.nanmedian(ratio) == pytest.approx(1, abs=0.04)


def test_the_kernel_grid_of_a_long_history_is_as_good_as_exact_sums():

    fit = fit_dcc(*simulated_pair(5, 2000))
    cutoffs = -0.02 / fit.market.volatility
    weights = ndtr((cutoffs[:, None] - fit.market.residuals) / 2000**-0.2)
    k1, k2 = (weights @ z / weights.sum(axis=1) for z in (fit.market.residuals, fit.own_residuals))
    exact = -fit.firm.volatility * (fit.correlation * k1 + np.sqrt(1 - fit.correlation**2) * k2)
    exact[weights.sum(axis=1) < 5] = np.nan
    np.testing.assert_allclose(mes_by_day(fit, -0.02, "kernel"), exact, rtol=1e-6)


def test_a_fall_may_be_typed_with_either_sign():
    assert mes_dcc(*pair(), 0.02) == mes_dcc(*pair(), -0.02)
    assert lrmes(*pair(), "beta", -0.3) == lrmes(*pair(), "beta", 0.3)


def test_refusals():
    firm, market = pair()
    with pytest.raises(NoValueError, match="so calm"):
        mes_dcc(firm, market, method="kernel")
    with pytest.raises(EstimationError, match="never fell by 20"):
        mes_dcc(firm, market, -0.2)
    with pytest.raises(InputError, match="percent"):
        mes_dcc(100 * firm, 100 * market)
    with pytest.raises(OutOfRangeError, match="type 40%"):
        lrmes(firm, market, "beta", 40)
    with pytest.raises(OutOfRangeError, match="40% over 126 days and no other"):
        lrmes(firm, market, "approx", 0.2)
    with pytest.raises(OutOfRangeError, match="paths must be 1 to 200,000"):
        lrmes(firm, market, "simulation", horizon=1260, paths=2_000_000)


@pytest.mark.parametrize("bank", ["Alder", "Cedar"])
def test_simulation_matches_a_plain_one_in_r(bank):
    loss = simulate_lrmes(fit_dcc(*pair(bank)), 0.2, 126, None, 1)
    error = np.hypot(loss.standard_error, from_r()[f"{bank} simulation error"])
    assert loss.standard_error < 0.01
    assert loss.mean == pytest.approx(from_r()[f"{bank} simulation"], abs=3 * error)


def test_simulation_is_repeatable_and_its_standard_error_is_honest():

    fit = fit_dcc(*pair())
    runs = [simulate_lrmes(fit, 0.1, 60, 3000, seed) for seed in range(40)]
    cache.clear()
    assert simulate_lrmes(fit, 0.1, 60, 3000, 0) == runs[0] != runs[1]
    reported = np.mean([run.standard_error for run in runs])
    assert np.std([run.mean for run in runs], ddof=1) == pytest.approx(reported, rel=0.3)


def test_simulation_without_crises_is_refused_and_never_zero():
    with pytest.raises(EstimationError, match="on 0 of 2,000 simulated paths"):
        lrmes(*pair(), "simulation", 0.9, paths=2000)
