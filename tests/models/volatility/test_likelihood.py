"""Our likelihoods, their derivatives and their peaks, against arch and finite differences."""

import subprocess
import sys

import numpy as np
import pytest
from arch import arch_model
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import likelihoods
from tests.support.srisk_panels import example_returns, simulated_pair
from xlrisk.errors import MismatchError
from xlrisk.estimation import cache
from xlrisk.volatility import dcc_likelihood, fit_garch, garch_estimates, search
from xlrisk.volatility.dcc import residual_products
from xlrisk.volatility.likelihood import Equation, Likelihood

every_model = pytest.mark.parametrize(("model", "dist"), likelihoods.MODELS)


def assert_derivatives_hold(at, parameters):
    steps = 1e-6 * np.eye(len(parameters))
    pairs = [(at(parameters + step), at(parameters - step)) for step in steps]
    slope = [(up.value - down.value) / 2e-6 for up, down in pairs]
    curvature = [(down.slope() - up.slope()) / 2e-6 for up, down in pairs]
    np.testing.assert_allclose(at(parameters).slope(), slope, rtol=1e-5, atol=1e-5)
    np.testing.assert_allclose(at(parameters).curvature(), curvature, rtol=1e-5, atol=1e-4)


def heavy_tailed(days=1200):
    """Returns with a spread of about 1, and two series that explain a little of them."""
    generator = np.random.default_rng(5)
    returns = simulated_pair(4, days)[0].to_numpy() / np.sqrt(generator.chisquare(9, days) / 9)
    drivers = generator.normal(size=(days, 2))
    return returns / returns.std() + drivers @ [0.2, -0.1], drivers


@every_model
@pytest.mark.parametrize("has_mean", [False, True])
def test_the_likelihood_is_archs_and_its_derivatives_are_exact(model, dist, has_mean):
    returns, drivers = heavy_tailed(300)
    design = np.vstack([np.ones(300), drivers.T])[: 3 * has_mean]
    equation = Equation(returns, design, model == "gjr", dist == "t")
    parameters = equation.start(0.1, 0.8) * np.linspace(0.8, 1.1, equation.size)
    mean = {"x": drivers, "mean": "ls"} if has_mean else {"mean": "zero"}
    theirs = arch_model(returns, o=int(model == "gjr"), dist=dist, **mean)
    expected = theirs.fix(equation.reported(parameters)).loglikelihood
    assert Likelihood(equation, parameters).value == pytest.approx(expected, abs=1e-9)
    assert_derivatives_hold(lambda moved: Likelihood(equation, moved), parameters)


def test_the_dccs_derivatives_are_exact():
    products = residual_products(*(series / series.std() for series in simulated_pair(1, 300)))
    days = dcc_likelihood._Days(products)
    assert_derivatives_hold(
        lambda moved: dcc_likelihood._Likelihood(days, moved), np.array([0.05, 0.9])
    )


@every_model
def test_estimates_and_robust_errors_with_regressors_are_archs(model, dist):
    returns, drivers = heavy_tailed()
    theirs = arch_model(returns, drivers, mean="ls", o=int(model == "gjr"), dist=dist)
    expected = theirs.fit(disp="off", tol=1e-10)
    ours = garch_estimates(returns, model, dist, drivers)
    assert not fit_garch(returns, model, dist, drivers).by_arch
    assert (abs(ours["Estimate"] - expected.params.values) < 0.01 * expected.std_err.values).all()
    np.testing.assert_allclose(ours["Standard error"], expected.std_err, rtol=0.01)


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.integers(0, 10_000), st.integers(500, 1500), st.sampled_from(likelihoods.MODELS))
def test_simulated_fits_are_never_behind_arch(seed, days, kind):
    returns = simulated_pair(seed, days)[0].to_numpy()
    assert likelihoods.compared(returns, *kind)[0] in ("Same", "Ours higher")


@pytest.mark.parametrize(
    "name",
    ["us/prices_daily LEH", "us/prices_daily FNMA", "morocco/prices_daily CDM"],
)
def test_awkward_real_series_are_never_behind_arch(data_folder, name):
    """A quick part of `python tasks.py bench likelihoods`."""
    returns = dict(likelihoods.real_returns(data_folder))[name]
    for label, sample in likelihoods.windows(name, returns, step=1500):
        for model, dist in likelihoods.MODELS[::3]:
            outcome, lead = likelihoods.compared(sample, model, dist)
            is_too_thin = outcome == "Refused" and dist == "t" and np.mean(sample == 0) > 0.3
            assert is_too_thin or lead > -likelihoods.TOLERANCE, (label, model, dist)


def test_a_second_peak_far_from_the_usual_start_is_found(data_folder):
    returns = dict(likelihoods.real_returns(data_folder))["us/prices_daily AIG"][3276:4032]
    assert fit_garch(returns, "garch").beta < 0.5
    assert likelihoods.compared(returns, "garch", "normal")[0] == "Same"


def test_arch_settles_a_tie_between_a_drifting_variance_and_one_that_reacts():
    returns = example_returns()["Alder"][:250].to_numpy()
    fit = fit_garch(returns)
    assert fit.by_arch
    assert fit.gamma > 0.05
    theirs = likelihoods.arch_likelihood(returns, "gjr", "normal")
    assert fit.log_likelihood == pytest.approx(theirs, abs=1e-3)


@every_model
def test_arch_takes_over_when_newton_fails(monkeypatch, model, dist):
    returns, drivers = heavy_tailed()
    ours = fit_garch(returns, model, dist, drivers)
    cache.clear()
    monkeypatch.setattr(search.Surface, "climb", lambda *_: None)
    theirs = fit_garch(returns, model, dist, drivers)
    cache.clear()
    assert theirs.by_arch
    assert theirs.log_likelihood == pytest.approx(ours.log_likelihood, abs=1e-3)
    np.testing.assert_allclose(theirs.volatility, ours.volatility, rtol=2e-3)


@every_model
def test_starting_from_an_earlier_fit_reaches_the_same_peak_in_fewer_steps(
    monkeypatch, model, dist
):
    returns = simulated_pair(2, 3063)[0]
    earlier = fit_garch(returns[:3000], model, dist)
    cache.clear()
    steps, slope = [], Likelihood.slope
    monkeypatch.setattr(Likelihood, "slope", lambda point: steps.append(1) or slope(point))
    cold = fit_garch(returns[63:], model, dist)
    cold_steps = len(steps)
    warm = fit_garch(returns[63:], model, dist, start=earlier)
    assert warm.log_likelihood == pytest.approx(cold.log_likelihood, abs=1e-5)
    assert len(steps) - cold_steps < cold_steps


def test_a_start_from_another_model_is_refused():
    returns = example_returns()["Alder"]
    with pytest.raises(MismatchError, match="another distribution"):
        fit_garch(returns, dist="t", start=fit_garch(returns))


def test_a_first_srisk_table_and_ranking_import_neither_arch_nor_scipy_stats():
    script = (
        "import sys\n"
        "from xlrisk import confidence, srisk\n"
        "from xlrisk_udfs.examples import sample_table\n"
        "returns = sample_table('returns')\n"
        "banks = returns[['Alder', 'Cedar']]\n"
        "srisk.srisk_table(banks, returns['Market'], [900, 900], [100, 100])\n"
        "confidence.rank_confidence(banks, 'mes', draws=100)\n"
        "print(*{'arch', 'scipy.stats', 'scipy.optimize'} & set(sys.modules))"
    )
    assert not subprocess.check_output([sys.executable, "-c", script], text=True).strip()
