"""Live tests that a workbook still has the sheets, formulas and sizes with which it was built."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from xlsxwriter.utility import quote_sheetname, xl_range_abs

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr, expr, grid_of
from xlrisk_workbooks.kit.formulas.failures import on_any_error
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.lookups import count_true
from xlrisk_workbooks.kit.formulas.phrases import listed
from xlrisk_workbooks.kit.formulas.references import Ref, Table
from xlrisk_workbooks.kit.formulas.sentences import say
from xlrisk_workbooks.kit.page import Page


@dataclass(frozen=True)
class Fault:
    is_found: Expr
    sheets: Expr
    """The names of the sheets that have it, with commas between them."""


def pasted_values(checks: Page, results: Sequence[Page]) -> Fault:
    """Counts, on Checks, the cells that still hold a formula on each sheet of results."""
    pages = [page for page in results if _counted(page)]
    built = [sum(map(len, _counted(page))) for page in pages]
    counts = checks.table(
        "Cells that hold a formula",
        {
            "Sheet": [page.name for page in pages],
            "When built": [*map(float, built)],
            "Now": [*map(_formulas_on, pages, built)],
        },
        styles.WHOLE,
    )
    are_fewer = [now < then for now, then in zip(counts["Now"], counts["When built"], strict=True)]
    any_fewer = count_true(counts["Now"] < counts["When built"]) > 0
    return Fault(any_fewer, listed(counts.labels, are_fewer))


def resized_tables(checks: Page, tables: Sequence[Table], roster: Table | None) -> Fault:
    """An array formula keeps its size, so a row inserted in its data pushes another out."""
    # The formulas pick the list's columns one by one, so a column may be inserted among them.
    sizes = [(table.all, xl.ROWS(table.all), xl.COLUMNS(table.all)) for table in tables]
    sizes += [(roster.all, xl.ROWS(roster.all), expr(1))] if roster else []
    now = [rows * columns for _, rows, columns in sizes]
    counts = checks.table(
        "Cells that the formulas read",
        {
            "Table on": [cells.sheet for cells, *_ in sizes],
            "When built": [size.value for size in now],
            "Now": [on_any_error(size, 0) for size in now],
        },
        styles.WHOLE,
    )
    differ = [now.ne(then) for now, then in zip(counts["Now"], counts["When built"], strict=True)]
    any_differs = count_true(counts["Now"].ne(counts["When built"])) > 0
    return Fault(any_differs, listed(counts.labels, differ))


def deleted_cells(needed: Mapping[str, Sequence[Expr]]) -> Fault:
    """`needed` has references by sheet. One whose cells are deleted is no reference any more."""
    are_lost = {
        sheet: Expr(f"NOT(AND({','.join(f'ISREF({one.text})' for one in cells)}))", grid_of(False))
        for sheet, cells in needed.items()
        if cells
    }
    return Fault(xl.OR(*are_lost.values()), listed(map(expr, are_lost), are_lost.values()))


def is_formula(cell: Ref) -> Expr:
    return Expr(f"_xlfn.ISFORMULA({cell.text})", grid_of(True))


def pasted_warning(sheets: Expr | str) -> Expr:
    wording = tr(
        "Values were pasted over {sheets}, so the finding may be out of date. Press Rebuild."
    )
    return say(wording, sheets=sheets)


def _counted(page: Page) -> list[Ref]:
    """Summary's opening lines rest on the checks, so counting them would make a circle."""
    first = min(page.sections, default=page.next_row) if page.button_row is not None else 0
    return [cells for cells, _ in page.formulas if cells.top >= first]


def _formulas_on(page: Page, built: int) -> Expr:
    tops, lefts, bottoms, rights = zip(*(cells.corners for cells in _counted(page)), strict=True)
    block = xl_range_abs(min(tops), min(lefts), max(bottoms), max(rights))
    text = f"SUMPRODUCT(_xlfn.ISFORMULA({quote_sheetname(page.name)}!{block})*1)"
    return on_any_error(Expr(text, grid_of(float(built))), 0)
