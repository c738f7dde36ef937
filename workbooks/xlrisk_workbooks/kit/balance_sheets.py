"""The sheets of market values, liabilities and exposures, and what a finding must admit."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.book import Book
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.phrases import significant
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.formulas.sentences import say
from xlrisk_workbooks.kit.template import ENDS_ANY_TIME, DataSheet
from xlrisk_workbooks.loading.amounts import LIABILITIES, VALUES
from xlrisk_workbooks.loading.exposure_tables import EXPOSURES

VALUES_SHEET = DataSheet(VALUES, "Market values", tr("The banks' market values"), styles.WHOLE)
LIABILITIES_SHEET = DataSheet(
    LIABILITIES,
    "Liabilities",
    tr("Liabilities, in the unit of the market values"),
    styles.WHOLE,
    exempt=ENDS_ANY_TIME,
)
EXPOSURES_SHEET = DataSheet(
    EXPOSURES,
    "Exposures",
    tr("Exposures: each row has lent to each column"),
    styles.WHOLE,
    is_dated=False,
    columns="loans",
    exempt={"transposed": "Without the banks' totals, only Summary's largest loan can show it."},
)

SIZE_IGNORED = tr(
    "Size was ignored: no market values or share counts were given, so a small bank counts as much "
    "as a large one."
)

_PLAUSIBLE_LEVERAGE = {"Least": 1.5, "Most": 100}


def check_units(book: Book, leverage: Ref) -> Expr:
    """Gives a sentence for the finding if the amounts seem to be in different units, or ""."""
    least, most = (
        book.keep(f"{bound} plausible leverage", value)
        for bound, value in _PLAUSIBLE_LEVERAGE.items()
    )
    typical = xl.MEDIAN(leverage)
    is_plausible = xl.AND(typical >= least, typical <= most)
    book.check(
        tr("The typical bank's leverage is plausible."),
        is_plausible,
        say(
            "The typical bank's leverage is {leverage}, so liabilities and market values are "
            "probably in different units, such as thousands and millions. Put them in one unit.",
            leverage=significant(typical),
        ),
    )
    warning = tr(
        "Do not rely on this yet: liabilities and market values seem to be in different units."
    )
    return xl.IF(xl.IFERROR(is_plausible, True), "", warning)
