"""The content of a Sources sheet: the user's choices as typed, and what was found under them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlrisk.notation.spelling import tidy, words
from xlrisk_workbooks.loading import paths

LEAVE_OUT, LEFT_OUT = "Leave out", "Left out"
FIRST, LAST, CALENDAR, COUNTRY = "first", "last", "calendar", "country"
NOT_USED = "Not used"


@dataclass(frozen=True)
class FileRow:
    path: str
    """Of a file or a folder, or a pattern."""
    holds: str = ""
    """An input's label, or LEAVE_OUT. If blank, the names of the files and sheets tell."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """The reading options that are not automatic."""
    remarks: str = ""

    def answering(self, answers: Mapping[str, str]) -> FileRow:
        return replace(self, answers={**self.answers, **answers})


@dataclass(frozen=True)
class SeriesRow:
    name_in_file: str
    name: str = ""
    role: str = ""
    """As the user states it. A guess goes under `taken_as`, so it never passes for a choice."""
    remarks: str = ""
    taken_as: str = ""
    holds: str = ""
    frequency: str = ""
    first: str = ""
    last: str = ""
    name_used: str = ""
    """On the data sheets, whatever has since been typed as `name`."""
    path: str = ""
    """That of its file's row."""
    description: str = ""
    """By the file's own columns, such as those of sector and unit."""

    @property
    def is_left_out(self) -> bool:
        return is_same(self.role, LEAVE_OUT)


@dataclass(frozen=True)
class FigureRow:
    """A figure that the analyst gives for a blank in a file."""

    bank: str
    column: str = ""
    figure: str = ""

    @property
    def number(self) -> float | None:
        """None unless a number was typed."""
        with suppress(ValueError):
            return number if math.isfinite(number := float(self.figure)) else None
        return None


@dataclass(frozen=True)
class Receipt:
    """Ties a report to one file."""

    path: str
    holds: str = ""
    read_at: str = ""
    sha256: str = ""
    remarks: str = ""


@dataclass(frozen=True)
class Sources:
    files: tuple[FileRow, ...] = ()
    settings: Mapping[str, str] = field(default_factory=dict)
    """The first and last date, the calendar, the country, and the study's own."""
    series: tuple[SeriesRow, ...] = ()
    receipts: tuple[Receipt, ...] = ()
    offered: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """What the files let each setting be."""
    home: Path | None = None
    """The folder that relative paths start from."""
    named_roles: Mapping[str, str] = field(default_factory=dict)
    """For a role or LEAVE_OUT, series that were named before any file was read, as typed."""
    default_answers: Mapping[str, str] = field(default_factory=dict)
    """Reading options for any file that cannot be read without them."""
    figures: tuple[FigureRow, ...] = ()
    needs_whole_paths: bool = False
    """Whether the host gives a web address for the folder, from which no path could start."""

    def beside(self, folder: Path) -> Sources:
        """As a workbook in this folder lists them."""
        if self.needs_whole_paths:
            return self

        def moved(rows: tuple) -> tuple:
            return tuple(replace(r, path=paths.seen_from(folder, r.path, self.home)) for r in rows)

        files, series, receipts = map(moved, (self.files, self.series, self.receipts))
        return replace(self, files=files, series=series, receipts=receipts, home=folder)

    def new_names(self, holds: str) -> dict[str, str]:
        """For an input's series, from each name on the data sheets to the one now typed for it."""
        return {
            row.name_used: tidy(row.name) or row.name_in_file
            for row in self.series
            if row.holds == holds and row.name_used and not row.is_left_out
        }

    def stated_as(self, role: str) -> list[str]:
        return [row.name for row in self.series if is_same(row.role, role)]


def is_same(typed: str, label: str) -> bool:
    return words(typed) == words(label)
