"""About: purpose, method, limits, and where the data came from."""

from collections.abc import Sequence

from xlrisk import __version__
from xlrisk.notes import Note, Severity, verbatim
from xlrisk_workbooks.kit.formulas.references import Ref, stacked
from xlrisk_workbooks.kit.page import Look, Page
from xlrisk_workbooks.kit.sheets.anonymity import HIDDEN, Anonymity
from xlrisk_workbooks.kit.sheets.saved_names import (
    BUILT_NAME,
    FORMAT_NAME,
    FORMAT_VERSION,
    NAMED_NOTES_NAME,
    NOTES_NAME,
    ORIGIN_NAME,
    RECORDS_NAME,
    ROSTER_NAME,
    SIMULATED_ORIGIN,
    UNREAD_ORIGIN,
)
from xlrisk_workbooks.kit.sheets.saved_notes import record_of
from xlrisk_workbooks.kit.sheets.sources_layout import RECEIPTS_HEADING
from xlrisk_workbooks.kit.sheets.table_records import record_text
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.defined_names import STUDY_NAME
from xlrisk_workbooks.loading.edit_remarks import is_edit_remark
from xlrisk_workbooks.loading.sources import Receipt

_RECORDS_COLUMN, _TABLES_COLUMN = _HIDDEN_COLUMNS = 25, 26
_NAMED_COLUMN = 27
_NAMES_ALWAYS_SHOWN = Anonymity()
_NOTES_HIDDEN = (
    "The files' names and most remarks on the data are left out, as they may name banks."
)


def about_page(
    template: Template,
    data: StudyData,
    receipts: Sequence[Receipt] = (),
    *,
    is_read: bool = True,
    anonymity: Anonymity = _NAMES_ALWAYS_SHOWN,
) -> Page:
    """`receipts` are those that the report is to print."""
    about = template.about
    page = Page("About", portrait=True, hidden_columns=_HIDDEN_COLUMNS)
    page.title(f"About: {template.title}")
    for heading, paragraphs in (
        ("Purpose", [about.purpose]),
        ("Method", about.method),
        ("Limits", about.limits),
        ("Study", [about.citation]),
    ):
        if any(paragraphs):
            page.heading(heading)
        for paragraph in filter(None, paragraphs):
            page.text(paragraph)
    page.heading("Where the data came from")
    if anonymity.is_on is not None:
        page.hidden_columns = (*_HIDDEN_COLUMNS, _NAMED_COLUMN)
        page.text(anonymity.either("", _NOTES_HIDDEN))
    _write_notes(page, data.notes or [verbatim("Not recorded.")], anonymity)
    if receipts:
        page.heading(RECEIPTS_HEADING)
    for one in receipts:
        wording = "{holds}: {path}, read at {read_at} UTC. {remarks} Its SHA-256 is {sha256}."
        facts = vars(one), vars(one) | {"path": HIDDEN}
        named, nameless = (" ".join(wording.format(**own).split()) for own in facts)
        _write_either(page, named, nameless, anonymity)
    built = page.table(
        "This workbook",
        {
            "Item": ["Built with xlrisk", "Template", "File format", "Data"],
            "Value": [
                __version__,
                template.name,
                str(FORMAT_VERSION),
                SIMULATED_ORIGIN if data.simulated else "The user's" if is_read else UNREAD_ORIGIN,
            ],
        },
        note="The stored results can be read anywhere. Changing an input needs the xlrisk add-in; "
        "without it, formulas show errors once they are recalculated. If a cell shows an error, "
        "type =XLRISK_WHY( ) with that cell in the brackets.",
    )
    for name, cell in zip((STUDY_NAME, FORMAT_NAME, ORIGIN_NAME), built["Value"][1:], strict=True):
        page.define(name, cell)
    # A workbook of questions may ask for another list than the earlier workbook had.
    roster = {ROSTER_NAME: data.roster} if data.roster is not None and is_read else {}
    for row, (name, table) in enumerate({**data.tables, **roster}.items()):
        record = record_text(table, is_edited=name in data.edited)
        page.define(BUILT_NAME.format(name), page.put(row, _TABLES_COLUMN, record, Look("kept")))
    return page


def show_edit_remarks(page: Page, notes: Sequence[Note]) -> None:
    """On the sheet that opens first, for the analyst. About has them too, for the report."""
    for note in filter(is_edit_remark, notes):
        page.text(str(note), "remark")


def _write_either(page: Page, named: str, nameless: str, anonymity: Anonymity) -> Ref:
    if anonymity.is_on is None:
        return page.text(named)
    whole = page.put(page.next_row, _NAMED_COLUMN, named, Look("kept"))
    shown = page.text(anonymity.either(whole, nameless))
    page.room_for[shown.top] = len(named)
    return shown


def _write_notes(page: Page, notes: Sequence[Note], anonymity: Anonymity) -> None:
    def nameless(note: Note) -> str:
        is_kept = note.severity is Severity.CAUTION and not is_edit_remark(note)
        return anonymity.without_names(note) if is_kept else ""

    shown = [_write_either(page, str(note), nameless(note), anonymity) for note in notes]
    hidden = [
        page.put(cell.top, _RECORDS_COLUMN, record_of(note), Look("text"))
        for cell, note in zip(shown, notes, strict=True)
    ]
    for name, cells in ((NOTES_NAME, shown), (RECORDS_NAME, hidden)):
        page.define(name, stacked(cells))
    if anonymity.is_on is not None:
        page.define(
            NAMED_NOTES_NAME, stacked([page.ahead(one.top, _NAMED_COLUMN, None) for one in shown])
        )
