"""Identities, and the scores worked out again in plain Excel formulas."""

from xlrisk.importance.scores import BASIS_POINTS
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Book,
    Ref,
    agree,
    check_notes,
    check_size,
    count_true,
    is_zero,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import grid_of
from xlrisk_workbooks.studies.importance.scheme import TOTAL, WEIGHT
from xlrisk_workbooks.studies.importance.scores import SCORE, UNCAPPED, Scores


def lay_out(book: Book, scores: Scores) -> None:
    banks, scheme, given = scores.banks, scores.scheme, xl.COUNT(scores.scheme[TOTAL])
    check_notes(book, tr("the scoring"), banks)
    below = Ref.at(scheme.all.sheet, scheme.all.corners[2] + 1, 0, grid_of(None))
    fits = xl.AND(banks.header[-1].eq("Note"), below.eq(""))
    check_size(
        book,
        tr("The tables are sized to the scheme on Inputs."),
        fits,
        tr(
            "The tables were built for another scheme. An indicator or a category was added or "
            "removed."
        ),
    )
    book.check_each(
        tr("Every indicator has a total on Inputs, or none has."),
        scheme.labels,
        scheme[TOTAL].eq("") * (given > 0),
        "{names} has no total on Inputs, although other indicators have. It is measured against "
        "these banks alone, so it counts for too much. Enter its total.",
        "{names} have no total on Inputs, although other indicators have. They are measured "
        "against these banks alone, so they count for too much. Enter their totals.",
    )

    rows, weights = range(len(banks)), scheme[WEIGHT]
    plain = book.workings.table(
        "Plain check",
        {
            "Bank": banks.labels,
            "Sum of categories": [xl.SUM(scores.points.row(at)) for at in rows],
            UNCAPPED: xl.MMULT(scores.shares.body, weights) / xl.SUM(weights),
        },
    )
    book.verify(
        tr("The categories add up to each score."),
        agree(plain[0] / BASIS_POINTS, banks[SCORE] / BASIS_POINTS),
    )
    book.verify(
        tr("On the banks' own sums, the uncapped scores add up to 10,000."),
        xl.OR(given > 0, is_zero(xl.SUM(banks[UNCAPPED]) / BASIS_POINTS - 1)),
    )
    book.verify(
        tr("If every indicator counts, plain Excel formulas give the same uncapped scores."),
        xl.OR(
            count_true(scores.totals[0].eq(0)) > 0,
            agree(plain[UNCAPPED] / BASIS_POINTS, banks[UNCAPPED] / BASIS_POINTS),
        ),
    )
