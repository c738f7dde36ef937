"""Identities, and the weights and the latest index worked out again in plain Excel formulas."""

from functools import reduce
from operator import add

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Table,
    check_size,
    cross_check,
    date_text,
    fn,
    is_zero,
    or_na,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import DECIMAL
from xlrisk_workbooks.studies.stability.data import INDICATORS
from xlrisk_workbooks.studies.stability.index import Index
from xlrisk_workbooks.studies.stability.paper import GROUP, SIGN


def lay_out(book: Book, index: Index, weights: Table, matrix: Table | None) -> None:
    parts, count = index.contributions, len(index.groups)
    fits = parts.header[count].eq("Correlation effect")
    check_size(
        book,
        tr("The tables are sized to the groups on Inputs."),
        fits,
        tr("The tables were built for other groups. A group was added or removed."),
    )
    _check_indicators(book, index, weights)
    sums = reduce(add, (parts[at] for at in range(count + 1)))
    book.verify(
        tr("The contributions add up to the index in every period."),
        is_zero(xl.MAX(xl.IF(xl.ISNUMBER(index.values), xl.ABS(sums - index.values), 0))),
    )

    # The Groups column of Weights has one spelling for each group.
    groups = weights[GROUP]
    scaled = _on_the_latest_scale(book, index)
    slopes = [xl.IFERROR(xl.ABS(xl.SLOPE(scaled[at], index.gdp)), 0) for at in range(len(weights))]
    latest = [index.now(scaled[at]) for at in range(len(weights))]
    plain = book.workings.table(
        "Plain check", {"Indicator": weights.labels, "Slope": slopes, "Latest": latest}, DECIMAL
    )

    def sub_index(group: Expr) -> Expr:
        sizes = xl.EXACT(groups, group) * xl.ISNUMBER(plain["Latest"]) * plain["Slope"]
        return xl.SUMPRODUCT(sizes, plain["Latest"]) / xl.SUMPRODUCT(sizes)

    own = cross_check(
        book,
        tr("sub-indices"),
        "The latest sub-indices without the add-in's function",
        (GROUP, [*index.groups]),
        [sub_index(group) for group in index.groups],
        [index.now(index.iasf[at + 1]) for at in range(count)],
    )
    square = own * own if matrix is None else xl.SUM(own * matrix.body * xl.TRANSPOSE(own))
    book.verify(
        tr("Plain Excel formulas give the same latest index."),
        is_zero(square / xl.ROWS(own) ** 2 - index.now(index.values)),
    )


def _on_the_latest_scale(book: Book, index: Index) -> Table:
    """The indicators as the latest index saw them. On past data, Scaled has a scale a period."""
    indicators = book.tables[INDICATORS]
    dates, cells = indicators.labels, indicators.body
    is_used = index.is_revised + (dates <= index.now(dates))
    known = xl.IF(is_used * xl.ISNUMBER(cells), cells, NO_VALUE)
    scaled = fn.FSI_NORMALIZE(known, index.members[SIGN], book.inputs["scaling"])
    return book.workings.table("Indicators on the latest scale", or_na(scaled), DECIMAL)


def _check_indicators(book: Book, index: Index, weights: Table) -> None:
    names, is_weighted = weights.labels, weights["Weight"] > 0
    book.check_each(
        tr("Every indicator has a weight."),
        names,
        xl.NOT(is_weighted),
        "{names} has no weight in the IASF, because it never moves with GDP growth or has too few "
        "values. Fill in its data, or remove it and press Rebuild.",
        "{names} have no weight in the IASF, because they never move with GDP growth or have too "
        "few values. Fill in their data, or remove them and press Rebuild.",
    )
    indicators = book.tables[INDICATORS]
    gaps = [xl.ROWS(indicators.labels) - xl.COUNT(indicators[at]) for at in range(len(names))]
    missing = book.workings.table("Gaps", {"Indicator": names, "Gaps": gaps})["Gaps"]
    book.check_each(
        tr("Every weighted indicator has a value in every period."),
        names,
        is_weighted * (missing > 0) > 0,
        "{names} is missing in some periods, so its group's sub-index is not made of the same "
        "indicators throughout. Weights counts the gaps. Fill them in if you can.",
        "{names} are missing in some periods, so the sub-indices are not made of the same "
        "indicators throughout. Weights counts the gaps. Fill them in if you can.",
    )
    dates = index.iasf.labels
    book.check_each(
        tr("The last period on Data has an index."),
        index.groups,
        xl.ISTEXT(index.iasf.row(-1)[1:]),
        "The group {names} has no value on {last}, so Summary shows {shown} instead. Add that "
        "group's latest figures.",
        "The groups {names} have no value on {last}, so Summary shows {shown} instead. Add those "
        "groups' latest figures.",
        last=date_text(dates[-1]),
        shown=date_text(index.now(dates)),
    )
