"""Puts the loans between banks, loaded or pasted, in the order and the spelling of Data."""

from collections.abc import Collection

import pandas as pd

from xlrisk.banks.direction import doubt_by_totals
from xlrisk.banks.exposure_layouts import exposure_table
from xlrisk.banks.exposures import network_of
from xlrisk.errors import InputError
from xlrisk.notation.names import missing, positions
from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk.roles import balance_sheet
from xlrisk_workbooks.loading.bank_selection import some_of
from xlrisk_workbooks.loading.bank_tables import as_typed
from xlrisk_workbooks.loading.cautions import declare_caution, found_anew
from xlrisk_workbooks.loading.questions import NameQuestion
from xlrisk_workbooks.loading.role_doubts import failing

EXPOSURES = "exposures"
LENDING, BORROWING = balance_sheet.LENDING.label, balance_sheet.BORROWING.label

_NO_LOANS = declare_caution("no-loans", tr("There is no loan to or from {names:10}."), found_anew)


def square_exposures(given: pd.DataFrame, banks: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """Square, in the order of Data and with blanks for zeros, even if a list was pasted."""
    table = exposure_table(as_typed(given, "Exposures").reset_index(allow_duplicates=True))
    names = as_on_data([*dict.fromkeys([*table.index, *table.columns])], banks, EXPOSURES)
    capital = banks[balance_sheet.CAPITAL.label]
    lent = network_of(table.rename(index=names, columns=names), capital, "Data").lent
    if not lent.any():
        raise InputError("The exposures are all zero. Give the amounts that the banks have lent.")
    if idle := [*banks.index[lent.sum(axis=0) + lent.sum(axis=1) == 0]]:
        notes.append(_NO_LOANS.about(names=idle))
    square = pd.DataFrame(lent, banks.index.rename("Lender"), [*banks.index])
    notes += failing([doubt_by_totals(square, banks.get(LENDING), banks.get(BORROWING))])
    return square.where(square > 0)


def as_on_data(names: Collection[str], banks: pd.DataFrame, what: str) -> dict[str, str]:
    if strangers := missing(names, banks.index):
        raise NameQuestion(
            f"There are {what} but no capital for {some_of(strangers)}. Give each bank one name "
            "in every table, or leave it out.",
            [*strangers, *missing(banks.index, names)],
        )
    return {name: banks.index[at] for name, at in positions(names, banks.index).items()}
