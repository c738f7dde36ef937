"""Reads a file's columns as numbers. A refusal names the cell and the option."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from xlrisk.notation.errors import AmbiguousCell, UnreadableCell, quoted
from xlrisk.notation.numbers import DecimalMark, decimal_mark, parse_numbers
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info, phrase, warning
from xlrisk.reading.formats.cells import Cell, kind_of, without_flag
from xlrisk.reading.formats.file_grids import FileGrid
from xlrisk.reading.options import ReadOptions
from xlrisk.reading.questions import Question

_EVIDENCE_ROWS = 500

_MARKS_IN_WORDS = {".": tr("decimal point"), ",": tr("decimal comma")}


class NumberReader:
    """Reads a grid's columns. One that cannot settle its decimal mark asks the others."""

    def __init__(self, grid: FileGrid, start: int, options: ReadOptions) -> None:
        self._grid, self._start, self._options = grid, start, options
        self._marks: set[DecimalMark] = set()
        self._skipped: list[Note] = []
        self._flagged: list[Note] = []
        self.faults: dict[int, Question] = {}
        """For each column that was read leniently, the refusal that was held back."""

    def read(self, column: int, rows: np.ndarray) -> np.ndarray:
        """The numbers in some rows of a column, counted from the first row of data."""
        cells: Sequence[Cell] = self._grid.columns[column][self._start :]
        if len(rows) < len(cells):
            cells = [cells[row] for row in rows.tolist()]
        kinds = set(map(type, cells))
        if kinds <= {float, int}:
            return np.array(cells, dtype=float)
        if kinds == {str}:
            return self._read_texts(cells, column, rows)
        stored = np.array([type(cell) in (float, int) for cell in cells])
        mixed = np.array(cells, dtype=object)
        values = np.empty(len(cells))
        values[stored] = mixed[stored]
        values[~stored] = self._read_texts(list(map(str, mixed[~stored])), column, rows[~stored])
        return values

    def read_leniently(self, column: int, rows: np.ndarray) -> np.ndarray:
        """As `read`, but a cell that is refused becomes infinite, as nobody may need it."""
        try:
            return self.read(column, rows)
        except Question as refusal:
            refusal.file, refusal.sheet = self._grid.file, self._grid.sheet
            self.faults[column] = refusal
        cells = self._grid.columns[column][self._start :]
        is_text = np.array([kind_of(cells[row]) in ("text", "date") for row in rows.tolist()])
        values = np.full(len(rows), np.inf)
        with suppress(Question):
            values[~is_text] = self.read(column, rows[~is_text])
        return values

    def report(self, notes: list[Note]) -> None:
        for mark in sorted(self._marks):
            notes.append(info("decimal-mark", _MARKS_IN_WORDS[mark]))
        if self._flagged:
            wording = tr("read figures without their flags: {cells}.")
            notes.append(warning("flags-dropped", wording, cells=self._flagged))
        if self._skipped:
            wording = tr("took text as missing: {cells}.")
            notes.append(warning("text-skipped", wording, cells=self._skipped))

    def _read_texts(self, texts: Sequence[str], column: int, rows: np.ndarray) -> np.ndarray:
        try:
            mark = self._options.decimal or self._mark(texts)
            if mark:
                self._marks.add(mark)
            if self._options.skip_text:
                texts = self._without_text(texts, column, rows)
            return parse_numbers(texts, mark or ".")
        except UnreadableCell as refusal:
            if (figures := self._without_flags(texts, column, rows)) != list(texts):
                return self._read_texts(figures, column, rows)
            if isinstance(refusal, AmbiguousCell):
                ask, option = "Is it the point or the comma?", "decimal"
            elif kind_of(texts[refusal.position]) == "number":
                ask, option = "Correct that cell, or name the decimal mark.", "decimal"
            else:
                ask, option = (
                    "Correct that cell, or have such text skipped as missing.",
                    "skip_text",
                )
            place = self._grid.place(self._start + int(rows[refusal.position]), column)
            raise Question(f"{place}: {refusal} {ask}", option) from None

    def _without_text(self, texts: Sequence[str], column: int, rows: np.ndarray) -> list[str]:
        kept = list(texts)
        for position, text in enumerate(texts):
            if kind_of(text) in ("text", "date"):
                kept[position] = ""
                self._skipped.append(self._described(text, column, rows[position]))
        return kept

    def _without_flags(self, texts: Sequence[str], column: int, rows: np.ndarray) -> list[str]:
        figures = list(map(without_flag, texts))
        self._flagged += [
            self._described(text, column, row)
            for text, figure, row in zip(texts, figures, rows, strict=True)
            if figure != text
        ]
        return figures

    def _described(self, text: str, column: int, row: int) -> Note:
        return phrase(
            tr("{text} in {row} of {column}"),
            text=quoted(text),
            row=self._grid.row_in_words(self._start + int(row)),
            column=self._grid.column_in_words(column),
        )

    def _mark(self, texts: Sequence[str]) -> DecimalMark | None:
        try:
            return decimal_mark(texts)
        except AmbiguousCell as doubt:
            # No program that separates cells with commas groups thousands with points.
            is_plain_csv = self._grid.delimiter == "," and "." in texts[doubt.position]
            if self._shared_mark or is_plain_csv:
                return self._shared_mark or "."
            raise

    @cached_property
    def _shared_mark(self) -> DecimalMark | None:
        """The mark on which all the columns that prove one agree."""
        marks = set()
        for cells in self._grid.columns:
            with suppress(AmbiguousCell):
                sample = cells[self._start : self._start + _EVIDENCE_ROWS]
                marks.add(decimal_mark([cell for cell in sample if isinstance(cell, str)]))
        marks.discard(None)
        return marks.pop() if len(marks) == 1 else None
