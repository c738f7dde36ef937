"""Turns a report's title and blocks into the paragraphs and tables of the document."""

from collections.abc import Iterator
from itertools import count

from xlrisk_workbooks.word import styles
from xlrisk_workbooks.word.blocks import Block, Figure, Heading, Paragraph, Report, Table
from xlrisk_workbooks.word.figures import FigureWriter
from xlrisk_workbooks.word.markup import TWIPS_A_CM, Element, element, first, printable, tag
from xlrisk_workbooks.word.paragraphs import field, filled, paragraph, runs
from xlrisk_workbooks.word.style_sheet import StyleSheet
from xlrisk_workbooks.word.tables import word_tables

_ABOVE_COVER_TITLE = 7 * TWIPS_A_CM


class BodyWriter:
    def __init__(self, report: Report, sheet: StyleSheet, figures: FigureWriter) -> None:
        self._report, self._sheet, self._figures = report, sheet, figures
        self._table_numbers, self._figure_numbers = count(1), count(1)

    def content(self) -> list[Element]:
        report = self._report
        made = [self._paragraph(styles.TITLE, runs(report.title))]
        if report.has_cover:
            made[0].pPr.append(element("w:spacing", before=_ABOVE_COVER_TITLE))
        made += [self._paragraph(styles.SUBTITLE, runs(line)) for line in report.subtitles]
        front = len(made)
        for block in report.blocks:
            for one in self._elements(block):
                # Word would join two tables that touch, and panels need air under a table.
                if made[-1].tag == tag("w:tbl") and not self._has_space_above(one):
                    made.append(self._paragraph(styles.TABLE_GAP, []))
                made.append(one)
        if report.has_cover and made[front:]:
            first(made[front], "(.//w:pPr)[1]").pageBreakBefore_val = True
        if made[-1].tag == tag("w:tbl"):
            made.append(self._paragraph(styles.TABLE_GAP, []))
        return made

    def _elements(self, block: Block) -> Iterator[Element]:
        labels = self._report.labels
        match block:
            case Heading(text, level, starts_page):
                style = styles.HEADINGS[min(level, len(styles.HEADINGS)) - 1]
                yield self._paragraph(style, runs(text), keep=True, starts_page=starts_page)
            case Paragraph(text, role):
                for line in filter(str.strip, printable(text).split("\n")):
                    yield self._paragraph(styles.ROLES[role], runs(line))
            case Table():
                tables = word_tables(block, self._sheet, self._figures.margins.text_width)
                if tables and block.caption:
                    number = next(self._table_numbers)
                    yield self._caption(labels.table, number, block.caption)
                yield from tables
            case Figure():
                number = next(self._figure_numbers)
                yield self._caption(labels.figure, number, block.caption)
                yield self._paragraph(styles.FIGURE, [self._figures.run(block, number)])

    def _caption(self, label: str, number: int, caption: str) -> Element:
        """Word counts a sequence by its name, so a caption that the reader inserts joins ours."""
        name = "".join(filter(str.isalpha, label.partition("{")[0])) or "Item"
        places = {"number": field(f"SEQ {name} \\* ARABIC", str(number)), "caption": runs(caption)}
        return self._paragraph(styles.CAPTION, filled(label, places), keep=True)

    def _has_space_above(self, one: Element) -> bool:
        for name in (*styles.HEADINGS, styles.CAPTION, styles.ROLES["note"]):
            if first(one, "w:pPr/w:pStyle/@w:val") == self._sheet.id_of(name):
                return self._sheet.inherited(name, "w:pPr/w:spacing/@w:before") not in (None, "0")
        return False

    def _paragraph(
        self, style: str, content: list[Element], *, keep: bool = False, starts_page: bool = False
    ) -> Element:
        style_id = self._sheet.id_of(style)
        return paragraph(style_id, content, keep_with_next=keep, starts_page=starts_page)
