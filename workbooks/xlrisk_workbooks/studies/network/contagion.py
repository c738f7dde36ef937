"""The spillover model, ΔCoVaR, and who hurts whom."""

from dataclasses import dataclass

import numpy as np

from xlrisk.errors import EstimationError
from xlrisk.simulation.covariance import fewest_days
from xlrisk.volatility.garch import MIN_ROWS
from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Chart,
    Expr,
    Ref,
    Series,
    Table,
    fn,
    or_na,
    place_firm_charts,
    ranking_bars,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import DECIMAL, PERCENT, SCIENTIFIC, SHORT, WHOLE
from xlrisk_workbooks.studies.network.portfolios import FINE_PERCENT, Countries

_COLUMNS_ON_A_PAGE = 10


@dataclass(frozen=True)
class Effects:
    table: Table
    matrix: Table
    settings: dict[str, Expr]
    """The arguments that every ΔCoVaR formula shares, so that they share one simulation too."""
    chart: Chart


def require_days(book: Book, countries: Countries) -> None:
    """Before Table 2, whose fits take a minute for 50 countries unless it refuses at once."""
    count, days = len(countries.names), xl.COUNT(countries.returns[0]).value
    # The simulation's lagged mean and lagged state each use up a day.
    needed = fewest_days(count) + 2
    if book.inputs["method"].value == "fhs" and MIN_ROWS < days < needed:
        raise EstimationError(
            f"The {count} countries have {days:,.0f} daily returns in common, and the simulation "
            f"needs at least {needed:,}. Give a longer period, or leave out a country with a short "
            "history."
        )


def spillovers(book: Book, countries: Countries) -> None:
    page = book.page(
        "Spillovers",
        "Return spillovers and volatility",
        "Each column is one portfolio's equation: how its return follows the others', and how its "
        "variance reacts to a shock (Alpha) and persists (Beta). A t-value beyond 2 either way is "
        "significant at about 5%, and one beyond 2.6 at 1%.",
    )
    lag = book.inputs["lag"]
    estimates = or_na(fn.SPILLOVER_GARCH(countries.returns.all, lag))
    formats = {label: SHORT for label in estimates.cells[:, 0] if str(label).endswith("t-value")}
    formats |= {"Constant": FINE_PERCENT, "Omega": SCIENTIFIC, "Degrees of freedom": SHORT}
    formats |= dict.fromkeys(("Log-likelihood", "Rows used", "Rows dropped"), WHOLE)
    table = page.table(
        xl.IF(
            lag.eq(0),
            "Table 2. Estimates, on the others' returns of the same day",
            "Table 2. Estimates, on the others' returns of the day before",
        ),
        estimates,
        formats | {"*": DECIMAL},
        note="The t-values are robust to fat tails. The log-likelihood is for decimal returns.",
    )
    book.check_each(
        tr("Every portfolio has a GARCH model with Student errors."),
        table.header,
        table.row("Note").ne("OK"),
        "The volatility model of {names} could not be fitted in the usual way, so its simulated "
        "risk is less reliable. Read its note under Table 2 on Spillovers.",
        "The volatility models of {names} could not be fitted in the usual way, so their simulated "
        "risk is less reliable. Read their notes under Table 2 on Spillovers.",
    )


def lay_out(book: Book, countries: Countries) -> Effects:
    page = book.page(
        "Contagion",
        "ΔCoVaR: the harm that each portfolio's distress does",
        "ΔCoVaR is the rise in another portfolio's VaR when this one goes from its median day to "
        "its own VaR. The netted figure counts only the direct link between the two.",
    )
    inputs, returns = book.inputs, countries.returns.all
    horizon = book.keep("Horizon in use", xl.IF(inputs["method"].eq("fhs"), inputs["horizon"], 1))
    settings: dict[str, Expr] = {
        name: inputs[name] for name in ("alpha", "method", "paths", "seed", "start")
    }
    settings["horizon"] = horizon
    in_percent = ("ΔCoVaR", "Netted ΔCoVaR", "Exposure", "VaR")
    errors = ("Simulation standard error", "Netted standard error")
    table = page.table(
        "Table 3. Mean effect on the other portfolios",
        or_na(fn.DELTA_COVAR_TABLE(returns, **settings)),
        dict.fromkeys(in_percent, FINE_PERCENT)
        | dict.fromkeys(errors, "0.0000%")
        | {"Rows dropped": WHOLE},
        note="Exposure is the others' mean effect on the portfolio. The standard errors measure "
        "the noise of the random draws only. Rows dropped include days when a market was closed.",
    )
    matrix = book.workings.table("ΔCoVaR", fn.DELTA_COVAR_MATRIX(returns, **settings), DECIMAL)
    _show_pairs(book, matrix)
    _explain_inputs(book)
    axis = Axis(tr("Rise in VaR"), "0.0#%")

    def harm_beside(title: str, other: Series) -> Chart:
        harm = Series(tr("ΔCoVaR"), table["ΔCoVaR"])
        return ranking_bars(book, title, table.labels, harm, axis, beside=other, noun=tr("Country"))

    netted = Series(tr("Netted"), table["Netted ΔCoVaR"])
    received = Series("Exposure", table["Exposure"])
    chart = harm_beside(tr("Effect on the others, in all and through direct links"), netted)
    place_firm_charts(
        page, table.labels, chart, harm_beside("Harm done and harm received", received)
    )
    return Effects(table, matrix, settings, chart)


def _show_pairs(book: Book, matrix: Table) -> None:
    page, tables = book.page("Pairs", tr("Who hurts whom"), in_report=True), []
    for start in range(0, len(matrix), _COLUMNS_ON_A_PAGE):
        part = slice(start, start + _COLUMNS_ON_A_PAGE)
        header, body = matrix.header[part], matrix.body[:, part]
        cells = xl.IF(xl.EXACT(matrix.labels, header), "-", body)
        title = tr("The rise in each column's VaR when the row is in distress")
        tables.append(
            page.table(title, [(tr("From \\ to"), matrix.labels), (header, cells)], PERCENT)
        )
    # One scale of colour for all the parts. It passes over the texts between them.
    first, last = tables[0].body, tables[-1].body
    shape = last.corners[2] - first.top + 1, first.shape[1]
    page.heat(Ref.at(page.name, first.top, first.left, np.empty(shape, object)), "high")


def _explain_inputs(book: Book) -> None:
    inputs = book.inputs
    unused = when(
        inputs["method"].ne("fhs"),
        tr("This does not apply to the ranking, because only the method fhs simulates."),
    )
    exhaustive = when(
        xl.AND(inputs["start"].eq("last"), inputs["horizon"].eq(1)),
        tr(
            "This does not apply to the ranking, because one day from the last day uses every past "
            "day once and draws nothing."
        ),
    )
    for name in ("start", "horizon"):
        book.explain_input(name, unused)
    for name in ("paths", "seed"):
        book.explain_input(name, xl.IF(inputs["method"].eq("fhs"), exhaustive, unused))
