"""Identities, and MES worked out again in plain Excel formulas."""

from xlrisk.forecasts.standings import EULER, MES
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    check_size,
    cross_check,
    is_zero,
    mean_in_tail,
    rank_of_var,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT
from xlrisk_workbooks.studies.monitor.measures import Measure
from xlrisk_workbooks.studies.monitor.panel import Panel


def lay_out(book: Book, panel: Panel, measures: list[Measure]) -> None:
    by_name = {one.name: one for one in measures}
    recent = panel.recent.body
    fits = xl.ROWS(recent).eq(book.inputs["window"])
    check_size(
        book,
        tr("The rankings are sized to the window on Inputs."),
        fits,
        tr("The rankings were built for another window. The results still use the old window."),
    )
    counts = [xl.COUNT(panel.recent[bank]) for bank in range(len(panel.banks))]
    days = book.workings.table("Days in the window", {"Bank": panel.banks, "Returns": counts})[0]
    book.check_each(
        tr("Every ranked bank has a return on every day of the window."),
        panel.banks,
        days < xl.ROWS(recent),
        "{names} has no return on {missing} of the window's days, so joint measures such as "
        "spillover leave those days out for every bank. If that is too many, shorten the window "
        "or delete that bank from Data, and press Rebuild.",
        "{names} have no return on up to {missing} of the window's days, so joint measures such "
        "as spillover leave those days out for every bank. If that is too many, shorten the "
        "window or delete those banks from Data, and press Rebuild.",
        missing=xl.ROWS(recent) - xl.MIN(days),
    )
    if EULER in by_name:
        book.verify(tr("The Euler indicators sum to zero."), is_zero(xl.SUM(by_name[EULER].now)))
    title, plain = "MES without the add-in's function", _plain_mes(book, panel)
    cross_check(book, tr("MES"), title, ("Bank", panel.banks), plain, by_name[MES].now, PERCENT)


def _plain_mes(book: Book, panel: Panel) -> list[Expr]:
    banks, alpha = range(len(panel.banks)), book.inputs["alpha"]
    systems = [
        (panel.system[0] if panel.others is None else panel.others[bank])[-panel.window :]
        for bank in banks
    ]
    days = [xl.ISNUMBER(panel.recent[bank]) * xl.ISNUMBER(systems[bank]) for bank in banks]
    losses = [xl.IF(days[bank], -systems[bank], NO_VALUE) for bank in banks]
    counts = [xl.SUMPRODUCT(has) for has in days]
    ranks = [rank_of_var(count, alpha) for count in counts]
    tails = book.workings.table(
        "Plain check",
        {
            "Bank": panel.banks,
            "System's VaR": [
                xl.IFERROR(xl.SMALL(loss, rank), NO_VALUE)
                for loss, rank in zip(losses, ranks, strict=True)
            ],
            "Days in the tail": [
                count - rank + 1 for count, rank in zip(counts, ranks, strict=True)
            ],
        },
        {"System's VaR": PERCENT},
    )
    return [
        xl.IFERROR(mean_in_tail(-panel.recent[bank], loss, *tails.row(bank)), NO_VALUE)
        for bank, loss in enumerate(losses)
    ]
