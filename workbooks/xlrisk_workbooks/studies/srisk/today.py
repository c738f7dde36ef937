"""SRISK for the day after the last price, for each bank that still trades and for the system."""

from dataclasses import dataclass

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Columns,
    Expr,
    Ref,
    Table,
    date_text,
    fn,
    or_na,
    say,
    tr,
    unit_of,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT, WHOLE
from xlrisk_workbooks.studies.srisk.panel import ROW_COUNTS, Panel, method_name

SHARE, LEVERAGE = "0.0%", "#,##0.0"
TOTAL, RATIO, LACKING = "SRISK", tr("SRISK / market value"), "Banks that lack capital"
BY_BETA = tr("SRISK by beta")


@dataclass(frozen=True)
class Ranking:
    banks: Table
    by_beta: Ref
    """Each bank's SRISK under the beta method."""
    data_notes: Ref
    """Each bank's Note under the beta method, which leaves out the notes on the other methods."""
    system: Table
    formats: dict[str, str]


def lay_out_ranking(book: Book, panel: Panel) -> Ranking:
    page = book.page(
        "Today",
        "Each bank's SRISK today",
        say(
            "SRISK is the capital that a bank would lack after a crisis that starts tomorrow. "
            "Below zero it is a surplus. Amounts are in {unit}.",
            unit=unit_of(book.inputs["currency"]),
        ),
    )
    inputs, money = book.inputs, panel.money
    # The cell panel.method is in the report's language, and this sheet is in English.
    method = method_name(inputs["method"])
    formats = dict.fromkeys(
        ("SRISK", BY_BETA, "Debt", "Market value", "Shortfall without a crisis"), money
    )
    formats |= dict.fromkeys(("Share", "LRMES", RATIO), SHARE)
    formats |= {"Rank": WHOLE, LACKING: WHOLE, "Leverage": LEVERAGE, "Beta": SHORT, "*": PERCENT}
    banks = page.table(
        say(
            "After the close on {day} (method: {method})",
            day=date_text(panel.as_of),
            method=method,
        ),
        or_na(panel.headline(book, panel.ranked_ranges)),
        formats | ROW_COUNTS,
        note="Leverage is (debt + market value) / market value. The standard error is that of "
        "the simulation, and zero for the other methods.",
    )

    with_beta = panel.under(book, "beta", inputs["decline"])
    under_beta = book.workings.table("Under the beta method", or_na(with_beta))
    by_beta = under_beta["SRISK"]

    worth, total = xl.SUM(banks["Market value"]), sum_of_positive(banks["SRISK"])
    columns: Columns = {
        "Name": ["System"],
        TOTAL: [total],
        RATIO: [total / worth],
        LACKING: [xl.SUM(xl.ISNUMBER(banks["SRISK"]) * (banks["SRISK"] > 0))],
        **{
            name: [_weighted_mean(banks[name], banks["Market value"])]
            for name in ("MES", "LRMES", "Leverage")
        },
        BY_BETA: [sum_of_positive(by_beta)],
    }
    system = page.table(
        say("The system (method: {method})", method=method),
        columns,
        formats,
        note="MES, LRMES and leverage are weighted by market value.",
    )
    shortfalls = fn.CAPITAL_SHORTFALL(banks["Debt"], banks["Market value"], inputs["capital_ratio"])
    historical = fn.MES_HIST(*panel.ranked_ranges[:2])
    page.table(
        "Without a model",
        {
            "Name": banks.labels,
            "Shortfall without a crisis": xl.TRANSPOSE(or_na(shortfalls)),
            "Historical MES": xl.TRANSPOSE(xl.IFERROR(historical, NO_VALUE)),
        },
        formats,
        note="The shortfall is k × assets less today's market value. Historical MES is the bank's "
        "mean loss on the market's worst 5% of days.",
    )
    return Ranking(banks, by_beta, under_beta["Note"], system, formats)


def _weighted_mean(values: Ref, sizes: Ref) -> Expr:
    counted = xl.SUMPRODUCT(xl.ISNUMBER(values) * 1, sizes)
    return xl.IF(counted > 0, xl.SUMPRODUCT(values, sizes) / counted, NO_VALUE)


def sum_of_positive(values: Expr) -> Expr:
    return xl.SUM(xl.IF(xl.ISNUMBER(values), xl.IF(values > 0, values, 0), 0))
