"""A saved stability workbook's indices, to serve as a financial condition."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd

from xlrisk.errors import EstimationError, InputError
from xlrisk_workbooks.kit import Book, SavedBook
from xlrisk_workbooks.studies.stability import STUDY
from xlrisk_workbooks.studies.stability.data import INDICATORS
from xlrisk_workbooks.studies.stability.index import compute_index

INDICES = ("CISS", "IASF", "IASF on past data")


def read_indices(path: Path, last: pd.Timestamp | None) -> pd.DataFrame:
    """Worked out by that workbook's own formulas, from its Inputs and its data up to `last`."""
    saved = SavedBook(path)
    if saved.study_name != STUDY.name or saved.is_asking:
        raise InputError(
            f"{path.name} has no stability index. Give a workbook made from the stability template."
        )
    if (held := saved.data(STUDY)).simulated:
        raise InputError(
            f"{path.name} holds simulated indicators, which must not enter a real forecast. Import "
            "your own data into it first."
        )
    known = STUDY.prepare(held)
    known = replace(known, tables={INDICATORS: known.tables[INDICATORS].loc[:last]})
    if known.tables[INDICATORS].empty:
        raise InputError(f"{path.name} has no index up to the last date. Extend it, or remove it.")
    inputs = saved.inputs(STUDY)
    whole = compute_index(Book(STUDY, known, {**inputs, "scale_on": "all"}))
    columns = [whole.ciss[0].values, whole.values.values]
    # Many years of daily indicators are too long to scale on past data.
    with suppress(EstimationError):
        past = compute_index(Book(STUDY, known, {**inputs, "scale_on": "past"}))
        columns.append(past.values.values)
    table = pd.DataFrame(dict(zip(INDICES, columns, strict=False)), known.tables[INDICATORS].index)
    return table.apply(pd.to_numeric, errors="coerce")
