"""Lists the analyst's sheets, cells, formulas and comments, which a new workbook does not have."""

from collections.abc import Iterable, Mapping
from itertools import groupby

from xlsxwriter.utility import xl_range

from xlrisk.notes import Note
from xlrisk.reading import label_of
from xlrisk_workbooks.kit.rereading.own_sheets import own_sheets, typed_sheets
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.rereading.saved_sheets import SavedSheets
from xlrisk_workbooks.kit.rereading.sheet_marks import Position
from xlrisk_workbooks.kit.rereading.table_cells import TableCells, is_filled
from xlrisk_workbooks.kit.sheets.inputs import PARAMETER_HEADERS
from xlrisk_workbooks.kit.sheets.saved_names import INPUT_NOTES_NAME, NAMED_NOTES_NAME
from xlrisk_workbooks.kit.sheets.sources_layout import SETTING_PREFIX
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.loading import edit_remarks

_LONGEST_QUOTE = 30
# Enough to fill a remark. Each further block would have to be compared with the others.
_MOST_BLOCKS = 200


def left_behind(
    saved: SavedBook, study: Template, history: TableCells | None, book: str
) -> list[Note]:
    sheets = saved.sheets
    own, typed = own_sheets(sheets, study), typed_sheets(sheets, study)
    marks = {name: one for name, one in sheets.marks.items() if name in own}
    unread = {name: set(one.typed) for name, one in marks.items()}
    formulas = {name: marks[name].formulas for name in marks if name in typed}

    data = [table.cells for table in saved.tables(study).values()]
    data += [history] if history else []
    for table in data:
        unread[table.named.sheet] |= table.others(len(table.grid))
    for table in saved.saved_sources.tables:
        unread[table.named.sheet] |= table.others(max([table.named.bottom, *table.rows]))
    for sheet, position in _beside_parameters(sheets, study):
        unread[sheet].add(position)
    for table in [*data, *saved.saved_sources.tables]:
        unread[table.named.sheet] -= table.among(unread[table.named.sheet])
    inputs = {one.name for one in study.parameters}
    for name, place in sheets.places.items():
        if name.startswith(SETTING_PREFIX) or name in inputs:
            unread[place.sheet].discard((place.top, place.left))

    if (notes := sheets.places.get(INPUT_NOTES_NAME)) is not None:
        ours = {(row, notes.left) for row in range(notes.top, notes.bottom + 1)}
        formulas[notes.sheet] = formulas[notes.sheet] - ours
    if (named := sheets.places.get(NAMED_NOTES_NAME)) is not None:
        # The formulas that hide the banks' names stand in the first column of About.
        formulas[named.sheet] = {at for at in formulas[named.sheet] if at[1]}
    lists = {
        edit_remarks.CELLS_LEFT: _described(unread, sheets, quoting=typed),
        edit_remarks.FORMULAS_LEFT: _described({k: v - unread[k] for k, v in formulas.items()}),
        edit_remarks.COMMENTS_LEFT: _described({name: one.comments for name, one in marks.items()}),
    }
    remarks = [kind.about(book=book, cells=cells) for kind, cells in lists.items() if cells]
    if added := [name for name in sheets.marks if name not in own]:
        remarks.insert(0, edit_remarks.SHEETS_LEFT.about(book=book, names=added))
    if pasted := pasted_sheets(sheets, study):
        remarks.append(edit_remarks.RESULTS_PASTED.about(book=book, names=pasted))
    return remarks


def pasted_sheets(sheets: SavedSheets, study: Template) -> list[str]:
    """The sheets of results that have figures and no formula. Published may have a paper's only."""
    names = own_sheets(sheets, study) - typed_sheets(sheets, study)
    results = {name: marks for name, marks in sheets.marks.items() if name in names}
    still = [name for name, marks in results.items() if not marks.has_formulas]
    # A copy that holds nothing but values mixes no old figures with new ones.
    if len(still) == len(results):
        return []
    return [name for name in still if results[name].has_numbers and name != "Published"]


def _beside_parameters(sheets: SavedSheets, study: Template) -> Iterable[tuple[str, Position]]:
    """What is inserted among the parameters takes xlrisk's formats, so only its place tells."""
    places = [sheets.places[one.name] for one in study.parameters if one.name in sheets.places]
    for sheet in {place.sheet for place in places}:
        rows, grid = [place.top for place in places if place.sheet == sheet], sheets.rows(sheet)
        above = [at for at, row in enumerate(grid[: min(rows)]) if PARAMETER_HEADERS[1] in row]
        for top in above[-1:]:
            for row, cells in enumerate(grid[top : max(rows) + 1], top):
                for column, (header, cell) in enumerate(zip(grid[top], cells, strict=True)):
                    is_ours = header in PARAMETER_HEADERS and row in (top, *rows)
                    if is_filled(cell) and not is_ours:
                        yield sheet, (row, column)


def _described(
    cells: Mapping[str, set[Position]],
    sheets: SavedSheets | None = None,
    quoting: Iterable[str] = (),
) -> list[str]:
    """Each block of cells by its address. On the `quoting` sheets, with its first cell's text."""
    described = []
    for sheet, positions in cells.items():
        for top, left, bottom, right in _blocks(positions):
            first = sheets.cell(sheet, top, left) if sheets and sheet in quoting else None
            text = label_of(first) if isinstance(first, str) else ""
            text = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE].rstrip()}…"
            quote = f' ("{text}")' if text else ""
            described.append(f"{sheet}!{xl_range(top, left, bottom, right)}{quote}")
    return described


def _blocks(positions: set[Position]) -> list[list[int]]:
    """The top, left, bottom and right of each group of neighbouring cells."""
    blocks: list[list[int]] = []
    # Along a run of cells in one row, the column and the place in the list rise together.
    for _, run in groupby(enumerate(sorted(positions)), lambda at: (at[1][0], at[1][1] - at[0])):
        cells = [position for _, position in run]
        (row, left), (_, right) = cells[0], cells[-1]
        near = (b for b in reversed(blocks) if b[2] >= row - 1 and b[1] <= right and left <= b[3])
        if block := next(near, None):
            block[1:] = min(block[1], left), row, max(block[3], right)
        elif len(blocks) < _MOST_BLOCKS:
            blocks.append([row, left, row, right])
    return blocks
