"""Whether the data fit together, and SRISK worked out again in plain Excel formulas."""

from xlrisk.estimation.by_firm import OK
from xlrisk.srisk.conditional import MIN_TAIL_DAYS
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Table,
    count_true,
    cross_check,
    is_zero,
    last_date,
    xl,
)
from xlrisk_workbooks.kit.styles import DATE
from xlrisk_workbooks.studies.srisk.panel import Panel
from xlrisk_workbooks.studies.srisk.today import Ranking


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
        "The shares sum to 100%, or no bank lacks capital.",
        is_zero(xl.SUM(banks["Share"]) - xl.IF(xl.MAX(banks["SRISK"]) > 0, 1, 0)),
    )
    book.check(
        "Every bank has today's figures, without a remark on its data.",
        count_true(banks["Note"].ne(OK) * (1 - _has_only_low_mes(book, panel, today))).eq(0),
        "Read the Note column on Today. A bank without figures is not in the system's.",
    )
    book.check(
        "No listed bank is missing from the system's history.",
        _counts_every_bank(panel, daily["Firms"]),
        "The Note column on Daily names it. Its liabilities or market values may start late.",
    )
    last_day = panel.returns.labels[-1]
    for what, table, days in (
        ("liabilities", panel.liabilities, 200),
        ("market value", panel.values, 7),
    ):
        oldest = book.keep(f"Days after which a {what} figure is old", days)
        recent = [last_date(table, at) for at in range(len(banks))]
        dated = book.workings.table(f"Latest {what}", {"Bank": banks.labels, "Date": recent}, DATE)
        book.check(
            f"Every ranked bank has a figure for its {what} from the last {days} days.",
            count_true(xl.ISNUMBER(banks["SRISK"]) * (dated["Date"] < last_day - oldest)).eq(0),
            f"Today's SRISK uses an old one. Add the latest on {table.all.sheet}, then Rebuild.",
        )


def _has_only_low_mes(book: Book, panel: Panel, today: Ranking) -> Expr:
    """1 for each bank whose only note is a low MES, and 0 for the others.

    A low MES is the method's doing, and Summary answers it with the figure by beta. The notes
    that the beta method lacks are on a simulation, and on an MES that rests on too few falls.
    """
    banks, market = today.banks, panel.market.body
    fall = xl.ABS(book.inputs["threshold"])
    is_low = xl.IFERROR(banks["MES"] < banks["Beta"] * fall, False)
    # The model counts a fall near the threshold as part of one, so its count differs a little.
    has_enough_falls = _days_of_each_bank(panel, market < -fall) >= MIN_TAIL_DAYS
    return (
        is_low * has_enough_falls * today.data_notes.eq(OK) * book.inputs["method"].ne("simulation")
    )


def _counts_every_bank(panel: Panel, counted: Expr) -> Expr:
    """Whether each day's count covers the banks with a return, and every bank has such a day."""
    returns, is_open = panel.returns, xl.ISNUMBER(panel.market.body)
    ones = xl.TRANSPOSE(returns.header.ne("") * 1)
    listed = xl.MMULT(xl.ISNUMBER(returns.body) * 1, ones) * is_open
    return xl.AND(
        count_true(listed > counted).eq(0), xl.MIN(_days_of_each_bank(panel, is_open)) > 0
    )


def _days_of_each_bank(panel: Panel, marked: Expr) -> Expr:
    """A column with the number of marked days on which each bank has a return."""
    return xl.MMULT(xl.TRANSPOSE(xl.ISNUMBER(panel.returns.body) * 1), marked * 1)
