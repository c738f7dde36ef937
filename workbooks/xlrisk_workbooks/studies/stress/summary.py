"""The stress workbook's first sheet: the causes, the banks, the scenarios and the assumptions."""

from dataclasses import replace

from xlrisk.stress.columns import ASSETS
from xlrisk.stress.solvency import AFTER, BEFORE, FAILS, FAILS_BY_CONTAGION, SHORTFALL
from xlrisk_workbooks.kit import (
    LEADERS,
    Axis,
    Book,
    Expr,
    Ref,
    count_true,
    paragraph,
    place_firm_charts,
    say,
    styles,
    unit_of,
    when,
)
from xlrisk_workbooks.kit.figures.rankings import bar_series, horizontal_bars
from xlrisk_workbooks.kit.figures.waterfall import waterfall
from xlrisk_workbooks.studies.stress import assumptions, bank_sheets
from xlrisk_workbooks.studies.stress.results import RATIO, Results, Run

_BARS_A_BANK, _LEGEND_BARS = 1.7, 2


def lay_out(book: Book, results: Results) -> None:
    page = book.summary
    causes = waterfall(
        book,
        _titled(book, "What moves the system's capital ratio in the {scenario} scenario"),
        ("Before", results.of_system(BEFORE)),
        [(cause.label, results.of_system(cause.part)) for cause in results.causes],
        "After",
        Axis("Capital ratio", RATIO),
    )
    page.charts(causes, rows=17)
    ranking = bank_sheets.ratios_table(book, results, page, "The banks, weakest first", LEADERS)
    _chart_banks(book, ranking.labels, {one: ranking[one] for one in (AFTER, BEFORE, "Minimum")})
    _compare_scenarios(book, results)
    assumptions.lay_out(book)


def _titled(book: Book, wording: str) -> Ref:
    return book.keep("A chart's title", say(wording, scenario=book.inputs["scenario"]))


def _chart_banks(book: Book, names: Ref, ratios: dict[str, Ref]) -> None:
    ranked = book.ranked(ratios[AFTER], {"Bank": names, **ratios}, highest_first=False)
    table = book.workings.table("Chart: before and after", ranked)
    series = [
        bar_series(header, table.labels, table[header], colour, gap=70)
        for header, colour in zip(ratios, (styles.INK, styles.MUTED, styles.ACCENT), strict=True)
    ]
    title = _titled(book, "Each bank against its minimum in the {scenario} scenario")
    height = len(names) * _BARS_A_BANK + _LEGEND_BARS
    chart = horizontal_bars(title, series, Axis("Capital ratio", styles.WHOLE_PERCENT), height)
    place_firm_charts(book.summary, names, replace(chart, legend={"none": False}))


def _compare_scenarios(book: Book, results: Results) -> None:
    def failures(run: Run) -> Expr:
        status = results.of_banks("Status", run.test)
        return count_true(status.eq(FAILS) + status.eq(FAILS_BY_CONTAGION))

    runs = results.runs
    share = "Their share of assets" if results.size_column == ASSETS else "Their share of RWA"
    book.summary.table(
        "The scenarios side by side",
        {
            "Scenario": [run.name for run in runs],
            "System's ratio after": [results.of_system(AFTER, run.test) for run in runs],
            "Banks below the minimum": [results.count_below(run.test) for run in runs],
            share: [results.share_below(run.test) for run in runs],
            "Capital needed": [results.of_system(SHORTFALL, run.test) for run in runs],
            "Banks that fail": [*map(failures, runs)],
        },
        {
            "System's ratio after": RATIO,
            share: styles.WHOLE_PERCENT,
            "Capital needed": results.amount_format,
            "*": styles.WHOLE,
        },
        note=paragraph(
            say("Amounts are in {unit}.", unit=unit_of(book.inputs["currency"])),
            "The capital needed adds up the banks' own shortfalls, because one bank's surplus "
            "cannot fill another's gap.",
            when(len({run.years for run in runs}) > 1, "The scenarios last for different times."),
        ),
        wraps=True,
    )
