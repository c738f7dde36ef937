"""The sheet of every bank's failure in turn, and the map of contagion against vulnerability."""

from typing import Any

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    LEADERS,
    Axis,
    Book,
    Chart,
    Ref,
    Scale,
    Table,
    columns_of,
    labelled_scatter,
    percent,
    say,
    xl,
)
from xlrisk_workbooks.kit.styles import ESTIMATED_CHANCE, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.studies.interbank.system import (
    CONTAGION,
    FAILURES,
    FORMATS,
    MEAN_VULNERABILITY,
    MEDIAN_CONTAGION,
    MEDIAN_FAILURES,
    SHARE,
    VULNERABILITY,
    System,
)

FIRST = tr("Comes first")
DRAWN_FORMATS = {
    MEDIAN_CONTAGION: WHOLE_PERCENT,
    FIRST: ESTIMATED_CHANCE,
    MEAN_VULNERABILITY: SHARE,
    "*": WHOLE,
}
DEFINITIONS = tr(
    "Failures are the other banks that a bank brings down, and its contagion index is the share of "
    "their capital that is lost. Its vulnerability index is the share of its own capital that it "
    "loses, on average, when another bank fails."
)

_NAMED_ON_AN_AXIS = 2


def lay_out(book: Book, system: System) -> None:
    if system.draws is not None:
        _lay_out_draws(book, system, system.draws)
        return
    page = book.page("Contagion", "Each bank's failure in turn")
    table = system.standings.table(
        page,
        tr("Every bank, most contagious first"),
        columns_of(system.cascades, FAILURES, "Rounds", CONTAGION, VULNERABILITY, "Times failed"),
        FORMATS,
        note=DEFINITIONS,
    )
    for column in (CONTAGION, VULNERABILITY):
        page.heat(table[column], "high")


def ranges(book: Book, failures: tuple[Ref, Ref], contagion: tuple[Ref, Ref]) -> tuple[Ref, Ref]:
    """Two columns of texts such as "3 to 27", from the columns of their lower and upper ends."""
    texts = {
        FAILURES: [say("{low} to {high}", low=a, high=b) for a, b in zip(*failures, strict=True)],
        CONTAGION: [
            say("{low} to {high}", low=percent(a, 0), high=percent(b, 0))
            for a, b in zip(*contagion, strict=True)
        ],
    }
    table = book.workings.table("Ranges over the draws", texts)
    return table.labels, table[CONTAGION]


def _lay_out_draws(book: Book, system: System, draws: Table) -> None:
    page = book.page(
        "Contagion",
        tr("Each bank's failure in turn, over all the draws"),
        tr(
            "The ranges here run from the lowest draw to the highest, so they are wider than those "
            "on Summary and they move more with the seed."
        ),
        in_report=True,
    )
    page.text(DEFINITIONS)
    failures, contagion = ranges(
        book,
        (draws["Lowest failures"], draws["Highest failures"]),
        (draws["Lowest contagion index"], draws["Highest contagion index"]),
    )
    columns = {
        MEDIAN_FAILURES: draws[MEDIAN_FAILURES],
        tr("Failures in all draws"): failures,
        MEDIAN_CONTAGION: draws[MEDIAN_CONTAGION],
        tr("Index in all draws"): contagion,
    } | columns_of(draws, FIRST, MEAN_VULNERABILITY)
    formats = DRAWN_FORMATS | {MEDIAN_CONTAGION: SHARE}
    table = system.standings.table(page, tr("Every bank, most contagious first"), columns, formats)
    page.align(table.all[:, 1:], "right")
    for column in (MEDIAN_CONTAGION, MEAN_VULNERABILITY):
        page.heat(table[column], "high")


class _Growing(Scale):
    """From zero to wherever the figures reach, as they follow the Inputs."""

    def settings(self) -> dict[str, Any]:
        return super().settings() | {"max": None}


def draw_map(book: Book, system: System) -> Chart:
    standings, headline = system.standings, system.headline
    table = book.workings.table(
        "Points on the map",
        {
            "Bank": [*standings.names],
            CONTAGION: standings.of(headline.contagion),
            VULNERABILITY: standings.of(headline.vulnerability),
        },
        SHARE,
    )
    spread, suffered = table[CONTAGION], table[VULNERABILITY]
    count = LEADERS if len(table) <= LEADERS else _NAMED_ON_AN_AXIS
    most = book.keep("Banks named on each axis of the map", count)
    names = [
        xl.IF(xl.OR(*(xl.RANK(one[at], one) <= most for one in (spread, suffered))), name, " ")
        for at, name in enumerate(table.labels)
    ]
    x, y = (
        _Growing(cells, Axis(title, SHARE), 0, 1.15 * max(cells.values) or 1)
        for cells, title in (
            (suffered, tr("Vulnerability: own capital lost when another bank fails")),
            (spread, tr("Contagion: others' capital lost")),
        )
    )
    title = tr("Contagion against vulnerability")
    named = [xl.OR(at == 0, own.eq(xl.MAX(suffered))) for at, own in enumerate(suffered)]
    if system.is_estimated:
        title = tr("Median contagion against mean vulnerability, over all the draws")
        named = [xl.OR(at == 0) for at in range(len(table))]
    labels = book.workings.table("Names on the map", {"Name": names}).labels
    return labelled_scatter(book.workings, title, labels, x, y, named=named)
