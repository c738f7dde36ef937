"""The two Euler indicators: over the whole period, over levels, and through time."""

from dataclasses import dataclass

from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Chart,
    Ref,
    Series,
    Table,
    check_size,
    column_of,
    fn,
    leading_colours,
    lines,
    or_all_na,
    or_na,
    place_firm_charts,
    series_of,
    styles,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.studies.euler.system import System

MEASURES = {"tvar": "TVaR", "expectile": "expectile"}
SRI_AXIS = Axis(tr("SRI (below zero is systemic)"), WHOLE_PERCENT)
_CONFIDENCE_COLUMNS = 14
_TABLE_TITLES = {
    "tvar": tr("Table 11. Indicator by TVaR"),
    "expectile": tr("Table 11. Indicator by expectile"),
}
_CURVE_TITLES = {
    ("tvar", False): tr("Figure 4. SRI by TVaR"),
    ("expectile", False): tr("Figure 4. SRI by expectile"),
    ("tvar", True): tr("Figure 5. Smoothed SRI by TVaR"),
    ("expectile", True): tr("Figure 5. Smoothed SRI by expectile"),
}


@dataclass(frozen=True)
class Indicators:
    tvar: Table
    expectile: Table
    lower: Ref
    upper: Ref
    lowest_rank: Ref
    """The far end of each bank's range of ranks."""
    probability_systemic: Ref
    colours: list[str]


def whole_period(book: Book, system: System) -> Indicators:
    page = book.page(
        "Indicators",
        tr("Systemic-risk indicators"),
        tr(
            "A bank's indicator (SRI) is its stand-alone share of risk less its Euler share of the "
            "system's risk. Below zero, it costs the system more on bad days than its own risk "
            "suggests. The verdict says nothing of a bank's health."
        ),
        in_report=True,
    )
    returns, weights, inputs = system.returns.all, system.weights.all, book.inputs
    formats = dict.fromkeys(("Rank", "Rows used", "Rows dropped"), WHOLE) | {"*": PERCENT}
    tables = []
    for measure, title in _TABLE_TITLES.items():
        table = fn.SRI_TABLE(returns, inputs["alpha"], weights, measure, inputs["tolerance"])
        tables.append(page.table(title, table, formats))
    draws, seed = inputs["draws"], inputs["seed"]
    resampled = fn.RANK_CONFIDENCE(returns, "sri_tvar", inputs["alpha"], weights, draws, seed)
    confidence = book.page("Confidence", "How sure is the ranking by TVaR?").table(
        "The indicator and the rank, with their intervals",
        or_all_na(resampled, len(system.banks) + 1, _CONFIDENCE_COLUMNS),
        formats | dict.fromkeys(("Rank from", "Rank to", "Group"), WHOLE),
        note="From resampling the days; n/a with under 100 days, or under 5 in the tail. Banks in "
        "different groups really differ. Tied with names those that a bank cannot be told from.",
    )

    colours = leading_colours(tables[0]["SRI"], highest_first=False)
    colours += [styles.MUTED] * (len(system.every_bank.returns.header) - len(colours))
    curves = book.wide_page("Curves", "The indicators at each confidence level")
    level_axis = Axis(
        tr("Confidence level"), WHOLE_PERCENT, {"min": 0.9, "max": 1, "major_unit": 0.02}
    )
    for smooth in (False, True):
        charts = []
        for measure in MEASURES:
            title = _CURVE_TITLES[measure, smooth]
            curve = curves.table(
                title,
                fn.SRI_CURVE(returns, None, weights, measure, smooth),
                {"Level": PERCENT, "Days in tail": WHOLE, "*": PERCENT},
            )
            series = series_of(curve, len(system.banks), colours=colours)
            charts.append(lines(title, curve.labels, series, SRI_AXIS, level_axis))
        place_firm_charts(page, system.banks, *charts, rows=18)
    page.text(
        tr(
            "The right-hand end of each curve rests on the single worst day. The Curves sheet "
            "counts the days in each tail."
        ),
        "note",
    )
    # By position, since a table that cannot be estimated has no headers.
    lower, upper, lowest_rank, probability = (confidence[at] for at in (1, 2, 5, -1))
    no_intervals = tr("This does not apply, because there are too few days to give intervals.")
    for name in ("draws", "seed"):
        book.explain_input(name, when(xl.COUNT(lower).eq(0), no_intervals))
    return Indicators(tables[0], tables[1], lower, upper, lowest_rank, probability, colours)


def through_time(book: Book, system: System, colours: list[str]) -> Chart:
    """Gives the chart of the indicator by TVaR, which Summary repeats."""
    page = book.page(
        "Rolling",
        "The indicators through time",
        "Each point uses the window of days that ends on its date, and the banks listed throughout "
        "that window.",
    )
    daily = book.wide_page("Rolling data", "The indicators and returns over a rolling window")
    returns, weights = system.every_bank.returns, system.every_bank.weights
    alpha, window, bank = (book.inputs[name] for name in ("alpha", "window", "bank"))
    rolling = {
        name: daily.table(
            f"SRI by {name}",
            or_na(fn.SRI_ROLLING(returns.all, alpha, weights.all, measure, window)),
            PERCENT,
        )
        for measure, name in MEASURES.items()
    }
    charts = [
        lines(
            f"Figure 6. Rolling SRI by {name}",
            table.labels,
            series_of(table, colours=colours),
            SRI_AXIS,
        )
        for name, table in rolling.items()
    ]
    place_firm_charts(page, system.banks, *charts, rows=17)

    dates = rolling["TVaR"].labels
    compounded = daily.table(
        "Rolling return", or_na(fn.ROLLING_RETURN(returns.all, window, "log")), PERCENT
    )
    in_focus = daily.table(
        "Bank in focus",
        {"Date": dates}
        | {f"SRI by {name}": column_of(table, system.focus) for name, table in rolling.items()},
        PERCENT,
    )
    own_return = daily.table(
        "Bank in focus",
        {"Date": compounded.labels, "Return": column_of(compounded, system.focus)},
        PERCENT,
    )
    return_line = Series("Rolling return", own_return["Return"], styles.GREY, right_axis=True)
    series = [
        book.without_gaps(dates, Series("SRI by TVaR", in_focus[0], styles.INK)),
        book.without_gaps(dates, Series("SRI by expectile", in_focus[1], styles.RED)),
        book.without_gaps(own_return.labels, return_line),
    ]
    # Formulas on Workings word the report, whereas this title stays English with its sheet.
    wording = book.keep("Wording of Figure 7", "Figure 7. {bank}: rolling return and indicators")
    title = book.keep("Title of Figure 7", xl.SUBSTITUTE(wording, "{bank}", bank))
    right_axis = Axis("Rolling return", WHOLE_PERCENT)
    page.charts(lines(title, dates, series, SRI_AXIS, right_axis=right_axis), rows=17)

    check_size(
        book,
        tr("The rolling tables are sized to the window on Inputs."),
        dates[-1].eq(returns.labels[-1]),
        tr("The rolling tables were built for another window."),
    )
    return charts[0]
