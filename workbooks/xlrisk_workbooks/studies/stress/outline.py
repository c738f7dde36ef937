"""The stress workbook, sheet by sheet."""

from xlrisk_workbooks.kit import LEADERS, Book
from xlrisk_workbooks.studies.stress import (
    bank_sheets,
    checks,
    inputs,
    key_figures,
    published,
    readings,
    summary,
)
from xlrisk_workbooks.studies.stress.finding import finding, room_for_finding
from xlrisk_workbooks.studies.stress.results import compute


def outline(book: Book) -> None:
    results = compute(book)
    key_figures.report(book, results)
    summary.lay_out(book, results)
    if len(results.banks) > LEADERS:
        bank_sheets.lay_out_every_bank(book, results)
    bank_sheets.lay_out_banks(book, results)
    bank_sheets.lay_out_years(book, results)
    bank_sheets.lay_out_breaking_points(book, results)
    by_days = bank_sheets.lay_out_liquidity(book, results)
    bank_sheets.lay_out_key(book, results)
    book.conclude(finding(book, results, by_days), room_for_finding(results))
    readings.tell(book)
    inputs.explain(book, results)
    published.lay_out(book, results)
    checks.lay_out(book, results)
