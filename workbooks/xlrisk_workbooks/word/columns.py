"""Fits a table's columns to their content, and shares them among tables if they are too wide."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlrisk_workbooks.word.blocks import Cell, Table
from xlrisk_workbooks.word.markup import on_one_line
from xlrisk_workbooks.word.style_sheet import Font
from xlrisk_workbooks.word.styles import CELL_PADDING
from xlrisk_workbooks.word.text_width import text_width, width_on_lines

_PADDING = 2 * CELL_PADDING + 20
_MOST_HEADER_LINES = 4
# As shares of the page's width.
_WIDEST_UNBROKEN, _WIDEST_LABEL, _WIDEST_PHRASE = 0.48, 0.28, 0.2
_PROSE = 0.7


@dataclass(frozen=True)
class _Needs:
    """A column's widths, from the narrowest that will do to the widest that is of any use."""

    least: float
    cells_on_one_line: float
    header_on_two_lines: float
    all_on_one_line: float


def fit_columns(table: Table, font: Font, room: int) -> list[dict[int, int]]:
    """Gives for each table that is needed the widths of its columns, by their positions."""
    needs = [
        _needs(header, [row[at] for row in table.rows], font, room, is_label=at == 0)
        for at, header in enumerate(table.header)
    ]
    return [
        dict(zip(group, _widths([needs[at] for at in group], room), strict=True))
        for group in _groups([one.least for one in needs], room)
    ]


def _needs(header: Cell, cells: Sequence[Cell], font: Font, room: int, is_label: bool) -> _Needs:
    phrase = room * (_WIDEST_LABEL if is_label else _WIDEST_PHRASE)
    unbroken, whole = 0.0, 0.0
    for cell in cells:
        text = on_one_line(cell.text)
        width = text_width(text, font)
        whole = max(whole, width)
        if cell.align == "left" and width > phrase:
            width = max(phrase, *(text_width(word, font) for word in text.split(" ")))
        unbroken = max(unbroken, width)

    def header_width(lines: int) -> float:
        return width_on_lines(on_one_line(header.text), font, lines, bold=True)

    least = min(max(unbroken, header_width(_MOST_HEADER_LINES)) + _PADDING, room * _WIDEST_UNBROKEN)
    wishes = (whole, max(whole, header_width(2)), max(whole, header_width(1)))
    return _Needs(least, *(max(least, wish + _PADDING) for wish in wishes))


def _groups(least: Sequence[float], room: int) -> list[list[int]]:
    """Gives the fewest groups that fit, about equally wide, each after the label column."""

    def filled_to(limit: float) -> list[list[int]]:
        groups = [[0]]
        for at in range(1, len(least)):
            if len(groups[-1]) > 1 and sum(least[one] for one in groups[-1]) + least[at] > limit:
                groups.append([0])
            groups[-1].append(at)
        return groups

    fewest = len(filled_to(room))
    tries = (filled_to(room * percent / 100) for percent in range(50, 101, 2))
    return next(groups for groups in tries if len(groups) == fewest)


def _widths(needs: Sequence[_Needs], room: int) -> list[int]:
    """Spare width goes first where it saves most height. The table always spans the page."""
    widths = [one.least for one in needs]
    longest_cells = sorted(range(len(needs)), key=lambda at: needs[at].cells_on_one_line)
    if needs[longest_cells[-1]].cells_on_one_line > room * _PROSE:
        # A column of sentences would run to many lines, so a long label takes two instead.
        prose = longest_cells[-1]
        widths[prose] = min(widths[prose] + room - sum(widths), needs[prose].cells_on_one_line)
    # Short texts get their one line first, so that a long remark does not make a name wrap.
    for done, at in enumerate(longest_cells):
        rivals = sum(needs[one].cells_on_one_line > widths[one] for one in longest_cells[done:])
        share = (room - sum(widths)) / max(rivals, 1)
        widths[at] = min(needs[at].cells_on_one_line, widths[at] + share)
    for wishes in (
        [one.cells_on_one_line for one in needs],
        [one.header_on_two_lines for one in needs],
        [one.all_on_one_line for one in needs],
    ):
        lacking = [max(wish - width, 0) for wish, width in zip(wishes, widths, strict=True)]
        granted = min((room - sum(widths)) / max(sum(lacking), 1), 1)
        widths = [width + granted * lack for width, lack in zip(widths, lacking, strict=True)]
    return [int(width) for width in _evened_out(widths, room)]


def _evened_out(widths: Sequence[float], room: int) -> list[float]:
    """Widens the narrowest columns to one common width, until the room is used."""
    wider = sorted(widths, reverse=True)
    common = min((room - sum(wider[:kept])) / (len(wider) - kept) for kept in range(len(wider)))
    return [max(width, common) for width in widths]
