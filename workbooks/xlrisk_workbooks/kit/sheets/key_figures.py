"""Key figures: the named figures of this report, and those of the last one beside them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.phrases import date_text
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.formulas.sentences import say
from xlrisk_workbooks.kit.key_figures import (
    AS_OF_NAME,
    BANK_NAME,
    BANKS_NAME,
    SYSTEM_NAME,
    KeyFigure,
    KeyFigures,
)
from xlrisk_workbooks.kit.page import Column, Content, Look, Page
from xlrisk_workbooks.kit.parameters import Parameter
from xlrisk_workbooks.kit.sheets.data import as_cell
from xlrisk_workbooks.kit.sheets.history import HistorySheet
from xlrisk_workbooks.kit.sheets.report_entry import banks_of
from xlrisk_workbooks.loading.history import Entry

_INTRODUCTION = (
    "Use these names in your own formulas. They are the same in every workbook that the buttons "
    "make from this one, wherever the cells then stand."
)


@dataclass(frozen=True)
class Figures:
    """The cells of one report's key figures, by the names that the study gave them."""

    day: Ref
    system: Mapping[str, Ref]
    names: Ref | None
    by_bank: Mapping[str, Ref]


@dataclass(frozen=True)
class LastReport(Figures):
    """As History has it. A figure or an Input that it lacks is "n/a"."""

    inputs: Mapping[str, Ref]


class KeyFiguresSheet:
    def __init__(self, declared: KeyFigures) -> None:
        self.declared = declared
        self.page = Page("Key figures", portrait=True)
        self.page.title("Key figures")
        self.page.text(_INTRODUCTION, "note")
        self.formats: dict[str, str] = {}
        """By defined name."""

    def write_now(
        self,
        as_of: Expr,
        system: Mapping[str, Operand],
        names: Ref | None,
        by_bank: Mapping[str, Column],
    ) -> Figures:
        page, declared = self.page, self.declared
        keys = [AS_OF_NAME, *(SYSTEM_NAME.format(one.name) for one in declared.system)]
        day, cells = self._of_system("This report", as_of, lambda one: system[one.name], keys)
        for key, cell in zip(keys, (day, *cells.values()), strict=True):
            page.define(key, cell)
        if names is None:
            return Figures(day, cells, None, {})
        banks, columns = self._by_bank("This report, by name", [*names], lambda f: by_bank[f.name])
        keys = [BANKS_NAME, *(BANK_NAME.format(one.name) for one in declared.by_bank)]
        for key, column in zip(keys, (banks, *columns.values()), strict=True):
            page.define(key, column)
        page.text(
            f"From left to right, these columns are called {', '.join(keys)}. For one row, use "
            f'=INDEX({keys[1]}, MATCH("name", {BANKS_NAME}, 0)).',
            "note",
        )
        return Figures(day, cells, banks, columns)

    def write_last(
        self, history: HistorySheet, entry: Entry, parameters: Sequence[Parameter]
    ) -> LastReport:
        page, as_of = self.page, as_cell(entry.day)
        day = page.ahead(page.next_row + 3, 1, as_of)

        def of_system(one: KeyFigure) -> Expr:
            return history.reported(entry, day, SYSTEM_NAME.format(one.name))

        _, system = self._of_system("The last report, from History", as_of, of_system)
        banks, names, columns = banks_of(entry), None, dict[str, Ref]()
        if banks and self.declared.by_bank:
            labels = [page.ahead(page.next_row + 3 + at, 0, one) for at, one in enumerate(banks)]

            def column(one: KeyFigure) -> list[Expr]:
                key = BANK_NAME.format(one.name)
                return [history.reported(entry, day, key, bank) for bank in labels]

            title = say("The report of {day}, by name", day=date_text(day))
            names, columns = self._by_bank(title, banks, column)
        table = page.table(
            "The last report's Inputs",
            {
                "Parameter": [one.label for one in parameters],
                "Value": [history.reported(entry, day, one.name) for one in parameters],
            },
            {one.label: one.number_format.replace(styles.TEXT, "General") for one in parameters},
        )
        inputs = {one.name: cell for one, cell in zip(parameters, table[0], strict=True)}
        return LastReport(day, system, names, columns, inputs)

    def _of_system(
        self,
        title: str,
        day: Content,
        value_of: Callable[[KeyFigure], Content],
        keys: Sequence[str] = (),
    ) -> tuple[Ref, dict[str, Ref]]:
        figures = self.declared.system
        columns: dict[str, Column] = {
            "Figure": ["As of", *(one.label for one in figures)],
            "Value": [day, *map(value_of, figures)],
        }
        table = self.page.table(title, columns | ({"Name in formulas": keys} if keys else {}))
        dated, *cells = table[0]
        self._dress(dated, styles.DATE)
        for one, cell in zip(figures, cells, strict=True):
            self._dress(cell, self._format(SYSTEM_NAME, one, cell))
        return dated, {one.name: cell for one, cell in zip(figures, cells, strict=True)}

    def _by_bank(
        self, title: Content, names: Column, column_of: Callable[[KeyFigure], Column]
    ) -> tuple[Ref, dict[str, Ref]]:
        figures = self.declared.by_bank
        columns = [(self.declared.noun, names), *((one.label, column_of(one)) for one in figures)]
        table = self.page.table(title, columns)
        for at, one in enumerate(figures):
            self._dress(table[at], self._format(BANK_NAME, one, table[at]))
        return table.labels, {one.name: table[at] for at, one in enumerate(figures)}

    def _format(self, pattern: str, figure: KeyFigure, cells: Ref) -> str:
        """The last report's figures take the format of this one's."""
        # In a cell formatted as text, Excel would show a formula that is edited, not its value.
        own = figure.format_for(cells.values).replace(styles.TEXT, "General")
        return self.formats.setdefault(pattern.format(figure.name), own)

    def _dress(self, cells: Ref, number_format: str) -> None:
        for cell in cells:
            self.page.looks[cell.top, cell.left] = Look("cell", number_format, "right")
