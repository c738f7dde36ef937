"""The cycle workbook's first sheet: the finding, the latest figures, and the main charts."""

from typing import TypeAlias

from xlrisk.cycle.rows import QUARTERS_IN_A_YEAR
from xlrisk.estimation.by_firm import OK
from xlrisk.roles.growth_basis import ON_THE_YEAR
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    confidence_level,
    counted,
    percent,
    sentence,
    xl,
)
from xlrisk_workbooks.kit.styles import ESTIMATED_CHANCE, SHORT
from xlrisk_workbooks.studies.cycle.credit import GUIDE, SIGNED, TENTHS
from xlrisk_workbooks.studies.cycle.growth import event
from xlrisk_workbooks.studies.cycle.quarters import AT_RISK, CHANCE, MEDIAN, Forecast, Gap, History

_Rows: TypeAlias = tuple[tuple[str, str | int, str], ...]

_OF_THE_GAP: _Rows = (
    ("Credit, % of GDP", "Ratio", TENTHS),
    ("Trend, % of GDP", "Trend", TENTHS),
    ("Gap, points of GDP", "Gap", SIGNED),
    ("Buffer guide, % of risk-weighted assets", GUIDE, SHORT),
)
_OF_THE_FORECAST: _Rows = (
    ("Median growth ahead, %", MEDIAN, TENTHS),
    ("Growth at risk, %", AT_RISK, TENTHS),
    ("Chance of growth below the threshold", CHANCE, ESTIMATED_CHANCE),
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
        "Where the cycle stands",
        {
            "Measure": [label for _, label, _, _ in rows],
            "Quarter": [half.quarter for half, *_ in rows],
            "Latest": [half.now(column) for half, _, column, _ in rows],
            "A quarter before": [_before(half, column, 1) for half, _, column, _ in rows],
            "A year before": [
                _before(half, column, QUARTERS_IN_A_YEAR) for half, _, column, _ in rows
            ],
        },
        {label: number_format for _, label, _, number_format in rows},
    )
    told = [
        *([_on_the_gap(gap)] if gap else []),
        *([_on_growth(book, forecast)] if forecast else []),
    ]
    book.conclude(sentence(told[0], " ", told[1]) if len(told) > 1 else told[0])


def _before(half: History, column: str | int, quarters: int) -> Expr:
    return xl.IF(half.latest > quarters, half.now(column, quarters), NO_VALUE)


def _on_the_gap(gap: Gap) -> Expr:
    header, points, guide = gap.credit.header.value, gap.now("Gap"), gap.now(GUIDE)
    return sentence(
        "In ",
        gap.quarter,
        " credit is ",
        xl.FIXED(gap.now("Ratio"), 1),
        "% of GDP" + "".join(header.partition(" (")[1:]) + ", ",
        xl.FIXED(xl.ABS(points), 1),
        xl.IF(points < 0, " points below", " points above"),
        " its trend, which points to ",
        xl.IF(
            guide > 0,
            sentence("a countercyclical buffer of ", xl.FIXED(guide, 2), "%."),
            "no countercyclical buffer.",
        ),
    )


def _on_growth(book: Book, forecast: Forecast) -> Expr:
    chance = forecast.now(CHANCE)
    rounded = xl.ROUND(chance, 2)
    growth = "average year-on-year growth" if forecast.basis == ON_THE_YEAR else "growth"
    return sentence(
        "Over the ",
        counted(book.inputs["horizon"], "quarter"),
        " after ",
        forecast.quarter,
        f", the median forecast of {growth} is ",
        xl.FIXED(forecast.now(MEDIAN), 1),
        "%, with a ",
        xl.ROUND(100 * (1 - confidence_level(book.inputs["alpha"])), 1),
        "% risk of less than ",
        xl.FIXED(forecast.now(AT_RISK), 1),
        "%. The chance of ",
        event(book),
        " is ",
        xl.IF(rounded.eq(0), "under 1%", xl.IF(rounded.eq(1), "over 99%", percent(chance, 0))),
        ".",
    )


def remark_on(book: Book, half: History, what: str) -> None:
    """Give the function's Note on the latest figure, if it has one, and make a check of it."""
    note = book.keep(f"Note on the latest {what}", half.note)
    book.summary.text(xl.IF(note.eq(OK), "", note), "note")
    book.check(f"The latest {what} has no Note.", note.eq(OK), note)
