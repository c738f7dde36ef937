"""Refusals that a choice can settle, each with the cell and the flag that answer it.

Their `text` names neither: Sources adds the cell, and as a string they name the flag.
"""

from collections.abc import Iterable

import pandas as pd

from xlrisk.errors import MismatchError, OutOfRangeError, XlriskError
from xlrisk.reading import Question, flag_for


class PlacedQuestion(Question):
    """Unlike one of the reader's, it knows where on Sources it is answered."""


class FileQuestion(PlacedQuestion):
    """Answered on a file's row: `option` is "path", "holds" or a reading option."""

    def __init__(self, asked: Question, row: int, flag_prefix: str = "") -> None:
        super().__init__(asked.text, asked.option, asked.answers, also=asked.also, file=asked.file)
        self.asked, self.sheet = asked, asked.sheet
        self.row, self._flag_prefix = row, flag_prefix

    def __str__(self) -> str:
        if self.option == "holds":
            return f"{self.text} Give each file with the flag for what it holds."
        return self.with_flags(self._flag_prefix)


class MissingFile(PlacedQuestion):
    """Answered by a file for the input that `option` names."""

    def __str__(self) -> str:
        return f"{self.text} Give it with {flag_for(self.option or '')}."


class SettingQuestion(PlacedQuestion):
    """Answered by the TextOption, date or calendar that `option` names."""

    def __str__(self) -> str:
        if self.option and len(self.answers) == 1:
            return f"{self.text} Answer with {flag_for(self.option)} {self.answers[0]}."
        return self.with_flags()


class ParameterQuestion(SettingQuestion, OutOfRangeError):
    """Answered by the parameter that `option` names."""


class RoleQuestion(PlacedQuestion):
    """Answered by the role of one of the series in `answers`, or by the flag `option`."""


class NameQuestion(PlacedQuestion, MismatchError):
    """Answered by renaming, or leaving out, some of the series in `answers`."""

    def __init__(self, text: str, names: Iterable[str]) -> None:
        super().__init__(text, None, names)

    def __str__(self) -> str:
        return f"{self.text} See --rename and --leave-out."


class LeaveOutQuestion(NameQuestion):
    """Answered by leaving out some of the series in `answers`, unless their file is corrected."""

    def __str__(self) -> str:
        return f"{self.text} See --leave-out."


class FigureQuestion(PlacedQuestion, MismatchError):
    """Answered by a figure for each bank and column in `blanks`."""

    def __init__(self, text: str, blanks: Iterable[tuple[str, str]]) -> None:
        super().__init__(text)
        self.blanks = tuple(blanks)

    def __str__(self) -> str:
        return f"{self.text} Make the change in the file, or see --leave-out."


class RosterQuestion(PlacedQuestion, MismatchError):
    """Answered by filling in the study's `roster`, or by a file for the input `option`."""

    def __init__(self, text: str, option: str, roster: pd.DataFrame) -> None:
        super().__init__(text, option)
        self.roster = roster

    def __str__(self) -> str:
        return f"{self.text} Give the list with {flag_for(self.option or '')}."


def without_flags(refusal: XlriskError) -> str:
    """The message for a spreadsheet, where it does not stand beside its cell."""
    if not isinstance(refusal, Question):
        return str(refusal)
    if isinstance(refusal, ParameterQuestion | RosterQuestion):
        return f"{refusal.text} See Inputs."
    is_setting = isinstance(refusal, SettingQuestion) and refusal.option
    return refusal.text + (" Or see the settings on Sources." if is_setting else "")
