"""Identities, the simulation's noise, and partial correlations again in plain Excel formulas."""

from xlrisk.series.life import DAYS_IN_A_MONTH
from xlrisk_workbooks.kit import (
    PRICES,
    Book,
    Table,
    agree,
    count_true,
    date_text,
    label_of_highest,
    label_of_lowest,
    say,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import DECIMAL, PERCENT
from xlrisk_workbooks.studies.network.contagion import Effects
from xlrisk_workbooks.studies.network.links import Network
from xlrisk_workbooks.studies.network.portfolios import Countries

_TOLERABLE_NOISE = 0.02


def lay_out(book: Book, countries: Countries, effects: Effects, network: Network) -> None:
    table, rows = effects.table, range(len(countries.names))
    matrix = effects.matrix
    means = [
        (xl.SUM(matrix.row(at)) - matrix.body[at, at]) / xl.ROWS(table.labels[1:]) for at in rows
    ]
    by_row = book.workings.table("Row means", {"Country": table.labels, "Mean": means})["Mean"]
    book.verify(
        tr("Each ΔCoVaR is the mean of its row in Who hurts whom."), agree(by_row, table["ΔCoVaR"])
    )
    book.verify(
        tr("The degrees add up to twice the number of edges."),
        xl.SUM(network.centrality["Degree"]).eq(2 * count_true(network.edges["Edge"].eq("Yes"))),
    )
    book.verify(
        tr("Plain Excel formulas give the same partial correlations."),
        agree(_plain_partial_correlations(book, countries).body, network.partial.body),
    )
    noise = book.keep("Tolerable simulation noise", _TOLERABLE_NOISE, PERCENT)
    book.check(
        tr("The simulation's noise is small beside the largest ΔCoVaR."),
        xl.MAX(table["Simulation standard error"]) <= noise * xl.MAX(xl.ABS(table["ΔCoVaR"])),
        say(
            "The ΔCoVaR of {country} owes much to the random draws, so its rank may change with "
            "the seed. Raise the number of paths on Inputs.",
            country=label_of_highest(table.labels, table["Simulation standard error"]),
        ),
    )
    silence = book.keep("Rows that may follow the last common day", DAYS_IN_A_MONTH)
    book.check(
        tr("The common days run to the end of Data."),
        count_true(book.tables[PRICES].labels > countries.last_day) <= silence,
        say(
            "The results end on {day}, the last day on which all the countries traded. The prices "
            "of {country} end first. Complete them, or clear that country on Inputs and press "
            "Rebuild.",
            day=date_text(countries.last_day),
            country=label_of_lowest(countries.names, countries.last_quotes),
        ),
    )
    book.check(
        tr("The countries trade on much the same days, so the returns are daily."),
        xl.NOT(countries.returns_are_longer),
        say(
            "The countries seldom all trade on the same day, and {country} trades least. Every VaR "
            "therefore covers more days than stated, and is too large. On Inputs, clear that "
            "country or join it to another, and press Rebuild.",
            country=label_of_lowest(countries.names, countries.trading_days),
        ),
    )


def _plain_partial_correlations(book: Book, countries: Countries) -> Table:
    names, returns, work = countries.names, countries.returns, book.workings
    series = [returns[at] for at in range(len(names))]
    columns = [[xl.CORREL(one, other) for other in series] for one in series]
    correlations = work.table(
        "Plain check: correlations", [("Country", names), *zip(names, columns, strict=True)]
    )
    inverse = work.table(
        "Plain check: inverse",
        [("Country", names), (correlations.header, xl.MINVERSE(correlations.body))],
    )
    roots = [xl.SQRT(inverse.body[at, at]) for at in range(len(names))]
    scales = work.table("Plain check: scales", {"Country": names, "Scale": roots})["Scale"]
    partial = -inverse.body / scales / xl.TRANSPOSE(scales)
    return book.checks_page.table(
        "Partial correlations without the add-in's function",
        [("Country", names), (inverse.header, xl.IF(xl.EXACT(names, inverse.header), 1, partial))],
        DECIMAL,
    )
