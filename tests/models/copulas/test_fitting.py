"""The fits against pyvinecopulib, and against the textbook densities in exact arithmetic."""

import decimal
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import ndtri, stdtrit

from tests.support.copula_cases import draw, real_pairs, simulated_pairs
from xlrisk.copulas.fitting import fit_best, fit_families
from xlrisk.copulas.ranks import RankedPair
from xlrisk.copulas.search import maximise
from xlrisk.errors import EstimationError
from xlrisk.estimation.samples import paired

PEER = pd.read_csv(
    Path(__file__).parent / "reference" / "vinecopulib.csv", comment="#", index_col=[0, 1]
).sort_index()
SIMULATED = {case: (x, y) for case, x, y in simulated_pairs()}
# Over three quarters of their ranks match exactly, so the Student likelihood has no maximum.
UNBOUNDED = {"gaussian 0.9999 x 60", "gumbel 80 x 60"}


def fits_of(x, y):
    first, second = paired(x, y)
    pair = RankedPair.of(-first, -second)
    return pair, fit_families(pair)


def textbook_likelihood(copula, pair):
    """Slow, and safe from overflow and cancellation only by its many digits."""
    theta = Decimal(copula.parameter)
    product = Decimal(1)
    uniform = 1 - pair.uniform if copula.family.startswith("survival") else pair.uniform
    with decimal.localcontext(prec=20 + int(abs(theta)) // 2 * (copula.family == "frank")):
        for u, v in (map(Decimal, day) for day in uniform.T):
            if copula.family == "frank":
                whole, first, second = (1 - (-theta * one).exp() for one in (1, u, v))
                product *= theta * whole * (1 - first) * (1 - second)
                product /= (whole - first * second) ** 2
            elif copula.family.endswith("clayton"):
                inner = u**-theta + v**-theta - 1
                product *= (1 + theta) * (u * v) ** (-1 - theta) * inner ** (-2 - 1 / theta)
            else:
                a, b = -u.ln(), -v.ln()
                norm = (a**theta + b**theta) ** (1 / theta)
                product *= (-norm).exp() / (u * v) * (a * b) ** (theta - 1)
                product *= norm ** (1 - 2 * theta) * (norm + theta - 1)
        return float(product.ln())


def assert_matches_or_beats_the_peer(case, pair, fits):
    """Returns whether the peer chooses the same family."""
    peer = PEER.loc[case]
    for fit in fits:
        copula = fit.copula
        if copula.family == "independence":
            continue
        theirs = peer.loc[copula.family]
        gain = fit.log_likelihood - theirs.log_likelihood
        if case in UNBOUNDED and copula.family == "student":
            assert np.mean(np.equal(*pair.doubled)) > 0.75
            assert (copula.parameter, copula.dof) == pytest.approx(theirs.iloc[:2].tolist())
        elif gain < 1e-6:
            assert gain > -1e-6, (case, copula)
            assert copula.parameter == pytest.approx(theirs.parameter, 1e-5, 1e-5), (case, copula)
            assert 1 / copula.dof == pytest.approx(1 / theirs.dof, abs=1e-4, nan_ok=True), case
        elif copula.family in ("gaussian", "student"):
            assert gain < 0.01, (case, copula)
            assert copula.parameter == pytest.approx(theirs.parameter, abs=1e-5), (case, copula)
        elif fit.log_likelihood == 0:
            assert theirs.log_likelihood < 0
        elif pair.rows < 100 or fit is fits[0]:
            assert fit.log_likelihood == pytest.approx(textbook_likelihood(copula, pair), 1e-9)
        else:
            assert_has_the_peers_density(fit, pair)
    aic = 2 + 2 * (peer.index == "student") - 2 * peer.log_likelihood
    return fits[0].copula.family == (aic.idxmin() if aic.min() < 0 else "independence")


def assert_has_the_peers_density(fit, pair):
    """Where the peer's search stops short, its own density confirms our higher likelihood."""
    pv = pytest.importorskip("pyvinecopulib")
    family = getattr(pv.BicopFamily, fit.copula.family.removeprefix("survival "))
    # Beyond this its density overflows or is out of its bounds; the short samples cover that.
    if abs(fit.copula.parameter) < 15:
        rotation = 180 * fit.copula.family.startswith("survival")
        parameters = np.array([[fit.copula.parameter]])
        theirs = pv.Bicop(family=family, rotation=rotation, parameters=parameters)
        assert fit.log_likelihood == pytest.approx(theirs.loglik(pair.uniform.T), abs=1e-6)


@pytest.mark.parametrize("case", SIMULATED)
def test_samples_from_every_family(case):
    pair, fits = fits_of(*SIMULATED[case])
    if not assert_matches_or_beats_the_peer(case, pair, fits):
        # The peer stops Frank at 35, Clayton at 28 and Gumbel at 20.
        assert abs(fits[0].copula.parameter) > 20


def test_real_pairs(real_table):
    pairs = list(real_pairs(real_table))
    assert len(pairs) == 245
    for case, x, y in pairs:
        assert assert_matches_or_beats_the_peer(case, *fits_of(x, y)), case


@pytest.mark.parametrize(
    ("family", "parameter"),
    [("gaussian", -0.6), ("frank", -80), ("clayton", 2), ("gumbel", 80), ("survival gumbel", 1.5)],
)
def test_a_long_sample_gives_back_its_copula(family, parameter):
    losses = draw(family, parameter, 20_000, np.random.RandomState(2))
    best = fit_families(RankedPair.of(*losses))[0].copula
    assert best.family == family
    assert best.parameter == pytest.approx(parameter, rel=0.03)


@pytest.mark.parametrize("dof", [2, 2.7, 6, 50])
@pytest.mark.parametrize("rows", [31, 1_048_576])
def test_interpolated_student_quantiles_have_ten_digits(rows, dof):
    ranks = np.resize(np.geomspace(2, 2 * rows, 200).round().astype(np.intp), (1, rows))
    pair = RankedPair(ranks, (0, 0))
    uniform = pair.uniform[0, :200]
    assert pair.student(dof)[0, :200] == pytest.approx(stdtrit(dof, uniform), 1e-10, 1e-12)
    assert pair.normal[0, :200] == pytest.approx(ndtri(uniform), 1e-10, 1e-12)


@given(st.floats(-3, 12), st.floats(-1, 10), st.floats(0.2, 5))
def test_the_search_finds_a_lopsided_peak_or_the_bound_nearest_to_it(peak, start, steepness):
    def hill(place):
        return steepness * (place - peak) - np.exp(steepness * (place - peak))

    assert maximise(hill, start, 0.03, 0, 9)[0] == pytest.approx(np.clip(peak, 0, 9), abs=2e-5)


def test_a_search_that_goes_wrong_is_refused():
    with pytest.raises(EstimationError, match="did not converge"):
        maximise(lambda place: np.nan, 0.5, 0.1, 0, 1)


@given(st.integers(0, 10_000), st.floats(-1.5, 6), st.sampled_from([30, 250, 2000]), st.booleans())
@settings(max_examples=60, deadline=None, derandomize=True)
def test_passing_over_beaten_families_changes_no_choice(seed, link, days, has_ties):
    generator = np.random.default_rng(seed)
    shared = generator.gamma(generator.uniform(0.3, 20), size=days) * generator.choice([-1, 1])
    x, y = generator.normal(size=(2, days)) + np.outer([abs(link), link], shared / shared.std())
    pair = RankedPair.of(x.round(0 if has_ties else 9), y)
    assert fit_best(pair) == fit_families(pair)[0]
