from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy import stats

from tests.support.strategies import levels, return_tables
from xlrisk import measures
from xlrisk.errors import EstimationError, InputError, OutOfRangeError
from xlrisk_udfs.examples import BANK_NAMES, sample_table

R = pd.read_csv(Path(__file__).parent / "reference" / "euler.csv", index_col=0)
BANKS = sample_table("returns")[list(BANK_NAMES)]
ALL = [measures.var_hist, measures.tvar, measures.expectile, measures.wang_risk]
ONE_TO_100 = -np.arange(1.0, 101.0)


@pytest.mark.parametrize("name", ["var_hist", "tvar", "expectile"])
def test_matches_r(name):
    np.testing.assert_allclose(BANKS.apply(getattr(measures, name)), R.loc[name], rtol=1e-11)


@pytest.mark.parametrize("distortion", ["wang", "tvar", "hazard", "dual"])
def test_distortions_match_r(distortion):
    ours = BANKS.apply(measures.wang_risk, distortion=distortion)
    np.testing.assert_allclose(ours, R.loc[f"wang_risk_{distortion}"], rtol=1e-11)


@pytest.mark.parametrize("percent", range(50, 100))
def test_var_is_not_thrown_by_floating_point(percent):
    assert measures.var_hist(ONE_TO_100, percent / 100) == percent
    assert measures.var_hist(ONE_TO_100, 1 - percent / 100) == percent


def test_the_two_tvar_methods_treat_the_boundary_day_differently():
    assert measures.tvar(ONE_TO_100) == pytest.approx(97.5)
    assert measures.tvar(ONE_TO_100, 0.975, "integral") == pytest.approx((100 + 99 + 49) / 2.5)


def test_wangs_transform_of_a_normal_is_its_quantile():
    normal = stats.norm.ppf((np.arange(200_000) + 0.5) / 200_000)
    assert measures.wang_risk(normal) == pytest.approx(1.644854, abs=1e-3)


@given(return_tables(), levels)
def test_expectile_matches_scipy(table, alpha):
    series = table.iloc[:, 0]
    assert measures.expectile(series, alpha) == pytest.approx(stats.expectile(-series, alpha))


@given(return_tables(), levels)
def test_measures_scale_and_shift_with_the_returns(table, alpha):
    series = table.iloc[:, 0]
    for measure in ALL:
        assert measure(3 * series + 0.01, alpha) == pytest.approx(3 * measure(series, alpha) - 0.01)


@given(return_tables(), levels)
def test_coherent_measures_reward_diversification(table, alpha):
    for measure in (measures.expectile, measures.wang_risk):
        assert measure(table.sum(axis=1), alpha) <= table.apply(measure, alpha=alpha).sum() + 1e-12


@pytest.mark.parametrize("measure", ALL)
def test_refusals(measure):
    assert measure(BANKS["Alder"][:20]) > 0
    with pytest.raises(EstimationError, match="at least 20"):
        measure(BANKS["Alder"][:19])
    with pytest.raises(EstimationError, match="the same"):
        measure(np.full(50, 0.01))
    with pytest.raises(OutOfRangeError, match="type 95%"):
        measure(BANKS["Alder"], 95)
    with pytest.raises(InputError, match="One series"):
        measure(BANKS)
