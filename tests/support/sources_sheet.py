"""Reads a workbook's Sources sheet, and types into it, as its user would."""

import re
from dataclasses import replace
from pathlib import Path

import openpyxl

from tests.support.built_books import text_of
from xlrisk_workbooks.kit import SavedBook
from xlrisk_workbooks.kit.study import build

_TESTS = Path(__file__).parents[1]


def case(name):
    """A small invented file: one of the reader's, by folder and name, or of the workbooks'."""
    own = _TESTS / "workbooks" / "cases" / Path(name).name
    return (
        own
        if own.exists() and not Path(name).is_absolute()
        else _TESTS / "models" / "reading" / "cases" / name
    )


class Sheet:
    def __init__(self, book):
        self.book = book
        self._workbook = openpyxl.load_workbook(book, data_only=True)
        self.cells = self._workbook["Sources"]

    def rows(self, table):
        """Each row of xlrisk_files, xlrisk_series or xlrisk_receipts, as its cells by header."""
        area = self._workbook.defined_names[f"xlrisk_{table}"].attr_text.partition("!")[2]
        header, *rows = self.cells[area.replace("$", "")]
        return [{top.value: cell for top, cell in zip(header, row, strict=True)} for row in rows]

    def column(self, table, header):
        return [row[header].value for row in self.rows(table) if row[header].value is not None]

    def address(self, table, label, header, **others):
        """In the first row that starts with `label`, which is None for a spare row."""
        for row in self.rows(table):
            fits = all(row[top].value == value for top, value in others.items())
            if next(iter(row.values())).value == label and fits:
                return f"Sources!{row[header].coordinate}"
        raise LookupError(label)

    def question(self, words):
        """The cell that the question with these words names. The two must share a row."""
        assert "Summary" not in self._workbook.sheetnames
        assert self._workbook.active.title == "Sources"
        assert "--" not in text_of(self.book, "Sources")
        asked = [c for row in self.cells for c in row if re.search(words, str(c.value))]
        asked = [cell for cell in asked if cell.font.bold]
        assert asked, text_of(self.book, "Sources")
        answer = re.search(r"(?:cell|from) ([A-Z]+\d+)", asked[-1].value)[1]
        assert self.cells[answer].border.left.style == "medium"
        is_a_list = "the cells marked" in asked[-1].value or "under" in asked[-1].value
        assert is_a_list or self.cells[answer].row == asked[-1].row
        return f"Sources!{answer}"


def typed(book, changes):
    """The workbook, saved with these cells or names changed."""
    workbook = openpyxl.load_workbook(book, data_only=True)
    for reference, value in changes.items():
        if "!" not in reference:
            reference = workbook.defined_names[reference].attr_text.replace("$", "")
        sheet, _, address = reference.partition("!")
        workbook[sheet.strip("'")][address] = value
    workbook.save(book)
    return book


def finding(book):
    return SavedBook(book).outcome()[0]


def small_template(study, path, rows, **inputs):
    sample = study.sample()
    tables = {name: table.iloc[:, :2].loc[rows] for name, table in sample.tables.items()}
    build(study, replace(sample, tables=tables), inputs).save(path)
    return path
