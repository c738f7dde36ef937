"""Sets the methods for SRISK side by side, and says which Inputs the chosen one ignores."""

from bisect import bisect_left

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Operand,
    Ref,
    Table,
    date_text,
    fn,
    or_all_na,
    paragraph,
    percent,
    refusal_of,
    say,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.studies.srisk.panel import Panel, method_name
from xlrisk_workbooks.studies.srisk.today import BY_BETA, TOTAL, Ranking, sum_of_positive

_MONITORS_DAYS = 756


def compare_methods(book: Book, panel: Panel, today: Ranking, daily: Table) -> None:
    """Every answer that this workbook and the monitor give to the one question, on Summary."""
    inputs, system = book.inputs, today.system
    is_beta = inputs["method"].eq("beta")
    by_paper = panel.under(book, "approx")
    paper = _total(book, "By the paper's approximation", by_paper, today)
    # The monitor leaves a third of a short history for its backtest.
    days = panel.returns.labels[-min(_MONITORS_DAYS, len(panel.returns) * 2 // 3) :]
    together = _as_monitor(book, panel, today, days)
    chosen = inputs["decline"]
    fixed = xl.IF(panel.has_usual_threshold, panel.usual_fall, NO_VALUE)
    rows = [
        (
            xl.IF(
                is_beta, tr("Paper's approximation"), say("Headline: {method}", method=panel.method)
            ),
            xl.IF(inputs["method"].eq("simulation"), chosen, fixed),
            xl.IF(is_beta, paper, system[TOTAL]),
        ),
        (
            xl.IF(is_beta, tr("Headline: beta to the index"), tr("Beta to the index")),
            chosen,
            system[BY_BETA],
        ),
        (tr("Beta to the banks together (monitor)"), chosen, together),
        (
            say("Daily history, last day: {method}", method=method_name(panel.history_method)),
            xl.IF(is_beta, chosen, fixed),
            daily["SRISK"][-1],
        ),
    ]
    book.summary.table(
        tr("The system's SRISK by each method"),
        [
            *zip(
                (tr("Method"), tr("Fall", "of the market"), "SRISK"),
                map(list, zip(*rows, strict=True)),
                strict=True,
            )
        ],
        {"Fall": WHOLE_PERCENT, "SRISK": panel.money},
        wraps=True,
    )
    book.summary.text(_why_they_differ(book, panel, days))


def explain_inputs(book: Book, panel: Panel, today: Table) -> None:
    method = book.inputs["method"]
    book.explain_input(
        "decline",
        when(
            xl.NOT(panel.takes_decline),
            tr(
                "This does not apply to the headline, because the chosen method cannot vary the "
                "fall. It moves only the figures by beta. To use it throughout, choose beta or "
                "simulation."
            ),
        ),
    )
    book.explain_input(
        "threshold",
        when(
            panel.takes_decline,
            tr(
                "This does not apply to the headline, because the chosen method does not use MES. "
                "It moves only MES and the figures by the paper's approximation."
            ),
        ),
    )
    book.explain_input(
        "seed",
        when(
            method.ne("simulation"),
            tr("This does not apply, because the method is not simulation."),
        ),
    )
    book.explain_input(
        "bank",
        when(
            panel.focus > xl.ROWS(today.labels),
            tr(
                "This bank no longer trades, so What if has no figures for it. Bank shows its "
                "history."
            ),
        ),
    )


def _as_monitor(book: Book, panel: Panel, today: Ranking, days: Ref) -> Operand:
    """The system's SRISK by beta to the ranked banks together, weighted at the previous close."""
    returns, _, liabilities, values = panel.ranked_ranges
    recent = returns[-len(days) :, :]

    def placed(title: str, formula: Expr) -> Ref:
        return book.workings.table(title, or_all_na(formula, *formula.shape), PERCENT).all

    # Market values may have dates of their own, and a weight takes the value of the row before.
    first = max(bisect_left(panel.values.labels.values, days[0].value) - 1, 1)
    opening = fn.OPENING_WEIGHTS(values[first:, :])
    # A lone row of market values is read as one series, and gives no weights by bank.
    if refusal_of(opening) or opening.shape[1] != values.shape[1]:
        return NO_VALUE
    weights = placed("Weights at the previous close", opening)
    if refusal_of(of_system := fn.SYSTEM_RETURNS(recent, weights)):
        return NO_VALUE
    together = placed("Returns of the banks together", of_system)
    # The threshold is not used, but Calc cannot tell a gap here from that name in the other calls.
    k, threshold, decline = (book.inputs[one] for one in ("capital_ratio", "threshold", "decline"))
    formula = fn.SRISK_TABLE(recent, together, liabilities, values, k, "beta", threshold, decline)
    return _total(book, "By beta to the banks together", formula, today)


def _total(book: Book, title: str, formula: Expr, today: Ranking) -> Expr:
    table = book.workings.table(title, or_all_na(formula, *today.banks.all.shape))
    shortfalls = table[today.banks.header.values.index("SRISK")]
    total = xl.IF(xl.COUNT(shortfalls) > 0, sum_of_positive(shortfalls), NO_VALUE)
    return book.keep(title, total, WHOLE)


def _why_they_differ(book: Book, panel: Panel, days: Ref) -> Expr:
    method = book.inputs["method"]
    return paragraph(
        tr("The methods differ in how much of its market value each bank loses."),
        xl.IF(
            method.eq("simulation"),
            tr("The simulation replays past shocks, and averages the loss on paths that crash."),
            say(
                "The approximation scales up a bank's loss on days when the index falls by {fall} "
                "or more, so it reads low in calm markets and can read high in turbulent ones.",
                fall=percent(xl.ABS(book.inputs["threshold"])),
            ),
        ),
        tr("Beta to the index scales the index's fall by the bank's sensitivity to it."),
        say(
            "The monitor lets the ranked banks fall together instead, and measures beta on the "
            "last {days} days. That is a milder crisis if bank shares move more than the index.",
            days=xl.ROWS(days),
        ),
        say(
            "The daily history's last figure was forecast the evening before {day}, so it "
            "lacks that day's news on risk.",
            day=date_text(panel.as_of),
        ),
    )
