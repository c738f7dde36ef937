"""The Credit gap sheet: ratio and trend, gap and guide, and what the starting date does to them."""

from dataclasses import dataclass

import numpy as np

from xlrisk.cycle.rows import QUARTERS_IN_A_YEAR
from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Chart,
    Expr,
    Page,
    Series,
    Table,
    fixed,
    lines,
    paragraph,
    quarter_of,
    say,
    styles,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import SHORT
from xlrisk_workbooks.studies.cycle.data import ECONOMY
from xlrisk_workbooks.studies.cycle.quarters import Gap, credit_gap, span_of

TENTHS, SIGNED = "0.0", "+0.0;-0.0;0.0"
GUIDE = tr("Buffer guide")

_START, _GAP = tr("First quarter"), tr("Latest gap")
_GUIDE_IN_PERCENT = tr("Buffer guide, %")
_STARTS_LISTED = 6
_POINTS = tr("Points of GDP")


@dataclass(frozen=True)
class CreditFigures:
    gap: Chart
    starts: Expr
    """A sentence on how far the latest gap depends on the first quarter."""


def lay_out(book: Book, gap: Gap, through_time: Page) -> CreditFigures:
    page = book.page(
        "Credit gap",
        tr("The credit gap and the buffer guide"),
        tr(
            "The gap is the ratio of credit to GDP less its trend, and each quarter's trend uses "
            "only the data up to then. The gap also widens when GDP falls, with no new lending."
        ),
        in_report=True,
    )
    rows = span_of(gap.table["Gap"])
    guide = Series(GUIDE, gap.table[GUIDE][rows], styles.colour(0))
    axis = Axis(tr("% of risk-weighted assets"), TENTHS, {"min": 0, "max": 3})
    page.charts(_ratio_chart(gap), lines(tr("The buffer guide"), gap.dates[rows], [guide], axis))

    starts = _by_start(book, gap, through_time)
    gaps = starts[_GAP]
    least, most = (fixed(end(starts[GUIDE]), 2) for end in (xl.MIN, xl.MAX))
    places = {
        "first": xl.YEAR(starts.labels[0]),
        "last": xl.YEAR(starts.labels[-1]),
        "low": fixed(xl.MIN(gaps), 1),
        "high": fixed(xl.MAX(gaps), 1),
    }
    told = xl.IF(
        xl.ROWS(gaps) > 1,
        paragraph(
            say(
                "The gap depends on where the data start. With a first year from {first} to "
                "{last}, the latest gap lies between {low} and {high} points.",
                **places,
            ),
            xl.IF(
                least.eq(most),
                say("The buffer guide stays at {most}%.", most=most),
                say("The buffer guide lies between {least}% and {most}%.", least=least, most=most),
            ),
        ),
        tr("The gap depends on where the data start, and these are too short to show how much."),
    )
    listed = np.unique(np.linspace(0, len(starts) - 1, _STARTS_LISTED).round().astype(int)).tolist()
    page.table(
        tr("Had the data started later"),
        {
            _START: [quarter_of(starts.labels[at]) for at in listed],
            _GAP: [gaps[at] for at in listed],
            tr("Against all the data"): [xl.ROUND(gaps[at] - gap.now("Gap"), 1) for at in listed],
            _GUIDE_IN_PERCENT: [starts[GUIDE][at] for at in listed],
        },
        {_GUIDE_IN_PERCENT: SHORT, "*": SIGNED},
        note=told,
    )
    if len(starts) > 1:
        title, line = tr("The latest gap, by the date on which the data start"), Series(_GAP, gaps)
        page.charts(lines(title, starts.labels, [line], Axis(_POINTS, TENTHS)), rows=14)
    return CreditFigures(_gap_chart(book, gap), told)


def _ratio_chart(gap: Gap) -> Chart:
    rows = span_of(gap.table["Ratio"])
    series = [
        Series(tr("Credit to GDP"), gap.table["Ratio"][rows], styles.colour(0)),
        Series(tr("Trend"), gap.table["Trend"][rows], styles.colour(1), dashed=True),
    ]
    return lines(
        tr("Credit to GDP and its trend"), gap.dates[rows], series, Axis(tr("% of GDP"), "0")
    )


def _gap_chart(book: Book, gap: Gap) -> Chart:
    rows = span_of(gap.table["Gap"])
    dates = gap.dates[rows]
    limits = book.workings.table(
        "Chart: the guide's limits",
        {"Date": [dates[0], dates[-1]]}
        | {name: [book.inputs[name]] * 2 for name in ("low", "high")},
        SHORT,
    )
    series = [
        Series(tr("Gap", "of credit"), gap.table["Gap"][rows], styles.colour(0)),
        Series(tr("The guide starts"), limits["low"], styles.colour(4), limits.labels, dashed=True),
        Series(
            tr("The guide is full"), limits["high"], styles.colour(1), limits.labels, dashed=True
        ),
    ]
    return lines(tr("The credit-to-GDP gap"), dates, series, Axis(_POINTS, "0"))


def _by_start(book: Book, gap: Gap, page: Page) -> Table:
    """The latest gap with all the data, and from the first quarter of each later year."""
    span, dates = span_of(gap.table["Ratio"]), gap.dates
    last = span.stop - int(book.inputs["min_rows"].value)
    quarters = book.data.tables[ECONOMY].index.quarter
    january = span.start + 1 + (-quarters[span.start]) % QUARTERS_IN_A_YEAR
    starts = [span.start, *range(january, last + 1, QUARTERS_IN_A_YEAR)]
    tables = {start: credit_gap(book, gap.credit.all[start + 1 :, :], gap.gdp) for start in starts}

    def latest(start: int, column: str) -> Expr:
        row = gap.latest - xl.MATCH(dates[start], dates, 0) + 2
        return xl.INDEX(tables[start], row, gap.table.header.values.index(column) + 2)

    return page.table(
        "The latest gap, had the data started later",
        {
            _START: [dates[start] for start in starts],
            _GAP: [latest(start, "Gap") for start in starts],
            GUIDE: [latest(start, GUIDE) for start in starts],
        },
        SHORT,
    )
