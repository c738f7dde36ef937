"""What the analyst did to the workbook whose button was pressed, and what becomes of it."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import pandas as pd

from xlrisk.errors import InputError, XlriskError
from xlrisk.notes import Note
from xlrisk_workbooks.kit.rereading.carried_inputs import lost_inputs
from xlrisk_workbooks.kit.rereading.left_behind import left_behind
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.rereading.saved_history import SavedHistory
from xlrisk_workbooks.kit.rereading.table_changes import changes_by_files, changes_by_hand
from xlrisk_workbooks.kit.sheets.saved_names import ROSTER_NAME
from xlrisk_workbooks.kit.sheets.table_records import fingerprint_of
from xlrisk_workbooks.kit.study import Study
from xlrisk_workbooks.loading import edit_remarks
from xlrisk_workbooks.loading.data import StudyData


class EarlierWork:
    """`called` is the workbook's name in the new one's remarks."""

    def __init__(self, saved: SavedBook, study: Study, called: str) -> None:
        self.saved, self.study, self._called = saved, study, called
        self.history = SavedHistory(saved, study, called)

    @cached_property
    def data(self) -> StudyData | None:
        """The tables that can be read; None if they mix the analyst's figures with the sample."""
        with suppress(XlriskError):
            return self.saved.readable_data(self.study)
        return None

    @property
    def own_data(self) -> StudyData | None:
        """Simulated figures must never be carried into a workbook of real ones."""
        return None if self.data is None or self.data.simulated else self.data

    def require_readable(self, unneeded: Collection[str]) -> None:
        """Refuses a table that cannot be read, unless the new workbook has no need of it."""
        for name, table in self.saved.tables(self.study).items():
            if table.fault is not None and name not in unneeded and self.own_data is not None:
                raise InputError(str(table.fault))

    def rebuilt(self, prepared: StudyData) -> StudyData:
        """Data that come from the workbook's own sheets, with the remarks on them."""
        # Pasting over the sample changes every name and date.
        is_new = self.saved.was_simulated and not prepared.simulated
        kept = [] if is_new else self.saved.tables(self.study)
        return self._noted(prepared, kept, self._on_deleted_tables(()))

    def reread(
        self, prepared: StudyData, kept: Collection[str], read: Collection[str], *, compares: bool
    ) -> StudyData:
        """Data with the remarks on them. Some tables were `kept`, and others `read` from files.

        Unless it `compares` them anyway, a table is compared only if it has a record.
        """
        if self.own_data is None:
            return self._noted(prepared, [], self._on_edited_sample(read))
        remarks = self._on_deleted_tables(read)
        for name, table in self.saved.tables(self.study).items():
            if name in prepared.tables and name not in kept and (compares or table.record):
                remarks += changes_by_files(table, prepared.tables[name], self._called)
        return self._noted(prepared, kept, remarks)

    def unread(self, kept: StudyData, read: Collection[str]) -> StudyData:
        """What a workbook of questions keeps for the next Refresh, with the remarks so far."""
        if self.own_data is None:
            return self._noted(kept, [], self._on_edited_sample(read))
        remarks = self._on_deleted_tables(read)
        for name, table in self.saved.tables(self.study).items():
            if table.fault is not None and name in read:
                sheet, book = table.cells.named.sheet, self._called
                remarks.append(edit_remarks.UNREADABLE_REPLACED.about(sheet=sheet, book=book))
        return self._noted(kept, [*kept.tables], remarks)

    def _noted(self, new: StudyData, kept: Collection[str], on_tables: list[Note]) -> StudyData:
        saved, study, book = self.saved, self.study, self._called
        tables = saved.tables(study)
        carried = {name: table for name, table in tables.items() if name in kept}
        # A workbook of questions is only a step on the way, so its remarks are still news.
        earlier = filter(edit_remarks.is_edit_remark, saved.notes() if saved.is_asking else ())
        remarks = [
            *earlier,
            *changes_by_hand(saved, study, carried, new, book),
            *on_tables,
            *lost_inputs(study, saved),
            *(remark for table in tables.values() for remark in table.remarks),
            *saved.saved_sources.remarks,
            *self.history.remarks(),
            *left_behind(saved, study, self.history.cells, book),
        ]
        edited = frozenset(name for name, table in carried.items() if table.may_be_edited)
        history = self.history.carried(is_sample=new.simulated)
        return replace(new, edited=edited, history=history).noting(remarks)

    def _on_deleted_tables(self, read: Collection[str]) -> list[Note]:
        sheets, tables = self.saved.sheets, self.saved.tables(self.study)
        titles = {one.name: one.sheet for one in self.study.sheets} | {ROSTER_NAME: "Inputs"}
        held = {name for name, one in tables.items() if one.frame is not None or one.fault}
        gone = (sheets.deleted | sheets.places.keys()) - held - {*read}
        return [
            edit_remarks.TABLE_DELETED.about(sheet=titles[one]) for one in titles if one in gone
        ]

    def _on_edited_sample(self, read: Collection[str]) -> list[Note]:
        study, tables = self.study, self.saved.tables(self.study)
        unread = {name: one for name, one in tables.items() if name not in read}
        edited = {name: one for name, one in unread.items() if one.may_be_edited}
        # Without records, only the samples themselves can tell.
        for make in (study.sample, *study.former_samples) if edited else ():
            sample = study.prepare(make())
            for name, usual in {**sample.tables, ROSTER_NAME: sample.roster}.items():
                typed = edited[name].frame if name in edited else None
                if typed is not None and usual is not None and _are_same(typed, usual):
                    del edited[name]
        sheets = [one.cells.named.sheet for one in edited.values()]
        return [edit_remarks.SAMPLE_LEFT.about(book=self._called, names=sheets)] if sheets else []


def _are_same(first: pd.DataFrame, second: pd.DataFrame) -> bool:
    return fingerprint_of(first) == fingerprint_of(second)
