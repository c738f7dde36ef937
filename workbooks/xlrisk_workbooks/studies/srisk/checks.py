"""Whether the data fit together, and SRISK worked out again in plain Excel formulas."""

from xlrisk.estimation.by_firm import OK
from xlrisk.srisk.doubts import LOW_MES, NO_FIGURE
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Ref,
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

_MISSING = NO_FIGURE.partition("{")[0]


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
        _has_no_remark(banks["Note"]),
        "Read the Note column on Today. A bank without figures is not in the system's.",
    )
    book.check(
        "No listed bank is missing from the system's history.",
        count_true(xl.LEFT(daily["Note"], len(_MISSING)).eq(_MISSING)).eq(0),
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


def _has_no_remark(notes: Ref) -> Expr:
    """A low MES is the method's doing, and Summary answers it with the figure by beta."""
    return count_true(notes.ne(OK) * notes.ne(LOW_MES)).eq(0)
