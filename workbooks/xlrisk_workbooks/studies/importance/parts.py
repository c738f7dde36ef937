"""The sheets of scores, of what drives them, and of how they move with the weights."""

from collections.abc import Sequence

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Expr,
    Ref,
    Series,
    Table,
    chart_parts,
    column_alone,
    columns_of,
    count_true,
    label_of_highest,
    say,
    styles,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE
from xlrisk_workbooks.studies.importance.scheme import BUFFER, CATEGORY, WEIGHT
from xlrisk_workbooks.studies.importance.scores import (
    BUCKET,
    MARGIN,
    SCORE,
    TO_NEXT,
    UNCAPPED,
    Scores,
    category_name,
    score_with,
)

FORMATS = {BUFFER: PERCENT, "*": WHOLE}
POINTS = Axis(tr("Score, in basis points"), WHOLE)
LOWEST, HIGHEST = tr("Lowest bucket"), tr("Highest bucket")

_ON_A_PAGE = 5


def lay_out_scores(book: Book, scores: Scores) -> Table:
    page = book.page("Scores", "Scores, buckets and buffers")
    columns = columns_of(scores.banks, "Rank", SCORE, BUCKET, BUFFER, TO_NEXT)
    return scores.standings.table(
        page,
        "Every bank, highest score first",
        columns | {MARGIN: scores.extras[MARGIN], UNCAPPED: scores.banks[UNCAPPED]},
        FORMATS,
        note="Scores are in basis points, and are rounded before the bucket is found. Bucket 0 "
        "lies below the first. A dash means no higher bucket, no bucket, or no buffer set.",
    )


def draw_drivers(book: Book, scores: Scores) -> None:
    page = book.page("Drivers", tr("What drives each score"), in_report=True)
    categories = [
        (category_name(name), scores.points[at]) for at, name in enumerate(scores.points.header)
    ]
    page.text(tr("The points are counted after weights and caps, so they add up to the score."))
    parts: list[Series] = []
    for group in _page_wide(categories):
        columns: list[tuple[Expr | str, Ref]] = [(SCORE, scores.banks[SCORE]), *group]
        table = scores.standings.table(page, tr("Points from each category"), columns, WHOLE)
        page.heat(table.body[:, 1:], "high")
        for at, name in enumerate(table.header[1:], 1):
            parts.append(Series(name, table[at], styles.colour(len(parts))))
    chart_parts(page, tr("The highest scores, by category"), table, parts, POINTS)

    page = book.page("Shares", "Each bank's share of each indicator")
    shares = [(name, scores.shares[at]) for at, name in enumerate(scores.shares.header)]
    table = scores.standings.table(page, "In basis points of the total", shares, WHOLE)
    page.heat(table.body, "high")


def vary_weights(book: Book, scores: Scores) -> Table:
    """Gives each bank's range of ranks and buckets, in the order of the scores."""
    tilt, banks, work = book.inputs["tilt"], scores.banks, book.workings
    page = book.page(
        "Weights",
        tr("How the ranking moves with the weights"),
        say(
            "Each category's weight is multiplied by {factor} and then divided by it, while the "
            "others keep their proportions. If a bank's bucket changes, that bucket rests on the "
            "choice of weights.",
            factor=tilt,
        ),
        in_report=True,
    )
    named = scores.scheme[CATEGORY]
    categories = [named[named.values.index(name)] for name in dict.fromkeys(named.values)]
    trials = [
        (
            say(wording, category=category_name(category), factor=tilt),
            _tilted(book, scores, category, factor),
        )
        for category in categories
        for wording, factor in (
            ("{category} × {factor}", tilt),
            ("{category} ÷ {factor}", 1 / tilt),
        )
    ]
    is_weighed = scores.scheme[WEIGHT] > 0
    heaviest = label_of_highest(named, scores.scheme[WEIGHT])
    book.explain_input(
        "tilt",
        when(
            count_true(is_weighed * named.ne(heaviest)).eq(0) * heaviest.ne(""),
            tr("This does not apply, because one category has all the weight."),
        ),
    )

    ranks, buckets = (
        [banks[name], *(column_alone(book, result, name) for _, result in trials)]
        for name in ("Rank", BUCKET)
    )
    spans = work.table(
        "Ranges by weights",
        {
            name: [extreme(*cells) for cells in zip(*columns, strict=True)]
            for name, extreme, columns in (
                ("Best rank", xl.MIN, ranks),
                ("Worst rank", xl.MAX, ranks),
                (LOWEST, xl.MIN, buckets),
                (HIGHEST, xl.MAX, buckets),
            )
        },
    )
    columns: dict[str, Ref] = {
        tr("Rank"): banks["Rank"],
        tr("Best rank"): spans.labels,
        tr("Worst rank"): spans["Worst rank"],
    }
    columns |= {BUCKET: banks[BUCKET]} | columns_of(spans, LOWEST, HIGHEST)
    ranges = scores.standings.table(page, tr("The range over all these weights"), columns, WHOLE)
    gained = [
        (name, work.table("Places gained", {"Gain": ranks[0] - rank}).labels)
        for (name, _), rank in zip(trials, ranks[1:], strict=True)
    ]
    for title, trials_of_one_kind in (
        (tr("Places gained or lost when a category weighs more"), gained[::2]),
        (tr("Places gained or lost when a category weighs less"), gained[1::2]),
    ):
        for group in _page_wide(trials_of_one_kind):
            page.heat(scores.standings.table(page, title, group, "+0;-0;0").body, "signed")
    return ranges


def _page_wide(columns: Sequence[tuple[Expr, Ref]]) -> list[Sequence[tuple[Expr, Ref]]]:
    """In groups that fit across a printed page beside long names."""
    return [columns[at : at + _ON_A_PAGE] for at in range(0, len(columns), _ON_A_PAGE)]


def _tilted(book: Book, scores: Scores, category: Ref, factor: Expr) -> Expr:
    scheme = scores.scheme
    weights = scheme[WEIGHT] * xl.IF(scheme[CATEGORY].eq(category), factor, 1)
    return score_with(book, "Tilted scheme", scheme, weights, scores.totals)
