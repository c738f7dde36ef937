"""The interbank workbook, sheet by sheet."""

from xlrisk_workbooks.kit import Book
from xlrisk_workbooks.studies.interbank import (
    cascades,
    checks,
    contagion,
    estimates,
    inputs,
    links,
    published,
    shocks,
    summary,
)
from xlrisk_workbooks.studies.interbank.system import compute_system


def outline(book: Book) -> None:
    system = compute_system(book)
    contagion.lay_out(book, system)
    failure = cascades.follow_one(book, system)
    estimate = estimates.compare(book, system) if system.is_estimated else None
    links.draw(book, system)
    cascades.vary_loss(book, system)
    debtrank = shocks.lay_out_debtrank(book, system)
    clearing = shocks.lay_out_clearing(book, system)
    shocks.lay_out_fire_sales(book, system)
    summary.lay_out(book, system, debtrank)
    inputs.explain(book, system, clearing)
    published.lay_out(book, system, estimate)
    checks.lay_out(book, system, failure)
