"""The two estimates from totals, side by side."""

from xlrisk.interbank.estimation import LARGEST_GAP
from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import Book, Table, amount, count_true, fn, say, xl
from xlrisk_workbooks.kit.styles import PERCENT, WHOLE
from xlrisk_workbooks.studies.interbank.data import BORROWING, LENDING
from xlrisk_workbooks.studies.interbank.system import (
    CONTAGION,
    FAILURES,
    FORMATS,
    SHARE,
    System,
    cascade,
)

ENTROPY, SPARSE = tr("Entropy estimate"), tr("Sparse estimates")
_ALL_FAILURES, _HIGHEST = (
    tr("Failures caused by all the banks, each in turn"),
    tr("Highest contagion index"),
)


def compare(book: Book, system: System) -> Table:
    assert system.totals is not None
    assert system.draws is not None
    page = book.page(
        "Estimates",
        tr("Two ways to estimate who lent to whom"),
        tr(
            "Only each bank's totals are known. The entropy estimate spreads every bank's loans "
            "over all the others, so a single failure seldom hurts much and contagion is hidden. A "
            "sparse estimate draws a few large loans at random, and may overstate contagion. Real "
            "networks are sparse, so the finding rests on many sparse draws."
        ),
        in_report=True,
    )
    matrix = book.wide_page("Entropy", "The entropy estimate: each row lends to each column").table(
        None, fn.INTERBANK_MATRIX(*system.totals, "entropy", True), WHOLE
    )
    even = book.workings.table("Cascades on entropy", cascade(book, matrix.all), FORMATS)
    headline = system.headline
    table = page.table(
        tr("The system"),
        {
            tr("Figure"): [_ALL_FAILURES, tr("Banks that bring down another"), _HIGHEST],
            ENTROPY: [
                xl.SUM(even[FAILURES]),
                count_true(even[FAILURES] > 0),
                xl.MAX(even[CONTAGION]),
            ],
            SPARSE: [
                xl.SUM(system.draws["Mean failures"]),
                count_true(headline.failures > 0),
                xl.MAX(headline.contagion),
            ],
        },
        {_HIGHEST: SHARE, "*": WHOLE},
        note=tr(
            "For the sparse estimates, the first figure is the mean over the draws. The other two "
            "rest on each bank's median."
        ),
    )
    failures = {
        tr("Failures, entropy"): even[FAILURES],
        tr("Failures, sparse median"): headline.failures,
    }
    indices = {
        tr("Contagion index, entropy"): even[CONTAGION],
        tr("Contagion index, sparse median"): headline.contagion,
    }
    formats = dict.fromkeys(indices, SHARE) | {"*": WHOLE}
    system.standings.table(
        page, tr("Each bank's failure in turn"), [*failures.items(), *indices.items()], formats
    )

    lent, owed = (xl.SUM(system.banks[side]) for side in (LENDING, BORROWING))
    allowed = book.keep("Largest gap between lending and borrowing", LARGEST_GAP, PERCENT)
    book.check(
        tr("The banks' lending and borrowing add up to the same."),
        xl.ABS(lent - owed) <= allowed * xl.MAX(lent, owed),
        say(
            "The banks lend {lent} but borrow {owed}. The larger side was scaled down to fit, so "
            "contagion may be understated. Leave out loans to and from banks that are not listed.",
            lent=amount(lent, book.inputs["currency"]),
            owed=amount(owed, book.inputs["currency"]),
        ),
    )
    return table
