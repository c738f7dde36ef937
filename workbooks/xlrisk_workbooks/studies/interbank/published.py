"""The Published sheet: another program's results for the banks of the 2016 EU stress test."""

from xlrisk_workbooks.kit import Book, Figure, Table, compare, xl
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE
from xlrisk_workbooks.studies.interbank.estimates import ENTROPY, SPARSE
from xlrisk_workbooks.studies.interbank.system import System

_BANKS, _HSBC = 51, "HSBC Holdings"
_MEAN = "Its figure is one random draw, and this workbook's is the mean of many."
_MEDIAN = "Its figure is one random draw, and this workbook's is the median of many."


def lay_out(book: Book, system: System, estimate: Table | None) -> None:
    cascades, inputs, names = system.cascades, book.inputs, system.banks.labels.values
    same = book.compare_with_study(
        xl.AND(
            _HSBC in names,
            xl.ROWS(cascades.labels).eq(_BANKS),
            inputs["loss_given_default"].eq(1),
            inputs["funding"].eq(0),
        ),
        "These are the banks of the 2016 stress test, at full loss given default.",
        "the 51 banks of the European Banking Authority's 2016 stress test, at a loss given "
        "default of 100% and with no loss on funding",
    )
    failures, index = (
        column[names.index(_HSBC)] if _HSBC in names else None
        for column in (system.headline.failures, system.headline.contagion)
    )
    mean, note = (_MEAN, _MEDIAN) if system.is_estimated else ("", "")
    even = None if estimate is None else estimate[ENTROPY][0]
    sparse = xl.SUM(system.headline.failures) if estimate is None else estimate[SPARSE][0]
    compare(
        book.published,
        "Results of NetworkRiskMeasures, an R package",
        [
            Figure("Failures in all, entropy", 0, even, 0, WHOLE),
            Figure("Failures in all, sparse", 60, sparse, 0, WHOLE, mean),
            Figure("Banks that HSBC brings down", 13, failures, 0, WHOLE, note),
            Figure("HSBC's contagion index", 0.443772, index, 1e-6, PERCENT, note),
        ],
        same,
        note="Real exposures are confidential, so no study publishes figures to reproduce. These "
        "come from estimates, with CET1 as capital, and only test the arithmetic.",
    )
