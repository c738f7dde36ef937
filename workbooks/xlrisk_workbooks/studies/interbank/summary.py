"""The interbank workbook's first sheet: who spreads contagion, and who suffers it."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    LEADERS,
    Axis,
    Book,
    Expr,
    Series,
    Table,
    chart_leaders,
    columns_of,
    paragraph,
    percent,
    place_firm_charts,
    ranking_bars,
    say,
    when,
)
from xlrisk_workbooks.kit.styles import WHOLE_PERCENT
from xlrisk_workbooks.studies.interbank import contagion, key_figures
from xlrisk_workbooks.studies.interbank.finding import finding
from xlrisk_workbooks.studies.interbank.shocks import DEBTRANK
from xlrisk_workbooks.studies.interbank.system import (
    CONTAGION,
    FAILURES,
    FORMATS,
    MEAN_VULNERABILITY,
    MEDIAN_CONTAGION,
    MEDIAN_FAILURES,
    VULNERABILITY,
    System,
)

_AXIS = Axis(tr("Share of the other banks' capital lost"), WHOLE_PERCENT)


def lay_out(book: Book, system: System, debtrank: Table) -> None:
    key_figures.report(book, system)
    if system.draws is None:
        _rank_as_given(book, system, debtrank)
    else:
        _rank_by_draws(book, system, system.draws)
    book.summary.charts(contagion.draw_map(book, system), rows=18)
    book.conclude(finding(book, system))


def _rank_as_given(book: Book, system: System, debtrank: Table) -> None:
    ranking = system.standings.table(
        book.summary,
        tr("Ranking, most contagious first"),
        columns_of(system.cascades, FAILURES, CONTAGION, VULNERABILITY)
        | columns_of(debtrank, DEBTRANK),
        FORMATS,
        note=paragraph(
            _basis(book),
            say(
                "DebtRank is another measure of the harm done. It also passes on losses short of "
                "failure, with its own loss given default of {share}.",
                share=percent(book.inputs["debtrank_loss"], 0),
            ),
        ),
        most=LEADERS,
    )
    title = tr("Contagion from each bank's failure")
    chart_leaders(book, book.summary, title, ranking, CONTAGION, _AXIS)


def _rank_by_draws(book: Book, system: System, draws: Table) -> None:
    page, standings = book.summary, system.standings
    ends = draws["Contagion index, 5%"], draws["Contagion index, 95%"]
    failures, indices = contagion.ranges(
        book, (draws["Failures, 5%"], draws["Failures, 95%"]), ends
    )
    ranking = standings.table(
        page,
        tr("Ranking, most contagious first"),
        {
            MEDIAN_FAILURES: draws[MEDIAN_FAILURES],
            tr("Failures in 9 of 10 draws"): failures,
            MEDIAN_CONTAGION: draws[MEDIAN_CONTAGION],
            tr("Index in 9 of 10 draws"): indices,
        }
        | columns_of(draws, contagion.FIRST, MEAN_VULNERABILITY),
        contagion.DRAWN_FORMATS,
        note=paragraph(
            _basis(book),
            tr(
                "A bank comes first in a draw when its index is the highest. Banks with similar "
                "medians may change places with another seed. These figures rest on sparse "
                "networks, which may overstate contagion: Estimates sets them beside the entropy "
                "estimate."
            ),
        ),
        most=LEADERS,
    )
    page.align(ranking.all[:, 1:], "right")
    lower, upper = (standings.of(end)[:LEADERS] for end in ends)
    whiskers = book.workings.table("Ranges of the leaders", {"Lower": lower, "Upper": upper})
    chart = ranking_bars(
        book,
        tr("Median contagion, and its range in nine draws out of ten"),
        ranking.labels,
        Series(MEDIAN_CONTAGION, ranking[MEDIAN_CONTAGION]),
        _AXIS,
        interval=(whiskers.labels, whiskers["Upper"]),
    )
    place_firm_charts(page, ranking.labels, chart)


def _basis(book: Book) -> Expr:
    inputs = book.inputs
    return paragraph(
        say(
            "Each bank fails in turn, and its lenders lose {share} of their loans to it.",
            share=percent(inputs["loss_given_default"], 0),
        ),
        when(
            inputs["funding"] * inputs["discount"] > 0,
            tr("Its borrowers also lose by selling assets to replace its funding."),
        ),
        contagion.DEFINITIONS,
    )
