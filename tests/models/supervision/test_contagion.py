"""The real figures are those of NetworkRiskMeasures and systemicrisk, two R packages."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.support.supervision_data import systems
from xlrisk.errors import XlriskError
from xlrisk.interbank import clearing_payments, debtrank, default_cascade, interbank_matrix

HSBC = "HSBC Holdings"
LENDING, BORROWING = [7, 5, 3, 1, 3, 0, 1], [4, 5, 5, 0, 0, 2, 4]


@pytest.mark.parametrize(
    ("funding", "suffix", "index"), [(0, "", 0.443772), (0.35, ", funding", 0.537962)]
)
def test_cascades_on_the_european_banks(real, eba, funding, suffix, index):
    result = default_cascade(real.sparse, eba["CET1"], funding=funding)
    for column in ("Failures", "Contagion index", "Vulnerability index", "Times failed"):
        assert_allclose(result[column], real["expected_cascade"][column + suffix], atol=1e-8)
    assert result.loc[HSBC, "Contagion index"] == pytest.approx(index, abs=5e-7)
    assert set(result["Note"]) == {"OK"}


def test_the_entropy_estimate_hides_all_sixty_failures(real, eba):
    failures = default_cascade(real.sparse, eba["CET1"])["Failures"]
    assert (failures[HSBC], failures.sum()) == (13, 60)
    assert not default_cascade(real["expected_entropy_matrix"], eba["CET1"])["Failures"].any()


def test_a_cascade_round_by_round_where_a_loss_equal_to_capital_fails():
    capital = pd.Series({"A": 1, "B": 0.8, "C": 2, "D": 9})
    lent = pd.DataFrame({"A": {"B": 0.8, "C": 1}, "B": {"C": 1.5}, "C": {"D": 4}})
    result = default_cascade(lent, capital, trigger="a")
    assert result["Round failed"].tolist() == [0, 1, 2, "-"]
    assert result["Capital left"].tolist() == [0, 0, 0, 5]
    assert default_cascade(lent, capital)["Rounds"].tolist() == [2, 0, 0, 0]
    assert default_cascade(lent, capital, trigger=["A", "D"])["Loss"].tolist() == [1, 0.8, 2, 9]


@given(systems(), st.integers(0, 8), st.sampled_from([0, 0.35]))
def test_more_capital_never_adds_a_failure(system, bank, funding):
    lent, capital = system
    more = capital + 2 * (np.arange(len(capital)) == bank % len(capital))
    for measure in (lambda c: default_cascade(lent, c, 1, funding), lambda c: debtrank(lent, c)):
        assert (measure(more)["Failures"] <= measure(capital)["Failures"]).all()


MEASURES = {
    "cascade": lambda lent, capital: default_cascade(lent, capital, 1, 0.5),
    "repeated": debtrank,
    "once": lambda lent, capital: debtrank(lent, capital, method="once"),
    "clearing": lambda lent, c: clearing_payments(lent, 3 * c, 2 * c, 0.2, 0.9, 0.8).iloc[:, 2::2],
}


@pytest.mark.parametrize("name", MEASURES)
@given(systems(), st.sampled_from([0.001, 0.1, 1e6]))
def test_neither_the_order_of_banks_nor_the_unit_matters(name, system, unit):
    lent, capital = system
    usual = MEASURES[name](lent, capital)
    other = MEASURES[name](lent.iloc[::-1] * unit, capital.sample(frac=1, random_state=1) * unit)
    figures = usual.columns.drop("Note", errors="ignore")
    pd.testing.assert_frame_equal(other.loc[usual.index, figures], usual[figures], atol=1e-6)


@pytest.mark.parametrize(("method", "hsbc"), [("repeated", 0.259986), ("once", 0.190718)])
def test_debtrank_on_the_european_banks(real, eba, method, hsbc):
    result = debtrank(real.sparse, eba["CET1"], eba["Total assets"], 0.4, method)
    assert_allclose(result["DebtRank"], real["expected_debtrank"][f"DebtRank {method}"], atol=1e-8)
    assert result.loc[HSBC, "DebtRank"] == pytest.approx(hsbc, abs=5e-7)


def test_a_common_shock_on_the_entropy_estimate(real, eba):
    arguments = real["expected_entropy_matrix"], eba["CET1"], eba["Total assets"]
    result = debtrank(*arguments, 0.4, shock=0.05)
    expected = real["expected_debtrank"]["Distress after common shock"]
    assert_allclose(result["Final distress"].iloc[:-1], expected, atol=1e-8)
    assert result.loc["System"].tolist() == pytest.approx(
        [0.05, 0.320567, 0.884952, "OK"], abs=5e-7
    )
    _, final, eigenvalue, note = debtrank(*arguments, shock=0.0001).loc["System"]
    assert (final, eigenvalue) == pytest.approx((0.92, 2.21), abs=0.005)
    assert "2.21, above 1" in note


@settings(max_examples=60)
@given(systems(), st.sampled_from([0.3, 1]), st.sampled_from([0.001, 0.2]))
def test_debtrank_is_the_limit_of_its_rounds(system, lgd, shock):
    lent, capital = system
    impact = lgd * lent.div(capital, axis=0).to_numpy()
    first = np.vstack([np.eye(len(capital)), shock * np.eye(len(capital))[0]])
    last = first
    while ((step := np.minimum(1, first + last @ impact.T)) - last).max() > 1e-15:
        last = step
    added = (last - first)[:-1] @ capital / capital.sum()
    assert_allclose(debtrank(lent, capital, lgd=lgd)["DebtRank"], added, atol=1e-9)
    shocked = debtrank(lent, capital, lgd=lgd, shock=first[-1])
    assert_allclose(shocked["Final distress"].iloc[:-1], last[-1], atol=1e-9)


@pytest.mark.parametrize(("share", "final"), [(0.999999, 0.01), (1, 1), (1.000001, 1)])
def test_a_ring_at_the_edge_of_stability_has_its_closed_form(share, final):
    ring = share * np.roll(np.eye(5), 1, axis=1)
    assert_allclose(debtrank(ring, np.ones(5), shock=1e-8)["Final distress"], final, rtol=1e-8)


@pytest.mark.parametrize(
    ("recoveries", "case", "failures", "unpaid"),
    [((1, 1), "no costs", 8, 31_643.98), ((0.9, 0.8), "with costs", 11, 1_001_036.95)],
)
def test_clearing_on_the_european_banks(real, recoveries, case, failures, unpaid):
    peer = real["expected_clearing"]
    outside = peer["Outside assets"], peer["Outside debt"]
    result = clearing_payments(real.sparse, *outside, 0.04, *recoveries)
    assert_allclose(result["Paid"], peer[f"Paid, {case}"], rtol=1e-8)
    assert (result["Status"] != "solvent").tolist() == (peer[f"Fails, {case}"] == 1).tolist()
    assert (result["Status"] == "fails by shock").sum() == 8
    assert (result["Status"] == "fails by contagion").sum() == failures - 8
    assert (result["Owed"] - result["Paid"]).sum() == pytest.approx(unpaid, abs=0.005)


@given(systems(), st.sampled_from([0, 1, 2]), st.sampled_from([0, 0.4, 1]), st.booleans())
def test_payments_clear_and_are_the_greatest_that_do(system, debt, shock, has_costs):
    lent, assets = system
    alpha, beta = (0.9, 0.7) if has_costs else (1, 1)
    result = clearing_payments(lent, assets, debt * assets, shock, alpha, beta)
    owed, left = (lent.sum() + debt * assets).to_numpy(), assets.to_numpy() * (1 - shock)

    def payable(paid):
        received = lent.to_numpy() @ np.divide(paid, owed, out=np.ones(len(owed)), where=owed > 0)
        return np.where(left + received >= owed - 1e-9, owed, alpha * left + beta * received)

    assert_allclose(payable(result["Paid"].to_numpy()), result["Paid"], atol=1e-9)
    falling = owed
    while np.abs(payable(falling) - falling).max() > 1e-12:
        falling = payable(falling)
    assert_allclose(result["Paid"], falling, atol=1e-8)


def test_the_entropy_estimate_of_the_papers_seven_banks():
    first = interbank_matrix(LENDING, BORROWING).iloc[0]
    assert first.tolist() == pytest.approx([0, 2.5305, 2.1824, 0, 0, 0.7379, 1.5492], abs=5e-5)


def test_both_estimates_of_the_european_banks(real, eba):
    totals = eba["Institutions"]
    entropy = interbank_matrix(totals, totals)
    assert_allclose(entropy, real["expected_entropy_matrix"], rtol=1e-8)
    assert entropy.loc["BNP Paribas", HSBC] == pytest.approx(16_909.382, abs=5e-4)
    sparse = interbank_matrix(totals, totals, "sparse")
    assert 1.5 <= np.count_nonzero(sparse) / len(totals) <= 2.1
    assert not sparse.equals(interbank_matrix(totals, totals, "sparse", seed=2))


@pytest.mark.parametrize("method", ["entropy", "sparse"])
@given(systems(), st.integers(0, 99))
def test_an_estimate_has_the_totals_in_any_order(method, system, seed):
    lent, _ = system
    lent.iloc[0, 1] += 1
    lending, borrowing = lent.sum(axis=1), lent.sum()
    result = interbank_matrix(lending, borrowing, method, seed=seed)
    assert_allclose(result.sum(axis=1), lending, atol=1e-9)
    assert_allclose(result.sum(), borrowing, atol=1e-9)
    assert result.min(axis=None) >= 0
    assert not np.diagonal(result).any()
    turned = interbank_matrix(lending.iloc[::-1] * 1000, borrowing * 1000, method, seed=seed)
    assert_allclose(turned.iloc[::-1, ::-1] / 1000, result, atol=1e-9)


def test_the_sparse_estimate_needs_few_links():
    draws = (interbank_matrix(LENDING, BORROWING, "sparse", seed=seed) for seed in range(20))
    assert all(7 <= np.count_nonzero(draw) <= 11 for draw in draws)


def test_totals_that_do_not_balance():
    doubled = 2 * np.array(BORROWING)
    with pytest.raises(XlriskError, match="rescale"):
        interbank_matrix(LENDING, doubled)
    assert_allclose(interbank_matrix(LENDING, doubled, rescale=True).sum(), BORROWING)
    assert_allclose(interbank_matrix(LENDING, doubled / 2.001).sum(), doubled / 2.001)
    with pytest.raises(XlriskError, match="Bank 1 lends more than all the others borrow"):
        interbank_matrix([8, 1, 1], [5, 3, 2])
