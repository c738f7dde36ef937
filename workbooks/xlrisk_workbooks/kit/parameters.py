"""A row of the Inputs sheet, and those that several templates have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from xlrisk.confidence.ranking import MAX_DRAWS, MIN_DRAWS
from xlrisk.errors import XlriskError
from xlrisk.notation.wording import tr
from xlrisk_udfs.cells.date_system import dates_out
from xlrisk_udfs.cells.values import DateSerial
from xlrisk_udfs.kinds.single import (
    DateKind,
    LevelKind,
    Number,
    SingleKind,
    TextKind,
    Whole,
    WordKind,
)
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.formulas.phrases import unit_shown
from xlrisk_workbooks.kit.option_words import option_shown
from xlrisk_workbooks.language.catalogue import ENGLISH, language_codes
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import PRICES
from xlrisk_workbooks.loading.questions import ParameterQuestion


@dataclass(frozen=True)
class Parameter:
    name: str
    """Its name in formulas, and its command-line flag. Saved workbooks depend on it."""
    label: str
    default: float | str | Callable[[StudyData], Any]
    accepts: SingleKind | Sequence[str] | Callable[[StudyData], Sequence[str]]
    """A kind of number, date or text; some words; or the names found in the data."""
    help: str
    number_format: str = "General"
    sizes_tables: bool = False
    """Whether a change takes full effect only after Rebuild."""
    is_view: bool = False
    """Whether it only chooses what is shown, so that a change does not spoil a comparison."""
    moves_on: bool = False
    """Whether every button takes its default anew, unless the analyst has changed it."""
    in_words: Callable[[Expr], Expr] | None = None
    """Translates a value that may be one of our own texts, unless it is an option's word."""

    @property
    def is_fitted(self) -> bool:
        """Whether its default is a figure worked out from the data, such as a window."""
        return callable(self.default) and not callable(self.accepts)

    def kind(self, data: StudyData) -> SingleKind:
        if isinstance(self.accepts, SingleKind):
            return self.accepts
        return WordKind(tuple(self.accepts(data) if callable(self.accepts) else self.accepts))

    def shown(self, cell: Expr, data: StudyData) -> Expr:
        """What a report gives for this Input, in its own language."""
        if self.in_words is not None:
            return self.in_words(cell)
        kind = self.kind(data)
        return option_shown(cell, kind.words) if isinstance(kind, WordKind) else cell

    def value(self, given: object, data: StudyData) -> float | str:
        """The cell to store for what the user gave, or for the default if that is None."""
        if given is None:
            given = self.default(data) if callable(self.default) else self.default
        if given == "" == self.default:
            return ""
        try:
            value: Any = self.kind(data).read(given)
        except XlriskError as refusal:
            raise ParameterQuestion(f"{self.label}: {refusal}", self.name, ()) from None
        if isinstance(value, pd.Timestamp):
            return DateSerial(dates_out(pd.DatetimeIndex([value]))[0])
        return value


LEVEL = LevelKind()
DAY = DateKind()
ALPHA = Parameter(
    "alpha",
    tr("Confidence level (alpha)"),
    0.95,
    LEVEL,
    tr("95% looks at the worst 5% of days."),
    styles.PERCENT,
)
SEED = Parameter(
    "seed",
    tr("Seed"),
    1,
    Whole(0, 2**32 - 1),
    tr("Starts the random draws. Change it to see how much the results owe to chance."),
)
CURRENCY = Parameter(
    "currency",
    tr("Currency and unit of the amounts"),
    lambda data: "million dirhams" if data.simulated else "",
    TextKind(),
    tr(
        'As it should follow a figure, such as "million dollars". It labels the amounts, and '
        "converts nothing."
    ),
    styles.TEXT,
    in_words=unit_shown,
)
AS_OF = Parameter(
    "as_of",
    tr("Date of the data"),
    "",
    DAY,
    tr(
        "It dates the report, its file and its entry in History. Type the new date here before you "
        "load the next period's data."
    ),
    styles.DATE,
    sizes_tables=True,
    is_view=True,
)
NAMES_SHOWN = "no"
HIDE_NAMES = Parameter(
    "hide_names",
    tr("Hide the banks' names"),
    NAMES_SHOWN,
    (NAMES_SHOWN, "yes"),
    tr(
        "With yes, the PDF and the Word report have numbers in place of names. The workbook itself "
        "still holds the names."
    ),
    is_view=True,
)
LANGUAGE = Parameter(
    "language",
    tr("Language of the report"),
    ENGLISH.code,
    lambda data: language_codes(),
    tr(
        "en is English and fr is French. It applies to Summary and to the reports, and the working "
        "sheets stay in English."
    ),
    sizes_tables=True,
    is_view=True,
)
SHARE = Number(0, 1)


def draws_parameter(default: int) -> Parameter:
    meaning = tr("More draws steady the intervals and take longer.")
    allowed = Whole(MIN_DRAWS, MAX_DRAWS)
    return Parameter("draws", tr("Bootstrap draws"), default, allowed, meaning, styles.WHOLE)


def bank_names(data: StudyData) -> list[str]:
    return [*data.tables[PRICES].columns]
