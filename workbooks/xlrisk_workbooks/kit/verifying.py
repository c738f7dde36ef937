"""Checks that most templates make of themselves."""

from collections.abc import Sequence

from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.book import Book
from xlrisk_workbooks.kit.formulas.cross_checks import DIGITS
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.formulas.sentences import paragraph, say
from xlrisk_workbooks.kit.page import Content
from xlrisk_workbooks.kit.sheets.checks import REBUILD

_Column = Expr | Sequence[Content]


def check_size(book: Book, label: str, fits: Expr, problem: str) -> None:
    """For an input whose change takes full effect only after Rebuild."""
    book.check(label, fits, paragraph(problem, REBUILD).value)


def cross_check(
    book: Book,
    what: str,
    title: str,
    labels: tuple[str, _Column],
    plain: _Column,
    from_xlrisk: _Column,
    number_format: str = styles.DECIMAL,
    *,
    unit: Operand = 1,
    digits: int = DIGITS,
    may_decline: bool = False,
) -> Ref:
    """Set figures in plain formulas beside xlrisk's on Checks, and give the plain ones.

    They must agree to `digits` of `unit`. If xlrisk `may_decline` a figure that the plain formula
    gives, such as one on too few rows, only its own are compared.
    """
    table = book.checks_page.table(
        title, [labels, ("In plain Excel", plain), ("From xlrisk", from_xlrisk)], number_format
    )
    again, ours = table[0], table[1]
    counts = xl.ISNUMBER(ours) if may_decline else xl.ISNUMBER(ours) + xl.ISNUMBER(again)
    largest_gap = xl.MAX(xl.IF(counts, xl.ABS(again - ours) / unit, 0))
    book.verify(
        say("Plain Excel formulas give the same {figures}.", figures=what).value,
        xl.AND(xl.COUNT(ours) > 0, xl.ROUND(largest_gap, digits).eq(0)),
    )
    return again
