"""The stress workbook's first sheet: the causes, the banks, the scenarios and the assumptions."""

from dataclasses import replace

from xlrisk.notation.wording import tr
from xlrisk.stress.columns import ASSETS
from xlrisk.stress.solvency import AFTER, BEFORE, FAILS, FAILS_BY_CONTAGION, SHORTFALL
from xlrisk_workbooks.kit import (
    LEADERS,
    Axis,
    Book,
    Expr,
    Ref,
    columns_of,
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
from xlrisk_workbooks.studies.stress import assumptions, bank_sheets, labels
from xlrisk_workbooks.studies.stress.results import RATIO, Results, Run

_BARS_A_BANK, _LEGEND_BARS = 1.7, 2


def lay_out(book: Book, results: Results) -> None:
    page = book.summary
    causes = waterfall(
        book,
        _titled(
            book, results, tr("What moves the system's capital ratio in the {scenario} scenario")
        ),
        (tr("Before"), results.of_system(BEFORE)),
        [(cause.label, results.of_system(cause.part)) for cause in results.causes],
        tr("After"),
        Axis(tr("Capital ratio"), RATIO),
    )
    page.charts(causes, rows=17)
    ranking = bank_sheets.ratios_table(book, results, page, tr("The banks, weakest first"), LEADERS)
    charted = labels.RATIO_AFTER, labels.RATIO_BEFORE, labels.MINIMUM
    _chart_banks(book, results, ranking.labels, columns_of(ranking, *charted))
    _compare_scenarios(book, results)
    assumptions.lay_out(book)


def _titled(book: Book, results: Results, wording: str) -> Ref:
    return book.keep("A chart's title", say(wording, scenario=results.scenario))


def _chart_banks(book: Book, results: Results, names: Ref, ratios: dict[str, Ref]) -> None:
    ranked = book.ranked(ratios[AFTER], {"Bank": names, **ratios}, highest_first=False)
    table = book.workings.table("Chart: before and after", ranked)
    series = [
        bar_series(header, table.labels, table[header], colour, gap=70)
        for header, colour in zip(ratios, (styles.INK, styles.MUTED, styles.ACCENT), strict=True)
    ]
    title = _titled(book, results, tr("Each bank against its minimum in the {scenario} scenario"))
    height = len(names) * _BARS_A_BANK + _LEGEND_BARS
    chart = horizontal_bars(title, series, Axis(tr("Capital ratio"), styles.WHOLE_PERCENT), height)
    place_firm_charts(book.summary, names, replace(chart, legend={"none": False}))


def _compare_scenarios(book: Book, results: Results) -> None:
    def failures(run: Run) -> Expr:
        status = results.of_banks("Status", run.test)
        return count_true(status.eq(FAILS) + status.eq(FAILS_BY_CONTAGION))

    runs = results.runs
    share = (
        tr("Their share of assets") if results.size_column == ASSETS else tr("Their share of RWA")
    )
    book.summary.table(
        tr("The scenarios side by side"),
        {
            tr("Scenario"): [labels.scenario_name(run.name) for run in runs],
            tr("System's ratio after"): [results.of_system(AFTER, run.test) for run in runs],
            tr("Banks below the minimum"): [results.count_below(run.test) for run in runs],
            share: [results.share_below(run.test) for run in runs],
            labels.NEEDED: [results.of_system(SHORTFALL, run.test) for run in runs],
            tr("Banks that fail"): [*map(failures, runs)],
        },
        {
            "System's ratio after": RATIO,
            share: styles.WHOLE_PERCENT,
            labels.NEEDED: results.amount_format,
            "*": styles.WHOLE,
        },
        note=paragraph(
            say("Amounts are in {unit}.", unit=unit_of(book.inputs["currency"])),
            tr(
                "The capital needed adds up the banks' own shortfalls, because one bank's surplus "
                "cannot fill another's gap."
            ),
            when(
                len({run.years for run in runs}) > 1, tr("The scenarios last for different times.")
            ),
        ),
        wraps=True,
    )
