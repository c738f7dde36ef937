"""Adds to "How the data were read" what no test of the values can tell."""

from xlrisk.notation.wording import tr
from xlrisk.roles import stress_test as roles
from xlrisk.stress.columns import COLLATERAL, role_of
from xlrisk_workbooks.kit import Book, paragraph, say
from xlrisk_workbooks.language.conventions import some_of
from xlrisk_workbooks.studies.stress.data import columns_in_use
from xlrisk_workbooks.studies.stress.sample import BANKS
from xlrisk_workbooks.studies.stress.scenarios import SCENARIOS

_MEANINGS = (
    (roles.PROFIT, tr("Profit is taken to be a whole year's profit before provisions and tax.")),
    (
        roles.PROVISIONS,
        tr("Provisions is taken to be the stock that is held, and not a year's charge."),
    ),
    (roles.GAP, tr("A positive gap is taken to mean that more assets than liabilities reprice.")),
    (roles.FX_POSITION, tr("A positive FX position is taken to be long in foreign currency.")),
)
_PARTS_OF_LOANS = (roles.PERFORMING, roles.NPL, *roles.CLASSES)
_ALL_PERFORMING = tr(
    "No column of bad loans was recognised, so all the loans are taken as performing."
)


def tell(book: Book) -> None:
    banks = book.data.tables[BANKS]
    in_use = columns_in_use(banks, book.data.tables[SCENARIOS], book.data.roster)
    in_use += [COLLATERAL] if book.inputs["collateral_haircut"].value < 1 else []
    used = {*map(role_of, in_use)}
    told = [meaning for role, meaning in _MEANINGS if role in used]
    if roles.LOANS in used and {*map(role_of, banks)}.isdisjoint(_PARTS_OF_LOANS):
        told.append(_ALL_PERFORMING)
    if told:
        book.tell_reading(paragraph(*told).value)
    if spare := [header for header in banks if header not in in_use and role_of(header)]:
        wording = tr("When this workbook was built, no test used these columns: {columns}.")
        book.tell_reading(say(wording, columns=some_of(spare, 8)))
