"""The trend, the quantile regression and the record, worked out again in plain Excel formulas."""

from functools import reduce
from operator import add

from xlrisk.cycle.credit import FULL_BUFFER
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Ref,
    Table,
    confidence_level,
    count_true,
    cross_check,
    last_date,
    quarter_of,
    say,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import DATE, DECIMAL
from xlrisk_workbooks.studies.cycle.credit import GUIDE
from xlrisk_workbooks.studies.cycle.data import STABILITY
from xlrisk_workbooks.studies.cycle.quarters import AT_RISK, Forecast, Gap, span_of
from xlrisk_workbooks.studies.cycle.record import BELOW, LOSS, OUTCOME, Record

LONGEST_HORIZON = 12

# Inverting the filter's matrix loses some digits, and a solver leaves a residual nearly zero.
_TREND_DIGITS, _RESIDUAL_DIGITS = 3, 7


def check_gap(book: Book, gap: Gap) -> None:
    inputs, table = book.inputs, gap.table
    last_credit = book.keep("Last quarter of credit", last_date(gap.credit), DATE)
    book.check(
        tr("The last quarter of credit has a gap."),
        xl.INDEX(gap.dates, gap.latest).eq(last_credit),
        say(
            "Credit runs to {credit}, but nominal GDP ends earlier, so the gap is that of {gap}. "
            "Add the latest GDP.",
            credit=quarter_of(last_credit),
            gap=gap.quarter,
        ),
    )
    first, count = span_of(table["Ratio"]).start, int(inputs["min_rows"].value)
    rows = book.workings.table("Plain check: rows", {"Row": [*range(1, count + 1)]}).labels
    lag = xl.TRANSPOSE(rows) - rows[:-2]
    differences = lag.eq(0) - 2 * lag.eq(1) + lag.eq(2)
    penalty = inputs["smoothing"] * xl.MMULT(xl.TRANSPOSE(differences), differences)
    inverse = xl.MINVERSE(rows.eq(xl.TRANSPOSE(rows)) + penalty)
    trend = xl.INDEX(xl.MMULT(inverse, table["Ratio"][first : first + count]), xl.ROWS(rows), 1)
    share = (gap.now("Ratio") - gap.now("Trend") - inputs["low"]) / (inputs["high"] - inputs["low"])
    cross_check(
        book,
        tr("trend and guide"),
        "The credit gap without the add-in's function",
        ("Figure", ["First trend", "Latest guide"]),
        [trend, FULL_BUFFER * xl.MEDIAN(0, share, 1)],
        [table["Trend"][first + count - 1], gap.now(GUIDE)],
        digits=_TREND_DIGITS,
    )


def check_forecast(book: Book, forecast: Forecast, coefficients: Table) -> None:
    conditions = forecast.conditions
    last_growth = book.keep("Last quarter of growth", last_date(forecast.growth), DATE)
    book.check_each(
        tr("The last quarter of growth has a forecast."),
        conditions.header,
        xl.ISTEXT(xl.INDEX(conditions.body, xl.MATCH(last_growth, conditions.labels, 0), 0)),
        "{names} has no value for {growth}, so the forecast is made from {forecast} instead. Add "
        "its latest figures.",
        "{names} have no value for {growth}, so the forecast is made from {forecast} instead. Add "
        "their latest figures.",
        growth=quarter_of(last_growth),
        forecast=forecast.quarter,
    )
    known = [
        forecast.growth[0],
        *(forecast.conditions[at] for at in range(len(forecast.conditions.header))),
    ]
    lowest = coefficients.row(0)
    line = reduce(add, (lowest[at] * column for at, column in enumerate(known, 1)), lowest[0])
    outcomes = book.workings.table(
        "Plain check: mean growth ahead", {OUTCOME: _outcomes(book, forecast.growth[0])}, DECIMAL
    ).labels
    residual = xl.IFERROR(xl.ROUND(outcomes - line, _RESIDUAL_DIGITS), NO_VALUE)
    residuals = book.workings.table(
        "Plain check: residuals", {"Residual": residual}, DECIMAL
    ).labels
    tail = coefficients.labels[0] * coefficients["Rows used"][0]
    book.verify(
        tr("The 5% line has 5% of the outcomes below it, give or take those on it."),
        xl.AND(
            xl.COUNT(residuals).eq(coefficients["Rows used"][0]),
            count_true(residuals < 0) <= tail,
            count_true(residuals <= 0) >= tail,
        ),
    )


def check_record(book: Book, record: Record) -> None:
    if STABILITY in book.tables:
        book.check(
            tr("The record uses no index that later data have revised."),
            book.inputs["stress"].ne("IASF"),
            tr(
                "The IASF is scaled on the whole sample, so its past values know what followed, "
                "which flatters the record out of sample. Choose another index on Inputs."
            ),
        )
    misses = record.quarters[OUTCOME] - record.quarters[AT_RISK]
    errors = book.workings.table(
        "Plain check: forecast errors", {"Error": xl.IFERROR(misses, NO_VALUE)}, DECIMAL
    ).labels
    level = 1 - confidence_level(book.inputs["alpha"])
    loss = xl.SUMPRODUCT(errors, level - (errors < 0)) / xl.COUNT(errors)
    cross_check(
        book,
        tr("scores"),
        "The record's scores without the add-in's function",
        ("Figure", [BELOW, LOSS]),
        [count_true(errors < 0), loss],
        [record.scores[BELOW][0], record.scores[LOSS][0]],
    )


def _outcomes(book: Book, growth: Ref) -> list[Expr | str]:
    horizon = book.inputs["horizon"]
    steps = book.workings.table("Plain check: steps", {"Step": [*range(1, LONGEST_HORIZON + 1)]})
    counts = book.workings.table(
        "Plain check: within the horizon", {"Counts": (steps.labels <= horizon) * 1}
    )

    def mean(ahead: Ref) -> Expr:
        within = counts.labels[: len(ahead)]
        is_whole = xl.SUMPRODUCT(within * xl.ISNUMBER(ahead)).eq(horizon)
        return xl.IF(is_whole, xl.SUMPRODUCT(within, ahead) / horizon, NO_VALUE)

    return [*(mean(growth[at : at + LONGEST_HORIZON]) for at in range(1, len(growth))), NO_VALUE]
