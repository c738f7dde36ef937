"""A report's annex: the assumptions, the checks, the data, and the method with its limits."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import PurePosixPath

from xlrisk.notation.dates import SERIAL_EPOCH
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import Book, Parameter, say, styles
from xlrisk_workbooks.kit.parameters import LANGUAGE
from xlrisk_workbooks.kit.sheets.about import LIMITS, ORIGIN_HEADING, RECEIPTS, sections_of
from xlrisk_workbooks.kit.sheets.anonymity import HIDDEN
from xlrisk_workbooks.kit.sheets.data_reading import HEADING as READINGS
from xlrisk_workbooks.language.catalogue import current_language
from xlrisk_workbooks.language.number_formats import shown
from xlrisk_workbooks.report.sheet_blocks import blocks_of, cell_of, table_block
from xlrisk_workbooks.word.blocks import Block, Cell, Heading, Paragraph, Role, Table

_ASSUMPTIONS = tr("Assumptions")
# Enough to tell one version of a file from another. About has the whole checksum.
_CHECKSUM_DIGITS = 12


def annex_heading() -> Heading:
    return Heading(say("Annex").value, starts_page=True)


def full_annex(book: Book) -> Iterator[Block]:
    yield _heading(_ASSUMPTIONS)
    chosen = [one for one in book.template.parameters if one is not LANGUAGE]
    yield from _parameters(book, chosen, _said(tr("Inputs of the calculation")), explained=True)
    page = book.finished.assumptions
    for table in page.tables[1:]:
        yield table_block(page, table, page.values[table.all.top - 1, 0])
    yield _heading(tr("Checks"))
    outcomes = book.finished.outcomes
    rows = zip(outcomes.results, outcomes.sentences, strict=True)
    yield Table(
        outcomes.state.value.removesuffix("."),
        _header(tr("Result"), tr("Check")),
        [[Cell(result.value), Cell(told.value)] for result, told in rows],
    )
    yield _heading(ORIGIN_HEADING)
    yield from _data(book)
    for heading, paragraphs in sections_of(book.template.about).items():
        yield _heading(heading)
        role: Role = "bullet" if heading == LIMITS else "body"
        yield from (Paragraph(_said(one), role) for one in paragraphs)


def short_annex(book: Book) -> Iterator[Block]:
    """For a review, whose annex covers several studies."""
    yield _heading(book.template.title)
    chosen = [one for one in book.template.parameters if not one.is_view]
    yield from _parameters(book, chosen, _said(_ASSUMPTIONS), explained=False)
    yield Paragraph(book.finished.outcomes.state.value)
    yield from _data(book)
    yield Heading(_said(LIMITS), 3)
    yield from (Paragraph(_said(one), "bullet") for one in book.template.about.limits)
    yield from (Paragraph(_said(one), "note") for one in [book.template.about.citation] if one)


def _parameters(
    book: Book, chosen: list[Parameter], caption: str, *, explained: bool
) -> Iterator[Table]:
    """Unless they are all `explained`, only those have a text that do not apply as usual."""
    page, rows = book.finished.assumptions, []
    table = page.tables[0]
    for one, label, value in zip(book.template.parameters, table.labels, table[0], strict=True):
        if one in chosen and value.value != "":
            meaning = page.values[value.top, value.left + 1]
            is_told = explained or meaning != _said(one.help)
            rows.append([Cell(label.value), cell_of(page, value), Cell(meaning if is_told else "")])
    header = [Cell(_said(tr("Parameter"))), Cell(_said(tr("Value")), "right")]
    if any(row[-1].text for row in rows):
        yield Table(caption, header + _header(tr("Meaning") if explained else tr("Note")), rows)
    elif rows:
        yield Table(caption, header, [row[:-1] for row in rows])


def _data(book: Book) -> Iterator[Block]:
    """What Summary says under its last heading, the cautions it had no room for, and the files."""
    rows = range(book.finished.readings_row, book.summary.next_row)
    read = blocks_of(book.summary, rows, {}, 2)
    yield from (one for one in read if one != Heading(_said(READINGS), 2))
    yield from (Paragraph(one, "caveat") for one in book.cautions.further())
    if not (receipts := book.data.origin.receipts):
        return
    yield Table(
        _said(RECEIPTS),
        _header(tr("File"), tr("Holds"), tr("Read at (UTC)"), tr("SHA-256 begins")),
        [
            [
                Cell(_said(HIDDEN) if book.anonymity.hides_now else _file_name(one.path)),
                Cell(_said(one.holds)),
                Cell(_time_shown(one.read_at)),
                Cell(one.sha256[:_CHECKSUM_DIGITS]),
            ]
            for one in receipts
        ],
    )
    remarks = dict.fromkeys(one.remarks for one in receipts if one.remarks)
    yield from (Paragraph(_said(one), "note") for one in remarks)


def _time_shown(read_at: str) -> str:
    """Sources keeps it as a text, which the analyst may have changed."""
    day, _, time = read_at.partition(" ")
    with suppress(ValueError):
        serial = (date.fromisoformat(day) - SERIAL_EPOCH).days
        return f"{shown(serial, styles.DATE)} {time}"
    return read_at


def _file_name(path: str) -> str:
    return PurePosixPath(path.replace("\\", "/")).name


def _header(*titles: str) -> list[Cell]:
    return [Cell(_said(title)) for title in titles]


def _heading(text: str) -> Heading:
    return Heading(_said(text), 2)


def _said(text: str) -> str:
    return current_language().text(text)
