"""The copula functions as a sheet sees them."""

import pytest

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk_udfs import call
from xlrisk_udfs.examples import sample_table

RETURNS = sample_table("returns")
ALDER, BIRCH, MARKET = (to_cells(RETURNS[name]) for name in ("Alder", "Birch", "Market"))


def test_several_series_give_a_row():
    row = call("TAIL_DEP", to_cells(RETURNS[["Alder", "Birch"]]), MARKET)
    assert row == [[call("TAIL_DEP", ALDER, MARKET), call("TAIL_DEP", BIRCH, MARKET)]]


def test_ranks_of_returns_are_taken_and_prices_are_not():
    ranks = RETURNS.rank() / 501
    given = call("TAIL_DEP", to_cells(ranks.Alder), to_cells(ranks.Birch), "gumbel")
    assert given == pytest.approx(call("TAIL_DEP", ALDER, BIRCH, "gumbel"))
    prices = to_cells(100 + RETURNS.Alder.cumsum())
    assert_refused(call("TAIL_DEP", prices, BIRCH), "#VALUE!", "LOG_RETURNS")


def test_each_row_of_the_fit_table_can_be_passed_on():
    for name, row in to_frame(call("COPULA_FIT", ALDER, BIRCH)).iterrows():
        parameters = row[["Parameter", "Degrees of freedom"]].dropna()
        assert call("COPULA_TAIL", name, *parameters) == row["Lambda of losses"]
        assert call("TAIL_DEP", ALDER, BIRCH, name, "gains") == pytest.approx(
            row["Lambda of gains"], abs=1e-9
        )


@pytest.mark.parametrize("typed", ["t", " Student-T ", "student_t"])
def test_a_family_has_its_usual_names(typed):
    assert call("COPULA_TAIL", typed, 0.5, 4) == call("COPULA_TAIL", "student", 0.5, 4) > 0


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (("joe", 2), "#VALUE!", '"survival gumbel"'),
        (("gumbel",), "#VALUE!", "needs a parameter"),
        (("gumbel", 0.9), "#NUM!", "1 or more"),
        (("clayton", -0.5), "#NUM!", "0 or more"),
        (("student", 3, 0.4), "#NUM!", "a correlation"),
        (("student", 0.4), "#VALUE!", "degrees of freedom"),
        (("student", 0.4, 0), "#NUM!", "above 0"),
    ],
)
def test_a_copula_that_does_not_exist_is_refused(arguments, code, words):
    assert_refused(call("COPULA_TAIL", *arguments), code, words)


def test_a_series_with_itself():
    assert call("TAIL_DEP", ALDER, ALDER) == 1
    assert_refused(call("COPULA_FIT", ALDER, ALDER), "#NUM!", "tail dependence is 1")


def test_a_pair_that_cannot_be_fitted_says_why_in_its_own_cell():
    matrix = call("TAIL_DEP_MATRIX", to_cells(RETURNS.assign(Cedar=RETURNS.Cedar[:10])), "copula")
    assert matrix[1][:3] == ["Alder", "Identical", "Student t(0.37, 6.1)"]
    assert_refused(matrix[1][3], "#NUM!", "Cedar has the most gaps")


def test_too_few_rows_for_any_pair_is_one_error():
    assert_refused(call("TAIL_DEP_MATRIX", to_cells(RETURNS[:29])), "#NUM!", "at least 30")
