"""Turns the arguments of `xlrisk new` into a Sources, such as the buttons read from a workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from xlrisk.errors import InputError
from xlrisk.notation.names import missing
from xlrisk.prices.calendar import Calendar
from xlrisk.reading import ReadOptions
from xlrisk_workbooks.loading import paths
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import FileOption, Option, RoleOption, TextOption, of_kind
from xlrisk_workbooks.loading.sources import (
    CALENDAR,
    COUNTRY,
    FIRST,
    LAST,
    LEAVE_OUT,
    FileRow,
    SeriesRow,
    Sources,
)


@dataclass(frozen=True)
class Request:
    files: Mapping[str, Sequence[Path]]
    texts: Mapping[str, str] = field(default_factory=dict)
    """The study's roles and settings by name, and "leave_out": series, parted by commas."""
    first: str | None = None
    last: str | None = None
    calendar: Calendar = "union"
    options: ReadOptions = field(default_factory=ReadOptions)
    """For the study's first input, and for any other file that cannot be read without them."""
    previous: StudyData | None = None
    """Earlier data, from which any table without a file is taken."""
    answers: Mapping[str, Mapping[str, str]] = field(default_factory=dict, kw_only=True)
    """Each input's own reading options, as cells would hold them."""
    renamed: Mapping[str, str] = field(default_factory=dict, kw_only=True)

    def as_sources(self, declared: Sequence[Option]) -> Sources:
        texts, general, rows = dict(self.texts), self.options.answers(), []
        country = general.pop(COUNTRY, None) or texts.get(COUNTRY)
        for at, option in enumerate(of_kind(FileOption, declared)):
            given = [*self.files.get(option.name, ())]
            # One flag may take a series' name or its file.
            if texts.get(option.name) and Path(texts[option.name]).is_file():
                given.append(Path(texts.pop(option.name)))
            answers = {**({} if at else general), **self.answers.get(option.name, {})}
            rows += [FileRow(paths.chosen(path), option.label, answers) for path in given]
        calendar = None if self.calendar == "union" else self.calendar
        settings = {FIRST: self.first, LAST: self.last, CALENDAR: calendar, COUNTRY: country}
        settings |= {one.name: texts.get(one.name) for one in of_kind(TextOption, declared)}
        roles = {one.label: texts.get(one.name) for one in of_kind(RoleOption, declared)}
        return Sources(
            tuple(rows),
            _filled(settings),
            tuple(SeriesRow(old, new) for old, new in self.renamed.items()),
            named_roles=_filled(roles | {LEAVE_OUT: texts.get("leave_out")}),
            default_answers={
                k: text for k, text in general.items() if k not in ("names", "series")
            },
        )

    def require_renamed(self, found: Sources) -> None:
        if unknown := missing(self.renamed, (row.name_in_file for row in found.series)):
            raise InputError(f'No series is called "{unknown[0]}", so it cannot be renamed.')


def _filled(texts: Mapping[str, str | None]) -> dict[str, str]:
    return {name: str(text) for name, text in texts.items() if text}
