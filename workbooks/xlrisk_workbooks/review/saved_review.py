"""What the buttons do in a review."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.dates import SERIAL_EPOCH
from xlrisk.prices.calendar import day_limits
from xlrisk.reading import label_of
from xlrisk_workbooks.kit import SavedBook, StudyData
from xlrisk_workbooks.kit.parameters import LANGUAGE
from xlrisk_workbooks.kit.rereading.left_behind import left_behind
from xlrisk_workbooks.kit.rereading.saved_book import Successor
from xlrisk_workbooks.kit.rereading.saved_history import built_for, own_words
from xlrisk_workbooks.kit.rereading.table_cells import TableCells, find_columns, touching
from xlrisk_workbooks.loading import paths
from xlrisk_workbooks.output_names import Destination
from xlrisk_workbooks.review import members as studies
from xlrisk_workbooks.review import workbook
from xlrisk_workbooks.review.declaration import REVIEW, REVIEW_DATE, Settings
from xlrisk_workbooks.review.members import Member
from xlrisk_workbooks.review.review_report import review_report
from xlrisk_workbooks.word.blocks import Report

MOST_ROWS = 50

_NO_STUDIES = "This review has no studies yet. Press Import data, and choose their workbooks."
_NO_DATA = StudyData({})


class _Row(NamedTuple):
    path: str
    name: str
    also_reads: list[str]


def new_review(
    files: Sequence[Path],
    destination: Destination,
    language: str | None = None,
    last: str | None = None,
    allow: Callable[[Sequence[str]], Collection[str]] = lambda outside: (),
) -> Path:
    """With `last`, each study is first refreshed to that date, on the paths that `allow` gives."""
    settings = Settings(language=str(LANGUAGE.value(language, _NO_DATA)))
    members, home = _chosen(files), destination.folder.absolute()
    if last is not None:
        settings = replace(settings, day=_day_given(last))
        outside = [path for one in members for path in one.reads_outside(home)]
        members = _refreshed(members, settings, home, allow(outside))
    return _written(members, settings, destination)


def lacks_a_study(saved: SavedBook) -> bool:
    """Whether it is a review from which a study is missing."""
    return bool(saved.sheets.value(workbook.MISSING_NAME))


class SavedReview:
    def __init__(self, saved: SavedBook, successor: Successor) -> None:
        self.saved, self._built_for, self._called = saved, built_for(saved), successor.calls_it
        self.destination = replace(successor.destination, earlier_day=self._built_for)
        # Refresh asks each workbook what it reads, and then refreshes it.
        self._listed = cache(partial(studies.listed_at, home=saved.home))

    def outside_workbooks(self) -> list[str]:
        return [path for row in self._rows for path in paths.outside(row.path, self.saved.home)]

    def outside_paths(self, files: Sequence[Path] = ()) -> list[str]:
        """What Refresh, or Import data of these `files`, needs leave to read."""
        if files:
            return self.outside_workbooks()
        home, found = self.saved.home, []
        for row in self._rows:
            # A workbook outside may not be opened yet, so Sources has noted what it reads.
            if outside := paths.outside(row.path, home):
                found += [*outside, *row.also_reads]
            else:
                found += self._listed(row.path, row.name).reads_outside(home)
        return [*dict.fromkeys(found)]

    def import_data(self, files: Sequence[Path], allowed: Collection[str]) -> Path:
        chosen = {one.name: one for one in _chosen(files)}
        members = [chosen.pop(one.name, one) for one in self._members(allowed)]
        return _written([*members, *chosen.values()], self._settings(), self.destination)

    def refresh(self, allowed: Collection[str], last: str | None = None) -> Path:
        settings = self._settings()
        if last is not None:
            settings = replace(settings, day=_day_given(last))
        paths.require_allowed(self.outside_paths(), allowed)
        members = _refreshed(self._members(allowed), settings, self.saved.home, allowed)
        return _written(members, settings, self.destination)

    def rebuild(self, allowed: Collection[str]) -> Path:
        return _written(self._members(allowed), self._settings(), self.destination)

    def report(
        self, allowed: Collection[str], language: str | None
    ) -> tuple[Report, pd.Timestamp | None, list[str]]:
        """With its date, and remarks for the analyst."""
        settings = self._settings()
        settings = replace(settings, language=language or settings.language)
        if not (listed := self._members(allowed)):
            raise InputError(_NO_STUDIES)
        if settings.day != self._built_for:
            raise InputError(
                "The date on Inputs has changed, and the studies have not been brought to it. "
                "Press Refresh, and then Write report in the workbook that opens."
            )
        members = [studies.calculated(one, settings.language) for one in listed]
        remarks = studies.remarks_on(members)
        if not any(one.book for one in members):
            raise InputError(" ".join(["No study in this review has results.", *remarks]))
        return review_report(members, settings), settings.day, remarks

    @cached_property
    def _table(self) -> tuple[TableCells, dict[str, int]]:
        sheets = self.saved.sheets
        if (place := sheets.places.get(workbook.LIST_NAME)) is None:
            raise InputError(
                "The list of workbooks has been deleted from Sources. Undo that, or make a new "
                "review and press Import data there."
            )
        table = touching(sheets.rows(place.sheet), place)
        columns, _ = find_columns(table, workbook.HEADERS, workbook.HEADERS[1:])
        return replace(table, columns=[*columns.values()]), columns

    @cached_property
    def _rows(self) -> list[_Row]:
        table, columns = self._table

        def text(row: int, header: str) -> str:
            cell = table.cell(row, columns[header]) if header in columns else None
            return cell.strip() if isinstance(cell, str) else label_of(cell)

        rows = [
            _Row(
                text(row, workbook.PATH).strip('"'),
                text(row, workbook.TEMPLATE),
                text(row, workbook.ALSO_READS).splitlines(),
            )
            for row in table.rows
            if text(row, workbook.PATH)
        ]
        if len(rows) > MOST_ROWS:
            raise InputError(f"Sources lists over {MOST_ROWS} workbooks. Keep one for each study.")
        return rows

    def _members(self, allowed: Collection[str]) -> list[Member]:
        paths.require_allowed(self.outside_workbooks(), allowed)
        members = [self._listed(row.path, row.name) for row in self._rows]
        studies.require_one_of_each(members)
        return members

    def _settings(self) -> Settings:
        typed = self.saved.inputs(REVIEW)
        serial = REVIEW_DATE.value(typed[REVIEW_DATE.name], _NO_DATA)
        day = None if serial == "" else pd.Timestamp(SERIAL_EPOCH) + pd.Timedelta(days=int(serial))
        language = str(LANGUAGE.value(typed[LANGUAGE.name], _NO_DATA))
        remarks = left_behind(self.saved, REVIEW, self._table[0], self._called)
        return Settings(day, language, own_words(self.saved, self._built_for), tuple(remarks))


def _chosen(files: Sequence[Path]) -> list[Member]:
    members = [studies.opened(Path(path)) for path in dict.fromkeys(map(paths.chosen, files))]
    studies.require_one_of_each(members)
    return members


def _day_given(typed: str) -> pd.Timestamp | None:
    return day_limits(None, typed)[1]


def _refreshed(
    members: Sequence[Member], settings: Settings, home: Path | None, allowed: Collection[str]
) -> list[Member]:
    if not members:
        raise InputError(_NO_STUDIES)
    if settings.day is None:
        raise InputError("The review has no date. Type it on Inputs, and press Refresh again.")
    return studies.refreshed(members, settings.day, home, allowed)


def _written(members: Sequence[Member], settings: Settings, destination: Destination) -> Path:
    members = [studies.calculated(one, settings.language) for one in members]
    if settings.day is None:
        days = (one.book.as_of for one in members if one.book and one.book.as_of is not None)
        settings = replace(settings, day=max(days, default=None))
    return workbook.save_review(members, settings, destination.for_report(settings.day))
