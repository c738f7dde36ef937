"""Each kind of edit, made in Calc to every template, and what Rebuild and Refresh make of it.

Both buttons must give the live workbook's results, or ask, or say what differs.
"""

import re

import pytest
from xlsxwriter.utility import xl_rowcol_to_cell

from tests.support.analyst import (
    Analyst,
    RefusedError,
    as_released,
    remarks,
    remarks_of_rebuild,
    report_on_files,
    results,
)
from tests.support.built_books import text_of
from tests.support.harmless_edits import (
    BESIDE_TABLES,
    CHANGES,
    change_an_input,
    data_of,
    retype_a_header_on_sources,
)
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import SavedBook
from xlrisk_workbooks.kit.rereading import own_sheets
from xlrisk_workbooks.kit.sheets.saved_names import ROSTER_NAME
from xlrisk_workbooks.studies import study_names

CLICKED = ("euler", "importance", "interbank")
# What is typed into the last cell of the list's first row.
TYPED = {"euler": 9e8, "stability": 1, "importance": 9e6, "interbank": 7e3}


@pytest.fixture(scope="module", params=study_names())
def report(request, tmp_path_factory):
    return report_on_files(request.param, tmp_path_factory.mktemp(request.param))


@pytest.fixture(autouse=True)
def _as_if_released_with_todays_sheets(monkeypatch):
    """`as_released` takes the marks off the sheets, but leaves those that format 3 added."""
    known = f"{own_sheets._IN_EVERY_RELEASED}, Key figures, Assumptions, Change"
    monkeypatch.setattr(own_sheets, "_IN_EVERY_RELEASED", known)
    monkeypatch.setitem(own_sheets._RELEASED, "stress", "Names, Banks, Breaking points, Liquidity")


@pytest.fixture
def analyst(calc, report, tmp_path):
    return Analyst(calc, report, tmp_path)


def assert_same_results(book, expected):
    (finding, figures), (expected_finding, expected_figures) = results(book), expected
    assert figures == pytest.approx(expected_figures, rel=1e-6, abs=1e-9)
    assert finding == expected_finding


def test_every_template_has_its_edits():
    assert CHANGES.keys() == {*study_names()}


def test_an_untouched_report_comes_back_without_a_remark(analyst, report):
    assert remarks_of_rebuild(analyst.saved(), "") == ""
    assert remarks_of_rebuild(as_released(analyst.saved()), "") == ""
    new = analyst.press("Refresh")
    assert remarks(new) == ""
    assert_same_results(new, results(report))


def test_copies_columns_and_notes_change_no_result_and_are_listed(analyst, report):
    said = [one for edit in (*BESIDE_TABLES, retype_a_header_on_sources) for one in edit(analyst)]
    analyst.do("rename sheet", "Inputs", name="Our settings")
    live = results(on_screen := analyst.saved())
    assert live != results(report) or report.stem == "importance"
    older = actions.refresh(as_released(on_screen), name=report.stem)

    name, value, _ = CHANGES[report.stem]
    pressed = [analyst.press(one, in_calc=report.stem in CLICKED) for one in ("Rebuild", "Refresh")]
    for new in (*pressed, older):
        assert_same_results(new, live)
        assert SavedBook(new).inputs(analyst.study)[name] == value
        assert "Spare" in SavedBook(new).sources().stated_as("Leave out")
        told = remarks(new).replace("Our settings!", "")
        assert [one for one in said if one not in told] == []
        assert "Our settings" not in told
    assert remarks_of_rebuild(new, "") == ""


def test_a_word_among_the_figures_costs_nothing_else_that_was_typed(analyst, report):
    if report.stem in TYPED:
        roster = analyst.place(ROSTER_NAME)
        assert analyst.read("Inputs", roster.top + 1, roster.right) != TYPED[report.stem]
        analyst.type("Inputs", roster.top + 1, roster.right, TYPED[report.stem])
    change_an_input(analyst)
    live, data = results(analyst.saved()), data_of(analyst)
    analyst.type("Data", data.top + 3, 1, "suspended")
    with pytest.raises(RefusedError, match=r'Data.*"suspended"'):
        analyst.press("Rebuild")
    assert_same_results(new := analyst.press("Refresh"), live)
    assert "Data now follows the files" in remarks(new)


def test_a_cleared_name_is_asked_for(analyst, report):
    data = data_of(analyst)
    cell = (data.top, 2) if analyst.study.sheets[0].is_dated else (data.top + 2, 0)
    analyst.type("Data", *cell, "")
    with pytest.raises(RefusedError, match=f"Cell Data!{xl_rowcol_to_cell(*cell)} is blank"):
        analyst.press("Rebuild")
    assert_same_results(new := analyst.press("Refresh"), results(report))
    assert "Data now follows the files" in remarks(new)


def test_values_pasted_over_results_fail_a_check_that_names_the_sheet(analyst, report):
    sheet, data = CHANGES[report.stem][-1], data_of(analyst)
    analyst.do("paste values", sheet, (0, 0, 400, 120))
    was = analyst.read("Data", data.bottom, 1)
    analyst.type("Data", data.bottom, 1, was * 1.1)
    on_screen = analyst.saved()
    assert f"Values were pasted over {sheet}, so" in SavedBook(on_screen).outcome()[1]
    assert f"Values were pasted over {sheet}, so" in text_of(on_screen, "Checks")

    rebuilt = analyst.press("Rebuild")
    assert f"values had been pasted over {sheet}." in remarks(rebuilt)
    assert results(rebuilt) != results(report)
    # The changed figure is still known to be the analyst's after a Rebuild, and in an older book.
    older = as_released(on_screen)
    for new in (actions.refresh(rebuilt), actions.refresh(older)):
        assert_same_results(new, results(report))
        assert f"was {was * 1.1:,.10g} and is now {was:,.10g}." in remarks(new)


@pytest.mark.parametrize("where", ["inside", "touching"])
def test_a_new_column_of_figures_is_named_whatever_becomes_of_it(analyst, report, where):
    data = data_of(analyst)
    column = 2 if where == "inside" else data.right + 1
    if where == "inside":
        analyst.do("insert columns", "Data", (0, column, 0, column))
    rows = range(data.top + 1, data.bottom + 1)
    figures = [f"=B{row + 1}*{1 + row * 7 % 11 / 200}" for row in rows]
    analyst.type_down("Data", data.top, column, "Newcomer", *figures)
    on_screen = analyst.saved()
    assert "Checks: all" not in SavedBook(on_screen).outcome()[1]

    for book in (on_screen, as_released(on_screen)):
        assert "Newcomer" in remarks_of_rebuild(book, "")
    assert_same_results(new := analyst.press("Refresh"), results(report))
    assert "it no longer has Newcomer" in remarks(new)
    assert "read as their values" in remarks(new)


def test_a_deleted_sheet_is_named_and_is_not_blamed_on_macros(analyst, report):
    held = [one.sheet for one in analyst.study.sheets if one.sheet in analyst.sheets]
    analyst.do("delete sheet", held[-1])
    finding, checks = SavedBook(analyst.saved()).outcome()
    assert f"cells have been deleted from {held[-1]}. Undo" in checks
    assert "macros" not in finding
    assert re.search(held[-1], remarks_of_rebuild(analyst.saved(), ""), re.IGNORECASE)
    assert_same_results(analyst.press("Refresh"), results(report))
