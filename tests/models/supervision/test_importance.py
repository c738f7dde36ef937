import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlrisk.errors import XlriskError
from xlrisk.importance import PRESETS, Scheme, scheme_from, systemic_score
from xlrisk.importance.schemes import Bucket, Indicator

TABLE = pd.DataFrame(
    {"Assets": [50.0, 30, 20], "Deposits": [6.0, 3, 1], "Payments": [8.0, 1, 1]},
    ["Alder", "Birch", "Cedar"],
)
SCHEME = Scheme(
    (
        Indicator("Assets", "Size", 0.5),
        Indicator("Deposits", "Services", 0.25),
        Indicator("Payments", "Services", 0.25),
    )
)


def test_the_office_of_financial_researchs_scores(real):
    table = real["ofr_scores_2016"]
    result = systemic_score(table, "gsib2013", pd.Series(10_000, table.columns))
    assert result["Score"].tolist() == pytest.approx([467.17, 410.10, 346.73, 254.23], abs=0.005)
    assert result["Score"].round().tolist() == table["Published score"].tolist()
    assert result["Uncapped score"].iloc[0] == pytest.approx(587.77, abs=0.005)


def test_the_us_banks_reach_the_buckets_of_the_fsbs_list(real):
    totals = real["gsib_totals_2023"].reset_index().iloc[0]
    result = systemic_score(real["us_banks_2023"], "gsib2013", totals)
    top = result.sort_values("Rank").head(3)
    assert [name[:8] for name in top.index] == ["JPMORGAN", "CITIGROU", "BANK OF "]
    assert top["Score"].tolist() == pytest.approx([444.8402, 360.3513, 307.9410], abs=5e-5)
    assert top["Bucket"].tolist() == [4, 3, 2]
    assert top["Buffer"].tolist() == [0.025, 0.02, 0.015]
    assert top["Points to next bucket"].tolist() == [85, 70, 22]
    assert (result["Bucket"] > 0).sum() == 8
    assert set(result["Note"]) == {"OK"}


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_is_the_scheme_compiled_from_its_rule(real, name):
    compiled, preset = scheme_from(real["schemes"].loc[[name]]), PRESETS[name]
    assert [one[:2] for one in compiled.indicators] == [one[:2] for one in preset.indicators]
    assert [one.weight for one in compiled.indicators] == pytest.approx(
        [one.weight for one in preset.indicators], abs=1e-15
    )
    assert compiled.caps == preset.caps


@given(st.integers(0, 10**6), st.sampled_from(["equal", "osii", "bahrain"]))
def test_scores_add_up_whatever_the_order_and_the_units(seed, scheme):
    random = np.random.default_rng(seed)
    names = [one.name for one in PRESETS.get(scheme, SCHEME).indicators]
    values = random.lognormal(size=(6, len(names))) * (random.random(len(names)) < 0.8)
    table = pd.DataFrame(values, list("ABCDEF"), names).assign(**{names[0]: random.random(6)})
    result = systemic_score(table, scheme)
    assert result["Score"].sum() == pytest.approx(10_000)
    np.testing.assert_allclose(result.iloc[:, 6:-1].sum(axis=1), result["Score"])
    other = systemic_score(
        (table * 10.0 ** random.integers(-3, 4, len(names))).iloc[::-1, ::-1], scheme
    )
    figures = result.columns.drop("Note")
    pd.testing.assert_frame_equal(other.loc[result.index, figures], result[figures])


@pytest.mark.parametrize(("points", "bucket", "distance"), [(129.49, 0, 1), (129.5, 1, 100)])
def test_a_half_rounds_up_into_the_bucket(points, bucket, distance):
    names = [one.name for one in PRESETS["gsib"].indicators]
    table = pd.DataFrame(points * 0.7, ["Alder"], names)
    row = systemic_score(table, "gsib", pd.Series(7000, names)).iloc[0]
    assert (row["Bucket"], row["Points to next bucket"]) == (bucket, distance)


def test_an_indicator_that_no_bank_has_leaves_its_weight_to_its_category():
    result = systemic_score(TABLE.assign(Payments=0.0), SCHEME)
    assert result["Score"].tolist() == pytest.approx([5500, 3000, 1500])
    assert "Payments" in result["Note"].iloc[0]


def test_what_a_scheme_does_not_set_is_no_figure():
    assert set(systemic_score(TABLE)[["Bucket", "Buffer"]].to_numpy().flat) == {"-"}
    result = systemic_score(TABLE, buckets=[Bucket(2000)])
    assert result["Buffer"].tolist() == ["-", "-", 0]
    assert result["Points to next bucket"].tolist() == ["-", "-", 667]


def test_the_rules_own_names_for_indicators_are_known():
    table = TABLE.set_axis(["Cross-jurisdictional claims", "b", "c"], axis=1)
    scheme = Scheme((Indicator("cross border claims", "Abroad", 1),))
    assert systemic_score(table, scheme)["Score"].tolist() == [5000, 3000, 2000]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((TABLE.rename(columns={"Deposits": "Depostis"}), SCHEME), '"Deposits".*"Depostis"'),
        ((TABLE.replace(3, np.nan), SCHEME), "Deposits has no figure for Birch"),
        ((TABLE.replace(3, -3), SCHEME), "-3 for Birch"),
        ((TABLE, SCHEME, TABLE.sum() / 1000), "Alder has more of Assets"),
        ((TABLE, SCHEME, TABLE.sum().iloc[:2]), '"Payments" is not in totals'),
        ((TABLE, Scheme(SCHEME.indicators, worldwide=True)), "needs totals"),
        ((TABLE.rename({"Birch": "ALDER"}),), "twice"),
        ((TABLE * 0,), "Every indicator is zero"),
    ],
)
def test_a_slip_is_refused_and_never_scored(arguments, message):
    with pytest.raises(XlriskError, match=message):
        systemic_score(*arguments)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((TABLE, SCHEME, TABLE.sum() * 10_000), "one unit"),
        ((TABLE, SCHEME, TABLE.max()), "more than the total"),
        ((TABLE, Scheme(SCHEME.indicators[:2])), "add up to 0.75"),
        ((pd.concat([TABLE, TABLE.sum().to_frame("Morocco").T]),), "Morocco equals the sum"),
    ],
)
def test_doubtful_input_has_a_note(arguments, words):
    assert words in systemic_score(*arguments)["Note"].iloc[0]


def test_a_row_that_is_named_as_the_sector_and_adds_up_is_left_out():
    with_total = pd.concat([TABLE, TABLE.sum().to_frame("Sector").T])
    assert systemic_score(with_total)["Score"].to_dict() == systemic_score(TABLE)["Score"].to_dict()
