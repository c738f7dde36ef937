"""The split of a change in SRISK."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlrisk.errors import InputError, MismatchError, NoValueError, OutOfRangeError
from xlrisk.srisk import srisk_change

COLUMNS = ["Debt", "Market value", "LRMES"]


def firms(**rows):
    return pd.DataFrame(rows.values(), [*rows], COLUMNS)


BEFORE = firms(A=(9000, 500, 0.4), B=(1000, 200, 0.3), C=(4000, 100, 0.5))
AFTER = firms(A=(9500, 400, 0.5), B=(1000, 100, 0.5), C=(4000, 100, 0.5))


def figures(table, name):
    return table.drop(columns="Note").loc[name].tolist()


def test_the_parts_of_a_firm_that_stays_short_and_of_one_that_crosses_zero():
    table = srisk_change(BEFORE, AFTER)
    assert [table.index.name, *table] == [
        *("Name", "Before", "Debt", "Market value", "Risk", "Entry or exit", "After", "Note")
    ]
    assert figures(table, "A") == pytest.approx([444, 40, 50.6, 41.4, 0, 576])
    # B goes from -48.8 to 34, and its two terms are 55.2 and 27.6.
    assert figures(table, "B") == pytest.approx([0, 0, 34 * 2 / 3, 34 / 3, 0, 34])
    assert table["Note"].tolist() == ["OK"] * 4


@pytest.mark.parametrize(("debt", "part"), [(1000, 12.5), (50, 0), (10, 0)])
def test_parts_that_offset_show_only_for_a_firm_that_is_short(debt, part):
    table = srisk_change(firms(A=(debt, 100, 0.5)), firms(A=(debt + 25, 100, 0.25)), k=0.5)
    assert figures(table, "A")[1:4] == [part, 0, -part]


firm = st.tuples(st.floats(0, 1e4), st.floats(0, 1e3), st.floats(-0.5, 1))
panel = st.dictionaries(st.sampled_from("ABCD"), firm, min_size=1)


@settings(max_examples=25, derandomize=True)
@given(panel, panel, st.floats(0, 0.5))
def test_the_parts_add_up_reverse_with_time_and_are_shapley_values(old, new, k):
    def signed(debt, worth, loss):
        return k * debt - (1 - k) * worth * (1 - loss)

    table = srisk_change(firms(**old), firms(**new), k).drop(columns="Note")
    back = srisk_change(firms(**new), firms(**old), k).loc[table.index]
    np.testing.assert_allclose(table.iloc[:, :5].sum(axis=1), table["After"], atol=1e-9)
    np.testing.assert_allclose(table.iloc[:-1].sum(), table.loc["System"], atol=1e-9)
    np.testing.assert_allclose(table.iloc[:, 1:5], -back.iloc[:, 1:5], atol=1e-9)
    total = sum(max(signed(*one), 0) for one in new.values())
    assert table.loc["System", "After"] == pytest.approx(total, abs=1e-9)
    for name in old.keys() & new.keys():
        if min(signed(*old[name]), signed(*new[name])) > 0:
            corners = product(*zip(old[name], new[name], strict=True))
            cube = np.reshape([signed(*corner) for corner in corners], (2, 2, 2))
            effects = [np.diff(cube, axis=axis).mean() for axis in range(3)]
            np.testing.assert_allclose(table.loc[name].iloc[1:4], effects, atol=1e-9)


def test_a_firm_without_all_its_figures_enters_or_leaves():
    before = pd.concat([BEFORE, firms(D=(None,) * 3)])
    after = firms(a=(9500, 400, None), D=(None,) * 3, E=(4000, 100, 0.5), B=(1000, 200, 0.3))
    table = srisk_change(before, after)
    assert table["Entry or exit"].to_dict() == pytest.approx(
        {"a": -444, "B": 0, "C": -274, "D": 0, "E": 274, "System": -444}
    )
    assert "a has no LRMES in after" in table.loc["System", "Note"]
    assert "renamed" in table.loc["System", "Note"]
    assert "neither date" in table.loc["D", "Note"]


@pytest.mark.parametrize("name", ["System", "Total", "All listed banks"])
def test_a_total_is_passed_over(name):
    total = BEFORE.sum().to_frame(name).T
    assert srisk_change(pd.concat([total, BEFORE]), AFTER).equals(srisk_change(BEFORE, AFTER))


def test_tickers_pair_with_their_longer_form():
    table = srisk_change(BEFORE.rename(index="{} US Equity".format), AFTER)
    assert table.equals(srisk_change(BEFORE, AFTER))


@pytest.mark.parametrize(
    ("before", "words"),
    [
        (BEFORE * [1000, 1000, 1], "both tables have one unit"),
        (BEFORE * [1000, 1, 1], "debt is typically 18,000 times"),
        (BEFORE.set_axis([*"XYZ"]), "no name in common"),
        (BEFORE.assign(SRISK=[630, -26, 355]), "implies a k of 10.0%"),
        (BEFORE * [1, 0, 1], "market value of zero"),
        (BEFORE.assign(SRISK=[444, 0, 274]), "OK"),
    ],
)
def test_a_doubt_reaches_the_systems_note(before, words):
    assert words in srisk_change(before, AFTER).loc["System", "Note"]


@pytest.mark.parametrize(
    ("before", "error", "words"),
    [
        (BEFORE * [1, 1, 100], OutOfRangeError, "40 for A in before.*type 40%"),
        (BEFORE * [-1, 1, 1], OutOfRangeError, "Debt is -9,000 for A"),
        (BEFORE.drop(columns="LRMES"), InputError, "LRMES"),
        (BEFORE.assign(Debt="9 bn"), InputError, "9 bn"),
        (BEFORE.assign(debt=1.0), MismatchError, "twice"),
        (BEFORE.set_axis([*"ABa"]), MismatchError, "twice"),
        (BEFORE.reset_index(drop=True), InputError, "no names"),
        (BEFORE.assign(LRMES=np.nan), NoValueError, "No firm"),
    ],
)
def test_refusals(before, error, words):
    with pytest.raises(error, match=words):
        srisk_change(before, AFTER)
