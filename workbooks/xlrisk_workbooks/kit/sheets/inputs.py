"""Inputs: the parameters, and any list that the user edits."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd

from xlrisk.errors import XlriskError
from xlrisk_workbooks.kit.formulas.expressions import Operand
from xlrisk_workbooks.kit.formulas.references import Ref, Table, stacked
from xlrisk_workbooks.kit.formulas.sentences import paragraph
from xlrisk_workbooks.kit.page import Look, Page
from xlrisk_workbooks.kit.parameters import Parameter
from xlrisk_workbooks.kit.sheets.data import as_cell, named_columns
from xlrisk_workbooks.kit.sheets.saved_names import FITTED_NAME, INPUT_NOTES_NAME, ROSTER_NAME
from xlrisk_workbooks.kit.sheets.validations import validation_of
from xlrisk_workbooks.kit.template import Roster, Template
from xlrisk_workbooks.loading.data import StudyData

PARAMETER_HEADERS = _LABEL, _VALUE, _MEANING, _FITTED, _NOTE = (
    "Parameter",
    "Value",
    "Meaning",
    "Suits these data",
    "In this workbook",
)
_NOTE_WIDTH, _ROOM_FOR_A_NOTE = 60, 170

_LEGEND = (
    "Cells with blue text on yellow are yours to change, and the results follow at once. Every "
    "other cell is a label or a formula."
)


def inputs_page(
    template: Template,
    data: StudyData,
    given: Mapping[str, object],
    tables: Mapping[str, Table],
    legend: str = _LEGEND,
) -> tuple[Page, dict[str, Ref], Table | None]:
    values = {one.name: one.value(given.get(one.name), data) for one in template.parameters}
    page, inputs = _parameters_page(template.parameters, values, _fitted(template, data), legend)
    roster = None
    if template.roster is not None and data.roster is not None:
        roster = roster_table(page, template.roster, data.roster)
    lines = [table.header for table in tables.values()] + ([roster.labels] if roster else [])
    for one in template.parameters:
        page.validations.append((inputs[one.name], validation_of(one, one.kind(data), lines)))
    return page, inputs, roster


def write_notes(
    page: Page, inputs: Mapping[str, Ref], notes: Mapping[str, Sequence[Operand]]
) -> None:
    """Beside some Inputs, a live sentence on whether and where they apply."""
    if not notes:
        return
    top, _, bottom, right = page.tables[0].all.corners
    page.widths[right + 1] = max(_NOTE_WIDTH, page.widths.get(right + 1, 0))
    page.put(top, right + 1, _NOTE, Look("header"))
    column = [page.put(row, right + 1, None, Look("cell")) for row in range(top + 1, bottom + 1)]
    page.define(INPUT_NOTES_NAME, stacked(column))
    for name, sentences in notes.items():
        row = inputs[name].top
        page.put(row, right + 1, paragraph(*sentences), Look("cell"), name)
        page.least_lines[row] = math.ceil(_ROOM_FOR_A_NOTE / _NOTE_WIDTH)


def waiting_inputs_page(parameters: Sequence[Parameter], given: Mapping[str, object]) -> Page:
    """The Inputs as they were, in a workbook that has no data to check them against."""
    values = {one.name: as_cell(given.get(one.name)) for one in parameters}
    legend = "The report will have these Inputs. One that is blank will be chosen from the data."
    page, inputs = _parameters_page(parameters, values, {}, legend)
    for one in parameters:
        if not callable(one.accepts):
            rule = validation_of(one, one.kind(StudyData({})), [])
            page.validations.append((inputs[one.name], rule))
    return page


def roster_table(page: Page, declared: Roster, roster: pd.DataFrame) -> Table:
    page.heading(declared.title)
    # Above the list, so that there is room under it for more rows.
    page.text(declared.note, "note")
    table = page.table(None, named_columns(roster), declared.formats, style="input")
    page.define(ROSTER_NAME, table.all)
    for column, choices in (declared.choices or {}).items():
        page.validations.append((table[column], {"validate": "list", "source": [*choices]}))
    return table


def _parameters_page(
    parameters: Sequence[Parameter],
    values: Mapping[str, Any],
    fitted: Mapping[str, Any],
    legend: str,
) -> tuple[Page, dict[str, Ref]]:
    page = Page("Inputs")
    page.title("Inputs")
    page.text(legend, "note")
    columns: dict[str, list[Any]] = {
        _LABEL: [one.label for one in parameters],
        _VALUE: [values[one.name] for one in parameters],
        _MEANING: [
            one.help + (" Press Rebuild after changing it." if one.sizes_tables else "")
            for one in parameters
        ],
    }
    if fitted:
        columns[_FITTED] = [fitted.get(one.name) for one in parameters]
    table = page.table("Parameters", columns)
    inputs = {}
    for at, one in enumerate(parameters):
        cell = table[_VALUE][at]
        page.looks[cell.top, cell.left] = Look("input", one.number_format, "right")
        inputs[one.name] = page.define(one.name, cell)
        if one.name in fitted:
            cell = page.define(FITTED_NAME.format(one.name), table[_FITTED][at])
            page.looks[cell.top, cell.left] = Look("cell", one.number_format, "right")
    return page, inputs


def _fitted(template: Template, data: StudyData) -> dict[str, Any]:
    """Import data tells by these which Inputs the user chose, and which to fit again."""
    fitted = {}
    for one in template.parameters:
        if one.is_fitted:
            with suppress(XlriskError):
                fitted[one.name] = one.value(None, data)
    return fitted
