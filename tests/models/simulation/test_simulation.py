import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.support.planted_markets import frozen, gulf_returns, hub_and_hermit
from xlrisk import covar
from xlrisk.errors import OutOfRangeError
from xlrisk.estimation import cache
from xlrisk.simulation import Plan, fhs_var, simulate, spillover_garch
from xlrisk.simulation.covariance import fit_covariance, kernel_weights
from xlrisk.simulation.model import fit_markets
from xlrisk.simulation.spillover import NORMAL_INSTEAD
from xlrisk_udfs.examples import BANK_NAMES, sample_table

R = frozen(__file__, "fhs.csv")
BANKS = sample_table("returns")[list(BANK_NAMES)]
Z = stats.norm.ppf(0.95)


def test_the_estimates_match_a_likelihood_maximised_in_r():
    table = spillover_garch(BANKS)
    for bank in BANK_NAMES:
        others = [f"From {other}" for other in BANK_NAMES if other != bank]
        for term in [*others, "Alpha", "Beta", "Log-likelihood"]:
            assert table.loc[term, bank] == pytest.approx(R[f"{bank} {term}"], abs=1e-3)
        assert table.loc[f"From {bank}", bank] == "-"
    same_day = spillover_garch(BANKS, lag=0).loc["From Birch", "Alder"]
    assert same_day == pytest.approx(R["Alder same day From Birch"], abs=1e-3)


def test_the_next_day_matches_the_whole_method_written_in_r():
    assert fhs_var(BANKS).tolist() == pytest.approx([R[f"{n} VaR"] for n in BANK_NAMES], rel=0.002)


def test_a_planted_spillover_is_found_and_carried_into_the_second_day():
    leader, own = 0.01 * np.random.default_rng(6).standard_normal((2, 8000))
    returns = pd.DataFrame({"Leader": leader, "Follower": own + 0.5 * np.roll(leader, 1)})
    table = spillover_garch(returns)
    assert table.loc["From Leader", "Follower"] == pytest.approx(0.5, abs=0.03)
    assert table.loc["From Leader: t-value", "Follower"] == pytest.approx(0.5 * 8000**0.5, rel=0.1)
    assert abs(table.loc["From Follower: t-value", "Leader"]) < 3
    two_days = simulate(returns, Plan(2, 100_000, start="any")).losses
    # In theory [[2, 0.5], [0.5, 2.5]] × σ², where 0.5 is the spillover; a sample has its luck.
    assert np.cov(two_days) == pytest.approx(returns.rolling(2).sum().cov().to_numpy(), rel=0.06)
    # From the last day, the follower's mean is what the leader has just done.
    assert -simulate(returns).losses[1].mean() == pytest.approx(0.5 * leader[-1], abs=5e-4)


@pytest.mark.parametrize("start", ["last", "any"])
def test_calm_normal_markets_reach_the_square_root_of_time(start):
    returns = hub_and_hermit(6000).iloc[:, :2]
    returns -= returns.mean()
    found = fhs_var(returns, horizon=9, paths=50_000, start=start)
    assert found.tolist() == pytest.approx([0.03 * Z] * 2, rel=0.05)


def test_variance_decays_along_the_paths_as_garch_says():
    cedar = BANKS[["Cedar"]].copy()
    cedar.iloc[-1] = -0.1
    (fit,) = fit_markets(cedar, 0, True)[0].fits
    variances = [fit.next_volatility**2]
    for _ in range(9):
        variances.append(fit.omega + fit.persistence * variances[-1])
    losses = simulate(cedar, Plan(10, 100_000)).losses
    # The kernel's own variance is near 1, not exactly 1.
    assert losses.var() == pytest.approx(sum(variances), rel=0.15)
    assert sum(variances) > 2 * 10 * cedar.var().item()


def test_simulated_days_keep_the_correlations_and_the_joint_crashes():
    law = stats.multivariate_t(shape=[[1, 0.6, 0], [0.6, 1, -0.3], [0, -0.3, 1]], df=5, seed=9)
    returns = 0.01 * law.rvs(4000)
    losses = simulate(returns, Plan(paths=100_000, start="any")).losses
    assert np.corrcoef(losses) == pytest.approx(np.corrcoef(returns.T), abs=0.02)

    # The first and third are uncorrelated, yet extreme together: only whole days keep that.
    def both_extreme(values):
        sizes = np.abs(values[[0, 2]])
        return (sizes > np.quantile(sizes, 0.9, axis=1, keepdims=True)).all(axis=0).mean()

    assert both_extreme(returns.T) > 0.02
    assert both_extreme(losses) == pytest.approx(both_extreme(returns.T), rel=0.1)


def test_the_gulf_markets_keep_their_rank_correlations(real_table):
    returns = gulf_returns(real_table)
    losses = simulate(returns, Plan(paths=50_000, start="any")).losses
    simulated = pd.DataFrame(losses.T).corr("spearman").to_numpy()
    assert simulated == pytest.approx(returns.corr("spearman").to_numpy(), abs=0.05)


def test_a_correlation_that_rises_after_falls_is_recovered():
    residuals = np.random.default_rng(7).standard_normal((6000, 2))
    for day in range(1, 6000):
        rho = 0.8 if residuals[day - 1].mean() < 0 else 0.0
        residuals[day, 1] = rho * residuals[day, 0] + np.sqrt(1 - rho**2) * residuals[day, 1]
    *states, last = residuals.mean(axis=1)
    covariance = fit_covariance(residuals[1:], np.array(states), last)
    for state, rho in ((-0.7, 0.8), (0.7, 0.0)):
        factor = covariance.colour(np.eye(2), np.full(2, state)).T
        assert factor @ factor.T == pytest.approx(np.array([[1, rho], [rho, 1]]), abs=0.12)
    whitened = covariance.whiten(residuals[1:], states)
    assert np.cov(whitened.T) == pytest.approx(np.eye(2), abs=0.05)
    assert covariance.colour(whitened, states) == pytest.approx(residuals[1:])


def test_the_kernel_is_widened_only_where_days_are_few():
    states = np.random.default_rng(1).standard_normal(2000)
    weights = kernel_weights(np.array([0.0, -3.0, -40.0]), states, 100)
    centre, *far = (1 / (one @ one) for one in weights)
    assert centre > 400
    assert far == pytest.approx([100, 100], rel=1e-6)


def test_a_seed_repeats_and_another_differs():
    first = fhs_var(BANKS, horizon=3, paths=5000)
    cache.clear()
    assert fhs_var(BANKS, horizon=3, paths=5000).equals(first)
    assert (fhs_var(BANKS, horizon=3, paths=5000, seed=2) != first).all()


@pytest.mark.parametrize("spoiler", [np.nan, 0.0, "delisted"])
def test_a_series_without_a_model_is_left_out_and_changes_no_other(spoiler):
    extra = sample_table("returns")["Market"][:300] if spoiler == "delisted" else spoiler
    found = fhs_var(BANKS.assign(Extra=extra))
    assert np.isnan(found["Extra"])
    assert found[:3].equals(fhs_var(BANKS))


def test_prices_repeated_before_a_listing_count_as_gaps():
    padded, blank = BANKS.copy(), BANKS.copy()
    padded.iloc[:60, 0], blank.iloc[:60, 0] = 0, np.nan
    assert fhs_var(padded).equals(fhs_var(blank))


def test_thinly_traded_banks_fall_back_on_normal_errors(real_table):
    returns = np.log(real_table("morocco/study_prices.csv")).diff()
    assert spillover_garch(returns[["CDM", "MASI"]]).loc["Note"].tolist() == [
        str(NORMAL_INSTEAD),
        "OK",
    ]
    assert 0 < covar.delta_covar(returns["CDM"], returns["MASI"], method="fhs") < 0.01


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"horizon": 0}, "from 1 to 252"),
        ({"paths": 10**9}, "to 2,000,000"),
        ({"paths": 2_000_000, "horizon": 252}, "too many"),
        ({"paths": 1000, "horizon": 2, "alpha": 0.99}, "at least 2,000"),
    ],
)
def test_plans_past_the_limits_are_refused(settings, words):
    with pytest.raises(OutOfRangeError, match=words):
        fhs_var(BANKS, **settings)
