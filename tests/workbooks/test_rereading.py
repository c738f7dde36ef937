"""What the buttons make of single edits. `test_analysts_edits` has the kinds, in every template."""

import shutil
from datetime import datetime

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.analyst import Analyst, remarks, remarks_of_rebuild, report_on_files, results
from tests.support.built_books import COMMITTED
from tests.support.sources_sheet import Sheet, typed
from xlrisk.errors import InputError
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import SavedBook, styles
from xlrisk_workbooks.kit.rereading.saved_tables import read_list
from xlrisk_workbooks.kit.rereading.table_cells import touching
from xlrisk_workbooks.loading.defined_names import Place
from xlrisk_workbooks.studies import study_named
from xlrisk_workbooks.studies.srisk.quarterly import read_means

HEADERS = ("Indicator", "Group", "Weight")
ROWS = [["Loans", "Size", 0.5], ["Deposits", "Size", 0.3], ["Payments", "Role", 0.2]]


def list_in(grid, width=None):
    """The named range has three rows under its header, and is as wide as the grid unless given."""
    named = Place("Inputs", 0, 0, 3, (width or len(grid[0])) - 1)
    return read_list(touching(grid, named), HEADERS, None)


def with_column(grid, at, cells):
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(grid, cells, strict=True)]


STRANGERS = ([None] * 4, ["Code", 1.0, 2.0, 3.0], ["Notes", "a", None, "b"], [None, 7.0, 8.0, 9.0])


@given(
    st.lists(st.tuples(st.integers(1, 2), st.sampled_from(STRANGERS)), max_size=4),
    st.permutations(range(3)),
)
def test_no_inserted_or_moved_column_changes_a_list(inserted, order):
    grid = [[row[at] for at in order] for row in [HEADERS, *ROWS]]
    for at, cells in inserted:
        grid = with_column(grid, at, cells)
    assert list_in(grid).frame.reset_index().to_numpy().tolist() == ROWS


@pytest.mark.parametrize("header", ["Share", None])
def test_a_retyped_header_is_known_by_its_neighbours(header):
    grid = with_column([["Indicator", "Group", header], *ROWS], 1, STRANGERS[1])
    table = list_in(grid)
    assert table.frame["Weight"].tolist() == [0.5, 0.3, 0.2]
    assert 'Inputs!D1 had been changed. Its column was read as "Weight"' in str(*table.remarks)


@pytest.mark.parametrize(
    ("headers", "message"),
    [
        (["Indicator", "Group", "Code", "Share"], 'no column headed "Weight"'),
        (["Indicator", "Group", "Weight", "weight"], 'Both Inputs!C1 and Inputs!D1 say "Weight"'),
    ],
)
def test_a_column_in_doubt_is_asked_for(headers, message):
    assert message in str(list_in([headers, *([*row, 1.0] for row in ROWS)]).fault)


def test_a_deleted_column_is_blank_and_a_neighbour_does_not_take_its_place():
    table = list_in([["Indicator", "Group", "Code"], *ROWS], width=2)
    assert table.frame["Weight"].isna().all()
    assert '"Weight" had been deleted' in str(*table.remarks)


@pytest.mark.parametrize(
    ("row", "is_read"),
    [
        (["Bonds", "Size", 0.1], True),
        (["Sum of the weights", None, 1.0], False),
        (["Average", None, 1 / 3], False),
        (["Average maturity", "Size", 0.1], True),
        (["Note", "agreed in March", None], False),
        ([None, None, 1.0], False),
    ],
)
def test_a_row_that_touches_a_list_is_read_unless_it_is_a_sum_or_a_note(row, is_read):
    assert len(list_in([HEADERS, *ROWS, row]).frame) == 3 + is_read


def test_every_style_marks_its_cells_as_xlrisks():
    for name, style in styles.STYLES.items():
        assert style.get("valign") in ("top", "vcenter") or style["font_color"] == styles.INK, name


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Gives a template's report on files, built when it is first asked for."""
    reports = {}

    def report(name):
        if name not in reports:
            reports[name] = report_on_files(name, tmp_path_factory.mktemp(name))
        return reports[name]

    return report


@pytest.fixture
def report(built, tmp_path):
    return lambda name: shutil.copytree(built(name).parent, tmp_path / name) / f"{name}.xlsm"


def row_under(book, name, *cells, down=1):
    place = SavedBook(book).sheets.places[name]
    row = place.bottom + 1 + down
    return {f"{place.sheet}!{chr(ord('A') + at)}{row}": cell for at, cell in enumerate(cells)}


def test_days_pasted_with_their_header_are_added_and_the_sum_under_them_is_not(report):
    book = report("euler")
    rows = [("Date", "Alder", "Birch", "Cedar"), (datetime(2020, 2, 18), 450, 280, 800)]
    for down, row in enumerate([*rows, ("Average", 1, 2, 3)], 1):
        typed(book, row_under(book, "prices", *row, down=down))
    told = remarks(actions.rebuild(book))
    assert "Data had 1 row more than euler.xlsm was built for" in told
    assert '("Average")' in told


def test_a_mistyped_date_under_the_table_is_refused_by_its_cell(report):
    book = report("euler")
    changes = row_under(book, "prices", "31/02/2020", 450, 280, 800)
    with pytest.raises(InputError, match=f"Cell {next(iter(changes))}"):
        actions.rebuild(typed(book, changes))


def test_an_average_beside_the_prices_is_no_bank(report):
    book = report("euler")
    prices = SavedBook(book).data(study_named("euler")).tables["prices"]
    top = SavedBook(book).sheets.places["prices"].top + 1
    means = ["Average", *prices.mean(axis=1)]
    typed(book, {f"Data!E{row}": cell for row, cell in enumerate(means, top)})
    pd.testing.assert_frame_equal(
        SavedBook(book).data(study_named("euler")).tables["prices"], prices
    )
    assert '("Average")' in remarks_of_rebuild(book, "")


def test_banks_that_were_added_or_cleared_are_named(report):
    book = report("importance")
    first = SavedBook(book).sheets.places["indicators"].top + 2
    cleared = {f"Data!{letter}{first}": None for letter in "ABCDEFGHIJK"}
    typed(book, cleared | row_under(book, "indicators", "Yew Bank", *range(900, 910)))
    told = remarks(actions.rebuild(book))
    assert "These were added on Data, so this workbook includes them: Yew Bank." in told
    assert "These were removed from Data, so this workbook leaves them out: Alder Bank." in told


def test_a_table_that_no_file_replaces_is_never_dropped_for_being_unreadable(report):
    book = report("interbank")
    holdings = SavedBook(book).sheets.places["holdings"]
    typed(book, {f"Holdings!A{holdings.top + 2}": None})
    with pytest.raises(InputError, match=r"Cell Holdings!A\d+ is blank"):
        actions.import_data(book, [book.with_name("banks.csv")])
    assert "Holdings now follows the files" in remarks(actions.refresh(book))


def test_an_input_that_is_blank_or_no_longer_offered_is_named(report):
    book = typed(report("interbank"), {"loss_given_default": None, "trigger": "Yew Bank"})
    told = remarks(actions.rebuild(book))
    assert "their usual values: Loss given default." in told
    assert "was Yew Bank, which the data no longer have" in told


def test_choices_in_a_row_of_sources_that_lost_its_name_are_not_dropped_in_silence(report):
    book = report("importance")
    cell = Sheet(book).address("series", "Spare", "Name in the file")
    assert f'"Name in the file" was blank: {cell}' in remarks(
        actions.refresh(typed(book, {cell: None}))
    )


def test_remarks_outlast_a_workbook_of_questions(report):
    book = report("importance")
    workbook = openpyxl.load_workbook(book, data_only=True)
    workbook.create_sheet("Mine")
    workbook.save(book)
    moved = book.with_name("indicators.csv").rename(book.with_name("moved"))
    asking = actions.refresh(book)
    moved.rename(book.with_name("indicators.csv"))
    answered = actions.refresh(asking)
    assert (SavedBook(asking).is_asking, SavedBook(answered).is_asking) == (True, False)
    assert remarks(asking) == remarks(answered)
    assert "still in importance.xlsm: Mine." in remarks(answered)
    assert remarks(actions.refresh(answered)) == ""


def test_a_changed_list_beside_the_sample_is_not_dropped_in_silence(report, tmp_path):
    files = [report("importance").with_name("indicators.csv")]
    sample = shutil.copy(COMMITTED / "importance.xlsm", tmp_path / "sample.xlsm")
    assert remarks(actions.import_data(sample, files)) == ""
    top = SavedBook(sample).sheets.places["xlrisk_roster"].top
    typed(sample, {f"Inputs!B{top + 2}": "Our category"})
    assert "changes to the table on Inputs were not" in remarks(actions.import_data(sample, files))


@pytest.mark.parametrize(("ticker", "name"), [(True, "TRUE"), (1120, "1120")])
def test_a_ticker_that_the_spreadsheet_converts_stays_a_name(report, ticker, name):
    book = report("euler")
    places, before = SavedBook(book).sheets.places, results(book)
    cells = (f"Data!C{places['prices'].top + 1}", f"Inputs!A{places['xlrisk_roster'].top + 3}")
    new = actions.rebuild(typed(book, dict.fromkeys([*cells, "bank"], ticker)))
    assert results(new) == (before[0].replace("Birch", name), pytest.approx(before[1]))
    assert SavedBook(new).inputs(study_named("euler"))["bank"] == name


@pytest.mark.parametrize(
    ("edit", "sheet", "area", "said"),
    [
        ("paste values", "Checks", (0, 0, 80, 9), "not run. Values were pasted over Checks"),
        ("paste values", "Summary", (7, 0, 7, 0), "not run. Values were pasted over Summary"),
        ("paste values", "Summary", (19, 1, 19, 1), "Values were pasted over Summary"),
        ("delete sheet", "Checks", (0, 0, 0, 0), "deleted from Checks"),
        ("delete sheet", "Workings", (0, 0, 0, 0), "deleted from Workings"),
        ("delete rows", "Inputs", (7, 0, 7, 0), "deleted from Inputs"),
        ("insert rows", "Holdings", (7, 0, 7, 0), "to look at"),
    ],
)
def test_summary_tells_of_damage_to_any_sheet(calc, built, tmp_path, edit, sheet, area, said):
    analyst = Analyst(calc, built("interbank"), tmp_path)
    analyst.do(edit, sheet, area)
    finding, checks = SavedBook(analyst.saved()).outcome()
    assert said in checks
    assert "macros" not in finding
    lost = "Loss given default" in remarks_of_rebuild(analyst.saved(), "")
    assert lost == (sheet == "Inputs")


def test_a_summary_with_no_formula_left_warns_through_its_format(calc, built, tmp_path):
    analyst = Analyst(calc, built("interbank"), tmp_path)
    analyst.do("paste values", "Summary", (0, 0, 200, 30))
    state = f"A{analyst.place('xlrisk_outcome').bottom + 1}"
    summary = openpyxl.load_workbook(analyst.saved())["Summary"]
    first = min(summary.conditional_formatting[state], key=lambda rule: rule.priority)
    assert "Values were pasted over Summary" in first.dxf.numFmt.formatCode
    analyst.type("Summary", 0, 40, f"=IF({first.formula[0].replace('_xlfn.', '')};1;2)")
    assert analyst.read("Summary", 0, 40) == 1


def test_pasted_quarterly_means_do_not_enter_a_stability_index(calc, built, tmp_path):
    analyst = Analyst(calc, built("srisk"), tmp_path)
    assert len(read_means(analyst.saved()))
    analyst.do("paste values", "Quarterly", (0, 0, 40, 9))
    with pytest.raises(InputError, match="pasted over Quarterly"):
        read_means(analyst.saved())


def test_a_deleted_setting_and_a_row_among_the_parameters_are_named(calc, built, tmp_path):
    analyst = Analyst(calc, built("cycle"), tmp_path)
    last, low = (analyst.place(name).top for name in ("xlrisk_setting_last", "low"))
    analyst.do("delete rows", "Sources", (last, 0, last, 0))
    analyst.do("insert rows", "Inputs", (low, 0, low, 0))
    analyst.type("Inputs", low, 0, "Our own limit", 3.0)
    told = remarks_of_rebuild(analyst.saved(), "")
    assert "taken to be blank: Last date." in told
    assert '("Our own limit")' in told
