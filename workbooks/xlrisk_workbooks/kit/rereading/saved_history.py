"""Reads back History, the commentary and the institution's name, for the next workbook."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cached_property

import pandas as pd

from xlrisk.errors import XlriskError
from xlrisk.notes import Note
from xlrisk.reading import label_of
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.rereading.table_cells import TableCells, touching
from xlrisk_workbooks.kit.sheets import history as layout
from xlrisk_workbooks.kit.sheets import saved_names as names
from xlrisk_workbooks.kit.sheets.report_entry import entry_of, is_key_figure
from xlrisk_workbooks.kit.shown_tables import ShownTables
from xlrisk_workbooks.kit.study import Study
from xlrisk_workbooks.loading import edit_remarks
from xlrisk_workbooks.loading.history import Commentary, Entry, History, Item

_FIRST_FORMAT_WITH_HISTORY = 3


class SavedHistory:
    """`called` is the workbook's name in remarks."""

    def __init__(self, saved: SavedBook, study: Study, called: str) -> None:
        self._saved, self._study, self._called = saved, study, called

    @cached_property
    def day(self) -> pd.Timestamp | None:
        """The date of the workbook's own report."""
        if self._has_sheet:
            return built_for(self._saved)
        return self._shown.day if self._shown else None

    @cached_property
    def cells(self) -> TableCells | None:
        """The rows and columns of History that are read. None if it has lost its table."""
        if (place := self._saved.sheets.places.get(names.HISTORY_NAME)) is None:
            return None
        table = touching(self._saved.sheets.rows(place.sheet), place)
        table = table.with_columns(lambda column: table.header(column) in layout.HEADERS)
        headers = [*map(table.header, table.columns)]
        if sorted(headers) != sorted(layout.HEADERS):
            return None
        day, key = (table.columns[headers.index(one)] for one in (layout.DAY, layout.KEY))
        return table.with_rows(
            lambda row: bool(_day(table.cell(row, day)) and table.cell(row, key))
        )

    def carried(self, *, is_sample: bool) -> History:
        """For a new workbook, which `is_sample` only if its data are still the simulated ones."""
        saved = self._saved
        history = own_words(saved, self.day)
        if saved.was_simulated and not is_sample:
            return history
        for entry in self._entries() if self._has_sheet else filter(None, [self._shown]):
            history = history.recording(entry)
        if saved.sheets.value(names.CHANGED_NAME) is True:
            history = replace(history, changed_since_built=self.day)
        return history.renamed(saved.sources().new_names(self._study.files[0].label))

    def remarks(self) -> list[Note]:
        saved = self._saved
        if saved.was_simulated or self._study.key_figures is None:
            return []
        if self._has_sheet:
            return [edit_remarks.HISTORY_LOST.about(book=self._called)] if not self.cells else []
        if self._shown is None and not saved.is_asking:
            return [edit_remarks.HISTORY_NOT_STARTED.about(book=self._called)]
        return []

    @property
    def _has_sheet(self) -> bool:
        return self._saved.format >= _FIRST_FORMAT_WITH_HISTORY

    def _entries(self) -> list[Entry]:
        if (table := self.cells) is None:
            return []
        column = {table.header(at): at for at in table.columns}
        items: dict[pd.Timestamp, list[Item]] = {}
        for row in table.rows:
            day, label, subject, value, key = (table.cell(row, column[h]) for h in layout.HEADERS)
            item = Item(label_of(key), label_of(subject), label_of(label), value)
            items.setdefault(pd.Timestamp(day).normalize(), []).append(item)
        return [Entry(day, tuple(own)) for day, own in items.items()]

    @cached_property
    def _shown(self) -> Entry | None:
        """An earlier format's report, from the results that it stores."""
        saved, study = self._saved, self._study
        if study.key_figures is None or not study.key_figures.shown_before or saved.is_asking:
            return None
        # Anything may have been done to those sheets, and a result may be stored as an error.
        with suppress(ArithmeticError, LookupError, TypeError, ValueError, XlriskError):
            shown = study.key_figures.shown_before(
                ShownTables(saved.sheets.rows, saved.sheets.places)
            )
            inputs = {name: one for name, one in saved.inputs(study).items() if one is not None}
            if shown.day is not None:
                entry = entry_of(study, shown.day, shown, inputs, saved.readable_data(study))
                return entry if any(map(_is_known_figure, entry.items)) else None
        return None


def built_for(saved: SavedBook) -> pd.Timestamp | None:
    return _day(saved.sheets.value(names.BUILT_FOR_NAME))


def own_words(saved: SavedBook, day: pd.Timestamp | None) -> History:
    """What the analyst has typed on Summary of the report of this day, without any entry."""
    institution = _text(saved.sheets.value(names.INSTITUTION_NAME))
    return History((), institution, _commentary(saved, day), house_style=house_style_of(saved))


def house_style_of(saved: SavedBook) -> str:
    # Windows' "Copy as path" adds quotes.
    return _text(saved.sheets.value(names.HOUSE_STYLE_NAME)).strip('"')


def _commentary(saved: SavedBook, day: pd.Timestamp | None) -> Commentary:
    value = saved.sheets.value
    if not (text := _text(value(names.COMMENTARY_NAME))):
        return Commentary()
    if text != _text(value(names.CARRIED_NAME)):
        return Commentary(text, day, saved.was_simulated)
    is_on_sample = value(names.WRITTEN_FOR_NAME) == names.SIMULATED_ORIGIN
    # Written before the data had a date, it belongs to the first date that they were given.
    return Commentary(text, _day(value(names.WRITTEN_ON_NAME)) or day, is_on_sample)


def _is_known_figure(item: Item) -> bool:
    """A program that saves without calculating may store every result as zero."""
    return is_key_figure(item) and item.value not in (NO_VALUE, 0)


def _day(cell: object) -> pd.Timestamp | None:
    return pd.Timestamp(cell).normalize() if isinstance(cell, date) else None


def _text(cell: object) -> str:
    """With its line breaks."""
    return cell.strip() if isinstance(cell, str) else label_of(cell)
