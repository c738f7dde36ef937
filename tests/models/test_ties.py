"""Days tied at the edge of a tail share the places left in it."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlrisk import covar, euler, srisk
from xlrisk.estimation import losses
from xlrisk.estimation.samples import quantile_rank

thin_losses = st.lists(st.sampled_from([-0.02, 0.0, 0.0, 0.01, 0.03]), min_size=2, max_size=6)


@given(thin_losses, st.sampled_from([0.5, 0.7, 0.9]))
def test_a_days_weight_is_its_chance_under_every_way_of_breaking_the_ties(days, alpha):
    orders = [np.lexsort([keys, days]) for keys in permutations(range(len(days)))]
    tails = np.array(orders)[:, quantile_rank(len(days), alpha) :]
    chances = np.bincount(tails.ravel(), minlength=len(days)) / len(orders)
    assert losses.tail_weights(np.array(days), alpha) == pytest.approx(chances)
    assert losses.tail_mean(np.array(days), alpha) == pytest.approx(chances @ days / chances.sum())


@given(st.lists(st.integers(0, 4), min_size=5, max_size=30).filter(any), st.floats(0.5, 0.95))
def test_whole_weights_are_repeated_days(counts, alpha):
    days = np.random.default_rng(1).normal(size=len(counts))
    weights, repeated, alpha = np.array(counts, float), days.repeat(counts), round(alpha, 2)
    assert losses.weighted_var(days, weights, alpha) == losses.value_at_risk(repeated, alpha)
    shortfall = losses.distorted_mean(repeated, alpha, "tvar")
    assert losses.weighted_shortfall(days, weights, alpha) == pytest.approx(shortfall)


def test_measures_of_a_tied_series_are_those_of_ties_broken_at_random():
    generator = np.random.default_rng(3)
    other = generator.normal(0, 0.01, 4000)
    ticks = np.round((other + generator.normal(0, 0.01, 4000)) / 0.02) * 0.02
    broken = [ticks + generator.normal(0, 1e-9, 4000) for _ in range(200)]
    for measure in (
        lambda tied: srisk.mes_hist(other, tied),
        lambda tied: covar.covar(tied, other, 0.9, "empirical"),
        lambda tied: covar.coes(tied, other, 0.9, "empirical"),
        lambda tied: covar.delta_covar(tied, other, 0.9, "empirical"),
        lambda tied: euler.sri_table(np.c_[other, tied - other])["Euler contribution"].iloc[0],
    ):
        assert measure(ticks) == pytest.approx(np.mean([*map(measure, broken)]), rel=0.01)
