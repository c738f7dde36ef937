from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlrisk.errors import EstimationError, InputError, MismatchError, OutOfRangeError
from xlrisk.stability import ciss, gdp_weights, iasf, normalize
from xlrisk_udfs.examples import sample_table

GROUPS = ["Economy", "Economy", "Markets", "Markets", "Banks", "Banks"]
SIGNS = [-1, 1, -1, 1, 1, -1]
SEEDS = st.integers(0, 10**6)


def example():
    data = sample_table("indicators").copy()
    return data, GROUPS, SIGNS, data["Growth"].copy()


def random_case(seed, gaps=0.05):
    generator = np.random.default_rng(seed)
    values = generator.normal(size=(40, 6)).cumsum(axis=0).round(1)
    values[generator.random(values.shape) < gaps] = np.nan
    return pd.DataFrame(values, columns=list("abcdef")), GROUPS, SIGNS, generator.normal(size=40)


def test_every_step_matches_r():
    data, groups, signs, gdp = example()
    index = iasf(data, groups, signs, gdp)
    ours = {
        "scaled_growth": normalize(data, signs)["Growth"],
        "growth_weight": gdp_weights(data, groups, signs, gdp).loc["Growth", "Weight"],
        "economy": index.sub_indices["Economy"],
        "iasf": index.values,
        "correlation": index.correlations()["Economy & Markets"],
        "correlation_effect": index.contributions()["Correlation effect"],
        "iasf_ecdf": iasf(data, groups, signs, gdp, method="ecdf").values,
        "ciss": ciss(data, groups, signs, [2, 3, 5]).values,
    }
    expected = pd.read_csv(Path(__file__).parent.parent / "reference" / "stability.csv")
    for name, values in ours.items():
        np.testing.assert_allclose(expected[name], values, atol=1e-12, err_msg=name)


def test_the_us_index(real_table, data_folder):
    data = real_table("us/stability_indicators_quarterly.csv")
    roster = pd.read_csv(data_folder / "us" / "stability_indicator_groups.csv", index_col=0)
    index = iasf(data, roster["group"], roster["sign"], data["GDP growth"]).values
    assert index.idxmax() == pd.Timestamp("2008-12-31")
    assert index.nlargest(3).round(3).tolist() == [0.352, 0.326, 0.300]
    assert round(index.median(), 3) == 0.070
    september = data[:"2008-09-30"], roster["group"], roster["sign"], data["GDP growth"]
    junes = [iasf(*september, scale_on=on).values["2008-06-30"] for on in ("all", "past")]
    assert np.round(junes, 3).tolist() == [0.397, 0.495]


@given(SEEDS)
def test_the_parts_add_up_to_an_index_between_0_and_1(seed):
    parts = iasf(*random_case(seed)).contributions().dropna()
    np.testing.assert_allclose(parts.iloc[:, :-1].sum(axis=1), parts["IASF"], atol=1e-12)
    assert (parts["Correlation effect"] <= 1e-12).all()
    assert parts.iloc[:, :3].sum(axis=1).between(0, 1 + 1e-12).all()


@given(SEEDS, st.floats(0.01, 1e6), st.floats(-100, 100))
def test_units_and_the_order_of_indicators_do_not_matter(seed, scale, shift):
    data, groups, signs, gdp = random_case(seed)
    other = iasf((data * scale + shift).iloc[:, ::-1], groups[::-1], signs[::-1], gdp / 100)
    np.testing.assert_allclose(other.values, iasf(data, groups, signs, gdp).values, atol=1e-8)


@given(SEEDS, st.integers(18, 39))
def test_new_data_never_revise_ciss(seed, known):
    data, groups, signs, _ = random_case(seed)
    data.iloc[:15, 1] = np.nan
    whole, earlier = (ciss(rows, groups, signs).table() for rows in (data, data[:known]))
    np.testing.assert_allclose(whole[:known], earlier, atol=1e-12)


def test_ciss_begins_with_a_late_group_and_is_still_never_revised():
    data, groups, signs, _ = example()
    data.iloc[:20, 4:] = np.nan
    whole, earlier = (ciss(rows, groups, signs).table() for rows in (data, data[:32]))
    assert whole["CISS"].notna().tolist() == [False] * 20 + [True] * 20
    np.testing.assert_allclose(whole[:32], earlier, atol=1e-12)


def test_new_data_do_revise_the_iasf():
    data, groups, signs, gdp = example()
    earlier = iasf(data[:30], groups, signs, gdp).values
    assert (iasf(data, groups, signs, gdp).values[:30] - earlier).abs().max() > 0.01


def ragged_case(seed):
    """With gaps, a late starter, and an indicator that is constant at first."""
    data, groups, signs, gdp = random_case(seed)
    data.iloc[:15, 1], data.iloc[:20, 2] = np.nan, 3.0
    return data, groups, signs, gdp


@settings(max_examples=8)
@given(SEEDS, st.integers(22, 39), st.sampled_from(["minmax", "ecdf"]))
def test_new_data_never_revise_what_was_scaled_on_the_past(seed, known, method):
    data, groups, signs, gdp = ragged_case(seed)

    def published(rows):
        index = iasf(data[:rows], groups, signs, gdp[:rows], method=method, scale_on="past")
        scaled = normalize(data[:rows], signs, method, "past")
        return np.hstack([index.table(), index.contributions(), index.correlations(), scaled])

    np.testing.assert_allclose(published(40)[:known], published(known), atol=1e-13)


def plain_latest_iasf(stress, growth, method, smoothing=0.85, start=12):
    """The last period's index by plain loops, for pairs of indicators that each form a group."""
    scaled, sizes = np.full(stress.shape, np.nan), np.zeros(stress.shape[1])
    for at, column in enumerate(stress.T):
        has = ~np.isnan(column)
        values = column[has]
        if len(values) >= 4 and len(set(values)) > 1:
            ranks = [np.mean(values <= value) for value in values]
            scaled[has, at] = ranks if method == "ecdf" else (values - min(values)) / np.ptp(values)
            sizes[at] = abs(np.polyfit(growth[has], scaled[has, at], 1)[0])
    rows = []
    for row in scaled:
        pairs = [[at for at in (first, first + 1) if row[at] >= 0] for first in (0, 2, 4)]
        if all(pairs):
            rows.append(np.array([np.average(row[pair], weights=sizes[pair]) for pair in pairs]))
    if not all(pairs):
        return np.nan
    covariance = np.mean([np.outer(row - 0.5, row - 0.5) for row in rows[:start]], axis=0)
    for row in rows:
        covariance = smoothing * covariance + (1 - smoothing) * np.outer(row - 0.5, row - 0.5)
    weighted = rows[-1] / 3 / np.sqrt(np.diag(covariance))
    return weighted @ covariance @ weighted


@pytest.mark.parametrize("method", ["minmax", "ecdf"])
def test_scaling_on_the_past_matches_a_plain_loop(method):
    data, groups, signs, gdp = ragged_case(3)
    stress = data.to_numpy() * signs
    expected = [plain_latest_iasf(stress[:known], gdp[:known], method) for known in range(16, 41)]
    index = iasf(data, groups, signs, gdp, method=method, scale_on="past")
    np.testing.assert_allclose(index.values[15:], expected, atol=1e-12)


def test_the_opening_periods_are_published_with_the_first_fit():
    data, groups, signs, gdp = example()
    # The group Banks has no scale until one of its indicators moves, in the 18th period.
    data.iloc[:17, 4:] = 5.0
    first = iasf(data[:18], groups, signs, gdp).table()
    np.testing.assert_allclose(iasf(data, groups, signs, gdp, scale_on="past").table()[:18], first)


def test_an_indicator_has_no_scale_on_the_past_until_it_moves():
    data = pd.DataFrame({"a": [2, 2, 4, np.nan, 3, 0]})
    nan = np.nan
    np.testing.assert_allclose(normalize(data, scale_on="past")["a"], [nan, nan, 1, nan, 0.5, 0])
    ranks = normalize(data, method="ecdf", scale_on="past")["a"]
    np.testing.assert_allclose(ranks, [nan, nan, 1, nan, 0.75, 0.2])


def test_one_group_gives_its_square():
    data, _, signs, gdp = example()
    index = iasf(data, ["All", "all", "ALL ", "All", "All", "All"], signs, gdp)
    np.testing.assert_allclose(index.values, index.sub_indices["All"] ** 2)
    with pytest.raises(EstimationError, match="one group"):
        index.correlations()


@pytest.mark.parametrize("filler", [0.0, np.nan])
def test_an_indicator_that_never_moves_gets_no_weight_and_a_note(filler):
    data, groups, signs, gdp = example()
    wider = (data.assign(SRISK=filler), [*groups, "Banks"], [*signs, 1], gdp)
    np.testing.assert_allclose(iasf(*wider).values, iasf(*example()).values)
    assert gdp_weights(*wider).loc["SRISK", "Note"].startswith("Left out")


def test_a_gap_is_covered_by_the_group_and_a_missing_group_by_nothing():
    data, groups, signs, gdp = example()
    data.iloc[20, 2] = data.iloc[25, 4] = data.iloc[25, 5] = np.nan
    index = iasf(data, groups, signs, gdp)
    assert index.sub_indices.iloc[20, 1] == pytest.approx(normalize(data, signs).iloc[20, 3])
    assert np.flatnonzero(index.values.isna()).tolist() == [25]


def test_ciss_weights_go_by_name():
    data, groups, signs, _ = example()
    named = pd.Series({"banks": 5, "Economy": 2, "Markets": 3})
    assert ciss(data, groups, signs, named).values.equals(
        ciss(data, groups, signs, [2, 3, 5]).values
    )


def test_refusals():
    data, groups, signs, gdp = example()
    with pytest.raises(InputError, match="sign of Inflation is 0"):
        normalize(data, [1, 0, 1, 1, 1, 1])
    with pytest.raises(InputError, match="looks like a level"):
        iasf(data, groups, signs, 100 + gdp.cumsum())
    with pytest.raises(InputError, match='"all", "past"'):
        iasf(data, groups, signs, gdp, scale_on="history")
    long = pd.concat([data] * 100, ignore_index=True)
    with pytest.raises(OutOfRangeError, match="Use fewer periods"):
        iasf(long, groups, signs, long["Growth"], scale_on="past")
    with pytest.raises(EstimationError, match="lower start"):
        iasf(data[:11], groups, signs, gdp)
    with pytest.raises(EstimationError, match="group Banks"):
        iasf(data.assign(**{"Bad loans": 1, "Capital": 1}), groups, signs, gdp)
    with pytest.raises(MismatchError, match="Economy, Markets, Banks"):
        ciss(data, groups, signs, [1, 1])
    with pytest.raises(OutOfRangeError, match="zero or more"):
        ciss(data, groups, signs, [1, -1, 1])
