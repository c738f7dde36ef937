"""The part of Summary that compares this report with the last, and says what spoils that."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from xlrisk.notation.names import missing
from xlrisk.notation.wording import plural, tr
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.cross_checks import DIGITS
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.formulas.lookups import figure_of
from xlrisk_workbooks.kit.formulas.phrases import as_shown, date_text, unit_of
from xlrisk_workbooks.kit.formulas.references import Ref, Table
from xlrisk_workbooks.kit.formulas.sentences import paragraph, say, say_plural, when
from xlrisk_workbooks.kit.key_figures import AMOUNT, BANK_NAME, SYSTEM_NAME, KeyFigure, KeyFigures
from xlrisk_workbooks.kit.page import Content, Look, Page
from xlrisk_workbooks.kit.parameters import CURRENCY
from xlrisk_workbooks.kit.sheets.anonymity import Anonymity
from xlrisk_workbooks.kit.sheets.key_figures import Figures, KeyFiguresSheet, LastReport
from xlrisk_workbooks.kit.sheets.report_entry import changed_in_lists, revised_series
from xlrisk_workbooks.kit.sheets.workings import Workings
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.language.catalogue import english_of
from xlrisk_workbooks.language.conventions import BANKS, count_of, some_of
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.history import Entry

HEADING = tr("Since the last report")
NOW, THEN, CHANGE = tr("Now"), tr("Then"), tr("Change")
REVISED, REVISED_CHANGE = tr("Then, as revised"), tr("Change from the revised")

_ENTERED = plural("{names} has entered the ranking.", "{names} have entered the ranking.")
_LEFT = plural("{names} has left the ranking.", "{names} have left the ranking.")
_MOST_MOVERS = 5
_ROOM_FOR_CHANGED_INPUTS = 230


@dataclass(frozen=True)
class Comparison:
    """`restated` gives a figure of the system for an earlier day, as this workbook has it."""

    template: Template
    data: StudyData
    inputs: Mapping[str, Ref]
    sheet: KeyFiguresSheet
    workings: Workings
    now: Figures
    last: LastReport
    entry: Entry
    restated: Mapping[str, Callable[[Ref], Expr]]
    anonymity: Anonymity

    def write(self, page: Page, caveats: Sequence[Operand], printed_names: Ref | None) -> Ref:
        """Gives the paragraph on what spoils the comparison."""
        title = say("Since the last report, of {day}", day=date_text(self.last.day))
        table = self._system_table(page, title)
        if self.now.names is not None and self.last.names is not None:
            self._movers_table(page, self.now.names, self.last.names, printed_names)
        unit = on_unit([*self._figures(), *self.sheet.declared.by_bank[:1]], self.inputs)
        told = paragraph(unit, *self._on_members(), *caveats, *self._on_revisions(table))
        # Cells keep the formula short enough for Excel.
        changed = [self.workings.keep("A changed Input", one) for one in self._on_inputs()]
        any_changed = self.workings.keep("The changed Inputs", paragraph(*changed))
        on_inputs = xl.IF(
            any_changed.eq(""),
            tr("No Input has changed since then."),
            paragraph(any_changed, tr("Part of the change may therefore come from the Inputs.")),
        )
        shown = page.text(paragraph(self.workings.keep("Since the last report", told), on_inputs))
        page.room_for[shown.top] = len(shown.value) + _ROOM_FOR_CHANGED_INPUTS // 2
        return shown

    def _figures(self) -> list[KeyFigure]:
        return known_figures(self.sheet.declared, self.now, self.last)

    def _system_table(self, page: Page, title: Expr) -> Table:
        figures, now, last = self._figures(), self.now.system, self.last.system
        columns: dict[str, list[Content]] = {
            tr("Figure"): [one.label for one in figures],
            NOW: [one.shown(now[one.name]) for one in figures],
            THEN: [one.shown(last[one.name]) for one in figures],
            CHANGE: [change_in(one, now[one.name], last[one.name]) for one in figures],
        }
        if self.restated:
            again = {
                name: self.workings.keep(
                    f"As now revised: {name}", xl.IFERROR(figure(self.last.day), NO_VALUE)
                )
                for name, figure in self.restated.items()
            }
            columns[REVISED] = [again.get(one.name) for one in figures]
            columns[REVISED_CHANGE] = [
                change_in(one, now[one.name], again[one.name]) if one.name in again else None
                for one in figures
            ]
        table = page.table(title, columns, wraps=True)
        for at, one in enumerate(figures):
            dress_row(page, table, table.row(at), self.sheet.formats[SYSTEM_NAME.format(one.name)])
        return table

    def _movers_table(
        self, page: Page, names: Ref, earlier_names: Ref, printed_names: Ref | None
    ) -> None:
        main = self.sheet.declared.by_bank[0]
        now, earlier = self.now.by_bank[main.name], self.last.by_bank[main.name]
        if not any(isinstance(one, float) for one in earlier.values):
            return
        then = self.workings.table(
            "Last report",
            {THEN: [xl.IFNA(figure_of(one, earlier_names, earlier), NO_VALUE) for one in names]},
        ).labels
        changes = [change_in(main, *pair) for pair in zip(now, then, strict=True)]
        change = self.workings.table("Since the last report", {CHANGE: changes}).labels
        # History has fewer digits than a result, and the difference must not order unchanged banks.
        sizes = [xl.IF(xl.ISNUMBER(one), xl.ROUND(xl.ABS(one), DIGITS), NO_VALUE) for one in change]
        size = self.workings.table("Since the last report", {"Size": sizes}).labels
        labels = names if printed_names is None else printed_names
        ranked = self.workings.ranked(size, {"": labels, NOW: now, THEN: then, CHANGE: change})
        wording = tr("Largest changes: {figure}") if len(names) > _MOST_MOVERS else "{figure}"
        headers = [say(wording, figure=main.label).value, NOW, THEN, CHANGE]
        shown = (cells[:_MOST_MOVERS] for cells in ranked.values())
        page.reserve()
        table = page.table(None, [*zip(headers, shown, strict=True)])
        for at in range(len(table)):
            dress_row(page, table, table.row(at), self.sheet.formats[BANK_NAME.format(main.name)])

    def _on_members(self) -> Iterator[Operand]:
        if self.now.names is None or self.last.names is None:
            return
        now, then = self.now.names.values, self.last.names.values
        entered, left = missing(now, then), missing(then, now)
        for names, wordings in ((entered, _ENTERED), (left, _LEFT)):
            if names:
                named, nameless = (
                    say_plural(*wordings, len(names), names=who).value
                    for who in (some_of(names, 8), count_of(len(names), *BANKS))
                )
                yield self.anonymity.either(named, nameless)
        if entered or left:
            yield tr("The system's figures therefore do not cover the same members on both dates.")

    def _on_revisions(self, table: Table) -> Iterator[Operand]:
        day = date_text(self.last.day)
        for at, one in enumerate(self._figures()):
            if one.name in self.restated:
                number_format = self.sheet.formats[SYSTEM_NAME.format(one.name)]
                cells = table[THEN][at], table[REVISED][at]
                then, again = (as_shown(cell, number_format) for cell in cells)
                told = say(
                    'The earlier figure for "{figure}" has been revised: it was reported as '
                    "{then}, and this workbook now gives {again} for {day}.",
                    figure=one.label,
                    then=then,
                    again=again,
                    day=day,
                )
                is_revised = xl.AND(xl.COUNT(*cells).eq(2), then.ne(again))
                yield self.workings.keep(f"Revision: {one.name}", when(is_revised, told))
        for sheet, names in revised_series(self.template, self.data, self.entry).items():
            yield say(
                "On the {sheet} sheet, the figures up to {day} for {names} are not those that the "
                "last report used, so part of the change may come from revised data.",
                sheet=sheet,
                day=day,
                names=some_of(names, 4),
            )

    def _on_inputs(self) -> Iterator[Operand]:
        for one in self.template.parameters:
            now, then = self.inputs[one.name], self.last.inputs[one.name]
            if one.is_view or then.value == NO_VALUE:
                continue
            told = say(
                'The Input "{label}" has changed from {then} to {now}.',
                label=one.label,
                then=_input_shown(one.shown(then, self.data), one.number_format),
                now=_input_shown(one.shown(now, self.data), one.number_format),
            )
            yield when(xl.AND(then.ne(NO_VALUE), now.ne(then)), told)
        if rows := changed_in_lists(self.template, self.data, self.entry):
            named = say("The Inputs for {names} have changed.", names=some_of(rows, 4))
            yield self.anonymity.either(named, tr("The tables of assumptions have changed."))


def known_figures(declared: KeyFigures, *reports: Figures) -> list[KeyFigure]:
    """Those of the system, less any for which none of the reports had the data."""
    return [
        one
        for one in declared.system
        if any(report.system[one.name].value != NO_VALUE for report in reports)
    ] or [*declared.system]


def on_unit(shown: Sequence[KeyFigure], inputs: Mapping[str, Ref]) -> Operand:
    if CURRENCY.name in inputs and any(one.number_format == AMOUNT for one in shown):
        return say("Amounts are in {unit}.", unit=unit_of(inputs[CURRENCY.name]))
    return ""


def _input_shown(cell: Expr, number_format: str) -> Expr:
    return xl.IF((cell & "").eq(""), tr("blank"), as_shown(cell, number_format))


def change_in(figure: KeyFigure, now: Ref, then: Ref) -> Expr:
    if figure.number_format == styles.TEXT:
        is_unknown = xl.OR(now.eq(NO_VALUE), then.eq(NO_VALUE))
        return xl.IF(is_unknown, NO_VALUE, xl.IF(xl.EXACT(now, then), tr("same"), tr("changed")))
    # "+2%" would read as a relative change, so a share's is in points.
    change = (now - then) * 100 if "%" in figure.number_format else now - then
    return xl.IF(xl.COUNT(now, then).eq(2), change, NO_VALUE)


def dress_row(page: Page, table: Table, row: Ref, number_format: str) -> None:
    for header, cell in zip(table.header, row, strict=True):
        is_change = english_of(header.value) in (CHANGE, REVISED_CHANGE)
        shown = styles.of_change(number_format) if is_change else number_format
        page.looks[cell.top, cell.left] = Look("cell", shown, "right")
        page.align(header, "right")
