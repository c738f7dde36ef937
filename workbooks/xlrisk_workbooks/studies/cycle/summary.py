"""The cycle workbook's first sheet: the latest figures, and remarks on them."""

from typing import TypeAlias

from xlrisk.cycle.pairs import AMPLE_PAIRS, FEW_ROWS
from xlrisk.cycle.rows import QUARTERS_IN_A_YEAR
from xlrisk.estimation.by_firm import OK
from xlrisk.notes import Note
from xlrisk_workbooks.kit import NO_VALUE, Book, Expr, quoted_note, say, tr, when, xl
from xlrisk_workbooks.kit.styles import ESTIMATED_CHANCE, SHORT
from xlrisk_workbooks.studies.cycle.credit import GUIDE, SIGNED, TENTHS
from xlrisk_workbooks.studies.cycle.quarters import AT_RISK, CHANCE, MEDIAN, Forecast, Gap, History

_Rows: TypeAlias = tuple[tuple[str, str | int, str], ...]

_OF_THE_GAP: _Rows = (
    (tr("Credit, % of GDP"), "Ratio", TENTHS),
    (tr("Trend, % of GDP"), "Trend", TENTHS),
    (tr("Gap, points of GDP"), "Gap", SIGNED),
    (tr("Buffer guide, % of risk-weighted assets"), GUIDE, SHORT),
)
_OF_THE_FORECAST: _Rows = (
    (tr("Median growth ahead, %"), MEDIAN, TENTHS),
    (tr("Growth at risk, %"), AT_RISK, TENTHS),
    (tr("Chance of growth below the threshold"), CHANCE, ESTIMATED_CHANCE),
)


def lay_out(book: Book, gap: Gap | None, forecast: Forecast | None) -> None:
    halves = (gap, _OF_THE_GAP), (forecast, _OF_THE_FORECAST)
    rows = [
        (half, label, column, form)
        for half, listed in halves
        if half
        for label, column, form in listed
    ]
    book.summary.table(
        tr("Where the cycle stands"),
        {
            tr("Measure"): [label for _, label, _, _ in rows],
            tr("Quarter"): [half.quarter for half, *_ in rows],
            tr("Latest"): [half.now(column) for half, _, column, _ in rows],
            tr("A quarter before"): [_before(half, column, 1) for half, _, column, _ in rows],
            tr("A year before"): [
                _before(half, column, QUARTERS_IN_A_YEAR) for half, _, column, _ in rows
            ],
        },
        {label: number_format for _, label, _, number_format in rows},
    )
    if gap:
        book.summary.text(
            tr(
                "The buffer guide is meant for building up the buffer. The gap falls slowly in a "
                "crisis, so it does not show when to release the buffer."
            )
        )
    if forecast:
        book.summary.text(
            tr(
                "The earlier forecasts in this table come from today's fit, which knows what "
                "followed. They may differ from those that were reported at the time."
            )
        )


def _before(half: History, column: str | int, quarters: int) -> Expr:
    return xl.IF(half.latest > quarters, half.now(column, quarters), NO_VALUE)


def remark_on_gap(book: Book, gap: Gap) -> None:
    _remark(
        book,
        gap,
        tr("The latest credit gap rests on data without any known fault."),
        tr("The credit gap for {quarter} needs care. {note}"),
    )


def remark_on_forecast(book: Book, forecast: Forecast, rows_used: int) -> None:
    _remark(
        book,
        forecast,
        tr("The latest forecast rests on enough data, without any known fault."),
        tr("The forecast from {quarter} needs care. {note}"),
        FEW_ROWS.about(count=rows_used, ample=AMPLE_PAIRS),
    )


def _remark(book: Book, half: History, label: str, wording: str, *expected: Note) -> None:
    """Give the function's Note on the latest figure, if it has one, and make a check of it."""
    note = book.keep("Note on the latest figure", half.note)
    told = say(wording, quarter=half.quarter, note=quoted_note(note, *expected))
    book.summary.text(when(note.ne(OK), told))
    book.check(label, note.eq(OK), told)
