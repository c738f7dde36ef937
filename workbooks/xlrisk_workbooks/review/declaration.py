"""The review's title, its Inputs and what About says of it."""

from dataclasses import dataclass, field

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk_workbooks.kit import DAY, About, Parameter, styles
from xlrisk_workbooks.kit.parameters import LANGUAGE
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.loading.history import History

REVIEW_DATE = Parameter(
    "as_of",
    "Date of the review",
    "",
    DAY,
    "Type the date, and press Refresh on Summary. Every study is then refreshed to that date.",
    styles.DATE,
)
REVIEW = Template(
    name="review",
    title=tr("Financial stability review"),
    about=About(
        purpose=tr(
            "To bring all of a quarter's studies to one date, and to give their findings as one "
            "report."
        ),
        method=(
            tr(
                "Refresh makes a new workbook for each study, from the files that the study lists. "
                "A study that reads another study's workbook is refreshed after it, and reads the "
                "new workbook."
            ),
            tr(
                "Summary has each study's finding and key figures as they were when this workbook "
                "was built. The Word report is calculated afresh from the saved studies."
            ),
        ),
        limits=(
            tr(
                "A study whose data have no dates, or that lists no files, keeps its own date. "
                "Summary says so beside its finding."
            ),
            tr(
                "The studies answer different questions by different methods, so their figures "
                "must not be added up."
            ),
        ),
        citation="",
    ),
    sheets=(),
    parameters=(REVIEW_DATE, LANGUAGE),
    options=(),
)


@dataclass(frozen=True)
class Settings:
    """What the analyst has chosen and typed in a review."""

    day: pd.Timestamp | None = None
    language: str = str(LANGUAGE.default)
    own_words: History = field(default_factory=History)
    remarks: tuple[Note, ...] = ()
    """On what the workbook whose button was pressed has, and the new one lacks."""
