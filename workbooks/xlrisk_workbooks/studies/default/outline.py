"""The default workbook, sheet by sheet."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import Book, when
from xlrisk_workbooks.studies.default import checks, model, probabilities, published, summary
from xlrisk_workbooks.studies.default.series import describe, lay_out_series


def outline(book: Book) -> None:
    series = lay_out_series(book)
    statistics = describe(book, series)  # Tables 1 and 2, Figure 1
    fits, instruments = model.lay_out(book, series)  # Table 3 and the appendix's table
    risks = probabilities.lay_out(book, series, fits)  # Figures 2 and 3
    summary.lay_out(book, series, risks, instruments)
    published.lay_out(book, series, statistics, fits, risks)
    checks.lay_out(book, series, fits)
    _explain_inputs(book)


def _explain_inputs(book: Book) -> None:
    volatility = book.inputs["volatility"]
    book.explain_input(
        "decay",
        when(volatility.ne("ewma"), tr("This does not apply, because the volatility is not ewma.")),
    )
    book.explain_input(
        "window",
        when(
            volatility.ne("rolling"),
            tr("This does not apply, because the volatility is not rolling."),
        ),
    )
