"""The order of the tables, and one cascade worked out again in plain Excel formulas."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Book,
    Table,
    agree,
    check_notes,
    count_true,
    figure_of,
    is_zero,
    xl,
)
from xlrisk_workbooks.studies.interbank.cascades import LOSS, ROUND
from xlrisk_workbooks.studies.interbank.system import FAILURES, System, funding_loss


def lay_out(book: Book, system: System, failure: Table) -> None:
    names, exposures, cascades = system.banks.labels, system.exposures, system.cascades
    check_notes(book, tr("the cascade"), cascades)
    book.check(
        tr("The exposures list the banks in the order of Data."),
        count_true(exposures.labels.ne(names) + xl.TRANSPOSE(exposures.header).ne(names)).eq(0),
        tr(
            "Exposures lists the banks in another order than Data, so the network, the sources of "
            "losses and the clearing name the wrong banks. Press Rebuild on Summary."
        ),
    )
    book.verify(
        tr("The failures that banks cause add up to those that they suffer."),
        is_zero(xl.SUM(cascades[FAILURES]) - xl.SUM(cascades["Times failed"])),
    )
    if (draws := system.draws) is not None:
        failures = cascades[FAILURES]
        is_outside = (failures < draws["Lowest failures"]) + (failures > draws["Highest failures"])
        book.verify(
            tr("The one draw that is shown lies within the range of all the draws."),
            count_true(is_outside).eq(0),
        )
    trigger, lent = book.inputs["trigger"], exposures.body + 0
    book.verify(
        tr("One failure brings down as many banks as its row of DEFAULT_CASCADE says."),
        figure_of(trigger, names, cascades[FAILURES]).eq(xl.COUNT(failure[ROUND]) - 1),
    )
    failed = xl.ISNUMBER(failure[ROUND]) * 1
    on_loans = book.inputs["loss_given_default"] * xl.MMULT(lent, failed)
    on_funding = funding_loss(book) * xl.MMULT(xl.TRANSPOSE(lent), failed)
    plain = book.workings.table(
        "Plain check", {"Loss over capital": (on_loans + on_funding) / system.capital}
    ).labels
    book.verify(
        tr("Plain Excel formulas give the same losses from that failure."),
        agree(xl.IF((plain > 1) + failure[ROUND].eq(0), 1, plain), failure[LOSS] / system.capital),
    )
