"""Writes the review's workbook: Summary, Inputs, Sources and About."""

from collections.abc import Sequence
from pathlib import Path

from xlrisk.notation.wording import tr
from xlrisk.notes import info
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Look,
    Page,
    StudyData,
    date_text,
    paragraph,
    say,
    styles,
    when,
)
from xlrisk_workbooks.kit.formulas.failures import BLOCKED_MACROS
from xlrisk_workbooks.kit.formulas.references import Ref, stacked
from xlrisk_workbooks.kit.key_figures import SYSTEM_NAME
from xlrisk_workbooks.kit.page import Content
from xlrisk_workbooks.kit.sheets import commentary
from xlrisk_workbooks.kit.sheets.about import about_page, show_edit_remarks
from xlrisk_workbooks.kit.sheets.data import as_cell
from xlrisk_workbooks.kit.sheets.history import hide, hide_commentary
from xlrisk_workbooks.kit.sheets.inputs import inputs_page
from xlrisk_workbooks.kit.sheets.reporting import heading_line, on_language
from xlrisk_workbooks.kit.sheets.saved_names import OUTCOME_NAME
from xlrisk_workbooks.kit.sheets.since_last_report import (
    CHANGE,
    NOW,
    THEN,
    change_in,
    dress_row,
    known_figures,
    on_unit,
)
from xlrisk_workbooks.kit.writing import saving
from xlrisk_workbooks.language.catalogue import language_named, speaking
from xlrisk_workbooks.loading import paths
from xlrisk_workbooks.report.study_report import NO_EARLIER_REPORT, opening
from xlrisk_workbooks.review import standing
from xlrisk_workbooks.review.declaration import REVIEW, REVIEW_DATE, Settings
from xlrisk_workbooks.review.members import Member, remarks_on
from xlrisk_workbooks.word.blocks import Paragraph

LIST_NAME, MISSING_NAME = "xlrisk_workbooks", "xlrisk_missing"
HEADERS = PATH, TEMPLATE, ALSO_READS, REMARKS = "Path", "Template", "Also reads", "Remarks"

_BUTTONS = ("Import data…", "Refresh", "Rebuild", "Export PDF", "Write report")
_SPARE_ROWS = 2
_LEGEND = "Cells with blue text on yellow are yours to change. The buttons on Summary read them."
_ON_SOURCES = (
    "These are the studies' workbooks, in the order of the report. A path starts from this "
    "workbook's folder. Import data adds a workbook, or replaces the one of the same template. To "
    'leave a study out, delete its row and press Rebuild. "Also reads" lists the files outside '
    "this folder that a study needs, so that Refresh can ask you first."
)
_ON_ORIGIN = info("studies-listed", "The figures come from the workbooks that Sources lists.")
_EMPTY = tr(
    "This review has no studies yet. Press Import data, and choose the saved workbook of each "
    "study."
)
_A_RECORD = tr(
    "The figures below are a record of the studies as they were when this workbook was built. If "
    "you change a study, save it and press Rebuild here."
)
_OTHER_DATE = tr("The date on Inputs has changed. Press Refresh to bring the studies to that date.")


def save_review(
    members: Sequence[Member], settings: Settings, path: Path, *, overwrite: bool = False
) -> Path:
    given = {REVIEW_DATE.name: as_cell(settings.day), "language": settings.language}
    data = StudyData({}, notes=(_ON_ORIGIN, *settings.remarks))
    inputs_sheet, inputs, _ = inputs_page(REVIEW, data, given, {}, _LEGEND)
    sources = _sources_page(members, path.absolute().parent)
    carried, built_for = hide_commentary(sources, settings.own_words.commentary, settings.day)
    hide(sources, MISSING_NAME, float(sum(one.book is None for one in members)))
    with speaking(language_named(settings.language)):
        summary = Page("Summary", portrait=True, in_report=True, buttons=_BUTTONS)
        summary.title(REVIEW.title)
        summary.button_row = summary.reserve()
        summary.text(BLOCKED_MACROS, "note")
        show_edit_remarks(summary, settings.remarks)
        for remark in remarks_on(members):
            summary.text(remark, "remark")
        institution = commentary.institution_cells(summary, settings.own_words)
        notice_row = summary.reserve()
        if members:
            summary.text(_A_RECORD, "note")
        summary.printed_from = summary.next_row
        summary.text(heading_line(institution, built_for), "subtitle")
        summary.define(OUTCOME_NAME, stacked([_write_state(summary, members)]))
        for member in members:
            _write_member(summary, member, members, settings)
        written = settings.own_words.commentary
        too_long = commentary.write_commentary(
            summary, written, carried, settings.day, is_sample=False
        )
        _write_notice(summary, notice_row, inputs, built_for, too_long, has_studies=bool(members))
        about = about_page(REVIEW, data)
    pages = [summary, inputs_sheet, sources, about]
    return saving.save(pages, path, REVIEW.title, overwrite=overwrite)


def _state_of(members: Sequence[Member]) -> str:
    """Names the studies that are missing."""
    if not members:
        return str(say(_EMPTY).value)
    if absent := [standing.title_of(one) for one in members if one.book is None]:
        return str(say("Missing from this review: {names}.", names="; ".join(absent)).value)
    return str(say("No study is missing from this review.").value)


def _write_state(summary: Page, members: Sequence[Member]) -> Ref:
    is_whole = members and all(one.book for one in members)
    return summary.text(_state_of(members), "text" if is_whole else "banner")


def _write_notice(
    summary: Page,
    row: int,
    inputs: dict[str, Ref],
    built_for: Ref,
    too_long: Expr,
    *,
    has_studies: bool,
) -> None:
    is_other = (inputs[REVIEW_DATE.name] & "").ne(built_for & "")
    notice = paragraph(
        when(is_other, _OTHER_DATE) if has_studies else "", on_language(inputs), too_long
    )
    summary.text(notice, "notice", row)


def _write_member(
    page: Page, member: Member, members: Sequence[Member], settings: Settings
) -> None:
    page.heading(standing.heading_of(member))
    if (book := member.book) is None:
        page.text(standing.absence_of(member), "banner")
        return
    for caveat in standing.caveats_on(member, members, settings.day):
        page.text(caveat, "banner")
    for block in opening(book):
        assert isinstance(block, Paragraph)
        page.text(block.text, "finding" if block.role == "finding" else "banner")
    _write_key_figures(page, book)


def _write_key_figures(page: Page, book: Book) -> None:
    report = book.recorded
    assert book.template.key_figures is not None
    now, last = report.now.system, report.last
    figures = known_figures(book.template.key_figures, *filter(None, (report.now, last)))
    rows = [(one, now[one.name], last.system[one.name] if last else None) for one in figures]
    columns: dict[str, list[Content]] = {
        tr("Figure"): [one.label for one in figures],
        NOW: [one.shown(cell).value for one, cell, _ in rows],
        THEN: [NO_VALUE if then is None else one.shown(then).value for one, _, then in rows],
        CHANGE: [
            NO_VALUE if then is None else change_in(one, cell, then).value
            for one, cell, then in rows
        ],
    }
    table = page.table(None, columns, wraps=True)
    for at, one in enumerate(figures):
        dress_row(page, table, table.row(at), report.number_formats[SYSTEM_NAME.format(one.name)])
    if last is None:
        page.text(paragraph(on_unit(figures, book.inputs), NO_EARLIER_REPORT).value, "note")
    else:
        since = say("The last report was as of {day}.", day=date_text(last.day))
        page.text(paragraph(since.value, report.on_comparison).value)


def _sources_page(members: Sequence[Member], folder: Path) -> Page:
    page = Page("Sources", widths={0: 44, 1: 14, 2: 44, 3: 60}, buttons=_BUTTONS[:3])
    page.title("Sources")
    page.button_row = page.reserve()
    page.text(_ON_SOURCES, "note")
    rows = [
        (
            paths.seen_from(folder, one.path, None),
            one.name,
            "\n".join(one.reads_outside(folder)),
            " ".join(one.remarks),
        )
        for one in members
    ]
    rows += [("", "", "", "")] * _SPARE_ROWS
    columns = {top: [row[at] or None for row in rows] for at, top in enumerate(HEADERS)}
    table = page.table("Workbooks", columns, name=LIST_NAME)
    for cell in table.labels:
        page.looks[cell.top, cell.left] = Look("input", styles.TEXT)
    return page
