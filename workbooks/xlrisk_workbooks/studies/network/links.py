"""The network of partial correlations: its edges, its drawing, and who is central in it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

from xlrisk_workbooks.kit import (
    Book,
    Chart,
    EdgeStyle,
    Expr,
    Ref,
    Table,
    fn,
    network,
    percent,
    say,
    styles,
    tr,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import in_english
from xlrisk_workbooks.kit.styles import DECIMAL, SHORT, WHOLE
from xlrisk_workbooks.studies.network.contagion import Effects
from xlrisk_workbooks.studies.network.portfolios import Countries

RATIO = "0.000"


@dataclass(frozen=True)
class Network:
    partial: Table
    edges: Table
    centrality: Table
    concentration: Table
    drawing: Chart


def lay_out(book: Book, countries: Countries, effects: Effects) -> Network:
    page = book.page(
        "Network",
        "The network of direct links",
        "A partial correlation is what remains of two portfolios' correlation once all the others "
        "are accounted for. An edge joins them when it is significant at the level on Inputs.",
    )
    returns, significance = countries.returns.all, book.inputs["significance"]
    concentration = page.table(
        "Table 4. Rank concentration ratios",
        fn.RANK_CONCENTRATION(returns, significance=significance, **effects.settings),
        {"Concentration": RATIO, "Netted concentration": RATIO, "*": "0.0"},
        note="On each measure the lowest portfolio gets 1 point, the next 2, and so on; ties "
        "share. The ratio is a portfolio's share of all points: its capacity for contagion.",
    )
    page.heat(concentration.body[:, :2], "high")
    centrality = page.table(
        "Centralities",
        fn.NETWORK_CENTRALITY(returns, significance),
        dict.fromkeys(("Degree", "Rows used", "Rows dropped"), WHOLE) | {"*": RATIO},
        note="Degree counts a portfolio's edges, and strength adds up their partial correlations. "
        "Closeness is high when few steps reach the others, betweenness when paths between them "
        "pass through it, and eigenvector when its neighbours are central too.",
    )
    partial = page.table("Partial correlations", fn.PARTIAL_CORR(returns), RATIO, heat="signed")
    edges = page.table(
        "Every pair, and whether it is an edge",
        fn.NETWORK_EDGES(returns, significance),
        {"Partial correlation": RATIO, "t-value": SHORT, "p-value": DECIMAL},
    )
    drawing = _drawing(book, countries, effects, edges)
    page.charts(replace(drawing, title=_numbered_title(book)), rows=26)
    return Network(partial, edges, centrality, concentration, drawing)


def _numbered_title(book: Book) -> Ref:
    """The copy on Network has the paper's number, and stays English with its sheet."""
    wording = book.keep(
        "Wording of Figure 1",
        "Figure 1. Links significant at {level} (a node's area shows its ΔCoVaR)",
    )
    level = in_english(percent(book.inputs["significance"], 2))
    return book.keep("Title of Figure 1", xl.SUBSTITUTE(wording, "{level}", level))


def _drawing(book: Book, countries: Countries, effects: Effects, edges: Table) -> Chart:
    count = len(countries.names)
    rows = {pair: row for row, pair in enumerate(combinations(range(count), 2))}
    is_edge, strengths = edges["Edge"], edges["Partial correlation"]

    def of_sign(*, positive: bool) -> Callable[[int, int], Expr]:
        def joined(first: int, second: int) -> Expr:
            row = rows[first, second]
            has_sign = strengths[row] > 0 if positive else strengths[row] < 0
            return xl.AND(is_edge[row].eq("Yes"), has_sign)

        return joined

    title = say(
        "Links significant at {level} (a node's area shows its ΔCoVaR)",
        level=percent(book.inputs["significance"], 2),
    )
    width = 2 if count < 10 else 0.75
    return network(
        book.workings,
        book.keep("Title of the network", title),
        [*countries.names],
        [*effects.table["ΔCoVaR"]],
        [
            EdgeStyle(
                tr("Positive partial correlation"), of_sign(positive=True), styles.GREY, width
            ),
            EdgeStyle(
                tr("Negative", "a partial correlation"),
                of_sign(positive=False),
                styles.ACCENT,
                width,
                dashed=True,
            ),
        ],
    )
