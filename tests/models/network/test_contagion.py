from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.support.planted_markets import gulf_returns, hub_and_hermit
from xlrisk import covar, network
from xlrisk.errors import EstimationError, InputError
from xlrisk_udfs.examples import BANK_NAMES, sample_table

REFERENCES = Path(__file__).parent.parent
RETURNS = sample_table("returns")
BANKS = RETURNS[list(BANK_NAMES)]
METHODS = ["quantile", "empirical", "dcc", "fhs"]
FIGURES = ["ΔCoVaR", "Netted ΔCoVaR"]


def reference(topic, name):
    return pd.read_csv(REFERENCES / topic / "reference" / f"{name}.csv", index_col=0)


def test_the_matrix_and_the_table_match_r():
    matrix, table = network.delta_covar_matrix(BANKS), network.delta_covar_table(BANKS)
    r = reference("covar", "covar")["value"]
    for source, target in permutations(BANK_NAMES, 2):
        assert matrix.loc[source, target] == pytest.approx(r[f"{source} on {target}"], abs=1e-12)
    alder = table.loc["Alder"]
    assert alder["ΔCoVaR"] == pytest.approx(r[["Alder on Birch", "Alder on Cedar"]].mean())
    assert alder["Exposure"] == pytest.approx(r[["Birch on Alder", "Cedar on Alder"]].mean())
    netted = reference("network", "network").loc[3].query("`from` == 'Alder'")["netted"]
    assert alder["Netted ΔCoVaR"] == pytest.approx(netted.mean(), abs=1e-12)
    simulated = network.delta_covar_matrix(BANKS, method="fhs").loc["Alder", "Birch"]
    assert simulated == pytest.approx(
        reference("simulation", "fhs")["value"]["Alder on Birch"], 0.002
    )


@pytest.mark.parametrize("method", METHODS[:3])
def test_each_cell_is_the_figure_of_its_own_pair_on_its_own_days(method):
    returns = BANKS.copy()
    returns.iloc[:40, 0], returns.iloc[100:130, 1] = np.nan, np.nan
    matrix = network.delta_covar_matrix(returns, method=method)
    for source, target in permutations(BANK_NAMES, 2):
        alone = covar.delta_covar(returns[source], returns[target], method=method)
        assert matrix.loc[source, target] == pytest.approx(alone, rel=1e-6)


@pytest.mark.parametrize(
    "settings",
    [
        *({"method": method} for method in METHODS),
        {"method": "fhs", "start": "any", "paths": 30_000},
    ],
    ids=str,
)
def test_a_planted_hub_is_first_and_a_hermit_last(settings):
    returns = hub_and_hermit(4000)
    returns.iloc[-1] = 0.001  # An ordinary last day, which the kernel has many days like.
    table = network.delta_covar_table(returns, **settings)
    assert table.loc[["Hub", "Hermit"], ["Rank", "Netted rank"]].to_numpy().tolist() == [
        [1, 1],
        [5, 5],
    ]
    # Three of the hub's four partial correlations are 0.7 / √(1 + 2 × 0.49), times z × σ.
    netted = 3 / 4 * 0.7 / np.sqrt(1.98) * stats.norm.ppf(0.95) * 0.01
    assert table.loc["Hub", "Netted ΔCoVaR"] == pytest.approx(netted, rel=0.1)
    ratios = network.rank_concentration(returns, significance=0.01, **settings).iloc[:, :2]
    assert ratios.sum().tolist() == pytest.approx([1, 1])
    assert ratios.loc["Hub"].tolist() == pytest.approx([30 / 90] * 2)
    # The hermit is last alone on five measures, and ties with the three spokes on betweenness.
    assert ratios.loc["Hermit"].tolist() == pytest.approx([7.5 / 90] * 2)


def test_the_standard_error_is_the_spread_between_seeds():
    tables = [
        network.delta_covar_table(BANKS, method="fhs", horizon=2, paths=2000, seed=seed)
        for seed in range(40)
    ]
    spread = np.std([table["ΔCoVaR"] for table in tables], axis=0, ddof=1)
    stated = np.mean([table["Simulation standard error"] for table in tables], axis=0)
    assert (spread / stated).mean() == pytest.approx(1, abs=0.3)


@pytest.mark.parametrize("last_day", ["2016-01-14", "2011-03-01"], ids=["whole", "crash day"])
@pytest.mark.parametrize("start", ["last", "any"])
def test_the_gulf_figures_hardly_move_with_the_seed(real_table, last_day, start):
    returns = gulf_returns(real_table)[:last_day]
    first, second = (
        network.delta_covar_table(returns, method="fhs", seed=seed, start=start)[FIGURES]
        for seed in (1, 2)
    )
    assert ((first / second - 1).abs() < 0.03).all(axis=None)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("spoiler", [np.nan, 0.0])
def test_a_series_without_figures_changes_no_other(method, spoiler):
    table = network.delta_covar_table(BANKS.assign(Extra=spoiler), method=method)
    clean = network.delta_covar_table(BANKS, method=method)
    pd.testing.assert_frame_equal(table.iloc[:3, :-1], clean.iloc[:, :-1])
    assert table.loc["Extra", FIGURES].isna().all()
    assert "Extra" in table.loc["Extra", "Note"]
    assert table.loc["Alder", "Note"] == "Leaves out its effect on Extra."


@pytest.mark.parametrize("method", ["dcc", "fhs"])
def test_a_failed_bank_has_no_forecast_and_is_named(method):
    table = network.delta_covar_table(RETURNS.assign(Birch=BANKS["Birch"][:300]), method=method)
    assert table["ΔCoVaR"].isna().tolist() == [False, True, False, False]
    assert "The price of Birch is missing" in table.loc["Birch", "Note"]


def test_an_index_of_the_rest_costs_only_the_netted_figures():
    returns = BANKS.assign(Index=BANKS.mean(axis=1))
    table = network.delta_covar_table(returns)
    assert table["ΔCoVaR"].notna().all()
    assert table["Netted ΔCoVaR"].isna().all()
    assert table["Note"].str.startswith("No netted figure: One of").all()


def test_what_cannot_be_done_is_refused():
    with pytest.raises(InputError, match='use the method "fhs"'):
        network.delta_covar_table(BANKS, horizon=10)
    with pytest.raises(EstimationError, match="at least 40"):
        network.delta_covar_matrix(BANKS[:30])
    with pytest.raises(EstimationError, match="Stale falls too rarely"):
        network.rank_concentration(BANKS.assign(Stale=np.where(np.arange(500) % 50, 0, -0.01)))
