"""What today's SRISK is compared with: the last report, or else the figures of a quarter ago."""

from dataclasses import dataclass

import pandas as pd

from xlrisk.srisk.change import FIGURES
from xlrisk_workbooks.kit import (
    NO_VALUE,
    PRICES,
    Book,
    Columns,
    Expr,
    LastReport,
    Operand,
    Ref,
    Table,
    label_of_highest,
    or_all_na,
    refusal_of,
    say,
    tr,
    xl,
)
from xlrisk_workbooks.language.conventions import day_in_words
from xlrisk_workbooks.loading.failed_banks import exits, noting_exits
from xlrisk_workbooks.studies.srisk.key_figures import BY_BANK
from xlrisk_workbooks.studies.srisk.panel import Panel
from xlrisk_workbooks.studies.srisk.today import sum_of_positive

_DAY, _QUARTER = pd.Timedelta(days=1), pd.DateOffset(months=3)


@dataclass(frozen=True)
class Earlier:
    day: Ref
    banks: Table
    """With the columns Debt, Market value and LRMES."""
    shortfalls: Ref
    total: Ref
    leader: Ref
    report: LastReport | None = None
    """None if the figures were recalculated."""


def earlier_figures(
    book: Book, panel: Panel, today: Table, last: LastReport | None
) -> Earlier | Operand:
    """The figures, or else a sentence on why there are none."""
    if last is not None and last.names is not None and _can_be_split(last):
        columns = {"Bank": last.names} | {top: last.by_bank[name] for name, top in BY_BANK.items()}
        shortfalls = columns.pop("SRISK")
        banks = book.workings.table("As last reported", columns)
        total, leader = last.system["srisk"], last.system["leading_bank"]
        return Earlier(last.day, banks, shortfalls, total, leader, last)
    return _recalculated(book, panel, today)


def _can_be_split(last: LastReport) -> bool:
    figures = zip(*(last.by_bank[name].values for name in BY_BANK), strict=True)
    return last.system["srisk"].value != NO_VALUE and any(NO_VALUE not in one for one in figures)


def _recalculated(book: Book, panel: Panel, today: Table) -> Earlier | Operand:
    days = book.data.tables[PRICES].index[1:]
    # Counted from the next day, so that a quarter's end leads to the quarter's end before it.
    rows = int(days.searchsorted(days[-1] + _DAY - _QUARTER))
    if not rows:
        return tr(
            "The change in SRISK cannot be shown, because the data cover less than a quarter."
        )
    returns, market, *amounts = panel.ranges
    formula = panel.headline(book, (returns[: rows + 1, :], market[: rows + 1, :], *amounts))
    if refusal := refusal_of(formula):
        return say(
            "The change in SRISK cannot be shown, because it cannot be estimated on the data up to "
            "{day}. {reason}",
            day=day_in_words(days[rows - 1]),
            reason=refusal,
        )
    shape = len(panel.returns.header) + 1, today.all.shape[1]
    table = book.workings.table("Recalculated a quarter earlier", or_all_na(formula, *shape))
    gone = exits(noting_exits(book.data, last=days[rows - 1]))
    trading = [at for at, name in enumerate(book.data.tables[PRICES]) if name not in gone]
    columns: Columns = [
        ("Bank", [panel.returns.header[at] for at in trading]),
        *((top, [table[top][at] for at in trading]) for top in (*FIGURES, "SRISK")),
    ]
    banks = book.workings.table("The banks that traded then", columns)
    shortfalls = banks["SRISK"]

    def kept(label: str, figure: Expr) -> Ref:
        return book.keep(label, xl.IF(xl.COUNT(shortfalls) > 0, figure, NO_VALUE))

    return Earlier(
        panel.returns.labels[rows - 1],
        banks,
        shortfalls,
        kept("SRISK a quarter earlier", sum_of_positive(shortfalls)),
        kept("Leading bank a quarter earlier", label_of_highest(banks.labels, shortfalls)),
    )
