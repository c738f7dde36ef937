"""The measures as ranks, gathered into fragility and impact, and how those have moved."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlrisk.forecasts.standings import DIGITS, FRAGILITY, IMPACT, LOWEST_FIRST, QUESTIONS, SRISK
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Ref,
    Table,
    count_true,
    date_text,
    listed_with_and,
    paragraph,
    plural,
    say,
    say_plural,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import SHORT, of_change
from xlrisk_workbooks.studies.monitor.labels import label_of
from xlrisk_workbooks.studies.monitor.measures import Measure
from xlrisk_workbooks.studies.monitor.panel import Panel

RANK, MOVE = "General", "+General;-General;0"

_PARTS_OF_A_RANKING = 3
_COMPARISONS = {
    FRAGILITY: tr(
        "Today's fragility ranks are compared with ranks recalculated for the same banks on {day}."
    ),
    IMPACT: tr(
        "Today's impact ranks are compared with ranks recalculated for the same banks on {day}."
    ),
}


@dataclass(frozen=True)
class Ranking:
    """The banks' ranks on one of the two questions."""

    now: Ref
    change: Ref
    """A paragraph."""

    def last_within(self, places: Expr) -> Expr:
        """The rank that holds the last of so many places, so that a tie for it counts."""
        return xl.SMALL(self.now, xl.MIN(places, xl.COUNT(self.now)))


@dataclass(frozen=True)
class Ranks:
    by_question: Mapping[str, Ranking]
    high_places: Ref
    """How many of the first places count as high."""
    is_high: Ref
    """For each bank, whether it is high on both questions."""


def lay_out(book: Book, panel: Panel, measures: list[Measure]) -> Ranks:
    page = book.page(
        "Agreement",
        "Where the measures agree and disagree",
        "The measures ask different questions, so they need not give the same order. Rank 1 is "
        "the most systemic, and tied banks share their places.",
    )
    now = page.table("Ranks", _columns(panel, measures, earlier=False), RANK, heat="low")
    book.check_each(
        tr("Every bank has a value on every measure."),
        panel.banks,
        _counts(book, now) < xl.COLUMNS(now.body),
        "{names} lacks a value on some measure, so its ranks rest on fewer measures than the "
        "other banks'. The Note columns on Confidence and Capital give the reason.",
        "{names} lack a value on some measure, so their ranks rest on fewer measures. The Note "
        "columns on Confidence and Capital give the reason.",
    )
    counted = _counted(book, now, {one.label: one.chance.now for one in measures if one.chance})
    means = page.table(
        "Mean rank on each question's measures",
        _means(counted),
        "0.0",
        note="Summary ranks the banks on these. Here and below, Granger links are left out when "
        "chance would give most of them.",
    )
    places = range(len(measures))
    page.table(
        "Correlation of the ranks",
        {"Measure": [one.label for one in measures]}
        | {
            one.label: [
                xl.IFERROR(xl.CORREL(counted[other], counted[at]), NO_VALUE) for other in places
            ]
            for at, one in enumerate(measures)
        },
        SHORT,
        heat="signed",
        note="1 is the same order and 0 no relation. With few banks, chance alone moves these a "
        'long way. "n/a" is a measure that is left out, or on which all the banks tie.',
    )
    rankings = _lay_out_change(book, panel, measures, now, means)
    parts = book.keep("High is the first of so many parts", _PARTS_OF_A_RANKING)
    high = book.keep("Places that are high", xl.ROUNDUP(xl.ROWS(panel.banks) / parts, 0))
    is_high = [
        xl.AND(*(one.now[bank] <= one.last_within(high) for one in rankings.values()))
        for bank in range(len(panel.banks))
    ]
    return Ranks(rankings, high, book.workings.table("On both", {"High": is_high}).labels)


def _columns(
    panel: Panel, measures: list[Measure], *, earlier: bool
) -> dict[str, Ref | list[Expr]]:
    ranks = {one.label: _ranks(one.then if earlier else one.now, one.name) for one in measures}
    return {"Bank": panel.banks, **ranks}


def _ranks(values: Ref, name: str) -> list[Expr]:
    """Ties get the mean of their places, or a measure on which all tie would put all first."""

    def compared(cells: Ref) -> Expr:
        return xl.ROUND(xl.IF(cells < 0, 0, cells) if name == SRISK else cells, DIGITS)

    every = compared(values)

    def rank(cell: Ref) -> Expr:
        own = compared(cell)
        ahead = every < own if name in (*LOWEST_FIRST, *QUESTIONS) else every > own
        tests = (count_true(xl.IFERROR(test, False)) for test in (ahead, every.eq(own)))
        return xl.IF(xl.ISNUMBER(cell), next(tests) + (next(tests) + 1) / 2, NO_VALUE)

    return [rank(cell) for cell in values]


def _counted(book: Book, ranks: Table, is_noise: Mapping[str, Expr]) -> Table:
    """The table with "n/a" under each measure whose test is true."""
    columns: dict[str, Expr | list[Expr]] = {"Bank": ranks.labels}
    for name in ranks.header.values:
        cells = ranks[name]
        columns[name] = (
            [xl.IF(is_noise[name], NO_VALUE, cell) for cell in cells] if name in is_noise else cells
        )
    return book.workings.table("Ranks that count", columns, RANK)


def _means(ranks: Table) -> dict[str, Ref | list[Expr]]:
    columns: dict[str, Ref | list[Expr]] = {"Bank": ranks.labels}
    for question, names in QUESTIONS.items():
        parts = [ranks[name] for name in map(label_of, names) if name in ranks.header.values]
        columns[question] = [
            xl.IFERROR(xl.AVERAGE(*cells), NO_VALUE) for cells in zip(*parts, strict=True)
        ]
    return columns


def _lay_out_change(
    book: Book, panel: Panel, measures: list[Measure], now: Table, means: Table
) -> dict[str, Ranking]:
    since = date_text(panel.since)
    page = book.page(
        "Change",
        "The change since the chosen date",
        say(
            "This sheet compares the latest window with the window that ends on {day}. The earlier "
            "figures are recalculated for today's banks with today's inputs, so they can differ "
            "from those that were reported then. A rise is a move toward rank 1. The moves are not "
            "tested: a move that stays inside the bank's range of ranks on Confidence may be "
            "noise.",
            day=since,
        ),
    )
    then = book.workings.table("Earlier ranks", _columns(panel, measures, earlier=True), RANK)
    counted = _counted(book, then, {one.label: one.chance.then for one in measures if one.chance})
    earlier_means = book.workings.table("Earlier mean ranks", _means(counted), "0.0")
    rankings = {}
    for question in QUESTIONS:
        both = {
            day: _ranks(table[question], question)
            for day, table in (("Then", earlier_means), ("Now", means))
        }
        ranks = book.workings.table(question, {"Bank": panel.banks} | both, RANK)
        table = page.table(
            f"{question} rank",
            [
                ("Bank", panel.banks),
                (ranks.header, ranks.body),
                ("Places risen", xl.IFERROR(ranks["Then"] - ranks["Now"], NO_VALUE)),
            ],
            {"Places risen": MOVE, "*": RANK},
        )
        change = _in_words(book, question, table, since)
        rankings[question] = Ranking(table["Now"], change)
    moves = page.table(
        "Places risen on each measure",
        [("Bank", panel.banks), (now.header, xl.IFERROR(then.body - now.body, NO_VALUE))],
        MOVE,
        heat="signed",
    )
    formats = {one.label: one.number_format for one in measures}
    page.table(
        say("Values on {day}, recalculated for today's banks", day=since),
        {"Bank": panel.banks} | {one.label: one.then for one in measures},
        formats,
    )
    page.table(
        "Change in the values",
        {"Bank": panel.banks} | {one.label: one.change for one in measures},
        {label: of_change(number_format) for label, number_format in formats.items()},
    )
    book.check_each(
        tr("Every measure has a value for every bank on the earlier date."),
        panel.banks,
        _counts(book, moves) < _counts(book, now),
        "{names} lacks a value on some measure for {day}, so its moves since then rest on fewer "
        "measures. A bank probably had too few prices by then. Choose a later date on Inputs.",
        "{names} lack a value on some measure for {day}, so their moves since then rest on fewer "
        "measures. A bank probably had too few prices by then. Choose a later date on Inputs.",
        day=since,
    )
    return rankings


def _counts(book: Book, table: Table) -> Ref:
    """How many numbers each bank's row holds."""
    counts = [xl.COUNT(table.row(bank)) for bank in range(len(table))]
    return book.workings.table("Values by bank", {"Bank": table.labels, "Count": counts})[0]


def _in_words(book: Book, question: str, table: Table, since: Expr) -> Ref:
    risen = table["Places risen"]

    def furthest(direction: str, places: Expr, wordings: tuple[str, str]) -> Ref:
        row, is_named = xl.MATCH(places, risen, 0), risen.eq(places)
        told = say_plural(
            *wordings,
            count_true(is_named),
            names=book.keep(
                f"{question}: {direction}",
                listed_with_and(table.labels, (move.eq(places) for move in risen)),
            ),
            then=xl.INDEX(table["Then"], row),
            now=xl.INDEX(table["Now"], row),
        )
        return book.keep(f"{question}: {direction}, in words", when(places.ne(0), told))

    up = furthest(
        "risen",
        xl.MAX(risen, 0),
        plural(
            "{names} has moved furthest toward rank 1, from {then} to {now}.",
            "{names} have moved furthest toward rank 1.",
        ),
    )
    down = furthest(
        "fallen",
        xl.MIN(risen, 0),
        plural(
            "{names} has moved furthest away from rank 1, from {then} to {now}.",
            "{names} have moved furthest away from rank 1.",
        ),
    )
    told = xl.IF((up & down).eq(""), tr("The order has not changed."), paragraph(up, down))
    outcome = xl.IF(xl.COUNT(risen) > 0, told, tr("No bank had enough prices for a rank then."))
    text = paragraph(say(_COMPARISONS[question], day=since), outcome)
    return book.keep(f"{question}: change", text)
