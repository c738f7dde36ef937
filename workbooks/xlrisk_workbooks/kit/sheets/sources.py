"""Sources: the files and series behind a workbook, the choices on them, and any question."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, get_args

from xlsxwriter.utility import xl_rowcol_to_cell

from xlrisk.errors import XlriskError
from xlrisk.notation.names import name_key
from xlrisk.notes import Note
from xlrisk.prices.calendar import Calendar
from xlrisk.reading import ANSWERS, OPTIONS, Question
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.references import Ref, Table, stacked
from xlrisk_workbooks.kit.page import Look, Page
from xlrisk_workbooks.kit.sheets import sources_layout as layout
from xlrisk_workbooks.kit.sheets import sources_texts as texts
from xlrisk_workbooks.kit.sheets.about import show_edit_remarks
from xlrisk_workbooks.kit.sheets.data import as_cell
from xlrisk_workbooks.kit.sheets.inputs import roster_table
from xlrisk_workbooks.kit.sheets.saved_names import OUTCOME_NAME
from xlrisk_workbooks.kit.sheets.validations import fits_a_typed_list
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import PRICES, RoleOption, TextOption, label_for, of_kind
from xlrisk_workbooks.loading.outcomes import with_outcomes
from xlrisk_workbooks.loading.questions import (
    FigureQuestion,
    FileQuestion,
    LeaveOutQuestion,
    MissingFile,
    NameQuestion,
    RoleQuestion,
    RosterQuestion,
    SettingQuestion,
    without_flags,
)
from xlrisk_workbooks.loading.series_list import role_labels
from xlrisk_workbooks.loading.sources import (
    CALENDAR,
    COUNTRY,
    FIRST,
    LAST,
    LEAVE_OUT,
    FigureRow,
    FileRow,
    Sources,
)

_WIDTHS = {0: 34, 1: 34, 2: 15, 3: 40, 4: 17, 5: 17}
_OPTION_WIDTH = 13
_REMARKS = 3
_SPARE_ROWS = 2
_MOST_QUESTIONS_ON_TOP = 4
_MOST_CELLS_NAMED = 4


def sources_page(template: Template, data: StudyData, folder: Path) -> Page:
    """For a workbook with results, to be saved in `folder`."""
    sheet = _Sheet(template, with_outcomes(data, template.files).beside(folder), [])
    note = texts.SIMULATED if data.simulated else texts.NO_FILES
    sheet.page.text(texts.INTRODUCTION if data.origin.files else note, "note")
    return sheet.write({})


def asking_page(
    template: Template,
    sources: Sources,
    refusals: Sequence[XlriskError],
    given: Mapping[str, object],
    notes: Sequence[Note],
) -> Page:
    """With each question beside the cell that answers it, which may be that of an Input."""
    sheet = _Sheet(template, sources, refusals)
    sheet.page.text(texts.ASKING, "banner")
    rows = [sheet.page.reserve() for _ in refusals[:_MOST_QUESTIONS_ON_TOP]]
    if more := len(refusals) - len(rows):
        sheet.page.text(f"There are {more} more below.", "asking")
    show_edit_remarks(sheet.page, notes)
    page = sheet.write(given)
    asked = [
        page.text(sheet.asked.get(refusal, without_flags(refusal)), "asking", row)
        for row, refusal in zip(rows, refusals, strict=False)
    ]
    page.define(OUTCOME_NAME, stacked(asked))
    return page


class _Sheet:
    def __init__(
        self, template: Template, sources: Sources, refusals: Sequence[XlriskError]
    ) -> None:
        self.template, self.sources, self.refusals = template, sources, refusals
        widths = dict.fromkeys(range(len(layout.FILE_COLUMNS)), _OPTION_WIDTH) | _WIDTHS
        self.page = Page("Sources", widths=widths, is_cut=True)
        self.page.buttons = ("Refresh", "Import data…")
        self.page.title("Sources")
        self.page.button_row = self.page.reserve()
        self.asked: dict[XlriskError, str] = {}
        self._long_lists: list[tuple[Ref, Sequence[str], dict[str, Any]]] = []

    def write(self, given: Mapping[str, object]) -> Page:
        self._settings(given)
        self._files()
        self._figures()
        if self.sources.series:
            self._series()
        if self.sources.receipts:
            self.page.heading(layout.RECEIPTS_HEADING)
            self._table(layout.RECEIPTS_NAME, layout.RECEIPT_COLUMNS, self.sources.receipts)
        for cells, words, rule in self._long_lists:
            listed = self.page.table(
                layout.CHOICES_HEADING, {f"For {_address(cells)}": words}
            ).labels
            self.page.validations.append((cells, rule | {"source": f"={listed.address}"}))
        # Last, as it is read to the foot of the sheet.
        for question in self._questions(RosterQuestion):
            if self.template.roster is None:
                break
            row = self.page.reserve(2) + 1
            table = roster_table(self.page, self.template.roster, question.roster)
            blanks = [cell for cell in table.body if cell.value is None]
            self._ask(question, blanks or [table.body[0, 0]])
            self.page.text(self.asked[question], "asking", row)
        return self.page

    def _settings(self, given: Mapping[str, object]) -> None:
        page, asked = self.page, {q.option: q for q in self._questions(SettingQuestion)}
        own = of_kind(TextOption, self.template.options)
        is_dated = any(sheet.is_dated for sheet in self.template.sheets)
        dates = [TextOption(name, *texts.DATES[name]) for name in (FIRST, LAST) if is_dated]
        if any(option.name == PRICES for option in self.template.files):
            dates.append(TextOption(CALENDAR, texts.CALENDAR, get_args(Calendar)))
        dates.append(TextOption(COUNTRY, texts.COUNTRY))
        # An Input that is in question stands here, in place of its row on Inputs.
        inputs = [one for one in self.template.parameters if one.name in asked]
        page.heading("Settings")
        for option in [*dates, *own]:
            typed: Any = self.sources.settings.get(option.name)
            is_day = option.name in (FIRST, LAST)
            cell = self._setting(
                option.label or label_for(option.name),
                _day(typed) if is_day else typed,
                styles.DATE if is_day else styles.TEXT,
                option.help,
                asked.get(option.name),
            )
            page.define(layout.SETTING_PREFIX + option.name, cell)
            offered = option.choices or self.sources.offered.get(option.name, ())
            offered = asked[option.name].answers if option.name in asked else offered
            self._offer(cell, offered, is_closed=option.name != COUNTRY)
        for one in inputs:
            value, question = as_cell(given.get(one.name)), asked[one.name]
            cell = self._setting(one.label, value, one.number_format, one.help, question)
            self._offer(page.define(one.name, cell), question.answers)

    def _setting(
        self, label: str, value: Any, number_format: str, meaning: str, asked: Question | None
    ) -> Ref:
        row = self.page.reserve()
        self.page.put(row, 0, label, Look("cell"))
        cell = self.page.put(row, 1, value, Look("input", number_format))
        if asked is not None:
            self._ask(asked, [cell])
        text = meaning if asked is None else self.asked[asked]
        self.page.text(text, "note" if asked is None else "asking", row, 2)
        return cell

    def _files(self) -> None:
        rows, on_row = [*self.sources.files], dict[int, Question]()
        for question in self._questions(FileQuestion):
            on_row[question.row] = question
        for missing in self._questions(MissingFile):
            on_row[len(rows)] = missing
            rows.append(FileRow("", label_for(missing.option or "")))
        rows += [FileRow("")] * _SPARE_ROWS
        # The options in question stand next to the questions.
        nearest = [q.option for q in on_row.values() if isinstance(q, FileQuestion)]
        order = [*layout.FILE_COLUMNS][: _REMARKS + 1] + nearest + [*layout.FILE_COLUMNS]
        columns = {key: layout.FILE_COLUMNS[key] for key in order if key is not None}
        records = [vars(row) | dict(row.answers) for row in rows]

        self.page.heading("Files")
        self.page.text(texts.FILES, "note")
        table = self._table(layout.FILES_NAME, columns, records, columns.keys() - {"remarks"})
        holds = [*(option.label for option in self.template.files), LEAVE_OUT]
        for at in range(len(rows)):
            cells = dict(zip(columns, table.all[at + 1, :], strict=True))
            offered = {"holds": holds, **{name: one.choices for name, one in OPTIONS.items()}}
            if (asked := on_row.get(at)) is not None:
                key = asked.option if isinstance(asked, FileQuestion) else "path"
                self._ask_about_file(asked, key, cells, columns)
                if key and asked.answers:
                    offered[key] = asked.answers
            for key, cell in cells.items():
                is_closed = key == "holds" or key in ANSWERS
                self._offer(cell, offered.get(key, ()), texts.HELP.get(key), is_closed=is_closed)

    def _ask_about_file(
        self, asked: Question, key: str | None, cells: Mapping[str, Ref], columns: Mapping[str, str]
    ) -> None:
        if key is None:
            pointer = f"The file's path is in cell {_address(cells['path'])}."
        elif isinstance(asked, MissingFile):
            pointer = f"Type its path in cell {_address(cells[key])}, or choose it in Import data."
        else:
            places = [f"{_address(cells[one])} ({columns[one]})" for one in (key, *asked.also)]
            others = f", or see {' and '.join(places[1:])}" if asked.also else ""
            pointer = f"Answer in cell {places[0]}{others}."
        self._ask(asked, [cells[key or "path"]], pointer)
        self._put_question(cells["remarks"], self.asked[asked])

    def _series(self) -> None:
        rows = self.sources.series
        self.page.heading(layout.SERIES_HEADING)
        self.page.text(texts.SERIES, "note")
        records = [vars(row) | {"first": _day(row.first), "last": _day(row.last)} for row in rows]
        columns = dict(layout.SERIES_COLUMNS)
        if not any(row.description for row in rows):
            del columns["description"]
        table = self._table(layout.SERIES_NAME, columns, records, {"name", "role"})
        self._offer(table["Role"], role_labels(self.template.options), texts.HELP["role"])
        for question in self._questions(NameQuestion | RoleQuestion):
            names = set(map(name_key, question.answers))
            places = [at for at, row in enumerate(rows) if name_key(row.name) in names]
            self._ask_about_series(question, table, places)
            for at in places:
                text = self.asked[question] if at == places[0] else "See the question above."
                self._put_question(table["Remarks"][at], text)

    def _ask_about_series(self, question: Question, table: Table, places: list[int]) -> None:
        roles, names = ([table[top][at] for at in places] for top in ("Role", "Name to use"))
        leaving = f'"{LEAVE_OUT}"'
        if not places:
            self._ask(question, [])
        elif isinstance(question, LeaveOutQuestion):
            self._ask(question, roles, f"Choose {leaving} in {_where(roles)} (Role).")
        elif isinstance(question, NameQuestion):
            typing = f"Type the name in {_where(names)} (Name to use)"
            self._ask(question, names, f"{typing}, or choose {leaving} under Role.")
        else:
            labels = {one.name: one.label for one in of_kind(RoleOption, self.template.options)}
            is_plain = question.option in labels and not question.also
            verb = f'Choose "{labels[question.option or ""]}"' if is_plain else "Answer"
            self._ask(question, roles, f"{verb} in {_where(roles)} (Role).")

    def _figures(self) -> None:
        """Each question's blanks, then the figures that were entered before."""
        asked = {blank: one for one in self._questions(FigureQuestion) for blank in one.blanks}
        earlier = (row for row in self.sources.figures if (row.bank, row.column) not in asked)
        if not (rows := [*(FigureRow(*blank) for blank in asked), *earlier]):
            return
        self.page.heading(layout.FIGURES_HEADING)
        self.page.text(texts.FIGURES, "note")
        columns = layout.FIGURE_COLUMNS | {"remarks": "Remarks"}
        table = self._table(layout.FIGURES_NAME, columns, rows)
        for row, cell in zip(rows, table["Figure"], strict=True):
            shown = (row.figure or None) if row.number is None else row.number
            self.page.put(cell.top, cell.left, shown, Look("input", align="right"))
        for question in dict.fromkeys(asked.values()):
            cells = [
                cell
                for cell, one in zip(table["Figure"], asked.values(), strict=False)
                if one is question
            ]
            leaving = f'To leave a bank out, choose "{LEAVE_OUT}" under Role.'
            self._ask(question, cells, f"Type the figure in {_where(cells, 1)}. {leaving}")
            self._put_question(
                table["Remarks"][cells[0].top - table.all.top - 1], self.asked[question]
            )

    def _table(
        self, name: str, columns: Mapping[str, str], rows: Iterable[Any], typed: Iterable[str] = ()
    ) -> Table:
        records = [row if isinstance(row, dict) else vars(row) for row in rows]
        content = {top: [row.get(key) or None for row in records] for key, top in columns.items()}
        table = self.page.table(None, content, name=name)
        for at, key in enumerate(columns):
            for cell in table.all[1:, at]:
                look = self.page.looks[cell.top, cell.left]
                if key in typed:
                    look = Look("input", styles.TEXT)
                elif at == len(columns) - 1:
                    # Unwrapped, it runs on into the empty columns.
                    look = Look("kept")
                self.page.looks[cell.top, cell.left] = look
        return table

    def _questions(self, kind: Any) -> list[Any]:
        return [refusal for refusal in self.refusals if isinstance(refusal, kind)]

    def _ask(self, question: Question, cells: Sequence[Ref], pointer: str = "") -> None:
        for cell in cells:
            place = (cell.top, cell.left)
            self.page.looks[place] = replace(self.page.looks[place], style="answer")
            self.page.selected = self.page.selected or place
        if cells and not pointer:
            pointer = f"Answer in {_where(cells, 1)}."
        self.asked[question] = f"{question.text} {pointer}".strip()

    def _put_question(self, cell: Ref, text: str) -> None:
        self.page.put(cell.top, cell.left, text, Look("question"))

    def _offer(
        self, cells: Ref, words: Sequence[str], tip: str | None = None, *, is_closed: bool = True
    ) -> None:
        """A drop-down. Unless it `is_closed`, anything else may be typed too."""
        rule: dict[str, Any] = {"validate": "list" if words else "any", "show_error": is_closed}
        rule |= {"input_message": tip} if tip else {}
        if not fits_a_typed_list(words):
            self._long_lists.append((cells, words, rule))
        elif words or tip:
            self.page.validations.append((cells, rule | ({"source": [*words]} if words else {})))


def _address(cell: Ref) -> str:
    return xl_rowcol_to_cell(cell.top, cell.left)


def _where(cells: Sequence[Ref], most: int = _MOST_CELLS_NAMED) -> str:
    named = [*map(_address, cells)]
    if len(named) > most:
        return f"the cells marked in red, from {named[0]}"
    return f"cell {' or '.join(named)}"


def _day(text: str | None) -> Any:
    with suppress(ValueError):
        # Excel has no earlier dates.
        if text and (day := date.fromisoformat(text)).year > 1900:
            return as_cell(day)
    return text
