"""What the ranges leave in doubt reaches the analyst, as a Note or an error."""

import numpy as np
import pandas as pd
import pytest

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk_udfs import call
from xlrisk_udfs.examples import BANKS, MARKET, WEIGHTS, sample_table

OTHER_NAMES = [["X1", "X2", "X3"], WEIGHTS[1]]
PANEL = (BANKS.rows(), MARKET.rows())
MONTHS = pd.date_range("1980-01-31", periods=500, freq="ME")


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("SRISK_TABLE", PANEL, (WEIGHTS, None, "beta")),
        ("SRISK_SYSTEM", PANEL, (WEIGHTS, None, None, "beta")),
        ("SRISK_HISTORY", PANEL, (WEIGHTS, None, None, "beta")),
        ("SRI_TABLE", (BANKS.rows(), None), ()),
        ("SRI_CURVE", (BANKS.rows(), None), ()),
        ("TAIL_DEP_SYSTEM", (BANKS.rows(),), ()),
    ],
)
def test_names_that_pair_by_position_get_a_note(name, before, after):
    named, unnamed, strange = (
        to_frame(call(name, *before, amounts, *after))
        for amounts in (WEIGHTS, WEIGHTS[1:], OTHER_NAMES)
    )
    assert unnamed.equals(named)
    assert set(named.get("Note", ["OK"])) == {"OK"}
    assert strange["Note"].str.contains('by position \\("X1" with "Alder"\\)').all()
    assert strange.drop(columns="Note").equals(named.drop(columns="Note", errors="ignore"))


def test_lists_that_pair_by_position_get_a_note():
    mes, leverage, crisis = np.random.default_rng(1).uniform(0.1, 1, (3, 6)).tolist()
    table = call("SYSTEMIC_ES", [[*"ABCDEF"], mes], [[*"UVWXYZ"], leverage], [[*"ABCDEF"], crisis])
    assert "No name in leverage matches" in table[1][-1]


@pytest.mark.parametrize("code", [-99.0, -99.99, -88.0, -66.0])
@pytest.mark.parametrize("name", ["TVAR", "SRI_TVAR", "SPILLOVER_INDEX", "UNIT_ROOT"])
def test_a_code_for_a_missing_value_is_refused_with_its_row(name, code):
    rows = BANKS.rows()
    rows[8][2] = code
    assert_refused(call(name, rows), "#VALUE!", "Row 9, column 3", f"{code:g}", "missing value")


def test_such_a_code_is_refused_in_a_table_by_day_too():
    profits = [[0.010], [0.012], [0.008], [0.011], [0.009]]
    ratios = [[0.080], [0.082], [0.079], [0.081], [-99]]
    assert_refused(call("BANK_ZSCORE", profits, ratios), "#VALUE!", "Row 5", "missing value")


def test_longer_rows_are_served_once_their_periods_are_given():
    firm, market = (
        to_cells(5 * sample_table("returns")[name].set_axis(MONTHS)) for name in ("Alder", "Market")
    )
    assert 0 < call("MES_DCC", firm, market, -0.05) < 1
    assert 0 < call("LRMES", firm, market, "simulation", 0.2, 6, 20_000) < 1
    assert_refused(call("LRMES", firm, market, "simulation", 0.2, 63), "#VALUE!", "monthly")
    assert_refused(
        call("SRISK_TABLE", firm, market, 9.0, 1.0, None, None, -0.05), "#VALUE!", "beta"
    )
    assert isinstance(call("ROLLING_RETURN", firm, 12)[-1][-1], float)
