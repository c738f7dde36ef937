"""The SRISK workbook, sheet by sheet."""

from xlrisk_workbooks.kit import Book
from xlrisk_workbooks.studies.srisk import (
    change,
    checks,
    history,
    key_figures,
    methods,
    published,
    quarterly,
    summary,
    today,
    what_if,
)
from xlrisk_workbooks.studies.srisk.panel import lay_out_models, lay_out_returns, method_name


def outline(book: Book) -> None:
    panel = lay_out_returns(book)
    ranking = today.lay_out_ranking(book, panel)
    last = key_figures.report(book, panel, ranking)
    since = change.lay_out(book, panel, ranking.banks, last)
    what_if.lay_out(book, panel, ranking)
    daily = history.of_system(book, panel)  # Figures 1 and 2
    history.of_bank(book, panel)
    means = quarterly.lay_out(book, daily, method_name(panel.history_method))
    lay_out_models(book, panel)
    summary.lay_out(book, panel, ranking, daily, since)
    methods.explain_inputs(book, panel, ranking.banks)
    published.lay_out(book, panel, means)
    checks.lay_out(book, panel, ranking, daily)
