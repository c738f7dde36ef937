"""About: purpose, method, limits, and where the data came from."""

from collections.abc import Sequence

from xlrisk import __version__
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, Severity, info
from xlrisk_workbooks.kit.formulas.expressions import expr
from xlrisk_workbooks.kit.formulas.references import Ref, stacked
from xlrisk_workbooks.kit.formulas.sentences import say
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
from xlrisk_workbooks.kit.sheets.table_records import record_text
from xlrisk_workbooks.kit.template import About, Template
from xlrisk_workbooks.language.catalogue import ENGLISH, current_language
from xlrisk_workbooks.language.notes import worded
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.defined_names import STUDY_NAME
from xlrisk_workbooks.loading.edit_remarks import is_edit_remark
from xlrisk_workbooks.loading.sources import Receipt

LIMITS, ORIGIN_HEADING = tr("Limits"), tr("Where the data came from")

RECEIPTS = tr("The files as they were read")

_NOT_RECORDED = info("not-recorded", tr("Not recorded."))
_IN_ENGLISH = tr("The technical remarks on reading the files are given in English.")
_RECORDS_COLUMN, _TABLES_COLUMN = _HIDDEN_COLUMNS = 25, 26
_NAMED_COLUMN = 27
_NAMES_ALWAYS_SHOWN = Anonymity()
_NOTES_HIDDEN = tr(
    "The files' names and most remarks on the data are left out, as they may name banks."
)


def about_page(
    template: Template,
    data: StudyData,
    receipts: Sequence[Receipt] = (),
    *,
    is_read: bool = True,
    in_report: bool = False,
    anonymity: Anonymity = _NAMES_ALWAYS_SHOWN,
) -> Page:
    """`receipts` are those that the report is to print."""
    page = Page("About", portrait=True, in_report=in_report, hidden_columns=_HIDDEN_COLUMNS)
    page.title(say("About: {title}", title=template.title).value)
    for heading, paragraphs in sections_of(template.about).items():
        page.heading(heading)
        for paragraph in paragraphs:
            page.text(paragraph)
    page.heading(ORIGIN_HEADING)
    if _keeps_originals(page, anonymity):
        page.hidden_columns = (*_HIDDEN_COLUMNS, _NAMED_COLUMN)
    if page.language is not ENGLISH and any(worded(note) == str(note) for note in data.notes):
        page.text(_IN_ENGLISH, "note")
    if anonymity.is_on is not None:
        page.text(anonymity.either("", _NOTES_HIDDEN))
    _write_notes(page, data.notes or [_NOT_RECORDED], anonymity)
    if receipts:
        page.heading(RECEIPTS)
    for one in receipts:
        named, nameless = (_receipt_in_words(one, path) for path in (one.path, HIDDEN))
        _write_either(page, named, named, nameless, anonymity)
    built = page.table(
        tr("This workbook"),
        {
            tr("Item"): [tr("Built with xlrisk"), tr("Template"), tr("File format"), tr("Data")],
            tr("Value"): [
                __version__,
                template.name,
                str(FORMAT_VERSION),
                SIMULATED_ORIGIN if data.simulated else "The user's" if is_read else UNREAD_ORIGIN,
            ],
        },
        note=tr(
            "The stored results can be read anywhere. Changing an input needs the xlrisk add-in; "
            "without it, formulas show errors once they are recalculated. If a cell shows an "
            "error, type =XLRISK_WHY( ) with that cell in the brackets."
        ),
    )
    for name, cell in zip((STUDY_NAME, FORMAT_NAME, ORIGIN_NAME), built["Value"][1:], strict=True):
        page.define(name, cell)
    origin = built["Value"][-1]
    if page.language is not ENGLISH:
        # The buttons read the English, so only its look changes.
        shown = page.language.text(tr("Simulated") if data.simulated else tr("The user's"))
        page.looks[origin.top, origin.left] = Look("cell", f';;;"{shown}"')
    # A workbook of questions may ask for another list than the earlier workbook had.
    roster = {ROSTER_NAME: data.roster} if data.roster is not None and is_read else {}
    for row, (name, table) in enumerate({**data.tables, **roster}.items()):
        record = record_text(table, is_edited=name in data.edited)
        page.define(BUILT_NAME.format(name), page.put(row, _TABLES_COLUMN, record, Look("kept")))
    return page


def sections_of(about: About) -> dict[str, list[str]]:
    """The paragraphs under each heading that has any."""
    sections = {
        tr("Purpose"): [about.purpose],
        tr("Method"): about.method,
        LIMITS: about.limits,
        tr("Study"): [about.citation],
    }
    return {top: [*filter(None, texts)] for top, texts in sections.items() if any(texts)}


def show_edit_remarks(page: Page, notes: Sequence[Note]) -> None:
    """On the sheet that opens first, for the analyst. About has them too, for the report."""
    for note in filter(is_edit_remark, notes):
        page.text(worded(note) if page.in_report else str(note), "remark")


def _receipt_in_words(receipt: Receipt, path: str) -> str:
    language = current_language()
    told = say(
        "{holds}: {path}, read at {read_at} UTC. {remarks} Its SHA-256 is {sha256}.",
        **vars(receipt)
        | {
            "path": path,
            "holds": language.text(receipt.holds),
            "remarks": language.text(receipt.remarks),
        },
    )
    return " ".join(told.value.split())


def _keeps_originals(page: Page, anonymity: Anonymity) -> bool:
    """The buttons read each note back as it is in English, with its names."""
    return anonymity.is_on is not None or page.language is not ENGLISH


def _write_either(
    page: Page, original: str, named: str, nameless: str, anonymity: Anonymity
) -> Ref:
    if not _keeps_originals(page, anonymity):
        return page.text(named)
    whole = page.put(page.next_row, _NAMED_COLUMN, original, Look("kept"))
    # A formula tells the buttons that the analyst has not typed over it.
    shown = page.text(anonymity.either(whole if named == original else expr(named), nameless))
    page.room_for[shown.top] = len(named)
    return shown


def _write_notes(page: Page, notes: Sequence[Note], anonymity: Anonymity) -> None:
    def nameless(note: Note) -> str:
        is_kept = note.severity is Severity.CAUTION and not is_edit_remark(note)
        return anonymity.without_names(note) if is_kept else ""

    shown = [
        _write_either(page, str(note), worded(note), nameless(note), anonymity) for note in notes
    ]
    hidden = [
        page.put(cell.top, _RECORDS_COLUMN, record_of(note), Look("text"))
        for cell, note in zip(shown, notes, strict=True)
    ]
    for name, cells in ((NOTES_NAME, shown), (RECORDS_NAME, hidden)):
        page.define(name, stacked(cells))
    if _keeps_originals(page, anonymity):
        page.define(
            NAMED_NOTES_NAME, stacked([page.ahead(one.top, _NAMED_COLUMN, None) for one in shown])
        )
