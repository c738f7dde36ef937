"""SRISK for the day after the last price: the ranking, and a grid of other crises."""

from collections.abc import Callable
from dataclasses import dataclass

from xlrisk.estimation.by_firm import OK
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Columns,
    Expr,
    Ref,
    Table,
    fn,
    iso_date,
    or_na,
    unit_of,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT, WHOLE, Heat
from xlrisk_workbooks.studies.srisk.panel import ROW_COUNTS, Panel

SHARE, LEVERAGE = "0.0%", "#,##0.0"
TOTAL, RATIO, LACKING = "SRISK", "SRISK / market value", "Banks that lack capital"
BY_BETA = "SRISK by beta"

_GRID_ROWS, _GRID_COLUMNS = 5, 6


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
        "SRISK is the capital that a bank would lack after a crisis that starts tomorrow; below "
        "zero it is a surplus. Amounts are in " & unit_of(book.inputs["currency"]) & ".",
    )
    inputs, money = book.inputs, panel.money
    formats = dict.fromkeys(
        ("SRISK", BY_BETA, "Debt", "Market value", "Shortfall without a crisis"), money
    )
    formats |= dict.fromkeys(("Share", "LRMES", RATIO), SHARE)
    formats |= {"Rank": WHOLE, LACKING: WHOLE, "Leverage": LEVERAGE, "Beta": SHORT, "*": PERCENT}
    formula = fn.SRISK_TABLE(
        *panel.ranges,
        inputs["capital_ratio"],
        inputs["method"],
        inputs["threshold"],
        panel.decline,
        seed=inputs["seed"],
    )
    banks = page.table(
        "After the close on " & iso_date(panel.returns.labels[-1]),
        or_na(formula),
        formats | ROW_COUNTS,
        note="Leverage is (debt + market value) / market value. The standard error is that of "
        "the simulation, and zero for the other methods.",
    )
    page.highlight(banks["Note"], {OK: "good"})

    with_beta = fn.SRISK_TABLE(
        *panel.ranges, inputs["capital_ratio"], "beta", inputs["threshold"], panel.decline
    )
    under_beta = book.workings.table("Under the beta method", or_na(with_beta))
    by_beta = under_beta["SRISK"]

    worth, total = xl.SUM(banks["Market value"]), _sum_of_positive(banks["SRISK"])
    columns: Columns = {
        "Name": ["System"],
        TOTAL: [total],
        RATIO: [total / worth],
        LACKING: [xl.SUM(xl.ISNUMBER(banks["SRISK"]) * (banks["SRISK"] > 0))],
        **{
            name: [_weighted_mean(banks[name], banks["Market value"])]
            for name in ("MES", "LRMES", "Leverage")
        },
        BY_BETA: [_sum_of_positive(by_beta)],
    }
    system = page.table(
        "The system", columns, formats, note="MES, LRMES and leverage are weighted by market value."
    )
    shortfalls = fn.CAPITAL_SHORTFALL(banks["Debt"], banks["Market value"], inputs["capital_ratio"])
    historical = fn.MES_HIST(panel.returns.all, panel.market.all)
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


def lay_out_what_if(book: Book, panel: Panel, banks: Table) -> None:
    page = book.page(
        "What if",
        "SRISK under other capital ratios and other crises",
        "Each bank's LRMES here is 1 - (1 - fall)^beta, with today's beta, since the paper's "
        "approximation knows only a fall of 40%. So these figures match Today only under the "
        "beta method. Set the rows and columns on Inputs. Amounts are in "
        & unit_of(book.inputs["currency"])
        & ".",
        in_report=True,
    )
    inputs = book.inputs
    ratios = _steps(book, "Capital ratio", inputs["lowest_k"], inputs["k_step"], _GRID_ROWS)
    falls = _steps(book, "Fall", inputs["lowest_fall"], inputs["fall_step"], _GRID_COLUMNS)

    def shortfall(k: Ref, fall: Ref, of: Callable[[Ref], Expr]) -> Expr:
        debt, worth, beta = (of(banks[name]) for name in ("Debt", "Market value", "Beta"))
        return xl.IFERROR(k * debt - (1 - k) * worth * (1 - fall) ** beta, NO_VALUE)

    def of_system(k: Ref, fall: Ref) -> Expr:
        return _sum_of_positive(shortfall(k, fall, lambda column: column))

    def of_bank(k: Ref, fall: Ref) -> Expr:
        return shortfall(k, fall, lambda column: xl.INDEX(column, panel.focus))

    def grid(title: Expr | str, cell: Callable[[Ref, Ref], Expr], heat: Heat) -> None:
        columns: Columns = [
            ("k", ratios),
            *((fall, [cell(k, fall) for k in ratios]) for fall in falls),
        ]
        page.table(title, columns, {"k": SHARE, "header": "0%", "*": panel.money}, heat=heat)

    axes = ", by capital ratio (down) and the market's fall (across)"
    grid(f"The system's SRISK{axes}", of_system, "high")
    grid("SRISK of " & inputs["bank"] & axes, of_bank, "signed")


def _steps(book: Book, label: str, first: Ref, step: Ref, count: int) -> list[Ref]:
    cells = [book.keep(f"What if: {label.lower()} 1", first, PERCENT)]
    for number in range(2, count + 1):
        cells.append(book.keep(f"What if: {label.lower()} {number}", cells[-1] + step, PERCENT))
    return cells


def _weighted_mean(values: Ref, sizes: Ref) -> Expr:
    counted = xl.SUMPRODUCT(xl.ISNUMBER(values) * 1, sizes)
    return xl.IF(counted > 0, xl.SUMPRODUCT(values, sizes) / counted, NO_VALUE)


def _sum_of_positive(values: Expr) -> Expr:
    return xl.SUM(xl.IF(xl.ISNUMBER(values), xl.IF(values > 0, values, 0), 0))
