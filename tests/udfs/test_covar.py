import numpy as np

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk_udfs import call
from xlrisk_udfs.examples import ALDER, BANKS, MARKET, sample_table

RETURNS = sample_table("returns")


def test_a_series_without_a_figure_has_its_own_error_and_cause():
    cells = to_cells(RETURNS.assign(Birch=0.0))
    for row in call("DELTA_COVAR", cells, MARKET.rows())[0], call("FHS_VAR", cells)[0]:
        assert_refused(row[1], "#NUM!", "Birch")
        assert all(row[at] > 0 for at in (0, 2, 3))
    matrix = call("DELTA_COVAR_MATRIX", cells)
    assert_refused(matrix[1][2], "#NUM!", "Birch")
    assert matrix[1][3] > 0


def test_state_variables_pair_by_date_and_may_be_all_positive():
    states = RETURNS[["Birch"]] + 20
    arguments = ALDER.rows(), MARKET.rows(), None
    newest_first = to_frame(call("DELTA_COVAR_HISTORY", *arguments, to_cells(states[::-1])))
    shifted_back = to_frame(call("DELTA_COVAR_HISTORY", *arguments, to_cells(states - 20)))
    assert newest_first.columns.tolist() == ["VaR", "CoVaR", "ΔCoVaR"]
    np.testing.assert_allclose(newest_first, shifted_back, atol=1e-12)


def test_the_shape_of_the_edges_does_not_depend_on_the_significance():
    loose, strict = (call("NETWORK_EDGES", BANKS.rows(), level) for level in (0.05, 1e-9))
    assert [row[5] for row in loose] == ["Edge", "Yes", "Yes", "Yes"]
    assert [row[5] for row in strict] == ["Edge", "Yes", "No", "No"]
    assert_refused(call("NETWORK_EDGES", BANKS.rows(), 5), "#NUM!", "type 5%")
