"""The importance workbook's first sheet: who is systemic, why, and how firmly."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    LEADERS,
    Book,
    Expr,
    Table,
    chart_leaders,
    columns_of,
    count_true,
    fixed,
    label_of_lowest,
    paragraph,
    percent,
    say,
    say_plural,
    when,
    xl,
)
from xlrisk_workbooks.studies.importance import key_figures
from xlrisk_workbooks.studies.importance.parts import FORMATS, HIGHEST, LOWEST, POINTS
from xlrisk_workbooks.studies.importance.scheme import BUCKETS, BUFFER, START, TOTAL
from xlrisk_workbooks.studies.importance.scores import BUCKET, DRIVER, SCORE, TO_NEXT, Scores


def lay_out(book: Book, scores: Scores, everyone: Table, ranges: Table) -> None:
    page = book.summary
    key_figures.report(book, scores)
    meaning = xl.IF(
        xl.COUNT(scores.scheme[TOTAL]) > 0,
        tr(
            "A score is a bank's weighted share of the totals on Inputs, in basis points: 100 is "
            "1%."
        ),
        tr(
            "A score is a bank's weighted share of these banks taken together, in basis points: "
            "100 is 1%. It therefore moves when other banks grow, enter or leave."
        ),
    )
    ranking = scores.standings.table(
        page,
        tr("Ranking, highest score first"),
        columns_of(scores.banks, SCORE, BUCKET, BUFFER, TO_NEXT) | {DRIVER: scores.extras[DRIVER]},
        FORMATS,
        note=paragraph(
            meaning,
            tr(
                "It measures the harm that a failure would do, and says nothing of the bank's "
                "health. The buffer is extra capital, as a share of risk-weighted assets. A bank "
                "in bucket 0 is below the threshold."
            ),
        ),
        most=LEADERS,
    )
    is_systemic = [bucket > 0 for bucket in ranking[BUCKET]]
    chart_leaders(
        book, page, tr("Scores, with systemic banks in orange"), ranking, SCORE, POINTS, is_systemic
    )
    book.conclude(
        paragraph(
            _count(book, everyone), _leader(ranking), _nearest(everyone), _firmness(book, ranges)
        )
    )


def _count(book: Book, everyone: Table) -> Expr:
    systemic = book.keep("Systemically important banks", count_true(everyone[BUCKET] > 0))
    places = {
        "total": xl.ROWS(everyone.labels),
        "threshold": fixed(xl.MIN(book.tables[BUCKETS][START]), 0),
    }
    return xl.IF(
        systemic.eq(0),
        say(
            "None of the {total} banks reaches the score of {threshold} basis points that would "
            "make it systemically important.",
            **places,
        ),
        say_plural(
            "{count} of the {total} banks is systemically important, with a score of {threshold} "
            "basis points or more.",
            "{count} of the {total} banks are systemically important, with a score of {threshold} "
            "basis points or more.",
            systemic,
            **places,
        ),
    )


def _leader(ranking: Table) -> Expr:
    buffer = ranking[BUFFER][0]
    return paragraph(
        say(
            "{bank} has the highest score, {score}, and its largest category is {category}.",
            bank=ranking.labels[0],
            score=fixed(ranking[SCORE][0], 0),
            category=ranking[DRIVER][0],
        ),
        when(
            xl.AND(xl.ISNUMBER(buffer), ranking[BUCKET][0] > 0),
            say("That score brings a capital buffer of {buffer}.", buffer=percent(buffer, 2)),
        ),
    )


def _nearest(everyone: Table) -> Expr:
    gaps = everyone[TO_NEXT]
    nearest = say_plural(
        "{bank} is the nearest to a higher bucket, which it misses by {count} point.",
        "{bank} is the nearest to a higher bucket, which it misses by {count} points.",
        xl.MIN(gaps),
        bank=label_of_lowest(everyone.labels, gaps),
    )
    return when(xl.COUNT(gaps) > 0, nearest)


def _firmness(book: Book, ranges: Table) -> Expr:
    moves = ranges[LOWEST].ne(ranges[HIGHEST])
    moving = book.keep("Banks whose bucket rests on the weights", count_true(moves))
    return xl.IF(
        moving.eq(0),
        tr("No bank changes bucket under the other weights that were tried."),
        say_plural(
            "{count} bank would change bucket under the other weights that were tried.",
            "{count} banks would change bucket under the other weights that were tried.",
            moving,
        ),
    )
