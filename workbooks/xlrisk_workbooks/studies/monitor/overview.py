"""The report's evidence: every bank's value on every measure, and how sure the main ones are."""

from xlrisk.forecasts.standings import EULER, FRAGILITY, IMPACT, LOWEST_FIRST, QUESTIONS
from xlrisk_workbooks.kit import (
    Axis,
    Book,
    Chart,
    Page,
    Ref,
    Series,
    Table,
    paragraph,
    place_firm_charts,
    ranking_bars,
    say,
    tr,
    unit_of,
)
from xlrisk_workbooks.loading.amounts import LIABILITIES
from xlrisk_workbooks.studies.monitor.measures import Measure
from xlrisk_workbooks.studies.monitor.panel import Panel

_HEADINGS = {FRAGILITY: tr("The measures of fragility"), IMPACT: tr("The measures of impact")}


def start(book: Book, panel: Panel) -> Page:
    """The sheet stands before those that it draws on."""
    if panel.others is None:
        basis = tr(
            "The banks are measured on the latest window of days. The system is today's banks "
            "together, weighted by market value, so a large bank is in part compared with itself."
        )
    else:
        basis = tr(
            "The banks are measured on the latest window of days. Their sizes were not given, so "
            "each bank's system is the other banks, with equal weights. The Euler indicator is "
            "left out, because it cannot be measured against the other banks alone."
        )
    bars = tr(
        "In the charts, orange bars are the banks in the top third on both fragility and impact."
    )
    introduction = paragraph(basis, bars).value
    return book.page("Measures", tr("Every bank on every measure"), introduction, in_report=True)


def fill(book: Book, page: Page, panel: Panel, measures: list[Measure], is_high: Ref) -> None:
    unit = say("SRISK by beta is in {unit}.", unit=unit_of(book.inputs["currency"]))
    page.table(
        tr("Values"),
        {tr("Bank"): panel.banks} | {one.label: one.now for one in measures},
        {one.label: one.number_format for one in measures},
        note=unit if LIABILITIES in book.tables else None,
    )
    for question, names in QUESTIONS.items():
        page.heading(_HEADINGS[question])
        for one in (one for one in measures if one.name in names):
            page.text(one.meaning)
    charts = [_chart(book, one, one.confidence, is_high) for one in measures if one.confidence]
    for pair in (charts[:2], charts[2:]):
        place_firm_charts(page, panel.banks, *pair, rows=12)


def _chart(book: Book, measure: Measure, table: Table, is_high: Ref) -> Chart:
    axis_title = tr("Below zero is systemic") if measure.name == EULER else measure.label
    return ranking_bars(
        book,
        say("{measure}, with 90% intervals", measure=measure.label).value,
        table.labels,
        Series(measure.label, table["Estimate"]),
        Axis(axis_title, measure.number_format.replace(".00%", ".0%")),
        highest_first=measure.name not in LOWEST_FIRST,
        named=[*is_high],
        interval=(table["Lower 90%"], table["Upper 90%"]),
    )
