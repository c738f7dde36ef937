"""The cycle workbook's finding: the gap with its buffer guide, and the outlook for growth."""

from xlrisk.roles.growth_basis import ON_THE_YEAR
from xlrisk_workbooks.kit import (
    Book,
    Expr,
    Operand,
    confidence_level,
    fixed,
    paragraph,
    percent,
    plural,
    say,
    say_plural,
    tr,
    xl,
)
from xlrisk_workbooks.studies.cycle.credit import GUIDE
from xlrisk_workbooks.studies.cycle.quarters import AT_RISK, CHANCE, MEDIAN, Forecast, Gap


def finding(book: Book, gap: Gap | None, forecast: Forecast | None) -> Expr:
    return paragraph(
        _on_the_gap(gap) if gap else "",
        *(_on_growth(book, forecast), _on_the_chance(book, forecast)) if forecast else (),
    )


def _on_the_gap(gap: Gap) -> Expr:
    points, guide = gap.now("Gap"), gap.now(GUIDE)
    places: dict[str, Operand] = {
        "quarter": gap.quarter,
        "ratio": fixed(gap.now("Ratio"), 1),
        # Such as " (Saudi Arabia)", or nothing.
        "country": "".join(gap.credit.header.value.partition(" (")[1:]),
        "points": fixed(xl.ABS(points), 1),
    }
    below = tr("In {quarter} credit is {ratio}% of GDP{country}, {points} points below its trend.")
    above = tr("In {quarter} credit is {ratio}% of GDP{country}, {points} points above its trend.")
    return paragraph(
        xl.IF(points < 0, say(below, **places), say(above, **places)),
        xl.IF(
            guide > 0,
            say(
                "The Basel guide suggests a countercyclical buffer of {guide}%.",
                guide=fixed(guide, 2),
            ),
            tr("The Basel guide suggests no countercyclical buffer."),
        ),
    )


def _on_growth(book: Book, forecast: Forecast) -> Expr:
    one, many = (
        plural(
            "For the quarter after {quarter}, the median forecast of year-on-year growth is "
            "{median}%, with a {risk}% risk of less than {low}%.",
            "Over the {count} quarters after {quarter}, the median forecast of average "
            "year-on-year growth is {median}%, with a {risk}% risk of less than {low}%.",
        )
        if forecast.basis == ON_THE_YEAR
        else plural(
            "For the quarter after {quarter}, the median forecast of growth is {median}%, with a "
            "{risk}% risk of less than {low}%.",
            "Over the {count} quarters after {quarter}, the median forecast of growth is "
            "{median}%, with a {risk}% risk of less than {low}%.",
        )
    )
    return say_plural(
        one,
        many,
        book.inputs["horizon"],
        quarter=forecast.quarter,
        median=fixed(forecast.now(MEDIAN), 1),
        risk=xl.ROUND(100 * (1 - confidence_level(book.inputs["alpha"])), 1),
        low=fixed(forecast.now(AT_RISK), 1),
    )


def _on_the_chance(book: Book, forecast: Forecast) -> Expr:
    """Never calls an outcome certain or impossible."""
    chance, threshold = forecast.now(CHANCE), book.inputs["threshold"]

    def told(rare: str, sure: str, usual: str) -> Expr:
        rounded = xl.ROUND(chance, 2)
        first, second, third = (
            say(one, threshold=threshold, chance=percent(chance, 0)) for one in (rare, sure, usual)
        )
        return xl.IF(rounded.eq(0), first, xl.IF(rounded.eq(1), second, third))

    return xl.IF(
        threshold.eq(0),
        told(
            tr("The chance of contraction is under 1%."),
            tr("The chance of contraction is over 99%."),
            tr("The chance of contraction is {chance}."),
        ),
        told(
            tr("The chance of growth below {threshold}% is under 1%."),
            tr("The chance of growth below {threshold}% is over 99%."),
            tr("The chance of growth below {threshold}% is {chance}."),
        ),
    )
