"""The stability workbook's first sheet: the two indices, the groups in order, and the charts."""

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Axis,
    Book,
    Expr,
    Operand,
    Ref,
    Series,
    Table,
    fixed,
    label_of_highest,
    paragraph,
    place_firm_charts,
    ranking_bars,
    say,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import SHORT
from xlrisk_workbooks.studies.stability import parts
from xlrisk_workbooks.studies.stability.finding import finding
from xlrisk_workbooks.studies.stability.index import LEVEL, Index
from xlrisk_workbooks.studies.stability.key_figures import CONTRIBUTION, SUB_INDEX
from xlrisk_workbooks.studies.stability.paper import GROUP, group_shown

_CHANGE = tr("Change in the period")
_ON_THE_WHOLE_SAMPLE = tr(
    "The IASF is scaled on the whole sample, as in the paper, so each new period revises its past "
    "values and those of its groups. To keep them as they were first calculated, choose past for "
    '"Data that set the scale" on Inputs.'
)
_ON_PAST_DATA = tr(
    "The IASF is scaled on past data only, so new periods never revise it. Each period has its own "
    "scale, so the index reacts little when an indicator that was already at its worst gets worse."
)
_ON_CISS = tr(
    "CISS answers the same question by the ECB's method, which ranks each value among those known "
    "at the time. New periods never revise it. Compare the moves of the two indices, not their "
    "levels."
)


def lay_out(book: Book, index: Index) -> None:
    page, groups = book.summary, _groups_now(book, index)
    shown = [*map(group_shown, groups.labels)]
    names = book.workings.table("The groups' names in the report", {GROUP: shown}).labels
    last = book.report(
        index.now(index.iasf.labels),
        system={
            "iasf": index.now(index.values),
            "ciss": index.now(index.ciss[0]),
            "most_stressed": label_of_highest(groups.labels, groups[SUB_INDEX]),
        },
        names=groups.labels,
        by_bank={"sub_index": groups[SUB_INDEX], "contribution": groups[CONTRIBUTION]},
        restated={
            "iasf": lambda day: index.on(day, index.values),
            "ciss": lambda day: index.on(day, index.ciss[0]),
        },
        printed_names=names,
    )
    _show_both_indices(book, index)
    columns = {GROUP: names} | {name: groups[name] for name in groups.header.values}
    effect = index.now(index.contributions[len(index.groups)])
    ranking = page.table(
        tr("The groups in the IASF, most stressed first"),
        book.ranked(groups[SUB_INDEX], columns),
        {_CHANGE: "+0.00;-0.00;0.00", CONTRIBUTION: LEVEL, "*": SHORT},
        note=paragraph(
            say(
                "The contributions and a correlation effect of {effect} add up to the index.",
                effect=fixed(effect, 3),
            ),
            when(
                index.is_revised,
                tr(
                    "The change in the period is measured on today's scale, so it may differ from "
                    "the change since the last report."
                ),
            ),
        ),
    )
    page.heat(ranking[SUB_INDEX], "high")
    book.conclude(finding(book, index, last, ranking.labels[0], ranking[SUB_INDEX][0]))
    now = Series(SUB_INDEX, groups[SUB_INDEX])
    axis = Axis(parts.STRESS, "0.0", {"min": 0, "max": 1, "major_unit": 0.5})
    ranked = ranking_bars(book, tr("Stress in each group now"), names, now, axis, noun=GROUP)
    place_firm_charts(
        page, names, ranked, parts.index_chart(tr("The index (IASF), with CISS"), index)
    )
    page.charts(parts.sub_index_chart(tr("The sub-indices of the IASF"), index, names), rows=14)
    page.charts(parts.contributions_chart(index, names), rows=14)


def _groups_now(book: Book, index: Index) -> Table:
    positions = range(len(index.groups))
    return book.workings.table(
        "The groups now",
        {GROUP: [*index.groups]}
        | _standing(index, SUB_INDEX, [index.iasf[at + 1] for at in positions])
        | {CONTRIBUTION: [index.now(index.contributions[at]) for at in positions]},
    )


def _show_both_indices(book: Book, index: Index) -> None:
    scaled = xl.IF(index.is_revised, tr("IASF, on the whole sample"), tr("IASF, on past data only"))
    methods: list[Operand] = [scaled, tr("CISS, by past ranks")]
    book.summary.table(
        tr("Stress by the two methods"),
        [
            (tr("Method"), methods),
            *_standing(
                index, tr("Index", "the value of a stability index"), [index.values, index.ciss[0]]
            ).items(),
        ],
        {_CHANGE: "+0.000;-0.000;0.000", "*": LEVEL},
    )
    caveat = xl.IF(index.is_revised, _ON_THE_WHOLE_SAMPLE, _ON_PAST_DATA)
    book.summary.text(paragraph(caveat, _ON_CISS))


def _standing(index: Index, header: str, columns: list[Ref]) -> dict[str, list[Expr]]:
    return {
        header: [index.now(one) for one in columns],
        _CHANGE: [xl.IFERROR(index.now(one) - index.before(one), NO_VALUE) for one in columns],
        tr("Median"): [xl.MEDIAN(one) for one in columns],
        tr("Highest"): [xl.MAX(one) for one in columns],
    }
