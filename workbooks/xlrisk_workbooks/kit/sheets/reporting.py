"""Records a report's key figures, and opens Summary with what has changed since the last one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from xlrisk.errors import MismatchError
from xlrisk.notation.dates import SERIAL_EPOCH
from xlrisk.notation.names import positions
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.failures import on_any_error
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.formulas.phrases import date_text
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.formulas.sentences import paragraph, say, when
from xlrisk_workbooks.kit.key_figures import SYSTEM_NAME
from xlrisk_workbooks.kit.page import Column, Page
from xlrisk_workbooks.kit.parameters import AS_OF, LANGUAGE
from xlrisk_workbooks.kit.sheets import commentary, since_last_report
from xlrisk_workbooks.kit.sheets.anonymity import Anonymity
from xlrisk_workbooks.kit.sheets.history import HistorySheet
from xlrisk_workbooks.kit.sheets.key_figures import Figures, KeyFiguresSheet, LastReport
from xlrisk_workbooks.kit.sheets.report_entry import SAME_FIT, banks_of, entry_of, figures_differ
from xlrisk_workbooks.kit.sheets.saved_names import CHANGED_NAME
from xlrisk_workbooks.kit.sheets.workings import Workings
from xlrisk_workbooks.kit.shown_tables import Shown
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.language.catalogue import current_language
from xlrisk_workbooks.language.conventions import day_in_words
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.history import Entry, History

AS_OF_LINE = tr("Report as of {day}")
FIRST_REPORT = tr(
    "There is no earlier report to compare with. The next workbook that you make from this one, "
    "for a later date, will show here what has changed."
)
UNDATED = tr(
    "These data have no date, so History cannot keep this report. Type their date on Inputs, and "
    "press Rebuild."
)
NOT_RECORDED = tr(
    "This workbook has been changed since it was built, and History has the figures as they were "
    "then. If you report the new figures, press Rebuild first."
)

_OTHER_LANGUAGE = tr(
    "The language on Inputs has changed. Write report uses it at once. Press Rebuild to change "
    "this sheet and the PDF too."
)
_OTHER_BANKS = tr("The last report in History covers none of these names, so it is not compared.")


class Rows(NamedTuple):
    """Where each part of Summary starts."""

    since: int
    commentary: int
    evidence: int


@dataclass(frozen=True)
class Report:
    day: pd.Timestamp | None
    entry: Entry | None
    last: LastReport | None
    key_figures: Page
    history: Page
    now: Figures
    number_formats: Mapping[str, str]
    """Of the key figures, by defined name."""
    on_comparison: str
    """What Summary says under its comparison with the last report."""
    rows: Rows


class Reporting:
    """It takes the rows of Summary that are for the screen only, and then the first printed one."""

    def __init__(
        self, summary: Page, template: Template, data: StudyData, anonymity: Anonymity
    ) -> None:
        self._anonymity = anonymity
        self._summary, self._template, self._data = summary, template, data
        self._institution = commentary.institution_cells(summary, data.history)
        self._notice_row = summary.reserve()
        summary.printed_from = self._heading_row = summary.reserve()

    def write(
        self,
        workings: Workings,
        inputs: Mapping[str, Ref],
        as_of: Expr,
        system: Mapping[str, Operand],
        names: Ref | None,
        by_bank: Mapping[str, Column],
        restated: Mapping[str, Callable[[Ref], Expr]],
        caveats: Callable[[LastReport], Sequence[Operand]],
        printed_names: Ref | None,
    ) -> Report:
        summary, template, data = self._summary, self._template, self._data
        assert template.key_figures is not None
        sheet = KeyFiguresSheet(template.key_figures)
        now = sheet.write_now(as_of, system, names, by_bank)
        day, entry, history = _day_in(now.day), None, _in_todays_spelling(data.history, now)
        if day is not None:
            values = {name: cell.value for name, cell in inputs.items()}
            entry = entry_of(template, day, _values_of(now), values, data)
            history = history.recording(entry)
        formats = {one.name: one.number_format for one in template.parameters} | sheet.formats
        record = HistorySheet(history, day, formats)

        last, earlier, on_comparison, first_row = None, history.before(day), "", summary.next_row
        if earlier is not None and not _are_strangers(earlier, now):
            last = sheet.write_last(record, earlier, template.parameters)
            comparison = since_last_report.Comparison(
                template,
                data,
                inputs,
                sheet,
                workings,
                now,
                last,
                earlier,
                restated,
                self._anonymity,
            )
            on_comparison = comparison.write(summary, caveats(last), printed_names).value
        else:
            summary.heading(since_last_report.HEADING)
        if day is None:
            summary.text(UNDATED)
        elif last is None:
            summary.text(FIRST_REPORT if earlier is None else _OTHER_BANKS)
        commentary_row = summary.next_row
        too_long = commentary.write_commentary(
            summary, history.commentary, record.carried_commentary, day, is_sample=data.simulated
        )
        unrecorded = self._on_changes(workings, inputs, now, record, entry) if entry else ""
        notices = *self._on_history(entry, earlier), unrecorded, too_long
        self._write_top(now.day, paragraph(on_language(inputs), *notices))
        rows = Rows(first_row, commentary_row, summary.next_row)
        return Report(
            day, entry, last, sheet.page, record.page, now, sheet.formats, on_comparison, rows
        )

    def _on_history(self, entry: Entry | None, earlier: Entry | None) -> Iterator[Expr]:
        """What the analyst, but not the committee, should know of the record."""
        carried = self._data.history
        if earlier is not None and earlier.day == carried.changed_since_built:
            yield say(
                "The workbook of {day} had been changed since it was built, and History has its "
                "figures as they were built. If you reported the changed figures, press Rebuild in "
                "that workbook, and go on from the new one.",
                day=day_in_words(earlier.day),
            )
        # Where the analyst types the date, it is easily left as it was.
        replaced = carried.on(entry.day) if entry and AS_OF in self._template.parameters else None
        if entry and replaced and figures_differ(entry, replaced):
            yield say(
                "History had other figures for {day}, and this report has replaced them. If these "
                "data are of another date, type it on Inputs in the earlier workbook, and press "
                "its button again.",
                day=day_in_words(entry.day),
            )

    def _on_changes(
        self,
        workings: Workings,
        inputs: Mapping[str, Ref],
        now: Figures,
        record: HistorySheet,
        entry: Entry,
    ) -> Expr:
        tolerance = workings.keep("A relative change that History overlooks", SAME_FIT)
        differ = [
            inputs[one.name].ne(record.reported(entry, record.built_for, one.name))
            for one in self._template.parameters
            if not one.is_view
        ]
        for name, cell in now.system.items():
            built = record.reported(entry, record.built_for, SYSTEM_NAME.format(name))
            built = workings.keep(f"As built: {name}", built)
            is_off = xl.ABS(cell - built) > tolerance * xl.ABS(built)
            differ.append(xl.IF(xl.COUNT(cell, built).eq(2), is_off, cell.ne(built)))
        # Errors are for the checks to report, and this notice would blame them on an edit.
        is_changed = workings.keep(
            "Changed since it was built", on_any_error(xl.OR(*differ), False)
        )
        workings.define(CHANGED_NAME, is_changed)
        return when(is_changed, NOT_RECORDED)

    def _write_top(self, day: Ref, notice: Expr) -> None:
        summary = self._summary
        shown = summary.text(notice, "notice", self._notice_row)
        summary.room_for[shown.top] = max(len(shown.value), len(NOT_RECORDED))
        summary.text(heading_line(self._institution, day), "subtitle", self._heading_row)


def heading_line(institution: Ref, day: Ref) -> Expr:
    dated = when(xl.ISNUMBER(day), say(AS_OF_LINE, day=date_text(day)))
    name = institution & ""
    return name & when(xl.AND(name.ne(""), xl.ISNUMBER(day)), "  |  ") & dated


def on_language(inputs: Mapping[str, Ref]) -> Expr:
    """The sheets' own texts are not formulas, so they cannot follow the Input at once."""
    return when(inputs[LANGUAGE.name].ne(current_language().code), _OTHER_LANGUAGE)


def date_of_undated(inputs: Mapping[str, Ref]) -> Expr:
    typed = inputs[AS_OF.name]
    return xl.IF(xl.ISNUMBER(typed), typed, NO_VALUE)


def _day_in(cell: Ref) -> pd.Timestamp | None:
    if not isinstance(cell.value, float):
        return None
    return pd.Timestamp(SERIAL_EPOCH) + pd.Timedelta(days=int(cell.value))


def _values_of(now: Figures) -> Shown:
    banks = [] if now.names is None else now.names.values
    return Shown(
        None,
        {name: cell.value for name, cell in now.system.items()},
        {name: pd.Series(cells.values, banks, object) for name, cells in now.by_bank.items()},
    )


def _are_strangers(earlier: Entry, now: Figures) -> bool:
    banks = banks_of(earlier)
    return bool(banks) and now.names is not None and not {*banks} & {*now.names.values}


def _in_todays_spelling(history: History, now: Figures) -> History:
    """A bank whose name has only changed its case or accents has not left the ranking."""
    banks = [] if now.names is None else now.names.values
    earlier = {bank for entry in history.entries for bank in banks_of(entry)}
    with suppress(MismatchError):
        return history.renamed({old: banks[at] for old, at in positions(earlier, banks).items()})
    return history
