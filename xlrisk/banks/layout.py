"""Records how a table of exposures was read, with any doubt about it."""

from dataclasses import dataclass

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning

MAY_BE_DEBTS = warning(
    "may-be-debts",
    tr(
        '"{subject:.40}" suggests debts, but the table is read as loans made by its first-named '
        'banks. Head those "Borrower" if they owe, and "Lender" if not.'
    ),
)
CUT_SHORT = warning(
    "matrix-cut",
    tr("The exposures have a {has} but no {lacks} for {names:3}, so they may have been cut short."),
)
REPEATED = warning(
    "loans-repeated",
    tr(
        "{count:,} loans in the list repeat earlier rows exactly, and are counted twice. Remove "
        "any that were pasted twice."
    ),
)

ENDS_SHORT = warning(
    "last-row-short",
    tr(
        "The row of {subject:.60} ends in blanks, where the other rows have zeros. It may have "
        "been cut short."
    ),
)

_LAYOUT = "layout"


@dataclass(frozen=True)
class Layout:
    """How a table of exposures was read."""

    is_list: bool = False
    is_turned: bool = False
    """Whether the rows of the matrix, or the first names of the list, were the borrowers."""
    is_stated: bool = False
    """Whether its headers say who lends."""
    doubts: tuple[Note, ...] = ()
    amount: object = None
    """The header of a list's amounts."""


def layout_of(exposures: object) -> Layout:
    """For what `exposure_table` gave."""
    return getattr(exposures, "attrs", {}).get(_LAYOUT, Layout())


def with_layout(table: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    table.attrs[_LAYOUT] = layout
    return table
