"""Whether the data fit together, and SRISK worked out again in plain Excel formulas."""

from xlrisk.estimation.by_firm import OK
from xlrisk.srisk.conditional import MIN_TAIL_DAYS
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Table,
    cross_check,
    date_text,
    is_zero,
    last_date,
    say,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import DATE
from xlrisk_workbooks.studies.srisk.panel import Panel
from xlrisk_workbooks.studies.srisk.today import Ranking

_IS_RECENT = {
    "liabilities": tr(
        "Every ranked bank has a figure for its liabilities from the last {days} days."
    ),
    "market value": tr(
        "Every ranked bank has a figure for its market value from the last {days} days."
    ),
}


def lay_out(book: Book, panel: Panel, today: Ranking, daily: Table) -> None:
    banks, k = today.banks, book.inputs["capital_ratio"]
    by_leverage = banks["Market value"] * (k * banks["Leverage"] + (1 - k) * banks["LRMES"] - 1)
    cross_check(
        book,
        "SRISK",
        "SRISK as market value × (k × leverage + (1 - k) × LRMES - 1)",
        ("Bank", banks.labels),
        xl.IFERROR(by_leverage, NO_VALUE),
        banks["SRISK"],
        panel.money,
        unit=banks["Market value"],
    )
    book.verify(
        tr("The shares sum to 100%, or no bank lacks capital."),
        is_zero(xl.SUM(banks["Share"]) - xl.IF(xl.MAX(banks["SRISK"]) > 0, 1, 0)),
    )
    _check_notes(book, panel, today)
    _check_history(book, panel, daily)
    _check_age(book, panel, banks, panel.liabilities, "liabilities", 200)
    _check_age(book, panel, banks, panel.values, "market value", 7)


def _check_notes(book: Book, panel: Panel, today: Ranking) -> None:
    banks = today.banks
    doubted = banks["Note"].ne(OK) * (1 - _has_only_low_mes(book, panel, today))
    marks = book.workings.table("Has a remark", {"Remark": doubted}).labels
    first = xl.IFNA(xl.INDEX(banks["Note"], xl.MATCH(1, marks, 0)), "")
    book.check_each(
        tr("Every bank has today's figures, without a remark on its data."),
        banks.labels,
        marks.eq(1),
        "{names} has missing or doubtful figures, so the system's SRISK may be wrong. {note}",
        "{names} have missing or doubtful figures, so the system's SRISK may be wrong. The Note "
        "column on Today gives each reason. This is the first: {note}",
        note=book.keep("The first remark on Today", first),
    )


def _check_history(book: Book, panel: Panel, daily: Table) -> None:
    """Each day's count must cover the banks with a return, and every bank must have such a day."""
    returns, is_open = panel.returns, xl.ISNUMBER(panel.market.body)
    ones = xl.TRANSPOSE(returns.header.ne("") * 1)
    lacks_one = xl.MMULT(xl.ISNUMBER(returns.body) * 1, ones) * is_open > daily["Firms"]
    row = book.keep("First row without a listed bank", xl.IFNA(xl.MATCH(1, lacks_one * 1, 0), 0))
    shown = xl.MAX(row, 1)
    book.check(
        tr("No listed bank is missing from the system's history."),
        xl.AND(row.eq(0), xl.MIN(_days_of_each_bank(returns.body, is_open)) > 0),
        say(
            "The system's history leaves out a listed bank, so it may be too low. Daily says of "
            '{day}: "{note}" Add the liabilities, market values or prices that the bank lacks, '
            "and press Rebuild.",
            day=date_text(xl.INDEX(daily.labels, shown)),
            note=xl.INDEX(daily["Note"], shown),
        ),
    )


def _check_age(book: Book, panel: Panel, banks: Table, table: Table, what: str, days: int) -> None:
    oldest = book.keep(f"Days after which a {what} figure is old", days)
    recent = [last_date(table, at) for at in range(len(banks))]
    dated = book.workings.table(f"Latest {what}", {"Bank": banks.labels, "Date": recent}, DATE)
    book.check_each(
        say(_IS_RECENT[what], days=str(days)).value,
        banks.labels,
        xl.ISNUMBER(banks["SRISK"]) * (dated["Date"] < panel.as_of - oldest),
        "The latest figure for {names} on the {sheet} sheet is over {days} days old, so its SRISK "
        "is out of date. Add a newer figure, and press Rebuild.",
        "The latest figures for {names} on the {sheet} sheet are over {days} days old, so their "
        "SRISK is out of date. Add newer figures, and press Rebuild.",
        sheet=table.all.sheet,
        days=oldest,
    )


def _has_only_low_mes(book: Book, panel: Panel, today: Ranking) -> Expr:
    """1 for each bank whose only note is a low MES, and 0 for the others.

    A low MES is the method's doing, and Summary answers it with the figure by beta. The notes
    that the beta method lacks are on a simulation, and on an MES that rests on too few falls.
    """
    banks, market = today.banks, panel.market.body
    returns = panel.returns.body[:, : panel.ranked]
    fall = xl.ABS(book.inputs["threshold"])
    is_low = xl.IFERROR(banks["MES"] < banks["Beta"] * fall, False)
    # The model counts a fall near the threshold as part of one, so its count differs a little.
    has_enough_falls = _days_of_each_bank(returns, market < -fall) >= MIN_TAIL_DAYS
    return (
        is_low * has_enough_falls * today.data_notes.eq(OK) * book.inputs["method"].ne("simulation")
    )


def _days_of_each_bank(returns: Expr, marked: Expr) -> Expr:
    """A column with the number of marked days on which each bank has a return."""
    return xl.MMULT(xl.TRANSPOSE(xl.ISNUMBER(returns) * 1), marked * 1)
