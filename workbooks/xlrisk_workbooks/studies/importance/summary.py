"""The importance workbook's first sheet: who is systemic, why, and how firmly."""

from xlrisk_workbooks.kit import (
    LEADERS,
    Book,
    Expr,
    Table,
    chart_leaders,
    columns_of,
    count_true,
    counted,
    label_of_lowest,
    percent,
    sentence,
    xl,
)
from xlrisk_workbooks.studies.importance.parts import FORMATS, HIGHEST, LOWEST, POINTS
from xlrisk_workbooks.studies.importance.scheme import BUCKETS, BUFFER, START, TOTAL
from xlrisk_workbooks.studies.importance.scores import BUCKET, DRIVER, SCORE, TO_NEXT, Scores


def lay_out(book: Book, scores: Scores, everyone: Table, ranges: Table) -> None:
    page = book.summary
    whose = xl.IF(
        xl.COUNT(scores.scheme[TOTAL]) > 0, "the totals on Inputs", "these banks taken together"
    )
    ranking = scores.standings.table(
        page,
        "Ranking, highest score first",
        columns_of(scores.banks, SCORE, BUCKET, BUFFER, TO_NEXT) | {DRIVER: scores.extras[DRIVER]},
        FORMATS,
        note=sentence(
            "A score is a weighted share of ",
            whose,
            ", in basis points: 100 is 1%. The buffer is extra capital, as a share of "
            "risk-weighted assets. Bucket 0 is not systemic.",
        ),
        most=LEADERS,
    )
    is_systemic = [bucket > 0 for bucket in ranking[BUCKET]]
    chart_leaders(
        book, page, "Scores, with systemic banks in orange", ranking, SCORE, POINTS, is_systemic
    )
    book.conclude(sentence(_leader(book, everyone, ranking), _nearest(everyone), _firmness(ranges)))


def _leader(book: Book, everyone: Table, ranking: Table) -> Expr:
    systemic, buffer = count_true(everyone[BUCKET] > 0), ranking[BUFFER][0]
    has_buffer = xl.AND(xl.ISNUMBER(buffer), systemic > 0)
    return sentence(
        xl.IF(systemic.eq(0), "None", systemic),
        " of the ",
        xl.ROWS(everyone.labels),
        xl.IF(systemic > 1, " banks are", " banks is"),
        " systemically important, with a score of ",
        xl.FIXED(xl.MIN(book.tables[BUCKETS][START]), 0),
        " basis points or more. ",
        ranking.labels[0],
        " leads with ",
        xl.FIXED(ranking[SCORE][0], 0),
        xl.IF(has_buffer, sentence(", which brings a buffer of ", percent(buffer, 2)), ""),
        "; its largest category is ",
        ranking[DRIVER][0],
        ".",
    )


def _nearest(everyone: Table) -> Expr:
    gaps = everyone[TO_NEXT]
    nearest = sentence(
        " The nearest to a higher bucket is ",
        label_of_lowest(everyone.labels, gaps),
        ", ",
        counted(xl.MIN(gaps), "point"),
        " short.",
    )
    return xl.IF(xl.COUNT(gaps) > 0, nearest, "")


def _firmness(ranges: Table) -> Expr:
    moving = count_true(ranges[LOWEST].ne(ranges[HIGHEST]))
    return xl.IF(
        moving.eq(0),
        " No bucket changes under the other weights tried.",
        sentence(
            " The other weights tried would change the bucket of ", counted(moving, "bank"), "."
        ),
    )
