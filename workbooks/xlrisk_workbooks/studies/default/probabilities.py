"""Distances to default and PDs, over the whole period and through time."""

from dataclasses import dataclass

from xlrisk.default.history import MEASURES
from xlrisk.default.probability import SMALLEST_PD
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Axis,
    Book,
    Chart,
    Expr,
    Page,
    Ref,
    Series,
    Table,
    fn,
    leading_colours,
    lines,
    refusal_of,
    xl,
)
from xlrisk_workbooks.kit.styles import INK, MUTED, PERCENT, SCIENTIFIC, SHORT
from xlrisk_workbooks.studies.default.model import SIGMA, Fits
from xlrisk_workbooks.studies.default.series import CHART_ROWS, Quarters

QUARTER_DISTANCE, QUARTER_PD = "Distance, one quarter", "Normal PD, one quarter"
DISTANCE, NORMAL_PD, STUDENT_PD = "Distance at the horizon", tr("Normal PD"), tr("Student t PD")
LATEST, LEAST_SQUARES = "Latest distance", "Distance by least squares"
FORMATS = dict.fromkeys((QUARTER_PD, NORMAL_PD, STUDENT_PD), SCIENTIFIC) | {
    SIGMA: PERCENT,
    "Rank": "0",
    "*": SHORT,
}
TENTHS = "0.0"
DISTANCE_AXIS = Axis(tr("Distance to default (higher is safer)"), "0.0", {"min": 0})
READING = tr(
    "The distance is the unexplained fall, in standard deviations, that would wipe out the share "
    "price. The probabilities of default (PDs) only rank banks, and are not forecasts of failure. "
    "The Student t is fitted to each bank's own tails, so it may order the banks differently."
)
UNDERFLOW = f"<{SMALLEST_PD:.0E}"

_FIGURE_2 = "Figure 2a. Each bank's distance", "Figure 2b. Each bank's PD"
_FIGURE_3 = "Figure 3a. The system's distance", "Figure 3b. The system's PD"
_LOG_AXIS = Axis("PD as a power of ten (-4 is 0.01%)", "0.0")


@dataclass(frozen=True)
class Risks:
    table: Table
    """One row a bank, then the system."""
    dates: Ref
    system_path: Ref
    banks_chart: Chart
    system_chart: Chart

    def system_on(self, day: Ref) -> Expr:
        """The system's distance on recent volatility, as today's fit has it for that day."""
        return xl.INDEX(self.system_path, xl.MATCH(day, self.dates, 0))


def lay_out(book: Book, quarters: Quarters, fits: Fits) -> Risks:
    page = book.page("Default", "Distance to default and probability of default (PD)")
    horizon, model = book.inputs["horizon"], quarters.model(book.inputs["lags"])
    plain = quarters.model(book.keep("Lags in least squares", 0))
    banks, system = _histories(book, quarters)
    sigmas, distances = fits.of_all(SIGMA), fits.of_all("Distance to default")

    def normal_probabilities(over: Ref | None) -> list[Expr]:
        def instead(distance: Ref) -> Expr:
            tail = xl.NORMSDIST(-distance if over is None else -distance / xl.SQRT(over))
            return xl.IFERROR(xl.IF(tail < SMALLEST_PD, UNDERFLOW, NO_VALUE), NO_VALUE)

        return [
            xl.IFERROR(fn.APT_PD(returns, *model, horizon=over), instead(distance))
            for returns, distance in zip(quarters.returns, distances, strict=True)
        ]

    is_current = [*(at < quarters.trading for at in range(len(sigmas) - 1)), True]
    paths = zip(banks["Distance"] + system["Distance"], is_current, strict=True)
    table = page.table(
        "Over the whole period",
        {
            "Bank": quarters.names,
            SIGMA: sigmas,
            QUARTER_DISTANCE: distances,
            QUARTER_PD: normal_probabilities(None),
            DISTANCE: [xl.IFERROR(one / xl.SQRT(horizon), NO_VALUE) for one in distances],
            LEAST_SQUARES: [
                xl.IFERROR(fn.APT_DISTANCE(one, *plain) / xl.SQRT(horizon), NO_VALUE)
                for one in quarters.returns
            ],
            NORMAL_PD: normal_probabilities(horizon),
            STUDENT_PD: [
                xl.IFERROR(fn.APT_PD(one, *model, horizon=horizon, dist="t"), NO_VALUE)
                for one in quarters.returns
            ],
            "Degrees of freedom": fits.of_all("Student t degrees of freedom"),
            LATEST: [path[-1] if trades else NO_VALUE for path, trades in paths],
        },
        FORMATS,
        note=f"{READING} The latest distance uses recent volatility. 1.00E-04 is one chance in "
        "10,000. The fewer the t's degrees of freedom, "
        "the fatter its tail; 100 is the most, and is close to normal. "
        "From few quarters they are rough, and may reorder banks.",
    )
    current = book.workings.table(
        "Still trading", {"Series": quarters.printed_names, "Trades": [*map(int, is_current)]}
    )
    book.check_each(
        tr("Every bank that still trades, and the system, has a distance on recent volatility."),
        current.labels,
        current["Trades"] * xl.ISTEXT(table[LATEST]) > 0,
        "{names} has no distance on recent volatility, probably because it has too few quarters. "
        "Read its Note on Estimates, or choose ewma as the volatility on Inputs.",
        "{names} have no distance on recent volatility, probably because they have too few "
        "quarters. Read their Notes on Estimates, or choose ewma as the volatility on Inputs.",
    )

    colours = leading_colours(table[DISTANCE][: quarters.trading], highest_first=False)
    colours += [MUTED] * is_current.count(False)
    each = _figure(book, page, _FIGURE_2, quarters, banks, quarters.names[:-1], colours)
    whole = _figure(book, page, _FIGURE_3, quarters, system, quarters.names[-1:], [INK])
    page.text("The figures look ahead from each quarter's end, over the horizon on Inputs.", "note")
    return Risks(table, quarters.banks.labels, system["Distance"][0], each, whole)


def _figure(
    book: Book,
    page: Page,
    titles: tuple[str, str],
    quarters: Quarters,
    history: dict[str, list[Ref]],
    names: list[Ref],
    colours: list[str],
) -> Chart:
    """Draws the distances beside the PDs, and gives the chart of the distances."""
    dates, charts = quarters.banks.labels, []
    for title, measure, axis in (
        (titles[0], "Distance", DISTANCE_AXIS),
        (titles[1], "Log10 PD", _LOG_AXIS),
    ):
        drawn = [
            book.without_gaps(dates, Series(name, path, ink))
            for name, path, ink in zip(names, history[measure], colours, strict=True)
            if xl.COUNT(path).value
        ]
        charts.append(lines(title, dates, drawn, axis))
    page.charts(*charts, rows=CHART_ROWS)
    return charts[0]


def _histories(book: Book, quarters: Quarters) -> list[dict[str, list[Ref]]]:
    """For the banks and then the system, the columns of each block of APT_PD_HISTORY."""
    page, inputs = book.wide_page("Through time", "Distances and PDs through time"), book.inputs
    options = [
        inputs[name] for name in ("horizon", "distribution", "volatility", "decay", "window")
    ]
    histories = []
    for title, returns in (("Banks", quarters.banks), ("The system", quarters.system)):
        formula = fn.APT_PD_HISTORY(returns.all, *quarters.model(inputs["lags"]), None, *options)
        count = len(returns.header)
        if refusal_of(formula):
            # A refusal of the whole table stops the build, with its cause.
            page.table(title, formula)
        styles = [style for style in (SCIENTIFIC, SHORT, PERCENT, SHORT) for _ in range(count)]
        formats = dict(zip(formula.cells[0, 1:], styles, strict=True))
        table = page.table(title, xl.IFERROR(formula, NO_VALUE), formats)
        histories.append(
            {
                block: [table[number * count + at] for at in range(count)]
                for number, block in enumerate(MEASURES)
            }
        )
    return histories
