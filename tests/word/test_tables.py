"""Tables: their rows, their widths, and their splitting when they are too wide."""

import pytest

from tests.word.reports import find, ranking, written
from xlrisk_workbooks.word.blocks import Cell, Table
from xlrisk_workbooks.word.page import Margins


def widths_of(table):
    return [*map(int, find(table, "w:tblGrid/w:gridCol/@w:w"))]


def test_the_header_repeats_and_no_row_splits():
    file = written(ranking(rows=5))
    assert file.texts("//w:tr[w:trPr/w:tblHeader]/w:tc[1]") == ["Bank"]
    assert len(file.find("//w:cantSplit")) == 6
    [style] = file.find("//w:tblStyle/@w:val")
    assert file.find(f"//w:style[@w:styleId = '{style}']/@w:type", "styles") == ["table"]


@pytest.mark.parametrize(("rows", "tied"), [(8, range(7)), (50, (0, 1, 47, 48))])
def test_a_short_table_stays_whole_and_a_long_one_leaves_no_lone_row(rows, tied):
    kept = written(ranking(rows)).texts("//w:tr/w:tc[1][.//w:keepNext]")
    assert kept == ["Bank", *(f"Bank {at}" for at in tied)]


def test_a_wide_table_is_split_evenly_and_repeats_its_labels():
    file = written(ranking(columns=12, header="Column"))
    tables = file.find("//w:tbl")
    assert [len(widths_of(table)) for table in tables] == [7, 7]
    assert all(sum(widths_of(table)) <= Margins().text_width for table in tables)
    assert file.texts("//w:tr[2]/w:tc[1]") == ["Bank 0", "Bank 0"]
    assert file.texts("//w:tr[1]/w:tc[position() > 1]") == [f"Column {at}" for at in range(12)]
    assert len(file.find("//w:instrText")) == 1
    assert not file.find("//w:tbl[following-sibling::*[1][not(self::w:p)]]")


def test_a_long_remark_takes_the_room_that_short_columns_leave():
    row = [Cell("Banque Centrale Populaire"), Cell("1", "right"), Cell("A long remark. " * 30)]
    [table] = written(Table("", [Cell("Bank"), Cell("Rank"), Cell("Remark")], [row])).find(
        "//w:tbl"
    )
    name, rank, remark = widths_of(table)
    assert rank < 800 < 2200 < name < 2800 < remark


def test_words_wider_than_the_page_do_not_push_the_table_off_it():
    cells = [Cell("W" * 200), Cell("9" * 200, "right"), Cell("W" * 200)]
    tables = written(Table("", cells, [cells])).find("//w:tbl")
    assert [sum(widths_of(table)) <= Margins().text_width for table in tables] == [True, True]


def test_cells_keep_their_fill_and_side_and_a_short_row_is_completed():
    rows = [[Cell("A"), Cell("1", "right", "#8DB0D9")], [Cell("B")]]
    file = written(Table("", [Cell(""), Cell("")], rows))
    assert file.texts("//w:tc") == ["A", "1", "B", ""]
    assert file.texts("//w:tc[w:tcPr/w:shd/@w:fill = '8DB0D9']") == ["1"]
    assert file.style_names("//w:tr[1]//w:p") == ["Report Table Text", "Report Table Number"]
    assert not file.find("//w:tblHeader")
