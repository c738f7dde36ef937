"""How a figure that does not exist is shown: as "n/a", never as an error or a zero."""

from dataclasses import replace

import numpy as np

from xlrisk.errors import EstimationError
from xlrisk.notation.wording import tr
from xlrisk_udfs import CellError
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.formulas.functions import xl

NO_VALUE = "n/a"
"""What a cell holds, in any language: formulas and xlrisk functions test for it."""
NO_VALUE_SHOWN = tr("n/a")


def refusal_of(formula: Expr) -> str:
    first = formula.cells[0, 0]
    return first.message if isinstance(first, CellError) else ""


def or_na(table: Expr) -> Expr:
    """Shows #N/A as "n/a", which xlrisk functions read as a gap and charts here leave out.

    If the whole table is refused, so is the workbook.
    """
    if table.cells.size == 1 and isinstance(table.value, CellError):
        raise EstimationError(f"The workbook cannot be built. {table.value.message}")
    return xl.IFNA(table, NO_VALUE)


def or_all_na(table: Expr, rows: int, columns: int) -> Expr:
    """A table that the workbook can do without: "n/a" throughout when it cannot be estimated."""
    shown = xl.IFERROR(table, NO_VALUE)
    return replace(
        shown, cells=np.broadcast_to(shown.cells, (rows, columns)), is_array=True, english=None
    )


def number_or_na(cells: Expr) -> Expr:
    """A formula that merely points at a blank cell would show 0."""
    return xl.IF(xl.ISNUMBER(cells), cells, NO_VALUE)
