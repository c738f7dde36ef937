import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.support.stress_cases import NOT_AMOUNTS, exercises
from xlrisk.stress import breaking_point, liquidity_stress, stress_path, stress_test
from xlrisk.stress.solvency import PARTS

quickly = settings(max_examples=30)
RATES = pd.DataFrame(
    {"Kind": ["asset", "asset", "liability"], "Rate": [0, 0.1, 0.08], "Speed": [1, 0.3, 1]},
    ["Capital", "Bonds", "Performing"],
)
UNBOUNDED = ("NPL growth", "Rate change", "Foreign currency rise", "RWA growth")


def in_unit(banks, factor):
    return banks.assign(**banks.drop(columns=NOT_AMOUNTS) * factor)


def times(scenario, multiple):
    def scaled(name, sizes):
        if name in ("Year", "Largest borrowers"):
            return sizes
        sizes = np.multiply(sizes, multiple)
        return sizes if name in UNBOUNDED else np.minimum(sizes, 1)

    return {name: scaled(name, sizes) for name, sizes in scenario.items()}


@quickly
@given(exercises())
def test_the_parts_add_up(exercise):
    banks, scenario, assumed, lent = exercise
    table = stress_test(banks, scenario, None, assumed, lent)
    assert_allclose(table[["Ratio before", *PARTS]].sum(axis=1), table["Ratio after"], atol=1e-12)
    assert_allclose(table["Shortfall"][:-1].sum(), table["Shortfall"]["System"])
    assert ((table["Ratio after"][:-1] < banks["Minimum"]) == (table["Shortfall"][:-1] > 0)).all()


@quickly
@given(exercises())
def test_no_shock_changes_nothing(exercise):
    banks, scenario, assumed, lent = exercise
    table = stress_test(banks, dict.fromkeys(scenario.keys() - {"Year"}, 0), None, assumed, lent)
    assert not table[[*PARTS]].any(axis=None)
    assert_allclose(table["Ratio after"][:-1], banks["Capital"] / banks["RWA"])


@quickly
@given(exercises(), st.floats(0.001, 0.1))
def test_more_capital_never_hurts(exercise, share):
    banks, scenario, assumed, lent = exercise
    stronger = banks.copy()
    stronger.loc["Bank 001", "Capital"] += share * banks.loc["Bank 001", "RWA"]
    old, new = (stress_test(one, scenario, None, assumed, lent) for one in (banks, stronger))
    assert (new["Ratio after"] >= old["Ratio after"] - 1e-12).all()
    assert (new["Shortfall"] <= old["Shortfall"] + 1e-9).all()
    old, new = (breaking_point(one, scenario, None, assumed) for one in (banks, stronger))
    assert (new["Multiple"].fillna(np.inf) >= old["Multiple"].fillna(np.inf) * (1 - 1e-9)).all()


@quickly
@given(exercises())
def test_the_shortfall_restores_every_bank(exercise):
    banks, scenario, assumed, lent = exercise
    lacking = stress_test(banks, scenario, None, assumed, lent)["Shortfall"][:-1]
    restored = banks.assign(Capital=banks["Capital"] + lacking)
    assert not stress_test(restored, scenario, None, assumed, lent)["Shortfall"].any()


@quickly
@given(exercises(), st.sampled_from([1e-3, 1e6]))
def test_the_order_and_the_unit_are_irrelevant(exercise, factor):
    banks, scenario, assumed, lent = exercise
    others, backwards = in_unit(banks, factor).iloc[::-1, ::-1], dict(reversed(scenario.items()))
    pairs = [
        (
            stress_test(banks, scenario, None, assumed, lent),
            stress_test(others, backwards, None, assumed, lent.iloc[::-1] * factor),
        ),
        (liquidity_stress(banks, RATES), liquidity_stress(others, RATES[::-1])),
        *(
            (one(banks, scenario, None, assumed), one(others, backwards, None, assumed))
            for one in (stress_path, breaking_point)
        ),
    ]
    for usual, other in pairs:
        amounts = usual.columns.intersection(["Shortfall", "Loss", "Cash raised", "Outflow"])
        other = other.assign(**other[amounts] / factor).loc[usual.index]
        pd.testing.assert_frame_equal(usual.drop(columns="Note"), other.drop(columns="Note"))


@quickly
@given(exercises())
def test_a_bank_at_its_breaking_point_is_at_its_minimum_and_above_it_before(exercise):
    banks, scenario, assumed, _ = exercise
    multiples = breaking_point(banks, scenario, None, assumed)["Multiple"]
    for name, multiple in multiples[multiples.between(1e-6, 3)].items():
        bank = banks.loc[[name]]
        *earlier, reached = (
            stress_path(bank, times(scenario, share * multiple), None, assumed).loc[name, "Lowest"]
            for share in (0.3, 0.7, 0.99, 1)
        )
        assert_allclose(reached, bank["Minimum"], atol=1e-11)
        assert min(earlier) > bank["Minimum"].item()


@quickly
@given(exercises())
def test_the_three_functions_agree(exercise):
    banks, scenario, assumed, _ = exercise
    test, path, points = (
        one(banks, scenario, None, assumed) for one in (stress_test, stress_path, breaking_point)
    )
    assert_allclose(test[["Ratio after", "Shortfall"]], path[["Lowest", "Shortfall"]], atol=1e-12)
    assert (points["Multiple"][test["Shortfall"][:-1] > 0] <= 1).all()
