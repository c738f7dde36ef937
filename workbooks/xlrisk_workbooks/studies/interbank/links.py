"""The network of large loans among the banks that matter most."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    LEADERS,
    Book,
    EdgeStyle,
    Expr,
    Operand,
    network,
    paragraph,
    percent,
    say,
    styles,
    xl,
)
from xlrisk_workbooks.language.catalogue import speaking
from xlrisk_workbooks.studies.interbank.system import System, exposures_page


def draw(book: Book, system: System) -> None:
    standings, large = system.standings, book.inputs["large_loan"]
    rows, names = standings.rows[:LEADERS], standings.names[:LEADERS]
    introduction: Operand = tr(
        "A line is a large loan in either direction. A circle's area shows the bank's contagion "
        "index on Summary. The table says who lent to whom."
    )
    if len(standings.rows) > LEADERS:
        only = say("Only the {count} most contagious banks are shown.", count=xl.ROWS(names))
        introduction = paragraph(only, introduction)
    title = tr("The network of large loans")
    page = exposures_page(book, system, "Network", title, introduction, printed=True)
    loans = book.workings.table(
        "Loans over capital",
        [
            ("Lender", [*names]),
            *(
                (name, [_over_capital(system, lender, borrower) for lender in rows])
                for name, borrower in zip(names, rows, strict=True)
            ),
        ],
        styles.WHOLE_PERCENT,
    )

    def larger(first: int, second: int) -> Expr:
        return xl.MAX(loans.body[first, second], loans.body[second, first])

    with speaking(page.language):
        legend = say("{share} of the lender's capital or more", share=percent(large, 0))
    label = book.keep("Large loans", legend)
    edges = [
        EdgeStyle(label, lambda i, j: xl.AND(larger(i, j) > 0, larger(i, j) >= large)),
        EdgeStyle(
            tr("All of its capital or more"), lambda i, j: larger(i, j) >= 1, styles.ACCENT, 2
        ),
    ]
    sizes = standings.of(system.headline.contagion)[:LEADERS]
    page.charts(network(book.workings, tr("Large loans"), [*names], sizes, edges), rows=26)
    numbers = [f"{at + 1}" for at in range(len(names))]
    table = page.table(
        tr("Each row's loan to each numbered bank, as a share of its own capital"),
        [
            (tr("Lender"), [f"{at}  " & name for at, name in zip(numbers, names, strict=True)]),
            *((number, loans[at]) for at, number in enumerate(numbers)),
        ],
        "0%;;",
    )
    page.heat(table.body, "high")
    page.widths |= dict.fromkeys(range(1, len(names) + 1), 8)


def _over_capital(system: System, lender: Expr, borrower: Expr) -> Expr:
    return xl.INDEX(system.exposures.body, lender, borrower) / xl.INDEX(system.capital, lender)
