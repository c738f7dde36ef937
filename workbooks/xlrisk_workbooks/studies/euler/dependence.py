"""Copulas and tail dependence: between banks, and with the system."""

from collections.abc import Callable
from dataclasses import dataclass

from xlrisk_workbooks.kit import (
    Book,
    EdgeStyle,
    Expr,
    Ref,
    Table,
    column_of,
    fixed,
    fn,
    network,
    or_all_na,
    or_na,
    say,
    styles,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import in_english
from xlrisk_workbooks.studies.euler.system import System

LAMBDA = "0.000"


@dataclass(frozen=True)
class Tails:
    copulas: Table
    between_banks: Table
    with_system: Table


def lay_out(book: Book, system: System) -> Tails:
    page = book.page(
        "Copulas",
        "Extreme dependence",
        "Tail dependence (lambda) is the chance that one series has an extreme loss, given that "
        "the other has: 0 is none, and 1 is certainty. It is read from the best-fitting copula of "
        "the losses; several families allow none, and so give exactly 0.",
    )
    returns, weights = system.returns, system.weights
    size = len(system.banks) + 1
    tails = Tails(
        page.table(
            "Table 5. Copulas between banks",
            or_all_na(fn.TAIL_DEP_MATRIX(returns.all, "copula"), size, size),
            note="n/a marks a pair with too few days in common, or in which both prices stand "
            "still on most days.",
        ),
        page.table(
            "Table 6. Tail dependence between banks",
            or_all_na(fn.TAIL_DEP_MATRIX(returns.all), size, size),
            LAMBDA,
            heat="high",
        ),
        page.table(
            "Tables 7 to 10. Each bank with the system, and with the system less that bank",
            or_na(fn.TAIL_DEP_SYSTEM(returns.all, weights.all)),
            {"Lambda with system": LAMBDA, "Lambda with others": LAMBDA},
            note="A large bank is much of the system, so its link with the others is the fairer "
            "figure.",
        ),
    )
    page.heat(tails.with_system["Lambda with system"], "high")
    page.heat(tails.with_system["Lambda with others"], "high")
    page.table(
        say(
            "Figure 2. Empirical copula density of {bank} (down) and the system (across)",
            bank=book.inputs["bank"],
        ),
        fn.COPULA_DENSITY(
            column_of(system.every_bank.returns, system.focus), system.system_returns[0], 5
        ),
        styles.SHORT,
        heat="high",
        note="Losses are ranked from smallest to largest, so joint crashes are at the bottom "
        "right. Independent series would show 1 everywhere. Choose the bank on Inputs.",
    )

    def tail(first: int, second: int) -> Ref:
        if second == len(system.banks):
            return tails.with_system["Lambda with system"][first]
        return tails.between_banks.body[first, second]

    def between(low: Expr, high: Expr | None) -> Callable[[int, int], Expr]:
        def joined(first: int, second: int) -> Expr:
            value = tail(first, second)
            below = [] if high is None else [value < high]
            return xl.AND(xl.ISNUMBER(value), value >= low, *below)

        return joined

    weak, strong = book.inputs["weak_link"], book.inputs["strong_link"]
    # Formulas on Workings word the report, whereas this legend stays English with its sheet.
    legend = book.keep("Legend of Figure 3", "Tail dependence from")
    weak_name = book.keep("Weak links", legend & " " & in_english(fixed(weak, 2)))
    strong_name = book.keep("Strong links", legend & " " & in_english(fixed(strong, 2)))
    sizes = system.composition["Weight"]
    drawing = network(
        book.workings,
        "Figure 3. Map of extreme dependence (a bank's area shows its weight)",
        [*system.banks, "System"],
        [*sizes, xl.MAX(sizes)],
        [
            EdgeStyle(weak_name, between(weak, strong), "#A3ABB8"),
            EdgeStyle(
                strong_name, between(strong, None), styles.RED, 2.25 if len(sizes) < 10 else 0.75
            ),
        ],
        last_in_centre=True,
    )
    page.charts(drawing, rows=26)
    return tails
