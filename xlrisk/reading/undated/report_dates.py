"""Takes the latest figures from a table of banks or loans that holds several dates."""

from pathlib import Path

import numpy as np
import pandas as pd

from xlrisk.banks.columns import is_date_column
from xlrisk.banks.names import as_labels
from xlrisk.notation.dates import DateOrder, parse_dates
from xlrisk.notation.errors import UnreadableCell
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, caution, info, warning
from xlrisk.reading.layout.date_columns import date_question
from xlrisk.reading.questions import asking_about

OWN_DATES = caution(
    "own-dates", tr("The banks' figures are of different dates, from {first} to {last}.")
)
ONLY_EARLIER = warning(
    "only-earlier",
    tr("The latest figures of {subject} are of {own}, and the others' are of {day}."),
)

_LATEST = info("latest-figures", tr("Of figures for several dates, those of {day} are taken."))
_YEAR = pd.Timedelta(days=360)
_NEARLY = 0.9


def date_columns(records: pd.DataFrame, banks: pd.Series) -> list[str]:
    """Those that best tell a bank's rows apart come first. Years need no header if banks recur."""
    recur = banks[banks != ""].duplicated().any()
    found = [
        name
        for name, column in records.items()
        if is_date_column(name, column)
        or (recur and _are_years(column) and column.duplicated().any())
    ]
    return sorted(found, key=lambda name: -records[name].groupby(banks).nunique().sum())


def days_of_rows(dates: pd.DataFrame, file: Path, order: DateOrder | None) -> pd.Series | None:
    """From the first of these columns that has several dates. NaT where a row has none."""
    labels = next((one for one in _spellings(dates) if one.nunique() > 1), None)
    if labels is None:
        return None
    spellings = labels.dropna().unique().tolist()
    try:
        days = dict(zip(spellings, parse_dates(spellings, order), strict=True))
    except UnreadableCell as refusal:
        with asking_about(file):
            raise date_question(file.name, refusal) from None
    return pd.to_datetime(labels.map(days))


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


def _spellings(dates: pd.DataFrame) -> list[pd.Series]:
    """A year and its quarter or month in two columns are joined. The year 2023-24 ends in 2024."""
    columns = [
        pd.Series(as_labels(own), dates.index).replace("", np.nan) for _, own in dates.items()
    ]
    # A date may be written once, over its banks.
    columns = [own.ffill() if own.isna().mean() > 0.4 else own for own in columns]
    years = [own for own in columns if _all_fit(own, r"(19|20)\d\d")]
    parts = [own for own in columns if _all_fit(own, r"[QT]?\d\d?")]
    if years and parts:
        numbers = parts[0].str.lstrip("QT")
        mark = "-Q" if numbers.astype(float).max() <= 4 else "-"
        return [years[0] + mark + (numbers if mark == "-Q" else numbers.str.zfill(2))]
    return [_end_years(own) for own in columns if not any(own is part for part in parts)]


def _end_years(labels: pd.Series) -> pd.Series:
    if not _all_fit(labels, r"\d{4}[-/](\d\d){1,2}"):
        return labels
    ends = labels.str[:4].astype(float) + 1
    are_fiscal = (ends % 100).dropna().eq(labels.str[-2:].astype(float).dropna()).all()
    return ends.map("{:.0f}".format, "ignore") if are_fiscal else labels


def _all_fit(labels: pd.Series, pattern: str) -> bool:
    known = labels.dropna()
    return len(known) > 0 and bool(known.str.fullmatch(pattern).all())


def _are_years(column: pd.Series) -> bool:
    return column.dtype.kind == "f" and bool(column.dropna().isin(range(1950, 2100)).all())


def _are_of_something_else(days: pd.Series) -> bool:
    """Dates that are years apart for most banks, such as those of their founding."""
    return days.nunique() > 2 and days.max() - days.median() > 3 * _YEAR
