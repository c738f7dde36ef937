"""Names a new workbook after the one whose button was pressed, and after its own as-of date."""

import re
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

_QUESTIONS = " questions"
_NUMBER = re.compile(r" [(][0-9]{1,3}[)]$")


@dataclass(frozen=True)
class Destination:
    """`name` and `earlier_day` are the old workbook's. A `chosen` path takes the place of both."""

    folder: Path
    name: str
    earlier_day: pd.Timestamp | None = None
    chosen: Path | None = None

    def for_report(self, day: pd.Timestamp | None) -> Path:
        """As in "monitor 2008-09-30.xlsm". Any other date in the name is the analyst's."""
        return self._path("" if day is None else f" {day:%Y-%m-%d}")

    def for_questions(self) -> Path:
        return self._path(_QUESTIONS)

    def _path(self, ending: str) -> Path:
        stem = _NUMBER.sub("", self.name).removesuffix(_QUESTIONS)
        if self.earlier_day is not None:
            stem = re.sub(rf"[ _-]*{self.earlier_day:%Y-%m-%d}", "", stem)
        return self.chosen or self.folder / f"{(stem + ending).strip() or self.name}.xlsm"
