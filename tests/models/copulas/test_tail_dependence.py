from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.copula_cases import draw
from xlrisk.copulas import (
    Copula,
    copula_density,
    copula_fit,
    copula_tail,
    pairs,
    tail_dep,
    tail_dep_matrix,
    tail_dep_system,
)
from xlrisk.errors import EstimationError, InputError, MismatchError, OutOfRangeError
from xlrisk.estimation import cache
from xlrisk.prices.weights import system_returns
from xlrisk_udfs.examples import sample_table

R = pd.read_csv(Path(__file__).parent / "reference" / "ranks.csv").iloc[0]
RETURNS = sample_table("returns")
ALDER, BIRCH = RETURNS.Alder, RETURNS.Birch


def stale(returns):
    return returns.mask(returns.abs() < 0.004, 0)


def thinly_traded(share, rows=5000):
    """Two unrelated series, each unchanged on its own `share` of the days."""
    random = np.random.default_rng(1)
    return random.normal(size=(2, rows)) * (random.random((2, rows)) > share)


def test_the_empirical_estimate_is_rs():
    assert tail_dep(ALDER, BIRCH, "empirical") == pytest.approx(R.losses, abs=1e-10)
    assert tail_dep(ALDER, BIRCH, "empirical", "gains") == pytest.approx(R.gains, abs=1e-10)
    tied = tail_dep(stale(ALDER), stale(BIRCH), "empirical")
    assert tied == pytest.approx(R.stale_losses, abs=1e-10)


@pytest.mark.parametrize("family", ["auto", "gumbel", "empirical"])
def test_joint_crashes_are_the_upper_tail_of_losses(family):
    x, y = -draw("gumbel", 2, 20_000, np.random.RandomState(1))
    assert tail_dep(x, y, family) == pytest.approx(2 - 2**0.5, abs=0.01)
    if family != "empirical":
        assert tail_dep(x, y, family, "gains") == 0


@pytest.mark.parametrize("family", ["auto", "empirical"])
def test_unchanged_prices_do_not_pass_for_dependence(family):
    assert tail_dep(*thinly_traded(0.65), family) < 0.02


def test_the_empirical_estimate_reads_high_without_tail_dependence():
    x, y = draw("gaussian", 0.5, 20_000, np.random.RandomState(1))
    assert tail_dep(x, y) == 0
    # The limit for this copula, by numerical integration.
    assert tail_dep(x, y, "empirical") == pytest.approx(0.3626, abs=0.01)


def test_a_pair_that_mostly_stands_still_together_is_refused():
    with pytest.raises(EstimationError, match="stand still together on 8"):
        tail_dep(*thinly_traded(0.92))


@pytest.mark.parametrize("family", ["auto", "frank", "empirical"])
def test_perfect_dependence(family):
    assert tail_dep(stale(ALDER), 3 * stale(ALDER), family) == 1
    assert tail_dep(ALDER, -ALDER, family) == 0


@pytest.mark.parametrize(("rows", "swaps"), [(30, 1), (2000, 1), (2000, 200), (30_000, 1)])
def test_a_few_swapped_ranks_are_all_but_perfect(rows, swaps):
    x, y = np.tile(np.arange(float(rows)), (2, 1))
    days = np.arange(1, swaps + 1) * (rows // (swaps + 1))
    y[days], y[days + 1] = x[days + 1], x[days]
    assert 0.999 < tail_dep(x, y) <= 1


@given(st.integers(0, 10_000), st.sampled_from(["auto", "student", "empirical"]))
def test_only_the_ranks_matter(seed, family):
    random = np.random.default_rng(seed)
    x, y = RETURNS[["Alder", "Market"]].to_numpy()[random.integers(500, size=80)].T
    order = random.permutation(80)
    expected = pytest.approx(tail_dep(x, y, family), abs=1e-5)
    assert tail_dep(np.exp(y[order]), 100 * x[order], family) == expected
    assert tail_dep(-x, -y, family, "gains") == expected


def test_arrays_are_checked_like_series():
    x, y = ALDER.to_numpy(), BIRCH.to_numpy()
    with pytest.raises(MismatchError):
        tail_dep(x, y[1:])
    with pytest.raises(EstimationError, match="at least 30"):
        tail_dep(x[:29], y[:29])
    with pytest.raises(InputError, match="not one of the options"):
        tail_dep(x, y, "joe")


@pytest.mark.parametrize(
    ("family", "parameters"),
    [("student", [-0.3, 2.5]), ("gaussian", [0.9]), ("frank", [9]), ("clayton", [2]),
     ("gumbel", [1.7]), ("survival clayton", [0.4]), ("survival gumbel", [3])],
)  # fmt: skip
def test_tail_coefficients_are_pyvinecopulibs(family, parameters):
    pv = pytest.importorskip("pyvinecopulib")
    corners = pv.Bicop(
        family=getattr(pv.BicopFamily, family.removeprefix("survival ")),
        rotation=180 * family.startswith("survival"),
        parameters=np.array([parameters], float).T,
    ).taildep
    ours = [copula_tail(family, *parameters, side=side) for side in ("lower", "upper")]
    assert ours == pytest.approx(np.diag(corners), abs=1e-12)


def test_a_strong_correlation_is_not_shown_as_a_perfect_one():
    assert str(Copula("student", 0.99973, 2.94)) == "Student t(0.9997, 2.9)"
    assert str(Copula("gaussian", -0.001)) == "Gaussian(0.00)"


def test_the_fit_table_counts_rows_and_ties_and_explains_bounds():
    x = stale(ALDER).where(np.arange(500) >= 20)
    table = copula_fit(x, -BIRCH)
    assert table.AIC.is_monotonic_increasing
    assert table.Chosen.tolist() == [True] + [False] * 7
    counts = table.iloc[0][["Rows used", "Rows dropped", "Ties in x"]]
    assert counts.tolist() == [480, 20, (x == 0).sum() / 480]
    assert "Alder has the same value on" in table.Note.iloc[0]
    assert "fits best as independence" in table.Note["Gumbel"]


def test_a_pair_drops_only_its_own_gaps_and_a_bad_firm_spoils_no_other():
    frame = RETURNS.assign(Cedar=RETURNS.Cedar.iloc[:200], Flat=0.0)
    matrix = tail_dep_matrix(frame)
    assert matrix.Birch["Alder"] == matrix.Alder["Birch"] == tail_dep(ALDER, BIRCH)
    assert matrix.Market["Cedar"] == tail_dep(RETURNS.Market[:200], RETURNS.Cedar[:200])
    assert matrix.Cedar["Cedar"] == 1
    assert matrix.Flat.isna().all()
    system = tail_dep_system(frame)
    assert system["Rows used"].tolist() == [500, 500, 200, 500, 500]
    assert system["Lambda with system"].isna().tolist() == [False] * 4 + [True]
    assert "Every value in Flat is the same" in system.Note["Flat"]


def test_the_system_table_is_tail_dep_with_each_system():
    weights = [5, 3, 2, 1]
    row = tail_dep_system(RETURNS, weights).loc["Birch"]
    assert row["Lambda with system"] == tail_dep(BIRCH, system_returns(RETURNS, weights))
    assert row["Lambda with others"] == tail_dep(BIRCH, system_returns(RETURNS, weights, "Birch"))


def test_days_on_which_a_firm_is_the_whole_system_do_not_count():
    frame = pd.DataFrame({"Alder": ALDER, "Birch": BIRCH.iloc[300:]})
    ours, common = tail_dep_system(frame), tail_dep_system(frame.dropna())
    assert ours["Lambda with system"].equals(common["Lambda with system"])
    assert ours["Rows dropped"].tolist() == [300, 300]


def test_every_function_shares_one_fit_a_pair(monkeypatch):
    fitted, fit_best = [], pairs.fit_best
    monkeypatch.setattr(pairs, "fit_best", lambda *given: fitted.append(given) or fit_best(*given))
    cache.clear()
    tail_dep_matrix(RETURNS)
    tail_dep_matrix(RETURNS, "copula")
    tail_dep(BIRCH.to_numpy(), ALDER.to_numpy(), tail="gains")
    assert len(fitted) == 6


@pytest.mark.parametrize(
    ("table", "shape"),
    [(tail_dep_matrix, (40, 201)), (tail_dep_matrix, (30_000, 60)), (tail_dep_system, (2001, 500))],
)
def test_a_table_that_would_take_minutes_is_refused(table, shape):
    with pytest.raises(OutOfRangeError, match="limit"):
        table(np.zeros(shape))


def test_the_density_counts_days_with_joint_crashes_at_the_bottom_right():
    assert copula_density(ALDER, BIRCH).iloc[-1, -1] == pytest.approx(R.worst_tenths_density)
    # y has its worst days when x has middling ones: x runs down.
    x = np.arange(90.0)
    assert copula_density(-x, -((x + 30) % 90), 3).round(9).to_numpy().tolist() == [
        [0, 3, 0],
        [0, 0, 3],
        [3, 0, 0],
    ]


def test_the_density_is_the_mean_over_random_ways_to_break_ties():
    x, y = stale(ALDER).to_numpy(), stale(BIRCH).to_numpy()
    random = np.random.default_rng(1)
    counts = [
        np.histogram2d(*(1e-9 * random.random((2, 500)) - [x, y]).argsort().argsort(), bins=5)[0]
        for _ in range(400)
    ]
    expected = np.mean(counts, axis=0) * 25 / 500
    assert copula_density(x, y, 5).to_numpy() == pytest.approx(expected, abs=0.03)


@given(st.integers(2, 100), st.floats(0, 0.9), st.sampled_from([101, 20_500]))
def test_every_band_of_the_density_averages_one(grid, unchanged, rows):
    density = copula_density(*thinly_traded(unchanged, rows), grid)
    assert density.index.is_unique
    assert np.allclose([density.mean(axis=0), density.mean(axis=1)], 1)
