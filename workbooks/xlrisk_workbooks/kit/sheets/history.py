"""History: every report's key figures and Inputs, as plain values that the buttons carry on."""

from collections.abc import Mapping

import pandas as pd

from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand, expr
from xlrisk_workbooks.kit.formulas.failures import on_any_error
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.formulas.references import Ref, Table
from xlrisk_workbooks.kit.page import Look, Page
from xlrisk_workbooks.kit.sheets import saved_names as names
from xlrisk_workbooks.kit.sheets.data import as_cell
from xlrisk_workbooks.loading.history import Commentary, Entry, History

# Excel keeps the plain name "History" for itself.
SHEET = "Report history"
HEADERS = DAY, LABEL, SUBJECT, VALUE, KEY = "As of", "Figure", "Of", "Value", "Name"
_INTRODUCTION = (
    "This is a record, and has no formulas: it keeps each report's key figures and Inputs as they "
    "were when its workbook was built. The buttons carry it on, and replace the rows of a date "
    "that is run again. To remove a report, delete its rows and press Rebuild."
)
_HIDDEN_COLUMN = 25


class HistorySheet:
    """`day` is the date of this workbook's report, and `formats` has number formats by key."""

    def __init__(
        self, history: History, day: pd.Timestamp | None, formats: Mapping[str, str]
    ) -> None:
        widths = dict(enumerate((14, 48, 36, 24, 32)))
        self.page = page = Page(SHEET, wide=True, widths=widths)
        page.title("History of the reports")
        page.text(_INTRODUCTION, "note")
        rows = [(entry.day, item) for entry in history.entries for item in entry.items]
        cells = [
            (as_cell(day), it.label, it.subject, as_cell(it.value), it.key) for day, it in rows
        ]
        columns = {
            header: [None if row[at] == "" else row[at] for row in cells] or [None]
            for at, header in enumerate(HEADERS)
        }
        self._table: Table = page.table(None, columns, {DAY: styles.DATE}, name=names.HISTORY_NAME)
        self._rows = {(day, item.key, item.subject): at for at, (day, item) in enumerate(rows)}
        for cell, (_, item) in zip(self._table[VALUE], rows, strict=False):
            page.looks[cell.top, cell.left] = Look(
                "cell", formats.get(item.key, "General"), "right"
            )
        self.carried_commentary, self.built_for = hide_commentary(page, history.commentary, day)

    def reported(self, entry: Entry, day: Expr, key: str, subject: Operand = "") -> Expr:
        """A value of this entry, or "n/a". It is never another row's, however History is edited."""
        at = self._rows.get((entry.day, key, expr(subject).value))
        if at is None:
            return expr(NO_VALUE)
        table = self._table
        value = table[VALUE][at]
        is_its_row = xl.AND(
            table.labels[at].eq(day), table[KEY][at].eq(key), xl.EXACT(table[SUBJECT][at], subject)
        )
        shown = value & "" if value.value is None else value
        return on_any_error(xl.IF(is_its_row, shown, NO_VALUE), NO_VALUE)


def hide(page: Page, name: str, value: object) -> Ref:
    """In the title's row, which deleting rows of the sheet's table leaves alone."""
    column = max(page.hidden_columns, default=_HIDDEN_COLUMN - 1) + 1
    page.hidden_columns = [*page.hidden_columns, column]
    look = Look("kept", styles.TEXT if isinstance(value, str) else styles.DATE)
    return page.define(name, page.put(0, column, as_cell(value or None), look))


def hide_commentary(page: Page, written: Commentary, day: pd.Timestamp | None) -> tuple[Ref, Ref]:
    """Records what it was written for. Gives the cells of its copy, and of this report's date."""
    carried = hide(page, names.CARRIED_NAME, written.text)
    hide(page, names.WRITTEN_FOR_NAME, names.SIMULATED_ORIGIN if written.is_on_sample else "")
    hide(page, names.WRITTEN_ON_NAME, written.day)
    return carried, hide(page, names.BUILT_FOR_NAME, day)
