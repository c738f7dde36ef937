"""The stability workbook, sheet by sheet."""

from xlrisk_workbooks.kit import Book, tr
from xlrisk_workbooks.studies.stability import checks, parts, published, summary
from xlrisk_workbooks.studies.stability.index import compute_index


def outline(book: Book) -> None:
    index = compute_index(book)
    parts.draw_index(book, index)  # Figures 3 and 4
    parts.draw_heat_map(book, index)
    weights = parts.lay_out_weights(book, index)
    matrix = parts.lay_out_correlations(book, index)
    parts.draw_contributions(book, index)
    summary.lay_out(book, index)
    published.lay_out(book, index)
    checks.lay_out(book, index, weights, matrix)
    if index.correlations is None:
        for name in ("smoothing", "ciss_smoothing"):
            book.explain_input(
                name, tr("This does not apply, because one group has no correlations.")
            )
