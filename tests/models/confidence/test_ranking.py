import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.coverage_study import trials
from benchmarks.coverage_study.markets import identical_banks, unequal_banks
from tests.support.morocco import SHARES
from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk.confidence import rank_confidence
from xlrisk.confidence.comparison import groups
from xlrisk.confidence.estimators import estimator
from xlrisk.confidence.persistence import garch_multiple, variance_multiple
from xlrisk.confidence.resampling import mean_run, resampled, share_of_variance_seen
from xlrisk.errors import InputError
from xlrisk.prices.weights import others_returns
from xlrisk.srisk.historical import mes_hist
from xlrisk_udfs import call

WEIGHTS = [0.5, 0.3, 0.2]


@pytest.mark.parametrize("measure", ["sri_tvar", "mes", "delta_covar"])
def test_estimates_and_standard_errors_match_r(measure, banks, by_r):
    assert mean_run(banks.to_numpy().T, is_loss=measure != "sri_tvar") == 8
    table = rank_confidence(banks, measure, weights=WEIGHTS, draws=3000)
    np.testing.assert_allclose(table["Estimate"], by_r.loc[f"{measure} estimate"], rtol=1e-9)
    deviations = table["Standard error"] * np.sqrt(share_of_variance_seen(8, 500))
    if measure != "sri_tvar":
        deviations /= np.sqrt(variance_multiple(-banks.to_numpy() @ WEIGHTS, 8))
    np.testing.assert_allclose(deviations, by_r.loc[f"{measure} deviation"], rtol=0.05)


@pytest.mark.parametrize(
    ("measure", "function", "option"),
    [
        *((f"sri_{name}", f"SRI_{name}", None) for name in ("tvar", "expectile", "var", "wang")),
        ("mes", "MES_HIST", 0.9),
        ("delta_covar", "DELTA_COVAR", 0.9),
        ("tail_dep", "TAIL_DEP", "empirical"),
    ],
)
def test_estimate_is_the_stand_alone_function_s_even_with_gaps(measure, function, option, banks):
    banks.iloc[350:, 1] = banks.iloc[20, :] = banks.iloc[:30, 2] = np.nan
    cells, weights = to_cells(banks), [WEIGHTS]
    system = call("SYSTEM_RETURNS", cells, weights)
    (alone,) = call(function, cells, *((0.9, weights) if option is None else (system, option)))
    table = to_frame(call("RANK_CONFIDENCE", cells, measure, 0.9, weights, 100))
    np.testing.assert_allclose(table["Estimate"], alone, rtol=1e-12)
    assert (table["Lower 90%"] < table["Estimate"]).all()
    assert (table["Estimate"] < table["Upper 90%"]).all()
    assert table["Rows used"].tolist() == ([320] * 3 if option is None else [499, 349, 470])
    assert ("Probability systemic" in table) == (option is None)


@pytest.mark.parametrize(
    ("measure", "function", "option"),
    [("mes", "MES_HIST", 0.9), ("delta_covar", "DELTA_COVAR", 0.9), ("tail_dep", "TAIL_DEP", None)],
)
def test_against_the_others_each_firm_is_out_of_its_own_system(measure, function, option, banks):
    banks.iloc[350:, 1] = banks.iloc[450:, 2] = np.nan
    table = to_frame(call("RANK_CONFIDENCE", to_cells(banks), measure, 0.9, None, 100, 1, "others"))
    for bank in banks:
        others = banks.drop(columns=bank).mean(axis=1).to_frame("Others")
        alone = call(function, to_cells(banks[[bank]]), to_cells(others), option or "empirical")
        assert table.loc[bank, "Estimate"] == pytest.approx(alone, rel=1e-9)
    assert table["Rows used"].tolist() == [450, 350, 450]


def test_the_draws_against_the_others_resample_each_firm_with_its_own_partner(banks):
    rows = np.random.default_rng(2).integers(500, size=(3, 500))
    drawn = estimator(banks, "mes", 0.9, None, "others").on_rows(rows)
    for days, values in zip(rows, drawn, strict=True):
        losses = -banks.to_numpy()[days]
        others = (losses.sum(axis=1, keepdims=True) - losses) / 2
        expected = [mes_hist(-losses[:, at], -others[:, at], 0.9) for at in range(3)]
        np.testing.assert_allclose(values, expected, rtol=1e-9)


@pytest.mark.parametrize("measure", ["delta_covar", "tail_dep"])
def test_a_firm_s_own_volatility_adds_nothing_to_its_impact_on_the_others(measure, banks):
    def of_cedar(returns, against):
        return rank_confidence(returns, measure, draws=100, against=against)["Estimate"]["Cedar"]

    wild = banks * [1, 1, 5]
    assert of_cedar(wild, "others") == pytest.approx(of_cedar(banks, "others"))
    assert of_cedar(wild, "system") > 1.1 * of_cedar(banks, "system")


def test_an_euler_indicator_cannot_be_measured_against_the_others(banks):
    with pytest.raises(InputError, match="cannot be measured against the others"):
        rank_confidence(banks, against="others")


@given(st.integers(2, 7), st.integers(0, 10_000))
def test_the_others_returns_are_the_weighted_mean_of_the_rest(firms, seed):
    generator = np.random.default_rng(seed)
    returns, weights = generator.normal(0, 0.01, (12, firms)), generator.uniform(1, 99, (12, firms))
    returns[1:][generator.random((11, firms)) < 0.3] = np.nan
    returns[0, 1:] = 0
    found = others_returns(returns, weights).to_numpy()
    assert found[0, 0] == 0
    for firm in range(firms):
        rest = np.ma.masked_invalid(np.delete(returns, firm, 1))
        mean = np.ma.average(rest, 1, np.delete(weights, firm, 1)).filled(np.nan)
        np.testing.assert_allclose(found[:, firm], mean, atol=1e-15)


def test_runs_shrink_the_variance_by_the_stated_share():
    generator = np.random.default_rng(1)
    series = generator.standard_normal((2000, 120))
    means = resampled(lambda rows: series[:, rows].mean(axis=2).T, series.shape[1], 30, 200, 1)
    assert 120 * means.var(axis=0).mean() == pytest.approx(share_of_variance_seen(30, 120), 0.04)


@given(st.floats(0.01, 0.15), st.floats(0.5, 0.84), st.integers(5, 100))
def test_the_variance_beyond_a_run_follows_statsmodels_autocorrelations(alpha, beta, run):
    from scipy.linalg import toeplitz
    from statsmodels.tsa.arima_process import arma_acf

    # A GARCH's squared returns are an ARMA(1,1), and a sum's variance is that of the whole matrix.
    correlations = toeplitz(arma_acf([1, -(alpha + beta)], [1, -beta], 300))
    kept = correlations * toeplitz((1 - 1 / run) ** np.arange(300))
    expected = correlations.sum() / kept.sum()
    assert garch_multiple(alpha, alpha + beta, 300, run) == pytest.approx(expected, rel=1e-9)


def test_persistence_widens_nothing_without_a_reaction_to_news_or_a_fit():
    assert garch_multiple(1e-6, 1.0, 1000, 10) == pytest.approx(1, abs=0.01)
    assert variance_multiple(np.zeros(500), 10) == 1


def test_an_endless_spell_at_most_doubles_the_error():
    swelling = np.random.default_rng(1).standard_normal(1000) * np.geomspace(1, 20, 1000)
    assert variance_multiple(swelling, 10) == 4


def test_lasting_volatility_lengthens_the_runs():
    def typical_run(market):
        histories = market.histories(np.random.default_rng(1), 9, 2000)
        return np.median([mean_run(returns.T, is_loss=False) for returns in histories])

    assert typical_run(unequal_banks()) == 13
    assert typical_run(unequal_banks(0.1, 0.98)) > 30


def test_plainly_different_firms_are_told_apart_and_twins_are_not():
    generator = np.random.default_rng(1)
    returns = generator.standard_normal((1500, 1)) * [1, 3, 1, 0.1]
    returns += 0.3 * generator.standard_normal((1500, 4))
    returns[:, 2] = returns[:, 0] + 0.01 * np.resize([1, -1], 1500)
    table = rank_confidence(pd.DataFrame(returns, columns=[*"ABCD"]), "mes", draws=300)
    assert table["Group"].tolist() == [2, 1, 2, 3]
    assert table["Tied with"].tolist() == ["C", "None", "A", "None"]
    assert table[["Rank from", "Rank to"]].to_numpy().tolist() == [[2, 3], [1, 1], [2, 3], [4, 4]]
    assert table.loc["B", "Probability most systemic"] > 0.99


@pytest.mark.parametrize("measure", ["sri_tvar", "sri_expectile", "mes", "delta_covar", "tail_dep"])
def test_copies_of_one_firm_tie(measure, banks):
    copies = pd.DataFrame(dict.fromkeys("ABC", banks["Alder"]))
    table = rank_confidence(copies, measure, draws=100)
    assert (table[["Rank", "Rank from", "Group"]] == 1).all(axis=None)
    np.testing.assert_allclose(table["Probability most systemic"], 1 / 3)


def test_doubt_about_the_common_level_of_losses_hides_no_order():
    generator = np.random.default_rng(1)
    market = generator.standard_normal((750, 1)) * np.geomspace(1, 20, 750)[:, None]
    returns = market * [1, 1.3] * (1 + 0.05 * generator.standard_normal((750, 2)))
    table = rank_confidence(returns, "mes", draws=200)
    assert table["Upper 90%"].iloc[0] > table["Estimate"].iloc[1]
    assert table["Group"].tolist() == [2, 1]
    assert table["Probability most systemic"].tolist() == [0, 1]


def test_a_chain_of_close_firms_is_one_group():
    above = np.array([[False, False, True], [False, False, False], [False, False, False]])
    assert groups(np.array([3.0, 2.0, 1.0]), above).tolist() == [1, 1, 1]


@given(st.integers(0, 1000), st.integers(2, 6), st.sampled_from(["sri_tvar", "mes"]))
def test_the_columns_agree_with_each_other(seed, firms, measure):
    generator = np.random.default_rng(seed)
    returns = generator.standard_t(4, (200, 1)) * generator.uniform(0, 3, firms)
    table = rank_confidence(returns + generator.standard_normal((200, firms)), measure, draws=100)
    assert table["Rank"].between(table["Rank from"], table["Rank to"]).all()
    assert table["Probability most systemic"].sum() == pytest.approx(1)
    assert table.sort_values("Rank")["Group"].is_monotonic_increasing
    for _, row in table.iterrows():
        tied = [] if row["Tied with"] == "None" else row["Tied with"].split(", ")
        assert len(tied) == row["Rank to"] - row["Rank from"]
        assert (table.loc[tied, "Group"] == row["Group"]).all()


def test_units_and_the_order_of_firms_change_nothing_and_the_seed_does(banks):
    table = rank_confidence(banks, "mes", draws=100)
    other = rank_confidence(100 * banks.iloc[:, ::-1], "mes", draws=100).iloc[::-1]
    np.testing.assert_allclose(other["Upper 90%"], 100 * table["Upper 90%"])
    assert other["Rank to"].equals(table["Rank to"])
    assert not rank_confidence(banks, "mes", draws=100, seed=2).equals(table)


def test_a_firm_that_cannot_be_measured_is_noted_and_the_rest_are_ranked(banks):
    banks.iloc[40:, 0] = np.nan
    table = rank_confidence(banks, "mes", draws=100)
    assert "at least 100" in table.loc["Alder", "Note"]
    assert table.loc["Alder", ["Estimate", "Rank"]].isna().all()
    assert sorted(table["Rank"].dropna()) == [1, 2]


def test_a_long_list_of_ties_fits_a_cell():
    returns = np.random.default_rng(1).standard_normal((100, 60))
    tied = rank_confidence(returns, "mes", draws=100)["Tied with"]
    assert tied.str.len().max() <= 255
    assert tied.str.endswith("more").any()


def test_refusals_name_the_remedy(banks):
    cells = to_cells(banks)
    assert_refused(call("RANK_CONFIDENCE", cells, None, 0.999), "#NUM!", "at least 5,000")
    assert_refused(call("RANK_CONFIDENCE", cells, "mes", 0.999), "#NUM!", "at least 5,000")
    assert_refused(call("RANK_CONFIDENCE", cells, "srisk"), "#VALUE!", "delta_covar")
    assert_refused(call("RANK_CONFIDENCE", cells, None, None, None, 10**6), "#NUM!", "20,000")
    assert_refused(call("RANK_CONFIDENCE", to_cells(banks["Alder"])), "#VALUE!", "at least 2")
    wide = to_cells(pd.DataFrame(np.random.default_rng(1).standard_normal((5, 400))))
    assert_refused(call("RANK_CONFIDENCE", wide, None, None, None, 20_000), "#NUM!", "6,250 draws")


def test_intervals_cover_the_truth():
    setting = trials.Setting(unequal_banks(), ("sri_tvar", "mes"), histories=150, days=750)
    for share in trials.coverage(setting, seed=1).values():
        assert 0.85 <= share.value <= 0.95


def test_intervals_cover_the_truth_when_volatility_lasts():
    setting = trials.Setting(unequal_banks(0.06, 0.99), ("mes",), histories=150)
    assert 0.85 <= trials.coverage(setting, seed=1)["mes"].value <= 0.95


def test_identical_banks_are_seldom_separated():
    setting = trials.Setting(identical_banks(8), ("mes",), histories=150, days=500, draws=200)
    separated = trials.separation(setting, seed=1)
    # The test spends its whole 10%, so a count from 150 histories falls on either side of it.
    assert separated["mes: any pair"].value <= 0.1 + 2 * separated["mes: any pair"].error
    assert separated["mes: groups"].value <= 0.05


def test_which_of_the_moroccan_rankings_survive(real_table):
    prices = real_table("morocco/study_prices.csv")[list(SHARES)]
    table = rank_confidence(np.log(prices).diff(), weights=prices * pd.Series(SHARES))
    assert table["Group"].tolist() == [1, 2, 2, 2, 2, 2]
    assert table.loc["ATW", "Upper 90%"] < 0
    assert table.loc["BCP", "Lower 90%"] < 0 < table.loc["BCP", "Upper 90%"]
    assert (table.loc[["BCI", "CDM", "CIH"], "Lower 90%"] > 0).all()
