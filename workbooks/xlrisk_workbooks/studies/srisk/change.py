"""Why SRISK has changed: the waterfall on Summary, the table by bank, and the finding's words."""

from dataclasses import dataclass

from xlrisk.estimation.by_firm import OK
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Axis,
    Book,
    Expr,
    LastReport,
    Operand,
    Ref,
    Table,
    date_text,
    figure_of,
    fn,
    is_zero,
    or_all_na,
    paragraph,
    refusal_of,
    say,
    significant,
    tr,
    translated,
    unit_of,
    when,
    xl,
)
from xlrisk_workbooks.kit.figures.waterfall import waterfall
from xlrisk_workbooks.studies.srisk.earlier import Earlier, earlier_figures
from xlrisk_workbooks.studies.srisk.panel import Panel

_START, _K = tr("Then"), tr("Change of k")
_PARTS = _DEBT, _VALUE, _RISK, _MEMBERS = (
    tr("Debt"),
    tr("Market value"),
    tr("Risk"),
    tr("Entry or exit"),
)
_CAUSES: dict[str, tuple[str, str]] = {
    _DEBT: (
        tr("The main cause is higher debt, which added {amount}."),
        tr("The main cause is lower debt, which took off {amount}."),
    ),
    _VALUE: (
        tr("The main cause is the fall in the banks' market values, which added {amount}."),
        tr("The main cause is the rise in the banks' market values, which took off {amount}."),
    ),
    _RISK: (
        tr("The main cause is a larger expected loss in a crisis, which added {amount}."),
        tr("The main cause is a smaller expected loss in a crisis, which took off {amount}."),
    ),
    _MEMBERS: (
        tr("The main cause is that banks entered the ranking, which added {amount}."),
        tr("The main cause is that banks left the ranking, which took off {amount}."),
    ),
    _K: (
        tr("The main cause is a higher k on Inputs, which added {amount}."),
        tr("The main cause is a lower k on Inputs, which took off {amount}."),
    ),
}
_SINCE_REPORT = (
    tr("SRISK has risen by {change} since the last report, of {day}, when it was {then}."),
    tr("SRISK has fallen by {change} since the last report, of {day}, when it was {then}."),
    tr("SRISK is the same as in the last report, of {day}."),
)
_SINCE_QUARTER = (
    tr("SRISK has risen by {change} since {day}, for which it is recalculated as {then}."),
    tr("SRISK has fallen by {change} since {day}, for which it is recalculated as {then}."),
    tr("SRISK is the same as on {day}, recalculated on the data up to then."),
)
_NOT_NOW = tr(
    "The change in SRISK cannot be estimated under these Inputs. Press Rebuild to see why."
)


@dataclass(frozen=True)
class Change:
    told: Operand = ""
    """Sentences for the finding."""
    earlier_leader: Expr | None = None
    """The bank that lacked the most then, or "n/a"."""


def lay_out(book: Book, panel: Panel, today: Table, last: LastReport | None) -> Change:
    earlier = earlier_figures(book, panel, today, last)
    if not isinstance(earlier, Earlier):
        book.summary.text(earlier)
        return Change()
    formula = fn.SRISK_CHANGE(earlier.banks.all, today.all, book.inputs["capital_ratio"])
    if refusal := refusal_of(formula):
        book.summary.text(say("The change in SRISK cannot be split. {reason}", reason=refusal))
        return Change()
    split = book.workings.table("The change in SRISK", or_all_na(formula, *formula.shape))
    parts = _parts(book, split, earlier)
    system = {name: cells[-1] for name, cells in parts.items()}
    steps: dict[str, Ref] = {name: system[name] for name in (_K, *_PARTS) if name in system}
    is_known = book.keep("The change is known", xl.COUNT(system[_START], system["Now"]).eq(2))
    caveat = _on_other_method(book, earlier.report)

    start = tr("As reported") if earlier.report else tr("Recalculated")
    title = say(
        "Why SRISK has changed since {day} (method: {method})",
        day=date_text(earlier.day),
        method=panel.method,
    )
    chart = waterfall(
        book,
        book.keep("Title of the waterfall", title),
        (start, system[_START]),
        [*steps.items()],
        tr("Now"),
        Axis(panel.unit, panel.money),
    )
    book.summary.charts(chart, rows=14)
    explained = xl.IF(is_known, paragraph(_explanation(earlier), caveat), _NOT_NOW)
    explanation = book.keep("How to read the change", explained)
    book.summary.text(explanation)
    _by_bank(book, panel, split.labels, parts, title, explanation)
    _check(book, split["Note"][-1], system, steps, is_known)

    told = paragraph(_how_much(system, earlier), *_why(book, system, steps), caveat)
    had_leader = xl.AND(is_known, earlier.total > 0)
    return Change(
        book.keep("The change, in words", when(is_known, told)),
        xl.IF(had_leader, earlier.leader, NO_VALUE),
    )


def _parts(book: Book, split: Table, earlier: Earlier) -> dict[str, Ref]:
    """SRISK_CHANGE restates the earlier figures at today's k, so that is a step of its own."""
    before, after = split["Before"], split["After"]
    parts = {_START: before}
    if earlier.report:
        reported = [
            xl.IFERROR(
                xl.MAX(figure_of(name, earlier.banks.labels, earlier.shortfalls) * 1, 0), restated
            )
            for name, restated in zip(split.labels[:-1], before[:-1], strict=True)
        ]
        start = book.workings.table("As reported", {_START: [*reported, earlier.total]}).labels
        of_k = [
            xl.IFERROR(xl.IF(_are_equal(old, new), 0, new - old), NO_VALUE)
            for old, new in zip(start, before, strict=True)
        ]
        parts = {_START: start, _K: book.workings.table(_K, {_K: of_k}).labels}
    changes = [
        xl.IFERROR(new - old, NO_VALUE) for old, new in zip(parts[_START], after, strict=True)
    ]
    change = book.workings.table("Change in SRISK", {"Change": changes}).labels
    return parts | {name: split[name] for name in _PARTS} | {tr("Now"): after, tr("Change"): change}


def _by_bank(
    book: Book, panel: Panel, names: Ref, parts: dict[str, Ref], title: Expr, explanation: Ref
) -> None:
    page = book.page(
        "Change", tr("The change in each bank's shortfall"), explanation, in_report=True
    )
    columns = {tr("Bank"): names, **parts}
    ranked = book.ranked(parts["Change"][:-1], {top: cells[:-1] for top, cells in columns.items()})
    system = {top: cells[-1] for top, cells in parts.items()}
    last_row = {"Bank": translated(names[-1], [tr("System")]), **system}
    table = page.table(
        title,
        {top: [*ranked[top], last_row[top]] for top in columns},
        panel.money,
        note=say(
            "Amounts are in {unit}, and the largest rise comes first. Then and Now are shortfalls, "
            "so a surplus counts as zero here, whereas Summary shows it as a negative SRISK.",
            unit=unit_of(book.inputs["currency"]),
        ),
    )
    page.heat(table.body[:-1, 1:-2], "signed")


def _check(
    book: Book, note: Ref, system: dict[str, Ref], steps: dict[str, Ref], is_known: Ref
) -> None:
    adds_up = _are_equal(xl.SUM(system[_START], *steps.values()), system["Now"])
    book.verify(tr("The causes add up to the change in SRISK."), xl.IF(is_known, adds_up, True))
    book.check(
        tr("The figures of the two dates can be compared."),
        xl.IF(is_known, note.eq(OK), True),
        say(
            "The change in SRISK may mislead, because the figures of the earlier date (before) and "
            "of today (after) may not be comparable. {note}",
            note=note,
        ),
    )


def _are_equal(first: Expr, second: Expr) -> Expr:
    return is_zero((first - second) / (1 + xl.ABS(second)))


def _on_other_method(book: Book, report: LastReport | None) -> Operand:
    if report is None:
        return ""
    now, then = book.inputs, report.inputs

    def differs(name: str) -> Expr:
        return xl.AND(then[name].ne(NO_VALUE), then[name].ne(now[name]))

    uses_mes = xl.OR(now["method"].eq("approx"), now["method"].eq("normal"))
    told = xl.IF(
        differs("method"),
        tr("The method has changed since then, and the part due to risk includes that change."),
        when(
            xl.IF(uses_mes, differs("threshold"), differs("decline")),
            tr(
                "The size of the crisis has changed since then, and the part due to risk includes "
                "that change."
            ),
        ),
    )
    return book.keep("On a change of method", told)


def _explanation(earlier: Earlier) -> Expr:
    start = (
        tr("The change starts from the figures as they were reported for {day}.")
        if earlier.report
        else tr(
            "The change starts from figures that were never reported: they are recalculated on "
            "the data up to {day}, with today's Inputs."
        )
    )
    return paragraph(
        say(start, day=date_text(earlier.day)),
        tr(
            "More debt raises SRISK, and so does a lower market value. Risk is the share of that "
            "value that a bank would lose in a crisis (LRMES). A bank that fails takes its "
            "shortfall out of the total under Entry or exit, which is no improvement."
        ),
    )


def _how_much(system: dict[str, Ref], earlier: Earlier) -> Expr:
    then, change = system[_START], system["Change"]
    places = {"change": significant(xl.ABS(change), 4), "then": significant(then, 4)}
    rise, fall, same = (
        say(wording, day=date_text(earlier.day), **places)
        for wording in (_SINCE_REPORT if earlier.report else _SINCE_QUARTER)
    )
    return xl.IF(_are_equal(then, system["Now"]), same, xl.IF(change > 0, rise, fall))


def _why(book: Book, system: dict[str, Ref], steps: dict[str, Ref]) -> tuple[Expr, Expr]:
    """The main cause is the largest step in the direction of the change."""
    has_risen = system["Change"] > 0
    main = book.keep(
        "Main step", xl.IF(has_risen, xl.MAX(*steps.values()), xl.MIN(*steps.values()))
    )
    size = book.keep("Main step, in words", significant(xl.ABS(main), 4))
    cause: Operand = ""
    for name, step in steps.items():
        rise, fall = (say(wording, amount=size) for wording in _CAUSES[name])
        cause = xl.IF(step.eq(main), xl.IF(has_risen, rise, fall), cause)
    members = steps[_MEMBERS]
    moved = significant(xl.ABS(members), 4)
    on_members = xl.IF(
        members > 0,
        say("On balance, banks that entered the ranking added {amount}.", amount=moved),
        say("On balance, banks that left the ranking took off {amount}.", amount=moved),
    )
    return (
        when(xl.NOT(_are_equal(system[_START], system["Now"])), cause),
        when(xl.AND(members.ne(0), members.ne(main)), on_members),
    )
