"""Takes one kind of filer from the Federal Reserve's FR Y-15 snapshot."""

import re

import pandas as pd

from xlrisk.errors import InputError
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, info
from xlrisk.safeguards.choices import require_choice

# A foreign bank files for its US holding company, and again for all its US operations.
FILERS = {
    "domestic": ("RISK",),
    "with holding companies": ("RISK", "RISI"),
    "with foreign banks": ("RISK", "RISO"),
}

_ITEM = re.compile(r"(RIS[KIO])([A-Z]\d{3})")
_THOUSANDS_IN_A_MILLION = 1000


def is_fry15(table: pd.DataFrame) -> bool:
    return 2 * sum(bool(_ITEM.fullmatch(str(name))) for name in table) > table.shape[1]


def fry15_filers(table: pd.DataFrame, filers: str, notes: list[Note]) -> pd.DataFrame:
    """One column an item, such as M362, in millions of dollars, for filers that do not overlap."""
    require_choice(filers, [*FILERS])
    items = [found for name in table if (found := _ITEM.fullmatch(str(name)))]
    blocks = []
    for prefix in FILERS[filers]:
        codes = {item[0]: item[2] for item in items if item[1] == prefix}
        block = table[[*codes]].rename(columns=codes)
        # Some filers put zeros in the columns that are not theirs.
        blocks.append(block[block.fillna(0).ne(0).any(axis=1)])
    chosen = pd.concat(blocks)
    if chosen.empty:
        raise InputError(f'This FR Y-15 file has no filers of the kind "{filers}". Choose others.')
    wording = tr(
        'FR Y-15: {count:filer} ("{filers}") of {of} are taken, and their thousands of dollars are '
        "turned into millions. A foreign bank and its US holding company are never both counted."
    )
    notes.append(info("fry15-filers", wording, count=len(chosen), filers=filers, of=len(table)))
    return chosen / _THOUSANDS_IN_A_MILLION
