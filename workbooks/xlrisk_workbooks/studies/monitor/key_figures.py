"""The monitor's key figures."""

from functools import partial

import pandas as pd

from xlrisk.forecasts.standings import (
    DELTA_COVAR,
    DISTANCE,
    EULER,
    FRAGILITY,
    IMPACT,
    MES,
    SPILLOVER,
    SRISK,
)
from xlrisk_workbooks.kit import (
    AMOUNT,
    NO_VALUE,
    PRICES,
    Book,
    Columns,
    Expr,
    KeyFigure,
    KeyFigures,
    LastReport,
    Operand,
    Ref,
    Shown,
    ShownTables,
    amount,
    count_true,
    figure_of,
    last_number,
    listed,
    say,
    significant,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT, TEXT, WHOLE_PERCENT
from xlrisk_workbooks.loading.amounts import VALUES
from xlrisk_workbooks.studies.monitor.labels import RANK_LABELS, label_of
from xlrisk_workbooks.studies.monitor.measures import (
    Measure,
    total_shortfall,
)
from xlrisk_workbooks.studies.monitor.panel import Panel
from xlrisk_workbooks.studies.monitor.ranks import RANK, Ranks
from xlrisk_workbooks.studies.monitor.stress import ABSORPTION, Stress

_MEASURES = {
    "mes": MES,
    "distance_to_default": DISTANCE,
    "delta_covar": DELTA_COVAR,
    "spillover": SPILLOVER,
    "sri": EULER,
    "srisk": SRISK,
}
_TYPICAL = ("mes", "distance_to_default", "delta_covar")
_RANKS = {"fragility_rank": FRAGILITY, "impact_rank": IMPACT}
_LEADERS = {"most_fragile": "fragility_rank", "greatest_impact": "impact_rank"}


def report(
    book: Book, panel: Panel, measures: list[Measure], ranks: Ranks, stress: Stress
) -> LastReport | None:
    values = {one.name: one.now for one in measures}
    by_bank = {key: values[name] for key, name in _MEASURES.items() if name in values}
    by_bank |= {key: ranks.by_question[question].now for key, question in _RANKS.items()}

    system: dict[str, Operand] = dict.fromkeys((*_TYPICAL, "srisk"), NO_VALUE)
    for key in by_bank.keys() & _TYPICAL:
        system[key] = xl.IFERROR(xl.MEDIAN(by_bank[key]), NO_VALUE)
    if SRISK in values:
        system["srisk"] = total_shortfall(values[SRISK])
    for key, rank in _LEADERS.items():
        system[key] = _leaders(book, _RANKS[rank], panel.banks, by_bank[rank])
    system["absorption_ratio"] = last_number(stress.absorption[0])

    absent = {key: [NO_VALUE] * len(panel.banks) for key in _MEASURES}
    caveats = partial(_caveats, book, panel, values.get(SRISK))
    return book.report(panel.as_of, system, panel.banks, {**absent, **by_bank}, caveats=caveats)


def _leaders(book: Book, question: str, banks: Ref, ranks: Ref) -> Ref:
    """Tied banks are joined by commas, since History compares this text across languages."""
    best = book.keep(f"{question}: best rank", xl.MIN(ranks))
    return book.keep(f"First on {question.lower()}", listed(banks, (one.eq(best) for one in ranks)))


def _caveats(book: Book, panel: Panel, srisk: Ref | None, last: LastReport) -> list[Operand]:
    told: list[Operand] = []
    if _has_another_system(panel, last):
        told.append(
            tr(
                "Only one of the two reports had the banks' sizes, so they measure MES and ΔCoVaR "
                "against different systems. Use the recalculated changes in the table of banks."
            )
        )
    return [*told, *([] if srisk is None else _on_srisk_of_same_banks(book, panel, srisk, last))]


def _has_another_system(panel: Panel, last: LastReport) -> bool:
    """Whether only one of the two reports had sizes. An Euler indicator shows that it had."""
    if last.names is None or not xl.COUNT(last.by_bank["mes"]).value:
        return False
    had_sizes = xl.COUNT(last.by_bank["sri"]).value > 0
    return had_sizes != (panel.weights is not None)


def _on_srisk_of_same_banks(book: Book, panel: Panel, now: Ref, last: LastReport) -> list[Expr]:
    """The total can fall merely because a bank has failed, and so left it."""
    if last.names is None or set(last.names.values) == set(panel.banks.values):
        return []
    reported = (figure_of(bank, last.names, last.by_bank["srisk"]) for bank in panel.banks)
    columns: Columns = {"Bank": panel.banks, "Then": [xl.IFNA(one, NO_VALUE) for one in reported]}
    then = book.workings.table("SRISK in the last report", columns)[0]
    is_in_both = xl.ISNUMBER(now) * xl.ISNUMBER(then)
    count = book.keep("Banks with an SRISK in both reports", count_true(is_in_both))
    if count.value < 2:
        return []
    before, after = (
        book.keep("Their shortfall", total_shortfall(xl.IF(is_in_both, cells, 0)))
        for cells in (then, now)
    )
    told = say(
        "For the {count} banks that are in both reports, SRISK by beta has gone from {before} to "
        "{after}.",
        count=count,
        before=significant(before, 4),
        after=amount(after, book.inputs["currency"]),
    )
    return [told]


def _shown_before(old: ShownTables) -> Shown:
    """Without sizes, those formats measured a bank against a system that held it."""
    has_sizes = VALUES in old.places
    values = old.table("Measures", MES, SPILLOVER)
    by_bank = {
        key: values[name]
        for key, name in _MEASURES.items()
        if name in values and (has_sizes or name == SPILLOVER)
    }
    try:
        ranks = old.table("Summary", "Fragility rank", "Impact rank")
    except LookupError:
        # Format 1 had neither ranking, and estimated SRISK by another method.
        by_bank.pop("srisk", None)
    else:
        if has_sizes:
            by_bank |= {key: ranks[f"{name} rank"][values.index] for key, name in _RANKS.items()}

    numbers = {key: pd.to_numeric(column, errors="coerce") for key, column in by_bank.items()}
    system: dict[str, object] = {key: numbers[key].median() for key in _TYPICAL if key in numbers}
    if "srisk" in numbers:
        system["srisk"] = numbers["srisk"].clip(lower=0).sum(min_count=1)
    for key, rank in _LEADERS.items():
        if rank in numbers:
            first = numbers[rank].eq(numbers[rank].min())
            system[key] = ", ".join(map(str, first.index[first]))
    system["absorption_ratio"] = old.table("Stress", "Latest")["Latest"][ABSORPTION]
    return Shown(old.last_day(PRICES), system, by_bank)


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("mes", tr("Median bank's historical MES"), PERCENT),
        KeyFigure("distance_to_default", tr("Median bank's distance to default"), SHORT),
        KeyFigure("delta_covar", tr("Median bank's ΔCoVaR"), PERCENT),
        KeyFigure("srisk", tr("SRISK by beta, if bank shares fell 40%"), AMOUNT),
        KeyFigure("absorption_ratio", ABSORPTION, "0.0%"),
        KeyFigure("most_fragile", tr("Most fragile"), TEXT),
        KeyFigure("greatest_impact", tr("Greatest impact"), TEXT),
    ),
    by_bank=(
        KeyFigure("mes", tr("Historical MES"), PERCENT),
        KeyFigure("distance_to_default", label_of(DISTANCE), SHORT),
        KeyFigure("delta_covar", label_of(DELTA_COVAR), PERCENT),
        KeyFigure("spillover", label_of(SPILLOVER), WHOLE_PERCENT),
        KeyFigure("sri", label_of(EULER), PERCENT),
        KeyFigure("srisk", label_of(SRISK), AMOUNT),
        KeyFigure("fragility_rank", RANK_LABELS[FRAGILITY], RANK),
        KeyFigure("impact_rank", RANK_LABELS[IMPACT], RANK),
    ),
    shown_before=_shown_before,
)
