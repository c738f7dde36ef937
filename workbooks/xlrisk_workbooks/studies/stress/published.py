"""The Published sheet: the European Banking Authority's stress test of 2021."""

from xlrisk.stress.solvency import BEFORE
from xlrisk_workbooks.kit import Book, Figure, compare, xl
from xlrisk_workbooks.studies.stress.results import RATIO, Results

_BANKS, _ONE_OF_THEM = 50, "ABN AMRO Bank N.V."
_OWN_LOSSES = (
    "It rests on each bank's own losses, which no common scenario gives. Given those losses, "
    "xlrisk's capital rule ends at 10.5%, because it leaves out changes in deductions."
)


def lay_out(book: Book, results: Results) -> None:
    names = results.banks.labels
    same = book.compare_with_study(
        xl.AND(_ONE_OF_THEM in names.values, xl.ROWS(names).eq(_BANKS)),
        "These are the banks of the 2021 stress test.",
        "the 50 banks of the European Banking Authority's 2021 stress test",
    )
    compare(
        book.published,
        "The European Banking Authority's results, in fully loaded CET1",
        [
            Figure(
                "System's ratio at the end of 2020", 0.15, results.of_system(BEFORE), 5e-4, RATIO
            ),
            Figure("After the adverse scenario", 0.102, None, 0, RATIO, _OWN_LOSSES),
        ],
        same,
        note="No published study gives figures for the shocks themselves. They follow the usual "
        "definitions of a top-down test.",
    )
