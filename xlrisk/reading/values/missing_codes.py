"""Removes numbers such as -99 that a file has in place of a missing value."""

from dataclasses import replace

import numpy as np

from xlrisk.notation.phrases import counted
from xlrisk.reading.questions import Question
from xlrisk.reading.values.notes import Notes
from xlrisk.reading.values.quotes import Quotes
from xlrisk.series.codes import missing_codes


def without_codes(quotes: Quotes, notes: Notes) -> Quotes:
    """Asks, unless the series is one that cannot be negative and the codes are."""
    if quotes.options.codes == "values" or not (coded := missing_codes(quotes.values)).any():
        return quotes
    first = int(coded.argmax())
    code = f"{quotes.values[first]:.15g}"
    is_impossible = quotes.holds != "figures" and np.array_equal(coded, quotes.values < 0)
    if not quotes.options.codes and not is_impossible:
        raise Question(
            f"{quotes.place(first)}: {code} is far from the other values of "
            f"{quotes.name or 'its column'}, and databases write it where a value is missing. "
            "Do such numbers mean missing, or are they values?",
            "codes",
        )
    told = f"took {counted(int(coded.sum()), 'code')} such as {code} as missing"
    return notes.remark(
        replace(quotes, values=np.where(coded, np.nan, quotes.values)),
        f"{told}, the first in {quotes.grid.row_name(int(quotes.rows[first]))}",
    )
