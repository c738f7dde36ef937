"""Reads a file of interbank exposures: a matrix, or a list of loans."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from xlrisk.banks.columns import is_date_column
from xlrisk.banks.direction import speaks_of_debts
from xlrisk.banks.exposure_layouts import exposure_table
from xlrisk.banks.layout import MAY_BE_DEBTS, layout_of, with_layout
from xlrisk.banks.loan_lists import SeveralAmounts
from xlrisk.banks.names import is_named
from xlrisk.banks.totals import without_totals
from xlrisk.errors import InputError
from xlrisk.notes import Note
from xlrisk.reading.formats.file_grids import FilePath
from xlrisk.reading.options import AUTOMATIC, ReadOptions
from xlrisk.reading.questions import Question
from xlrisk.reading.undated.file_records import raise_first, survey_undated
from xlrisk.reading.undated.report_dates import (
    days_of_rows,
    latest_rows,
)


def read_exposures(
    path: FilePath, notes: list[Note], *, options: ReadOptions = AUTOMATIC
) -> pd.DataFrame:
    """A table whose rows lend to its columns, from one or from a list of loans.

    If the file names no banks, its rows and columns are numbered.
    """
    (records, faults, titles), file = survey_undated(path, options), Path(path).name
    undated = np.array([not is_date_column(*column) for column in records.items()])
    if (days := days_of_rows(records.loc[:, ~undated], Path(path), options.date_order)) is not None:
        records = records[latest_rows(days, notes)]
    try:
        table = exposure_table(
            records.loc[:, undated] if is_named(records.columns) else records, options.price_column
        )
    except SeveralAmounts as several:
        if not several.headers:
            raise InputError(f"{file}: {several}") from None
        ask = f"{file} is a list of loans. Which of its columns holds the amounts?"
        raise Question(ask, "price_column", several.headers) from None
    except InputError as refusal:
        raise_first(faults.values())
        raise InputError(f"{file}: {refusal}") from None
    layout = layout_of(table)
    used = (at for at in faults if not layout.is_list or records.columns[at] == layout.amount)
    raise_first(faults[at] for at in used if np.isinf(records.iloc[:, at]).any())
    hints = [MAY_BE_DEBTS.about(title) for title in titles if speaks_of_debts(title)]
    doubts = (*layout.doubts, *([] if layout.is_stated else hints))
    return with_layout(without_totals(table), replace(layout, doubts=doubts))
