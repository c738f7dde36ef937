import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.support.supervision_data import systems
from xlrisk.errors import XlriskError
from xlrisk.interbank import cascade_draws, default_cascade, interbank_matrix

HSBC = "HSBC Holdings"
LENDING, BORROWING, CAPITAL = [7, 5, 3, 1, 3, 0, 1], [4, 5, 5, 0, 0, 2, 4], [4, 3, 2, 1, 2, 1, 1]


def test_it_summarises_the_single_cascades():
    seeds = [7, *np.random.default_rng(7).integers(2**32, size=40)]
    each = [
        default_cascade(interbank_matrix(LENDING, BORROWING, "sparse", seed=s), CAPITAL, 0.8, 0.3)
        for s in seeds
    ]
    result = cascade_draws(LENDING, BORROWING, CAPITAL, 0.8, 0.3, draws=41, seed=7)
    for at, column in enumerate(("Failures", "Contagion index")):
        ordered = np.sort([one[column] for one in each], axis=0)
        assert_allclose(result.iloc[:, 5 * at : 5 * at + 5].T, ordered[[20, 2, 38, 0, 40]])
    for column in ("Failures", "Vulnerability index"):
        assert_allclose(result[f"Mean {column.lower()}"], np.mean([c[column] for c in each], 0))
    leaders = [one["Contagion index"].round(10).rank(method="min", ascending=False) for one in each]
    assert_allclose(result["Comes first"], np.mean([(r == 1) / sum(r == 1) for r in leaders], 0))


def test_links_are_drawn_by_the_odds_of_their_amounts():
    """A lends 3 and B lends 1; C borrows 3 and D borrows 1. The odds are 1, 3, 3 and 1.

    Unless the first link is A to C or B to D, B lends to C, and so fails with it.
    """
    result = cascade_draws([3, 1, 0, 0], [0, 0, 3, 1], [9, 1, 9, 9], draws=2000)
    assert result["Mean failures"].tolist() == pytest.approx([0, 0, 0.75, 0.25], abs=0.03)


def test_a_seed_gives_the_estimate_that_saved_workbooks_show(eba):
    totals = eba["Institutions"]
    draws = (interbank_matrix(totals, totals, "sparse", seed=seed) for seed in (1, 3))
    assert [default_cascade(one, eba["CET1"]).loc[HSBC, "Failures"] for one in draws] == [4, 31]


def test_the_european_banks_leader_is_steady_across_seeds(eba):
    totals = eba["Institutions"]
    results = [cascade_draws(totals, totals, eba["CET1"], draws=300, seed=s) for s in (1, 3)]
    assert {one["Median contagion index"].idxmax() for one in results} == {HSBC}
    for one in results:
        # NetworkRiskMeasures' own draw gives 13 failures, and 60 in all.
        assert one.loc[HSBC, "Failures, 5%"] < 13 < one.loc[HSBC, "Failures, 95%"]
        assert one["Mean failures"].sum() == pytest.approx(60, rel=0.25)
    first, second = (one.loc[HSBC] for one in results)
    for figure, error in (
        ("Median contagion index", "Contagion standard error"),
        ("Mean vulnerability index", "Vulnerability standard error"),
    ):
        assert abs(first[figure] - second[figure]) < 3 * np.hypot(first[error], second[error])


@settings(max_examples=25)
@given(systems(), st.integers(0, 99))
def test_neither_the_order_of_banks_nor_the_unit_matters(system, seed):
    lent, capital = system
    lent.iloc[0, 1] += 1
    lists = lent.sum(axis=1), lent.sum(), capital
    usual = cascade_draws(*lists, draws=20, seed=seed)
    other = cascade_draws(*(one[::-1] * 1000 for one in lists), draws=20, seed=seed)
    pd.testing.assert_frame_equal(other[::-1], usual, atol=1e-9)
    assert usual["Comes first"].sum() == pytest.approx(1)


def test_banks_that_tie_share_the_first_place():
    result = cascade_draws(LENDING, BORROWING, CAPITAL, lgd=0, draws=20)
    assert_allclose(result["Comes first"], 1 / 7)


@pytest.mark.parametrize(("banks", "draws", "words"), [(200, 2501, "limit is 2,500"), (3, 5, "20")])
def test_too_many_or_too_few_draws_are_refused(banks, draws, words):
    with pytest.raises(XlriskError, match=words):
        cascade_draws(*np.ones((3, banks)), draws=draws)
