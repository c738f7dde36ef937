"""Reads back the study, Inputs and data of a saved workbook, with whatever the user pasted in."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from xlrisk.errors import InputError
from xlrisk.notes import Note
from xlrisk.reading import label_of
from xlrisk_workbooks.kit.rereading.leftovers import is_still_the_sample
from xlrisk_workbooks.kit.rereading.saved_sheets import SavedSheets
from xlrisk_workbooks.kit.rereading.saved_sources import SavedSources
from xlrisk_workbooks.kit.rereading.saved_tables import SavedTable, read_data, read_list
from xlrisk_workbooks.kit.rereading.table_cells import touching
from xlrisk_workbooks.kit.sheets import saved_names as names
from xlrisk_workbooks.kit.sheets.saved_notes import note_from
from xlrisk_workbooks.kit.sheets.table_records import names_in, record_from
from xlrisk_workbooks.kit.study import Study
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.defined_names import STUDY_NAME
from xlrisk_workbooks.loading.edit_remarks import is_edit_remark
from xlrisk_workbooks.loading.paths import is_web_address
from xlrisk_workbooks.loading.sources import Sources
from xlrisk_workbooks.output_names import Destination


class Successor(NamedTuple):
    """The workbook that a button is to make from a saved one."""

    destination: Destination
    calls_it: str
    """How its remarks refer to the saved workbook."""


class SavedBook:
    """`called` is its name in messages, and `home` its folder as the host gives it."""

    def __init__(
        self, path: Path, called: str | None = None, home: Path | str | None = None
    ) -> None:
        self.path, called = path, called or path.name
        self._is_on_web = is_web_address(str(home))
        # A workbook that was never saved has no folder.
        self.home = Path(home) if home and Path(home).is_absolute() else None
        self.sheets = SavedSheets(path, called)
        self._tables: dict[tuple[str, ...], dict[str, SavedTable]] = {}
        version = label_of(self.sheets.value(names.FORMAT_NAME)) or "1"
        if not (self.sheets.value(STUDY_NAME) and version.isdecimal()):
            raise InputError(
                f"{called} was not made from an xlrisk template, or has lost its About sheet or "
                "the table at its foot. Make a new workbook from a template and import the data "
                "there."
            )
        self.format = int(version)
        if self.format > names.FORMAT_VERSION:
            raise InputError("This workbook was made by a newer xlrisk. Upgrade yours first.")
        self.study_name = str(self.sheets.value(STUDY_NAME))
        self.was_simulated = self.sheets.value(names.ORIGIN_NAME) == names.SIMULATED_ORIGIN
        self.is_asking = self.sheets.value(names.ORIGIN_NAME) == names.UNREAD_ORIGIN
        """Whether it has questions on Sources in place of results."""

    def successor(
        self, name: str | None = None, folder: Path | None = None, output: Path | None = None
    ) -> Successor:
        """`name` is that of a copy's original, and `output` replaces the usual name."""
        folder = output.parent if output else folder or self.path.parent
        called = f"{name}.xlsm" if name else self.path.name
        if self.home is not None and self.home != folder.absolute():
            called = str(self.home / called)
        return Successor(Destination(folder, name or self.path.stem, chosen=output), called)

    def inputs(self, study: Template) -> dict[str, object]:
        return {one.name: self.sheets.value(one.name) for one in study.parameters}

    def fitted(self, study: Study) -> dict[str, object]:
        """The Inputs that suited its data, such as a window. Format 1 does not record them."""
        cells = {one.name: names.FITTED_NAME.format(one.name) for one in study.parameters}
        found = {name: self.sheets.value(cell) for name, cell in cells.items()}
        return {name: value for name, value in found.items() if value is not None}

    def outcome(self) -> list[str]:
        """The finding and the state of the checks as they were stored, or else the questions."""
        return [str(text) for text in self.sheets.column(names.OUTCOME_NAME) if text]

    def data(self, study: Study) -> StudyData:
        """The tables and the list on Inputs. It refuses any of them that cannot be read."""
        for table in self.tables(study).values():
            if table.fault is not None:
                raise table.fault
        data, first = self.readable_data(study), study.sheets[0]
        if first.name not in data.tables and not self.is_asking:
            raise InputError(
                f"The table on {first.sheet} is empty, or has been deleted along with its "
                "cells. Use Import data, or paste over the table in a new workbook."
            )
        return data

    def readable_data(self, study: Study) -> StudyData:
        """As `data`, without the tables that cannot be read."""
        read = self.tables(study)
        tables = {name: table.frame for name, table in read.items() if table.frame is not None}
        roster = tables.pop(names.ROSTER_NAME, None)
        simulated = self.was_simulated and is_still_the_sample(tables, study)
        notes = self.notes() if simulated or not self.was_simulated else ()
        lasting = tuple(note for note in notes if not is_edit_remark(note))
        return StudyData(tables, roster, lasting, simulated, self.sources())

    def tables(self, study: Template) -> dict[str, SavedTable]:
        """The data sheets' tables and the list on Inputs, by name, unless they were deleted."""
        if (key := tuple(sheet.name for sheet in study.sheets)) not in self._tables:
            self._tables[key] = self._read_tables(study)
        return self._tables[key]

    @cached_property
    def saved_sources(self) -> SavedSources:
        return SavedSources(self.sheets)

    def sources(self) -> Sources:
        """The Sources sheet as it has been typed; an empty one for format 1."""
        typed = self.saved_sources.content
        return replace(typed, home=self.home, needs_whole_paths=self._is_on_web)

    def notes(self) -> tuple[Note, ...]:
        """Those on About."""
        if (shown := self.sheets.places.get(names.NOTES_NAME)) is None:
            return ()
        hidden, sources = self.sheets.places.get(names.RECORDS_NAME), self.sources()
        named, notes = self.sheets.places.get(names.NAMED_NOTES_NAME), []
        for row, text in enumerate(self.sheets.column(names.NOTES_NAME), shown.top):
            # Unless the analyst has typed over it, the cell may be hiding the banks' names.
            if named and (row, shown.left) in self.sheets.marks[shown.sheet].formulas:
                text = self.sheets.cell(shown.sheet, row, named.left)
            record = hidden and self.sheets.cell(shown.sheet, row, hidden.left)
            notes += [note_from(str(text), record, sources)] if text else []
        return tuple(notes)

    def _read_tables(self, study: Template) -> dict[str, SavedTable]:
        places, tables = self.sheets.places, {}
        for name in (*(sheet.name for sheet in study.sheets), names.ROSTER_NAME):
            if (place := places.get(name)) is None:
                continue
            cells = touching(self.sheets.rows(place.sheet), place)
            record = record_from(self.sheets.value(names.BUILT_NAME.format(name)))
            if sheet := next((one for one in study.sheets if one.name == name), None):
                tables[name] = read_data(cells, sheet, record)
            elif study.roster is not None and cells.rows:
                frames = (table.frame for table in tables.values() if table.frame is not None)
                series = [one for frame in frames for one in names_in(frame)]
                tables[name] = read_list(cells, study.roster.headers, record, series)
        return tables
