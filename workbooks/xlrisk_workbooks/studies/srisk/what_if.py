"""The What if sheet: every bank under several falls, and the system under other capital ratios."""

from collections.abc import Callable

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Columns,
    Expr,
    Page,
    Ref,
    Table,
    percent,
    say,
    tr,
    unit_of,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE_PERCENT, Heat
from xlrisk_workbooks.studies.srisk.panel import Panel
from xlrisk_workbooks.studies.srisk.today import SHARE, Ranking, sum_of_positive

_RATIOS, _FALLS = 5, 6
_FIGURES = ("Debt", "Market value", "Beta")


def lay_out(book: Book, panel: Panel, today: Ranking) -> None:
    inputs = book.inputs
    page = book.page(
        "What if",
        tr("Other falls and other capital ratios, by beta to the index"),
        say(
            "Every figure here uses beta to the index, because the paper's approximation cannot "
            "vary the fall: a bank keeps (1 - fall)^beta of its market value. Compare them with "
            '"SRISK by beta" on Summary. Amounts are in {unit}, and a negative SRISK is a surplus.',
            unit=unit_of(inputs["currency"]),
        ),
        in_report=True,
    )
    ratios = _steps(book, "Capital ratio", inputs["lowest_k"], inputs["k_step"], _RATIOS)
    falls = _steps(book, "Fall", inputs["lowest_fall"], inputs["fall_step"], _FALLS)
    _every_bank(book, page, panel, today, falls)
    _other_ratios(book, page, panel, today.banks, ratios, falls)


def _every_bank(book: Book, page: Page, panel: Panel, today: Ranking, falls: list[Ref]) -> None:
    k, banks = book.inputs["capital_ratio"], today.banks
    columns = {"Bank": banks.labels} | {name: banks[name] for name in _FIGURES}
    ranked = book.workings.table("What if: banks in order", book.ranked(today.by_beta, columns))
    debt, worth, beta = (ranked[name] for name in _FIGURES)
    each = [*zip(debt, worth, beta, strict=True)]
    names: Columns = [(tr("Bank"), [*ranked.labels, tr("System")])]

    def shortfalls(fall: Ref | None) -> list[Expr]:
        total = sum_of_positive(_srisk(k, fall, debt, worth, beta))
        return [*(_srisk(k, fall, *bank) for bank in each), total]

    def capital_ratios(fall: Ref | None) -> list[Expr]:
        left = [*(_left(fall, *bank[1:]) for bank in each)]
        left.append(xl.SUM(xl.IFERROR(_left(fall, worth, beta), 0)))
        owed = [*debt, xl.SUM(debt)]
        return [xl.IFERROR(e / (d + e), NO_VALUE) for d, e in zip(owed, left, strict=True)]

    lacking = page.table(
        say("SRISK by beta after each fall in the index, with k at {k}", k=percent(k)),
        [*names, (tr("No fall"), shortfalls(None)), *((fall, shortfalls(fall)) for fall in falls)],
        {"header": WHOLE_PERCENT, "*": panel.money},
        note=tr(
            "System adds up only the shortfalls, as one bank's surplus does not rescue another."
        ),
    )
    page.heat(lacking.body[:-1, :], "signed")
    page.table(
        tr("Capital ratio after each fall in the index, by beta"),
        [
            *names,
            (tr("No fall"), capital_ratios(None)),
            *((one, capital_ratios(one)) for one in falls),
        ],
        {"header": WHOLE_PERCENT, "*": SHARE},
    )
    page.text(
        say(
            "This is the market value that is left, over debt plus that value. A bank lacks "
            "capital when it is below {k}. It is not a regulatory capital ratio.",
            k=percent(k),
        )
    )


def _other_ratios(
    book: Book, page: Page, panel: Panel, banks: Table, ratios: list[Ref], falls: list[Ref]
) -> None:
    figures = [banks[name] for name in _FIGURES]
    is_ranked = panel.focus <= xl.ROWS(banks.labels)
    own = [
        book.keep(
            f"Bank in focus: {name}", xl.IF(is_ranked, xl.INDEX(cells, panel.focus), NO_VALUE)
        )
        for name, cells in zip(_FIGURES, figures, strict=True)
    ]

    def grid(title: Expr | str, cell: Callable[[Ref, Ref], Expr], heat: Heat) -> None:
        columns: Columns = [
            ("k", ratios),
            *((fall, [cell(k, fall) for k in ratios]) for fall in falls),
        ]
        formats = {"k": SHARE, "header": WHOLE_PERCENT, "*": panel.money}
        page.table(title, columns, formats, heat=heat)

    grid(
        tr("The system's SRISK by beta, for each k (down) and fall (across)"),
        lambda k, fall: sum_of_positive(_srisk(k, fall, *figures)),
        "high",
    )
    grid(
        say(
            "SRISK of {bank} by beta, for each k (down) and fall (across)", bank=book.inputs["bank"]
        ),
        lambda k, fall: _srisk(k, fall, *own),
        "signed",
    )


def _left(fall: Ref | None, worth: Ref, beta: Ref) -> Expr:
    return worth * 1 if fall is None else worth * (1 - fall) ** beta


def _srisk(k: Ref, fall: Ref | None, debt: Ref, worth: Ref, beta: Ref) -> Expr:
    return xl.IFERROR(k * debt - (1 - k) * _left(fall, worth, beta), NO_VALUE)


def _steps(book: Book, label: str, first: Ref, step: Ref, count: int) -> list[Ref]:
    cells = [book.keep(f"What if: {label.lower()} 1", first, PERCENT)]
    for number in range(2, count + 1):
        cells.append(book.keep(f"What if: {label.lower()} {number}", cells[-1] + step, PERCENT))
    return cells
