"""The monitor, sheet by sheet."""

from xlrisk_workbooks.kit import Book
from xlrisk_workbooks.studies.monitor import (
    backtest,
    checks,
    finding,
    key_figures,
    measures,
    overview,
    ranks,
    stress,
    summary,
    track_record,
)
from xlrisk_workbooks.studies.monitor.panel import lay_out_panel

_SOURCES = {
    "Euler indicator": "Said, El Qalli and Fadlallah (2023)",
    "MES": "Acharya, Pedersen, Philippon and Richardson (2017)",
    "ΔCoVaR": "Adrian and Brunnermeier (2016)",
    "Tail dependence": "Frahm, Junker and Schmidt (2005)",
    "Spillover": "Diebold and Yilmaz (2012)",
    "Granger links": "Billio, Getmansky, Lo and Pelizzon (2012)",
    "SRISK": "Brownlees and Engle (2017)",
    "Distance to default": "Merton (1974)",
    "Own tail loss": "Artzner, Delbaen, Eber and Heath (1999)",
    "Absorption ratio": "Kritzman, Li, Page and Rigobon (2011)",
    "Turbulence": "Kritzman and Li (2010)",
    "Filtered VaR": "Barone-Adesi, Giannopoulos and Vosper (1999)",
    "Backtests": "Kupiec (1995), Christoffersen (1998)",
}


def outline(book: Book) -> None:
    panel = lay_out_panel(book)
    evidence = overview.start(book, panel)
    every_measure = measures.lay_out(book, panel)
    ranked = ranks.lay_out(book, panel, every_measure)
    overview.fill(book, evidence, panel, every_measure, ranked.is_high)
    through_time = stress.lay_out(book, panel)
    tested = backtest.lay_out(book, panel)
    record = track_record.lay_out(book, panel)
    last = key_figures.report(book, panel, every_measure, ranked, through_time)
    book.conclude(finding.in_words(book, panel, every_measure, ranked))
    summary.lay_out_banks(book, panel, every_measure, ranked, last)
    summary.lay_out_trust(book, every_measure, record, tested)
    summary.lay_out_chart(book, panel, ranked)
    summary.lay_out_system(book, through_time)
    checks.lay_out(book, panel, every_measure)
    book.published.text(
        "The monitor follows no single study, so there is no published table to set beside it. "
        "The Euler, SRISK and network workbooks compare the same functions with their papers."
    )
    book.published.table(
        "Where each measure comes from", {"Measure": [*_SOURCES], "Source": [*_SOURCES.values()]}
    )
