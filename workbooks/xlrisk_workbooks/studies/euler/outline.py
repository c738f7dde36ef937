"""The Euler workbook, sheet by sheet."""

from xlrisk_workbooks.kit import Book
from xlrisk_workbooks.studies.euler import (
    checks,
    dependence,
    indicators,
    key_figures,
    published,
    summary,
)
from xlrisk_workbooks.studies.euler.system import describe, draw_weights, lay_out_system


def outline(book: Book) -> None:
    system = lay_out_system(book)  # Table 3
    statistics = describe(book, system)  # Table 4, Figure 1
    tails = dependence.lay_out(book, system)  # Tables 5 to 10, Figures 2 and 3
    whole_period = indicators.whole_period(book, system)  # Table 11, Figures 4 and 5
    through_time = indicators.through_time(book, system, whole_period.colours)  # Figures 6 and 7
    draw_weights(book, system, whole_period.colours)
    key_figures.report(book, system, whole_period, tails)
    summary.lay_out(book, system, whole_period, tails, through_time)
    published.lay_out(book, system, statistics, tails)
    checks.lay_out(book, system, whole_period)
