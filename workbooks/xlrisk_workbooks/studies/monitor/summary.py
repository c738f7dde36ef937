"""Summary's evidence: the banks' ranks and values, the system's stress, and how far to trust it."""

from xlrisk.forecasts.standings import (
    DELTA_COVAR,
    FRAGILITY,
    IMPACT,
    QUESTIONS,
    SPILLOVER,
    SRISK,
    TAIL_DEPENDENCE,
)
from xlrisk_workbooks.kit import (
    Book,
    Expr,
    LastReport,
    Operand,
    Ref,
    Scale,
    Table,
    confidence_level,
    count_true,
    date_text,
    fixed,
    labelled_scatter,
    listed_with_and,
    paragraph,
    percent,
    say,
    say_plural,
    styles,
    tr,
    unit_of,
    when,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import expr
from xlrisk_workbooks.loading.failed_banks import exits
from xlrisk_workbooks.studies.monitor.labels import CHANGE_LABELS, RANK_LABELS, in_a_sentence
from xlrisk_workbooks.studies.monitor.measures import (
    Measure,
    with_and,
)
from xlrisk_workbooks.studies.monitor.panel import Panel
from xlrisk_workbooks.studies.monitor.ranks import RANK, Ranks
from xlrisk_workbooks.studies.monitor.stress import Stress

# Ranks lie at least a place apart, so the fence runs halfway to the next.
_MARGIN = 0.5


def lay_out_banks(
    book: Book, panel: Panel, measures: list[Measure], ranks: Ranks, last: LastReport | None
) -> None:
    _lay_out_table(book, panel, measures, ranks, last)
    remarks = (one.remark for one in measures if one.remark is not None)
    for told in (*(one.change for one in ranks.by_question.values()), *remarks):
        book.summary.text(told)


def lay_out_chart(book: Book, panel: Panel, ranks: Ranks) -> None:
    fragility, impact = ranks.by_question[FRAGILITY], ranks.by_question[IMPACT]
    high = ranks.high_places
    scatter = labelled_scatter(
        book.workings,
        tr("Who would suffer, and who would hurt the others (top right: top third on both)"),
        panel.banks,
        Scale.of_ranks(impact.now, tr("Impact rank (1 would hurt the others most)")),
        Scale.of_ranks(fragility.now, tr("Fragility rank (1 would suffer most)")),
        named=[*ranks.is_high],
        corner=(impact.last_within(high) + _MARGIN, fragility.last_within(high) + _MARGIN),
    )
    book.summary.charts(scatter, rows=min(15 + len(panel.banks) // 3, 30))


def lay_out_system(book: Book, stress: Stress) -> None:
    book.summary.heading(tr("Stress in the system"))
    book.summary.text(stress.state)
    book.summary.charts(*stress.charts, rows=14)


def lay_out_trust(book: Book, measures: list[Measure], record: Ref, backtest: Ref) -> None:
    book.summary.heading(tr("How far to trust this"))
    for told in (_how_sure(book, measures), record, backtest):
        book.summary.text(told)


def _lay_out_table(
    book: Book, panel: Panel, measures: list[Measure], ranks: Ranks, last: LastReport | None
) -> None:
    page, by_name = book.summary, {one.name: one for one in measures}
    columns: dict[str, Ref] = {tr("Bank"): panel.banks}
    columns |= {RANK_LABELS[name]: one.now for name, one in ranks.by_question.items()}
    formats = {"*": RANK}
    of_impact = DELTA_COVAR, SPILLOVER, SRISK if SRISK in by_name else TAIL_DEPENDENCE
    for one in (by_name[name] for name in (*QUESTIONS[FRAGILITY], *of_impact) if name in by_name):
        columns[one.label], formats[one.label] = one.now, one.number_format
        if one.name in QUESTIONS[FRAGILITY]:
            header = CHANGE_LABELS[one.name]
            columns[header] = book.workings.table("Change", {header: one.change}).labels
            formats[header] = styles.of_change(one.number_format)
    table = page.table(
        say("The banks on {day}, the most fragile first", day=date_text(panel.as_of)),
        book.ranked(ranks.by_question[FRAGILITY].now, columns, highest_first=False),
        formats,
    )
    page.heat(table.body[:, : len(QUESTIONS)], "low")
    page.align(table.all[:, 1 : 1 + len(QUESTIONS)], "center")
    unit = say(
        "SRISK by beta is in {unit}, and a negative figure is a surplus.",
        unit=unit_of(book.inputs["currency"]),
    )
    page.text(
        paragraph(
            _on_changes(panel, last),
            tr(
                "Impact is inferred from share prices, so a bank whose shares have collapsed on "
                "their own can rank low on it, however much it owes to the others."
            ),
            unit if SRISK in by_name else "",
        )
    )
    page.text(paragraph(*_on_ranks(measures), *_basis(book, panel)), "note")


def _on_changes(panel: Panel, last: LastReport | None) -> Expr:
    return paragraph(
        say(
            "The changes in this table run from {day}. They use earlier values that are "
            "recalculated for today's banks with today's inputs.",
            day=date_text(panel.since),
        ),
        ""
        if last is None
        else tr(
            "They can therefore differ from the changes since the last report, above, which use "
            "the figures as they were reported."
        ),
    )


def _on_ranks(measures: list[Measure]) -> list[Operand]:
    fragility, impact = (
        with_and([in_a_sentence(one.name) for one in measures if one.name in QUESTIONS[question]])
        for question in (FRAGILITY, IMPACT)
    )
    return [
        say(
            "The fragility rank combines the ranks on {fragility}. The impact rank combines the "
            "ranks on {impact}.",
            fragility=fragility,
            impact=impact,
        ),
        *(one.chance.caution for one in measures if one.chance),
        tr("Tied banks share their places, as in 2.5. The Measures sheet explains each measure."),
    ]


def _basis(book: Book, panel: Panel) -> list[Operand]:
    told: list[Operand] = [
        say(
            "The measures use the {days} days from {first}, at the {level} level.",
            days=fixed(panel.window_length, 0),
            first=date_text(panel.recent.labels[0]),
            level=percent(confidence_level(book.inputs["alpha"]), 1),
        ),
        tr("The system is all these banks, weighted by market value.")
        if panel.others is None
        else tr(
            "Without sizes, each bank is measured against the other banks alone, and the Euler "
            "indicator is left out because it cannot be measured in that way."
        ),
    ]
    # The cautions at the top of Summary name those that have failed or stopped trading.
    unranked = panel.every_firm.header.values[len(panel.banks) :]
    if names := [name for name in unranked if name not in exits(book.data)]:
        told.append(
            say_plural(
                "{names} is not ranked, because it has no recent price or too short a history.",
                "{names} are not ranked, because they have no recent price or too short a history.",
                expr(len(names)),
                names=with_and(names),
            )
        )
    return told


def _how_sure(book: Book, measures: list[Measure]) -> Ref:
    tested = {in_a_sentence(one.name): one.confidence for one in measures if one.confidence}
    leads = book.workings.table(
        "Who is clearly first",
        {"Measure": [*map(expr, tested)], "Bank": [*map(_clear_leader, tested.values())]},
    )
    leaders = leads["Bank"]

    def claim(at: int, leader: Ref) -> Ref:
        # A bank that leads on several measures is named at the first of them.
        is_new = xl.AND(leader.ne(""), count_true(xl.EXACT(leaders[: at + 1], leader)).eq(1))
        told = say(
            "{bank} ranks first on {measures} by more than chance would explain.",
            bank=leader,
            measures=listed_with_and(leads.labels, (xl.EXACT(one, leader) for one in leaders)),
        )
        return book.keep("A clear lead", when(is_new, told))

    unclear = leaders.eq("")
    doubt = say(
        "On {measures}, chance alone could put another bank first.",
        measures=listed_with_and(leads.labels, (one.eq("") for one in leaders)),
    )
    text = paragraph(
        *(claim(at, leader) for at, leader in enumerate(leaders)),
        when(count_true(unclear) > 0, doubt),
        tr("The fragility and impact ranks, and the changes, have not been tested against chance."),
    )
    return book.keep("How sure", text)


def _clear_leader(confidence: Table) -> Expr:
    """The bank whose range of ranks is 1 to 1, or an empty text."""
    return xl.IFERROR(xl.INDEX(confidence.labels, xl.MATCH(1, confidence["Rank to"], 0)), "")
