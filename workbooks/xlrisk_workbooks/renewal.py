"""Makes a study anew from its saved workbook: on its own sheets, or on files.

`book` may be a host's copy of the open workbook. `home` is then the open one's folder, as the host
gives it. Paths outside it are read only if they are `allowed`.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from xlrisk.errors import InputError, XlriskError
from xlrisk.notation.wording import tr
from xlrisk.notes import info
from xlrisk.prices.calendar import day_limits
from xlrisk_workbooks import progress
from xlrisk_workbooks.kit import Book, Loader, Study, StudyData
from xlrisk_workbooks.kit.parameters import LANGUAGE
from xlrisk_workbooks.kit.questions_book import save_questions
from xlrisk_workbooks.kit.rereading.carried_inputs import (
    chosen_inputs,
    lasting_inputs,
    still_offered,
    without_samples_fit,
)
from xlrisk_workbooks.kit.rereading.earlier_work import EarlierWork
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook, Successor
from xlrisk_workbooks.kit.study import lay_out
from xlrisk_workbooks.loading import find_files, previous_workbook
from xlrisk_workbooks.loading.cautions import without_lapsed
from xlrisk_workbooks.loading.paths import require_allowed
from xlrisk_workbooks.loading.sources import LAST, FileRow, Sources, is_same
from xlrisk_workbooks.prices_book import PRICES_BOOK, save_prices
from xlrisk_workbooks.studies import study_named

_EDITED = tr("Rebuilt since, with any changes made on the data sheets.")

_REBUILT = info(
    "rebuilt",
    tr("Rebuilt from the data sheets of an earlier workbook, with any changes made there."),
)


@dataclass(frozen=True)
class Renewed:
    path: Path
    book: Book | None = None
    """None for a workbook of questions, or of prices."""


class Renewal:
    def __init__(self, saved: SavedBook, successor: Successor) -> None:
        self.saved, self.study = saved, study_of(saved)
        self._earlier = EarlierWork(saved, self.study, successor.calls_it)
        self.destination = replace(successor.destination, earlier_day=self._earlier.history.day)

    def outside_paths(self, files: Sequence[Path] = ()) -> list[str]:
        """What Refresh, or Import data of these `files`, needs leave to read."""
        plan = self.saved.sources()
        if files and not self.saved.is_asking:
            return []
        rows = (
            previous_workbook.with_files(plan, files, self.study.files)[1] if files else plan.files
        )
        return find_files.outside_paths(rows, plan.home)

    def import_data(self, files: Sequence[Path], allowed: Collection[str]) -> Renewed:
        saved, study, earlier = self.saved, self.study, self._earlier
        # A workbook that asks has not read its other files yet.
        require_allowed(self.outside_paths(files) if saved.is_asking else [], allowed)
        plan, kept = previous_workbook.with_files(saved.sources(), files, study.files)
        loader = Loader(study.options, plan, earlier.own_data, () if saved.is_asking else kept)
        return self._read(loader, chosen_inputs(study, saved, earlier.data))

    def refresh(
        self,
        allowed: Collection[str],
        last: str | None = None,
        links: Mapping[str, Path] | None = None,
    ) -> Renewed:
        """`links` are workbooks to read in place of those on Sources, by the input's label."""
        saved, study, earlier = self.saved, self.study, self._earlier
        if not (plan := saved.sources()).files:
            raise InputError(
                "Sources lists no files. Type their paths there, or press Import data to choose "
                "them."
            )
        if last is not None:
            if not any(sheet.is_dated for sheet in study.sheets):
                raise InputError(
                    f"The data of {study.name} have no dates, so leave out the last date."
                )
            _, day = day_limits(None, last)
            plan = replace(plan, settings={**plan.settings, LAST: f"{day:%Y-%m-%d}"})
        require_allowed(self.outside_paths(), allowed)
        for label, path in (links or {}).items():
            plan = _linked(plan, label, path)
        carried = chosen_inputs if saved.was_simulated else lasting_inputs
        loader = Loader(study.options, plan, earlier.own_data)
        return self._read(loader, carried(study, saved, earlier.data), is_refresh=True)

    def rebuild(self) -> Renewed:
        if self.saved.is_asking or self.study is PRICES_BOOK:
            raise InputError("This workbook has no results to rebuild. Press Refresh on Sources.")
        data = _marked_as_edited(without_lapsed(self.saved.data(self.study)).noting([_REBUILT]))
        inputs = lasting_inputs(self.study, self.saved, self._earlier.data)
        return self._write(*self._on_own_sheets(data, inputs))

    def as_it_stands(self, language: str | None = None) -> Book:
        """Calculated afresh from its present Inputs and data. No stored result is used."""
        if self.saved.is_asking or self.study is PRICES_BOOK:
            raise InputError("This workbook has no results to report. Press Refresh on Sources.")
        inputs = self.saved.inputs(self.study) | ({LANGUAGE.name: language} if language else {})
        data, given = self._on_own_sheets(without_lapsed(self.saved.data(self.study)), inputs)
        return self._laid_out(_marked_as_edited(data) if data.edited else data, given)

    def _on_own_sheets(
        self, data: StudyData, inputs: Mapping[str, object]
    ) -> tuple[StudyData, Mapping[str, object]]:
        if self.saved.was_simulated and not data.simulated:
            inputs = without_samples_fit(self.study, inputs)
        return self._earlier.rebuilt(self.study.prepare(data)), inputs

    def _read(
        self, loader: Loader, inputs: Mapping[str, object], *, is_refresh: bool = False
    ) -> Renewed:
        study, earlier, replaced = self.study, self._earlier, loader.tables_from_files()
        try:
            data = study.prepare(loaded(study, loader))
            # A file of prices may hold the market or the economy too.
            replaced |= {one.name for one in study.sheets if one.is_dated} & data.tables.keys()
            earlier.require_readable(replaced | loader.dropped)
            if is_refresh and loader.previous is not None:
                data = data.noting(previous_workbook.notes_on_changes(loader.previous, data))
            data = earlier.reread(data, loader.kept, replaced, compares=is_refresh)
            return self._write(data, inputs)
        except XlriskError as refusal:
            # Questions must not take the place of a table that only this workbook has.
            earlier.require_readable(replaced | loader.dropped)
            questions = loader.reader.questions_with(refusal)
            kept, path = earlier.unread(unread(loader), replaced), self.destination.for_questions()
            return Renewed(save_questions(study, questions, kept, inputs, path))

    def _write(self, prepared: StudyData, inputs: Mapping[str, object]) -> Renewed:
        if self.study is PRICES_BOOK:
            return Renewed(save_prices(prepared, self.destination.for_report(None)))
        book = self._laid_out(prepared, inputs)
        return Renewed(book.save(self.destination.for_report(book.as_of)), book)

    def _laid_out(self, prepared: StudyData, inputs: Mapping[str, object]) -> Book:
        inputs, remarks = still_offered(self.study, prepared, inputs)
        return lay_out(self.study, prepared.noting(remarks), inputs)


def study_of(saved: SavedBook) -> Study:
    return PRICES_BOOK if saved.study_name == PRICES_BOOK.name else study_named(saved.study_name)


def loaded(study: Study, loader: Loader) -> StudyData:
    progress.report("reading the files")
    return loader.run(study.load)


def unread(loader: Loader) -> StudyData:
    """What a workbook of questions keeps: the earlier data, and Sources as far as it was read."""
    return replace(loader.previous or StudyData({}), origin=loader.recorder.sources(is_whole=False))


def _marked_as_edited(data: StudyData) -> StudyData:
    receipts = tuple(replace(one, remarks=_EDITED) for one in data.origin.receipts)
    return replace(data, origin=replace(data.origin, receipts=receipts))


def _linked(plan: Sources, label: str, path: Path) -> Sources:
    others = [row for row in plan.files if not is_same(row.holds, label)]
    return replace(plan, files=(*others, FileRow(str(path.absolute()), label)))
