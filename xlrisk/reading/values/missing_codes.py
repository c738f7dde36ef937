"""Removes numbers such as -99 that a file has in place of a missing value."""

from dataclasses import replace

import numpy as np

from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning
from xlrisk.reading.questions import Question
from xlrisk.reading.values.quotes import Quotes
from xlrisk.series.codes import missing_codes


def without_codes(quotes: Quotes, notes: list[Note]) -> Quotes:
    """Leaves a question with the series, unless it cannot be negative and the codes are."""
    if quotes.options.codes == "values" or not (coded := missing_codes(quotes.values)).any():
        return quotes
    first = int(coded.argmax())
    code = f"{quotes.values[first]:.15g}"
    is_impossible = quotes.holds != "figures" and np.array_equal(coded, quotes.values < 0)
    if not quotes.options.codes and not is_impossible:
        asked = Question(
            f"{quotes.place(first)}: {code} is far from the other values of "
            f"{quotes.name or 'its column'}, and databases write it where a value is missing. "
            "Do such numbers mean missing, or are they values?",
            "codes",
            file=quotes.grid.file,
            sheet=quotes.grid.sheet,
        )
        return replace(quotes, fault=quotes.fault or asked)
    note = warning(
        "codes-taken-as-missing",
        tr("{subject}: took {count:code} such as {code} as missing, the first in {row}."),
        quotes.name,
        count=coded.sum(),
        code=code,
        row=quotes.grid.row_in_words(int(quotes.rows[first])),
    )
    return replace(quotes, values=np.where(coded, np.nan, quotes.values)).noted(note, notes)
