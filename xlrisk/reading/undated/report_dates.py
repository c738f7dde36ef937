"""Takes the latest figures from a table of banks or loans that holds several dates."""

from pathlib import Path

import numpy as np
import pandas as pd

from xlrisk.banks.exposure_layouts import is_date_column
from xlrisk.banks.names import as_labels
from xlrisk.notation.dates import DateOrder, parse_dates
from xlrisk.notation.errors import UnreadableCell
from xlrisk.notes import Note, caution, info, warning
from xlrisk.reading.layout.date_columns import date_question
from xlrisk.reading.questions import asking_about

OWN_DATES = caution(
    "own-dates", "The banks' figures are of different dates, from {first} to {last}."
)
ONLY_EARLIER = warning(
    "only-earlier", "The latest figures of {subject} are of {own}, and the others' are of {day}."
)

_LATEST = info("latest-figures", "Of figures for several dates, those of {day} are taken.")
_YEAR = pd.Timedelta(days=360)
_NEARLY = 0.9


def days_of_rows(records: pd.DataFrame, file: Path, order: DateOrder | None) -> pd.Series | None:
    """From the first column of dates that has several. NaT where a row has none."""
    for header, column in records.items():
        labels = pd.Series(as_labels(column), records.index).replace("", np.nan)
        if labels.nunique() < 2 or not is_date_column(header, column):
            continue
        # A date may be written once, over its banks.
        labels = labels.ffill() if labels.isna().mean() > 0.4 else labels
        spellings = labels.dropna().unique().tolist()
        try:
            days = dict(zip(spellings, parse_dates(spellings, order), strict=True))
        except UnreadableCell as refusal:
            with asking_about(file):
                raise date_question(file.name, refusal) from None
        return pd.to_datetime(labels.map(days))
    return None


def latest_rows(days: pd.Series, notes: list[Note]) -> pd.Series:
    """Marks those of the last date, as loans of different dates must never be added up."""
    notes.append(_LATEST.about(day=days.max()))
    return days.eq(days.max()) | days.isna()


def latest_of_each(days: pd.Series, banks: pd.Series, notes: list[Note]) -> pd.Series:
    """Marks each bank's latest rows, unless it has missed a report that the others made."""
    own = days.groupby(banks).transform("max")
    reports = pd.DataFrame({"bank": banks, "day": days}).drop_duplicates().sort_values("day")
    step = reports.groupby("bank")["day"].diff().median()
    if pd.isna(step) and _are_of_something_else(reports["day"]):
        return pd.Series(True, days.index)
    is_current = days.max() - own < (_YEAR if pd.isna(step) else min(_NEARLY * step, _YEAR))
    late = own[~is_current].groupby(banks).max().dropna()
    notes += [ONLY_EARLIER.about(bank, own=day, day=days.max()) for bank, day in late.items()]
    if (first := own[is_current].min()) < days.max():
        notes.append(OWN_DATES.about(first=first, last=days.max()))
    else:
        notes.append(_LATEST.about(day=days.max()))
    return (days.eq(own) & is_current) | days.isna()


def _are_of_something_else(days: pd.Series) -> bool:
    """Dates that are years apart for most banks, such as those of their founding."""
    return days.nunique() > 2 and days.max() - days.median() > 3 * _YEAR
