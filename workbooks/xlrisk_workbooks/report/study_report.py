"""One study's report: its finding, the change, the commentary and the evidence, then an annex."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import Book, date_text, say
from xlrisk_workbooks.kit.sheets import commentary, since_last_report
from xlrisk_workbooks.kit.sheets.reporting import AS_OF_LINE
from xlrisk_workbooks.kit.writing.printing import PAGE_NUMBER
from xlrisk_workbooks.language.catalogue import current_language, speaking
from xlrisk_workbooks.language.conventions import day_in_words
from xlrisk_workbooks.loading.history import Commentary
from xlrisk_workbooks.report.annex import annex_heading, full_annex
from xlrisk_workbooks.report.sheet_blocks import blocks_of, prose
from xlrisk_workbooks.word.blocks import Block, Heading, Labels, Paragraph, Report, Table

NO_EARLIER_REPORT = tr("There is no earlier report to compare with.")

_TABLE, _FIGURE = tr("Table {number}. {caption}"), tr("Figure {number}. {caption}")


def study_report(book: Book) -> Report:
    with speaking(book.language):
        blocks = [
            Heading(say("Finding").value),
            *opening(book),
            *body(book, 1),
            annex_heading(),
            *full_annex(book),
        ]
        return titled(book.template.title, book.data.history.institution, book.as_of, blocks)


def titled(
    title: str,
    institution: str,
    day: pd.Timestamp | None,
    blocks: Sequence[Block],
    *,
    has_cover: bool = False,
) -> Report:
    language = current_language()
    dated = "" if day is None else say(AS_OF_LINE, day=day_in_words(day)).value
    labels = Labels(*map(language.text, (_TABLE, _FIGURE, PAGE_NUMBER)))
    subtitles = [*filter(None, (institution, dated))]
    return Report(language.text(title), subtitles, blocks, language.locale, labels, has_cover)


def opening(book: Book) -> Iterator[Block]:
    """The finding, with each caveat that Summary sets beside it."""
    finished, report = book.finished, book.recorded
    rows = range(book.summary.printed_from + 1, report.rows.since)
    for row in rows:
        if row != finished.checks_row:
            yield from blocks_of(book.summary, [row], {}, 1)
        elif finished.outcomes.have_failed:
            yield prose(book.state_of_checks, "caveat")


def body(book: Book, level: int) -> Iterator[Block]:
    """What follows the finding on Summary, under headings of this level."""
    page, cells, report = book.summary, book.cells_by_sheet(), book.recorded
    rows = report.rows
    yield Heading(say(since_last_report.HEADING).value, level)
    if report.last is None:
        yield Paragraph(say(NO_EARLIER_REPORT).value)
    else:
        of_system, *rest = blocks_of(page, range(rows.since, rows.commentary), cells, level)
        assert isinstance(of_system, Table)
        caption = say("Key figures, beside those of {day}", day=date_text(report.last.day))
        yield from (replace(of_system, caption=caption.value), *rest)
    data = book.data
    yield from commented(data.history.commentary, book.as_of, level, is_sample=data.simulated)
    yield Heading(say("Evidence").value, level)
    yield from blocks_of(page, range(rows.evidence, book.finished.readings_row), cells, level + 1)


def commented(
    written: Commentary, day: pd.Timestamp | None, level: int, *, is_sample: bool = False
) -> Iterator[Block]:
    """Nothing if the analyst has written nothing."""
    if written.text:
        yield Heading(say(commentary.HEADING).value, level)
        if mark := commentary.mark_on(written, day, is_sample=is_sample):
            yield Paragraph(mark, "caveat")
        yield Paragraph(written.text, "commentary")
