"""Assumptions: the Inputs as the report's annex prints them.

A PDF has the order of the sheets, and Inputs stands before the evidence.
"""

from collections.abc import Mapping, Sequence

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.formulas.failures import on_any_error
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.references import Ref, Table
from xlrisk_workbooks.kit.option_words import option_shown
from xlrisk_workbooks.kit.page import Look, Page
from xlrisk_workbooks.kit.parameters import Parameter
from xlrisk_workbooks.kit.template import Roster, Template
from xlrisk_workbooks.loading.data import StudyData

_ROOM_FOR_A_NOTE = 130


def assumptions_page(
    template: Template,
    data: StudyData,
    inputs: Mapping[str, Ref],
    notes: Mapping[str, Ref],
    roster: Table | None,
) -> Page:
    """`notes` say, of some Inputs, that they do not apply."""
    page = Page("Assumptions", in_report=True)
    page.title(tr("Annex: assumptions"))
    if parameters := template.parameters:
        values = [
            _copy_of(inputs[one.name], one.shown(inputs[one.name], data)) for one in parameters
        ]
        _write_parameters(page, parameters, values, notes)
    if template.roster is not None and roster is not None and any(roster.body.values):
        _write_roster(page, template.roster, roster)
    return page


def _write_roster(page: Page, declared: Roster, roster: Table) -> None:
    copies = []
    for header, *cells in (roster.all[:, at] for at in range(roster.all.shape[1])):
        choices = (declared.choices or {}).get(header.value)
        column = [
            _copy_of(one, option_shown(one, choices) if choices else declared.shown(one))
            for one in cells
        ]
        copies.append(
            (next((one for one in declared.headers if one == header.value), header.value), column)
        )
    page.table(declared.title, copies, declared.formats, wraps=True)


def _write_parameters(
    page: Page, parameters: Sequence[Parameter], values: Sequence[Expr], notes: Mapping[str, Ref]
) -> None:
    table = page.table(
        tr("These follow the Inputs sheet"),
        {tr("Parameter"): [one.label for one in parameters], tr("Value"): values},
        wraps=True,
    )
    page.paragraphs.add((table.all.top, 2))
    page.put(table.all.top, 2, tr("Meaning"), Look("header"))
    for one, cell in zip(parameters, table[0], strict=True):
        number_format = one.number_format.replace(styles.TEXT, "General")
        page.looks[cell.top, cell.left] = Look("cell", number_format, "right")
        page.paragraphs.add((cell.top, 2))
        note = notes.get(one.name)
        meaning = one.help if note is None else xl.IF(note.eq(""), one.help, note)
        shown = page.put(cell.top, 2, meaning, Look("cell"))
        room = 0 if note is None else _ROOM_FOR_A_NOTE
        page.room_for[cell.top] = max(len(shown.value), len(one.help), room)


def _copy_of(cell: Ref, shown: Expr) -> Expr:
    """A blank stays blank, and so does a row that has been deleted."""
    return on_any_error(xl.IF((cell & "").eq(""), "", shown), "")
