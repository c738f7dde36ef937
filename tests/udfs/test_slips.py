"""Input that is easy to give by mistake, and firms that are not listed throughout."""

import numpy as np
import pandas as pd
import pytest

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk_udfs import call
from xlrisk_udfs.examples import BANK_NAMES, sample_table

RETURNS = sample_table("returns")
BANKS, MARKET = RETURNS[list(BANK_NAMES)], to_cells(RETURNS["Market"])
FIRM = to_cells(BANKS["Alder"])


def test_one_of_a_thing_is_not_plural():
    assert_refused(call("TVAR", -0.01), "#NUM!", "has 1 value,")
    assert_refused(call("SRI_TVAR", to_cells(BANKS[:1])), "#NUM!", "on 1 row,")
    assert_refused(call("GARCH_FIT", -0.01), "#NUM!", "1 usable return,")


@pytest.mark.parametrize(
    ("function", "options"),
    [("SRI_ROLLING", (None, None, None, 400)), ("ABSORPTION_RATIO", (None, 400))],
)
def test_windows_pass_over_a_firm_that_failed_before_the_period(function, options):
    expected = to_frame(call(function, to_cells(BANKS), *options))
    found = to_frame(call(function, to_cells(BANKS.assign(Elm=np.nan)), *options))
    pd.testing.assert_frame_equal(found[expected.columns], expected)
    alone = to_cells(BANKS[["Alder"]].assign(Elm=np.nan))
    assert_refused(call(function, alone, *options), "#NUM!", "No two firms")


def test_a_joint_measure_names_the_firm_that_has_no_value():
    refusal = call("SRI_TVAR", to_cells(BANKS.assign(Elm=np.nan)))
    assert_refused(refusal, "#NUM!", "Elm has no value", "Leave it out")


def test_turbulence_takes_a_frozen_price_for_a_delisting():
    frozen, ended = BANKS.copy(), BANKS.copy()
    frozen.iloc[300:, 0], ended.iloc[300:, 0] = 0, np.nan
    frozen.iloc[:320, 2] = ended.iloc[:320, 2] = np.nan
    found = call("TURBULENCE_INDEX", to_cells(frozen))
    assert found == call("TURBULENCE_INDEX", to_cells(ended))
    assert to_frame(found)["Turbulence"].count() == len(BANKS)


def test_turbulence_survives_a_suspension_through_all_of_another_firms_days():
    table = BANKS.copy()
    table.iloc[200:400, 0] = 0
    table["Cedar"] = table["Cedar"][220:380]
    assert 2 < to_frame(call("TURBULENCE_INDEX", to_cells(table)))["Turbulence"].mean() < 4


def test_a_confidence_level_is_not_a_threshold():
    assert_refused(call("MES_DCC", FIRM, MARKET, 0.95, "normal"), "#NUM!", "not a confidence level")


def test_srisk_notes_amounts_in_two_units_or_long_out_of_date():
    def note(debt, equity):
        return to_frame(call("SRISK_TABLE", FIRM, MARKET, debt, equity, None, "beta"))[
            "Note"
        ].item()

    old = [["Date", "Alder"], ["Q4 2020", 90], ["Q1 2021", 100]]
    assert note(1000, 100) == note(0, 100) == "OK"
    assert "10,000 times" in note(1_000_000, 100)
    assert "0.01 times" in note(1000, 100_000)
    assert "market value has stood still" in note(1000, old)
    assert "debt has stood still" in note(old, 10)


@pytest.mark.parametrize(
    ("function", "shape", "options"),
    [
        ("SRI_ROLLING", (110_000, 2), (None, None, None, 55_000)),
        ("SRI_SHAPLEY", (8_100, 500), ()),
        ("SRI_CURVE", (4_100, 500), ([np.linspace(0.9, 0.99, 1000).tolist()],)),
        ("ABSORPTION_RATIO", (4_100, 500), (None, 2_000)),
        ("SPILLOVER_INDEX", (2_000, 500), (None, None, 1_600, 1)),
    ],
)
def test_minutes_of_work_are_refused_at_once(function, shape, options):
    rows, firms = shape
    days = np.random.default_rng(1).normal(size=(10, firms)).tolist()
    assert_refused(call(function, days * (rows // 10), *options), "#NUM!", "the limit is")


def test_garch_t_values_do_not_follow_the_last_bit_of_the_returns():
    tables = [
        to_frame(call("SPILLOVER_GARCH", to_cells(BANKS[["Alder", "Birch"]] * nearly_one)))
        for nearly_one in (1, 1 + 4e-16)
    ]
    first, second = (table.loc["Constant: t-value"].astype(float) for table in tables)
    np.testing.assert_allclose(first, second, rtol=1e-12)
