"""Identities, and the weights and the latest index worked out again in plain Excel formulas."""

from functools import reduce
from operator import add

from xlrisk.estimation.by_firm import OK
from xlrisk_workbooks.kit import Book, Expr, Table, check_size, count_true, cross_check, is_zero, xl
from xlrisk_workbooks.kit.styles import DECIMAL
from xlrisk_workbooks.studies.stability.index import Index
from xlrisk_workbooks.studies.stability.paper import GROUP


def lay_out(book: Book, index: Index, weights: Table, matrix: Table | None) -> None:
    parts, count = index.contributions, len(index.groups)
    fits = parts.header[count].eq("Correlation effect")
    check_size(book, "tables", "groups", fits, "A group was added or removed.")
    book.check(
        "Every indicator moves, and has a value in every period.",
        count_true(weights["Note"].ne(OK)).eq(0),
        "Read the Note column on Weights. A gap changes what its sub-index is made of.",
    )
    book.check(
        "The last period on Data has an index.",
        xl.ISNUMBER(index.values[-1]),
        "A whole group has no value there, so Summary shows an earlier period.",
    )
    sums = reduce(add, (parts[at] for at in range(count + 1)))
    book.verify(
        "The contributions add up to the index in every period.",
        is_zero(xl.MAX(xl.IF(xl.ISNUMBER(index.values), xl.ABS(sums - index.values), 0))),
    )

    # The Groups column of Weights has one spelling for each group.
    groups = weights[GROUP]
    slopes = [
        xl.IFERROR(xl.ABS(xl.SLOPE(index.scaled[at], index.gdp)), 0) for at in range(len(weights))
    ]
    latest = [index.now(index.scaled[at]) for at in range(len(weights))]
    plain = book.workings.table(
        "Plain check", {"Indicator": weights.labels, "Slope": slopes, "Latest": latest}, DECIMAL
    )

    def sub_index(group: Expr) -> Expr:
        sizes = xl.EXACT(groups, group) * xl.ISNUMBER(plain["Latest"]) * plain["Slope"]
        return xl.SUMPRODUCT(sizes, plain["Latest"]) / xl.SUMPRODUCT(sizes)

    own = cross_check(
        book,
        "sub-indices",
        "The latest sub-indices without the add-in's function",
        (GROUP, [*index.groups]),
        [sub_index(group) for group in index.groups],
        [index.now(index.iasf[at + 1]) for at in range(count)],
    )
    square = own * own if matrix is None else xl.SUM(own * matrix.body * xl.TRANSPOSE(own))
    book.verify(
        "Plain Excel formulas give the same latest index.",
        is_zero(square / xl.ROWS(own) ** 2 - index.now(index.values)),
    )
