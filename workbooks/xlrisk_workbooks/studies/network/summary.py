"""The network workbook's first sheet: the finding, the ranking and the network."""

from xlrisk_workbooks.kit import (
    SIZE_IGNORED,
    Axis,
    Book,
    Expr,
    Ref,
    Series,
    Table,
    confidence_level,
    count_true,
    date_text,
    figure_of,
    fixed,
    in_words,
    paragraph,
    percent,
    place_firm_charts,
    plural,
    ranking_bars,
    say,
    say_plural,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT
from xlrisk_workbooks.studies.network import key_figures
from xlrisk_workbooks.studies.network.contagion import Effects
from xlrisk_workbooks.studies.network.links import Network
from xlrisk_workbooks.studies.network.portfolios import Countries

_METHODS = {
    "fhs": tr("They come from filtered historical simulation."),
    "quantile": tr("They come from quantile regression."),
    "empirical": tr("They come from the days on which each country was in distress."),
    "dcc": tr("They come from a model of dynamic correlations."),
}
_SHOWN = tr("Rank"), tr("ΔCoVaR"), tr("Netted ΔCoVaR"), tr("Exposure"), tr("VaR")
_STANDARD_ERRORS = 3


def lay_out(book: Book, countries: Countries, effects: Effects, network: Network) -> None:
    key_figures.report(book, countries, effects, network)
    table, concentration = effects.table, network.concentration["Concentration"]
    columns: dict[str, Ref] = {
        tr("Country"): countries.names,
        **{name: table[name] for name in _SHOWN},
        tr("Direct links"): network.centrality["Degree"],
        tr("Rank concentration"): concentration,
    }
    ranking = book.summary.table(
        tr("Ranking, most harmful first"),
        book.ranked(table["ΔCoVaR"], columns),
        {"Rank": "0", "Direct links": "0", "Rank concentration": SHORT, "*": PERCENT},
        note=_basis(book, countries, effects),
    )
    book.summary.heat(ranking["ΔCoVaR"], "high")
    book.conclude(
        paragraph(
            say(
                "Distress in {country} does the most harm: it raises the others' value at risk "
                "(VaR) by {points} percentage points on average.",
                country=ranking.labels[0],
                points=fixed(ranking["ΔCoVaR"][0] * 100, 2),
            ),
            _close_race(book, table, ranking),
            _others(book, ranking, network),
            _reservation(countries),
            when(countries.ignores_size, SIZE_IGNORED),
        )
    )
    capacity = ranking_bars(
        book,
        tr("Capacity for contagion"),
        countries.names,
        Series("Rank concentration", concentration),
        Axis(tr("Rank concentration ratio"), SHORT, {"min": 0}),
        named=[one.eq(xl.MAX(concentration)) for one in concentration],
        noun=tr("Country"),
    )
    place_firm_charts(book.summary, countries.names, effects.chart, capacity)
    book.summary.charts(network.drawing, rows=24)


def _close_race(book: Book, table: Table, ranking: Table) -> Expr:
    """Names those that the noise of the simulation could lift to the first place."""
    harm, errors = table["ΔCoVaR"], table["Simulation standard error"]
    leader = ranking.labels[0]
    own = book.keep("The leader's standard error", figure_of(leader, table.labels, errors))
    reach = book.keep("Standard errors that make a lead safe", _STANDARD_ERRORS)
    is_near = xl.IFERROR(xl.MAX(harm) - harm < reach * xl.SQRT(own**2 + errors**2), False)
    is_rival = is_near * table.labels.ne(leader)
    count = book.keep("Countries within the noise of the leader", count_true(is_rival))
    told = say_plural(
        "{names} is so close behind that another seed could put it first.",
        "{names} are so close behind that another seed could put one of them first.",
        count,
        names=book.names_where("Within the noise of the leader", table.labels, is_rival),
    )
    return when(count > 0, told)


def _others(book: Book, ranking: Table, network: Network) -> Expr:
    def highest(column: str, wordings: tuple[str, str]) -> Expr:
        is_first = ranking[column].eq(book.keep(f"{column}: the highest", xl.MAX(ranking[column])))
        count = book.keep(f"{column}: how many are first", count_true(is_first))
        names = book.names_where(f"{column}: who is first", ranking.labels, is_first)
        return say_plural(*wordings, count, names=names)

    pairs = network.edges["Edge"]
    links = book.keep("Direct links", count_true(pairs.eq("Yes")))
    return paragraph(
        highest(
            "Exposure",
            plural(
                "{names} suffers most from distress elsewhere.",
                "{names} suffer most from distress elsewhere.",
            ),
        ),
        highest(
            "Rank concentration",
            plural(
                "{names} is best placed in the network to pass a shock on.",
                "{names} are best placed in the network to pass a shock on.",
            ),
        ),
        xl.IF(
            links.eq(0),
            tr("No two countries are directly linked."),
            say_plural(
                "The two countries are directly linked.",
                "Direct links join {links} of the {count} pairs of countries.",
                xl.ROWS(pairs),
                links=links,
            ),
        ),
    )


def _reservation(countries: Countries) -> Expr:
    longer = say(
        "These are not one-day figures: the series seldom all trade, so a return spans {days} "
        "trading days on average.",
        days=fixed(countries.days_a_return, 1),
    )
    return when(countries.returns_are_longer, longer)


def _basis(book: Book, countries: Countries, effects: Effects) -> Expr:
    alpha, method, start = (book.inputs[name] for name in ("alpha", "method", "start"))
    period = {
        "days": fixed(xl.COUNT(countries.returns[0]), 0),
        "first": date_text(countries.first_day),
        "last": date_text(countries.last_day),
    }
    return paragraph(
        say_plural(
            "The figures are for {count} day at the {level} level.",
            "The figures are for {count} days at the {level} level.",
            effects.settings["horizon"],
            level=percent(confidence_level(alpha)),
        ),
        in_words(method, _METHODS),
        xl.IF(
            xl.OR(method.eq("dcc"), xl.AND(method.eq("fhs"), start.eq("last"))),
            say(
                "They are a forecast from {last}, which rests on {days} common daily returns since "
                "{first}.",
                **period,
            ),
            say(
                "They describe the whole period of {days} common daily returns from {first} to "
                "{last}, so they react slowly to recent events.",
                **period,
            ),
        ),
        tr(
            "ΔCoVaR is the mean rise in the others' VaR when a country is in distress, and netted "
            "ΔCoVaR counts direct links only. Exposure is the others' mean effect on a country. "
            "Rank concentration is its share of the ranks on centrality and ΔCoVaR."
        ),
    )
