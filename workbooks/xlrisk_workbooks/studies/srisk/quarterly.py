"""Quarterly means of the system's figures: laid out here, and read back by the stability index."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from xlrisk.errors import InputError
from xlrisk_workbooks.kit import Book, DataSheet, Expr, SavedBook, Table, fn, or_na, say, tr
from xlrisk_workbooks.kit.rereading.left_behind import pasted_sheets
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE
from xlrisk_workbooks.studies import study_named
from xlrisk_workbooks.studies.srisk.today import RATIO

_MEANS = DataSheet("quarterly_means", "Quarterly", "Quarterly means, for the stability index")


def lay_out(book: Book, daily: Table, method: Expr) -> Table:
    page = book.wide_page(_MEANS.sheet, _MEANS.title)
    page.text(
        "In a stability workbook, choose this file in Import data: its MES and its SRISK over "
        "market value become the systemic-risk group. The first and last quarters may be partial.",
        "note",
    )
    page.text(say("SRISK is that of the history (method: {method}).", method=method), "note")
    through_mes = daily.header.values.index("MES") + 2
    formula = fn.TO_PERIOD(daily.all[:, :through_mes], "quarter", "mean")
    means = page.table(None, or_na(formula), {"SRISK": WHOLE, "*": PERCENT}, name=_MEANS.name)
    book.check(
        tr("The quarterly means reach the last day."),
        means.labels[-1] >= daily.labels[-1],
        tr(
            "The quarterly means stop before the last day, so a stability index would miss the "
            "latest quarter. Press Rebuild on Summary."
        ),
    )
    return means


def read_means(path: Path) -> pd.DataFrame:
    """The MES, and SRISK over market value, that a saved SRISK workbook shows by quarter."""
    saved = SavedBook(path)
    study = study_named(saved.study_name)
    held = saved.data(replace(study, sheets=(*study.sheets, _MEANS)))
    means = held.tables.get(_MEANS.name)
    if means is None or not {"MES", RATIO} <= set(means):
        raise InputError(
            f"{path.name} has no quarterly means of MES and SRISK. Give a workbook made from the "
            "srisk template, saved with its results."
        )
    if held.simulated:
        raise InputError(
            f"{path.name} holds simulated banks, which must not enter a real index. Import your "
            "own data into it first."
        )
    if (sheet := saved.sheets.places[_MEANS.name].sheet) in pasted_sheets(saved.sheets, study):
        raise InputError(
            f"Values were pasted over {sheet} in {path.name}, so its means may be out of date. "
            "Press Rebuild there, and give the new workbook."
        )
    return means[["MES", RATIO]].set_axis(["MES", "SRISK"], axis=1)
