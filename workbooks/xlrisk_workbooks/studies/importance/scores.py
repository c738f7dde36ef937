"""The scores and shares that every sheet of the importance workbook draws on."""

from dataclasses import dataclass

from xlrisk.banks.amounts import NO_FIGURE
from xlrisk.importance.scores import BASIS_POINTS
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Book,
    Expr,
    Standings,
    Table,
    column_of,
    fn,
    label_of_highest,
    position,
    translated,
    xl,
)
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.styles import WHOLE
from xlrisk_workbooks.studies.importance.data import INDICATORS
from xlrisk_workbooks.studies.importance.scheme import BUCKETS, CAP, CATEGORY, START, TOTAL, WEIGHT

SCORE, BUCKET, TO_NEXT = tr("Score"), tr("Bucket"), tr("Points to next bucket")
UNCAPPED = "Uncapped score"
MARGIN, DRIVER = "Points above its bucket's start", tr("Largest category")

_OF_PRESETS = (
    *(tr("Size"), tr("Importance"), tr("Complexity"), tr("Interconnectedness")),
    *(tr("Substitutability"), tr("Cross-border activity")),
)


@dataclass(frozen=True)
class Scores:
    scheme: Table
    totals: Table
    banks: Table
    """SYSTEMIC_SCORE's table."""
    points: Table
    """Its columns of categories; their labels are the uncapped scores."""
    extras: Table
    shares: Table
    standings: Standings


def category_name(cell: Expr) -> Expr:
    """The categories of the ready-made schemes are translated, and the analyst's own are not."""
    return translated(cell, _OF_PRESETS)


def score_with(book: Book, title: str, scheme: Table, weights: Expr, totals: Table) -> Expr:
    """The scheme is copied by column, as the analyst may insert another among them on Inputs."""
    columns = {
        "Indicator": scheme.labels,
        CATEGORY: xl.IF(scheme[CATEGORY].eq(""), "", scheme[CATEGORY]),
        WEIGHT: xl.IF(scheme[WEIGHT].eq(""), NO_VALUE, weights),
        CAP: xl.IF(scheme[CAP].eq(""), NO_VALUE, scheme[CAP]),
    }
    copied, tables = book.workings.table(title, columns), book.tables
    return fn.SYSTEMIC_SCORE(tables[INDICATORS].all, copied.all, totals.all, tables[BUCKETS].all)


def compute_scores(book: Book) -> Scores:
    work, data, scheme = book.workings, book.tables[INDICATORS], book.roster
    assert scheme is not None
    places = [position(name, data.header) for name in scheme.labels]
    at = work.table("Each indicator's column on Data", {"Column": places}).labels
    sums = [
        xl.IF(given.eq(""), xl.SUM(column_of(data, column)), given)
        for given, column in zip(scheme[TOTAL], at, strict=True)
    ]
    totals = work.table("Totals", {"Indicator": [*scheme.labels], "Amount": sums}, WHOLE)
    scored = score_with(book, "Scheme", scheme, scheme[WEIGHT], totals)
    banks = work.table("SYSTEMIC_SCORE", scored, WHOLE)
    first = banks.header.values.index(UNCAPPED) + 1
    points = Table(banks.all[:, first:-1])

    starts = book.tables[BUCKETS][START]
    margins = [
        xl.IF(bucket > 0, xl.ROUND(score, 0) - xl.SMALL(starts, bucket), NO_FIGURE)
        for score, bucket in zip(banks[SCORE], banks[BUCKET], strict=True)
    ]
    shown = work.table("Categories as printed", {CATEGORY: [*map(category_name, points.header)]})
    drivers = [label_of_highest(shown.labels, points.row(row)) for row in range(len(points))]
    extras = work.table("Buckets", {"Bank": banks.labels, MARGIN: margins, DRIVER: drivers})

    whole = book.keep("Basis points in the whole", BASIS_POINTS, WHOLE)
    shares = [
        (name, xl.IF(total > 0, column_of(data, column) / total * whole, 0))
        for name, total, column in zip(totals.labels, totals[0], at, strict=True)
    ]
    return Scores(
        scheme,
        totals,
        banks,
        points,
        extras,
        work.table("Shares", [("Bank", banks.labels), *shares], WHOLE),
        Standings(book, banks.labels, banks[SCORE]),
    )
