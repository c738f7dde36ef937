"""Fills the blanks in a table of banks with the figures that the analyst entered on Sources."""

import pandas as pd

from xlrisk.notation.names import name_key
from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk_workbooks.loading.cautions import declare_caution, while_present
from xlrisk_workbooks.loading.sources import Sources

_ENTERED = declare_caution(
    "figure-entered",
    tr(
        "The file has no figure of {columns:3} for {subject}, so the one entered on Sources is "
        "used."
    ),
    while_present,
)


def entered(sources: Sources, bank: str, column: str) -> float | None:
    """None unless a number was typed."""
    for row in sources.figures:
        is_wanted = (name_key(row.bank), name_key(row.column)) == (name_key(bank), name_key(column))
        if is_wanted and row.number is not None:
            return row.number
    return None


def with_entered(table: pd.DataFrame, sources: Sources, notes: list[Note]) -> pd.DataFrame:
    """A figure that the file gives is never replaced."""
    if not sources.figures:
        return table
    table = table.copy()
    for bank, row in table.isna().iterrows():
        typed = {column: entered(sources, str(bank), column) for column in table.columns[row]}
        if figures := {column: one for column, one in typed.items() if one is not None}:
            table.loc[bank, [*figures]] = [*figures.values()]
            notes.append(_ENTERED.about(bank, columns=figures))
    return table
