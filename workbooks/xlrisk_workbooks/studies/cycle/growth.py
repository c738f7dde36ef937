"""The Growth at risk sheet: the fan, the history of the downside, and the coefficients."""

from dataclasses import dataclass

from xlrisk.cycle.growth import FAN
from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Chart,
    Expr,
    Page,
    Series,
    Table,
    fan,
    fn,
    lines,
    quarter_of,
    refusal_of,
    say,
    styles,
    tr,
    translated,
    xl,
)
from xlrisk_workbooks.kit.styles import SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.language.conventions import with_local_signs
from xlrisk_workbooks.studies.cycle.quarters import (
    AT_RISK,
    CHANCE,
    MEDIAN,
    Forecast,
    leading_columns,
    span_of,
)

GROWTH_AXIS = Axis(tr("Growth, %"), "0")

_QUARTERS_BEHIND, _QUARTERS_AHEAD = 12, 8
_HIGH = tr("95%")
_BOUNDS = (tr("5%"), tr("25%"), MEDIAN, tr("75%"), _HIGH)
_OWN_SERIES = (tr("GDP growth"), tr("Credit gap"))


@dataclass(frozen=True)
class GrowthFigures:
    fan: Chart
    coefficients: Table


def lay_out(book: Book, forecast: Forecast) -> GrowthFigures:
    page = book.page(
        "Growth at risk",
        tr("Growth at risk"),
        tr(
            "Each quantile of the mean growth to come is a straight line in today's growth and "
            "conditions. The lines are fitted to all quarters, so the history here knows its "
            "future; the Record sheet shows forecasts that did not."
        ),
        in_report=True,
    )
    ahead = _by_horizon(book, page, forecast)
    rows = span_of(forecast.table[AT_RISK])

    def line(name: str, place: int) -> Series:
        return Series(name, forecast.table[name][rows], styles.colour(place))

    dates, quantiles = forecast.dates[rows], [line(_HIGH, 5), line(MEDIAN, 0), line(AT_RISK, 1)]
    page.charts(
        lines(tr("Growth ahead, seen from each quarter"), dates, quantiles, GROWTH_AXIS), rows=17
    )
    title = book.keep("Title of the chart of chances", _title_of_chances(book.inputs["threshold"]))
    axis = Axis(tr("Probability"), WHOLE_PERCENT, {"min": 0})
    chances = Series(title, forecast.table[CHANCE][rows], styles.colour(1))
    page.charts(lines(title, dates, [chances], axis), rows=14)
    return GrowthFigures(_fan(book, forecast, ahead), _coefficients(book, page, forecast))


def _title_of_chances(threshold: Expr) -> Expr:
    below = say("The chance of growth below {threshold}%", threshold=threshold)
    return xl.IF(threshold.eq(0), tr("The chance of contraction"), below)


def _by_horizon(book: Book, page: Page, forecast: Forecast) -> Table:
    def fitted(horizon: Expr | int) -> Expr:
        return fn.GROWTH_AT_RISK(forecast.growth.all, forecast.conditions.all, horizon)

    # Each further quarter costs a row, which a short history may not have.
    horizons = [at for at in range(1, _QUARTERS_AHEAD + 1) if not refusal_of(fitted(at))]
    steps = book.workings.table("Horizons of the fan", {"Quarters": [*horizons]}).labels
    tables = [fitted(step) for step in steps]
    return page.table(
        say("Mean growth after {quarter}, in percent", quarter=forecast.quarter),
        {tr("Over so many quarters"): [*steps]}
        | {
            name: [xl.INDEX(table, forecast.latest + 1, column) for table in tables]
            for column, name in enumerate(_BOUNDS, 2)
        },
        "0.0",
        note=tr(
            "The fan on Summary draws these. A mean over more quarters varies less, so it may "
            "narrow."
        ),
    )


def _fan(book: Book, forecast: Forecast, ahead: Table) -> Chart:
    growth, latest = forecast.growth, forecast.latest
    known = growth[0].values[: int(latest.value)][::-1][:_QUARTERS_BEHIND]
    # A chart draws text as zero, so the past stops at a gap.
    behind = next((at for at, cell in enumerate(known) if isinstance(cell, str)), len(known))
    rows = [latest - back for back in reversed(range(behind))]
    past = [xl.INDEX(growth[0], row) for row in rows]
    labels = [quarter_of(xl.INDEX(growth.labels, row)) for row in rows]
    points = book.workings.table(
        "Chart: the fan",
        {"Quarter": [*labels, *("+" & step for step in ahead.labels)]}
        | {name: [*past, *ahead[name]] for name in _BOUNDS},
        SHORT,
    )
    bands = {
        _band(FAN[-1] - FAN[0]): (points["5%"], points["95%"]),
        _band(FAN[-2] - FAN[1]): (points["25%"], points["75%"]),
    }
    return fan(
        book,
        tr("Growth so far, and its mean over the quarters ahead"),
        points.labels,
        Series(tr("Growth, then its median"), points[MEDIAN]),
        bands,
        GROWTH_AXIS,
        tr("Quarter"),
    )


def _band(share: float) -> str:
    return str(say("{share} of outcomes", share=with_local_signs(f"{share:.0%}")).value)


def _coefficients(book: Book, page: Page, forecast: Forecast) -> Table:
    formula = fn.GAR_FIT(forecast.growth.all, forecast.conditions.all, book.inputs["horizon"])
    slopes = len(forecast.conditions.header) + 1
    table = page.table(
        tr("The coefficients by quantile"),
        leading_columns(formula, slopes + 3),
        {"Quantile": WHOLE_PERCENT, "Rows used": WHOLE, "*": SHORT},
        note=tr(
            "A slope is the change in that quantile, in points of growth, for one unit more. One "
            "that is lower at 5% than at 50% deepens the downside more than it lowers the outlook."
        ),
    )
    axis = Axis(tr("Quantile"), WHOLE_PERCENT, {"min": 0, "max": 1, "major_unit": 0.25})
    charts = [
        lines(
            book.keep(
                f"Title of the chart of slope {at}",
                say("Slope on {series}", series=translated(table.header[at], _OWN_SERIES)),
            ),
            table.labels,
            [Series(table.header[at], table[at], styles.colour(0))],
            Axis(tr("Points of growth"), SHORT),
            axis,
        )
        for at in range(1, slopes + 1)
    ]
    for first in range(0, len(charts), 2):
        page.charts(*charts[first : first + 2], rows=14)
    return table
