"""Puts the ranges of one formula on the same rows, oldest first."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from xlrisk.errors import InputError, MismatchError
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.names import match_names
from xlrisk.notation.phrases import counted
from xlrisk.notes import Note, warning
from xlrisk_udfs.cells.block import Block
from xlrisk_udfs.cells.calendars import on_dates, require_same_frequency, take_rows

_SERIES_COMPARED = 5
# In standard deviations: unrelated series pass it twice in a billion.
_BEYOND_CHANCE = 6


@dataclass(frozen=True)
class Rows:
    """The rows that a formula works on: those of its first range."""

    lead: Block
    index: pd.Index
    order: np.ndarray
    """The lead's row on the sheet for each entry of `index`."""
    notes: list[Note] = field(default_factory=list)
    """What the ranges put on these rows leave in doubt, for the result's Note."""

    @property
    def shows_dates(self) -> bool:
        """Rows that another range's dates have reordered cannot go out without them."""
        return self.lead.dates is not None or bool((np.diff(self.order) < 0).any())


def rows_of(lead: Block, others: list[Block], *, keep_repeats: bool = False) -> Rows:
    """An undated first range takes its dates from a dated one of the same length."""
    if lead.dates is not None:
        order = _oldest_first(lead, keep_repeats)
        return Rows(lead, lead.dates[order].rename("Date"), order)
    for other in others:
        if other.dates is not None and (offset := _row_offset(lead, other)) is not None:
            order = _oldest_first(other)
            return Rows(lead, other.dates[order].rename("Date"), order - offset)
    count = len(lead.values)
    return Rows(lead, pd.RangeIndex(1, count + 1, name="Row"), np.arange(count))


def on_rows(
    block: Block, rows: Rows, *, carried: bool = False, other_frequency: str | None = None
) -> FloatArray:
    """The block's values on the formula's rows.

    With `carried`, a table dated less often than daily applies from each of its dates onward.
    With `other_frequency`, one of another frequency is refused, and that is the remedy.
    """
    if block is rows.lead:
        return take_rows(block.values, rows.order)
    index = rows.index
    if block.dates is None or rows.lead.dates is None:
        if (offset := _row_offset(rows.lead, block)) is None:
            raise MismatchError(
                f"This range has {counted(block.filled_rows, 'row')} of data and the first has "
                f"{rows.lead.filled_rows:,}. Select the same rows in both, or include the date "
                "column in both so that they pair by date."
            )
        if block.dates is None:
            values = take_rows(block.values, rows.order + offset)
            is_carried = carried and isinstance(index, pd.DatetimeIndex)
            return on_dates(index, values, index, carried) if is_carried else values
    order = _oldest_first(block)
    dates, values = block.dates[order], block.values[order]
    if other_frequency:
        require_same_frequency(index, dates, other_frequency)
    return on_dates(dates, values, index, carried)


def require_same_direction(block: Block, values: FloatArray, rows: Rows) -> None:
    """Refuse returns that rise and fall with the first range only when read from the bottom up.

    On newest-first prices, LOG_RETURNS turns a dated range over and cannot turn an undated one.
    """
    if (block.dates is None) == (rows.lead.dates is None):
        return
    lead = take_rows(rows.lead.values[:, :_SERIES_COMPARED], rows.order)
    ours, theirs = (np.nansum(np.sign(one[:, :_SERIES_COMPARED]), axis=1) for one in (lead, values))
    as_given, upside_down = abs(ours @ theirs), abs(ours @ theirs[::-1])
    chance = np.sqrt(ours**2 @ theirs[::-1] ** 2)
    if upside_down > max(_BEYOND_CHANCE * chance, 3 * as_given):
        raise MismatchError(
            "This range follows the first only when read upside down, so one of them runs newest "
            "first. Include the date column in both, also inside LOG_RETURNS."
        )


def match_series(
    names: list[str] | None,
    count: int,
    rows: Rows,
    argument: str,
    other_names: Sequence[list[str]] = (),
) -> list[int]:
    """For each series of the first range, the position of its value among `count` given ones."""
    lead = rows.lead
    if lead.has_header and names:
        # One range may go by the banks' names, and the other by the tickers under them.
        pairs = [(own, names) for own in (lead.names, *lead.other_names)]
        for wanted, given in pairs + [(lead.names, other) for other in other_names]:
            if positions := match_names(wanted, given):
                return positions
    if count != len(lead.names):
        raise MismatchError(
            f"This has values for {count:,} series, and the first range has {len(lead.names):,}. "
            "Give one for each series, in the same order."
        )
    if lead.has_header and names and count > 1:
        rows.notes.append(paired_by_position(argument, names[0], lead.names[0]))
    return list(range(count))


def paired_by_position(argument: str, name: str, partner: str) -> Note:
    wording = (
        'No name in {argument} matches, so it is paired by position ("{name:.30}" with '
        '"{partner:.30}"): check the order.'
    )
    return warning("paired-by-position", wording, argument=argument, name=name, partner=partner)


def _oldest_first(block: Block, keep_repeats: bool = False) -> np.ndarray:
    assert block.dates is not None
    days = block.dates.to_numpy()
    dated = np.flatnonzero(~np.isnat(days))
    order = dated[np.argsort(days[dated], kind="stable")]
    repeats = np.flatnonzero(np.diff(days[order]) == np.timedelta64(0)) + 1
    if keep_repeats or not len(repeats):
        return order
    for earlier, later in zip(order[repeats - 1], order[repeats], strict=True):
        if not np.array_equal(block.values[earlier], block.values[later], equal_nan=True):
            raise InputError(
                f"{block.grid.place(block.top + later, 0)} repeats the date "
                f"{block.dates[later]:%Y-%m-%d} with other values. Keep one row for each date."
            )
    return np.delete(order, repeats)


def _row_offset(lead: Block, other: Block) -> int | None:
    """What to add to a row of `lead` to get its partner in `other`; None when they do not pair."""
    if lead.filled_rows == other.filled_rows or lead.selected_rows == other.selected_rows:
        return 0
    # Side by side on the sheet, with blanks in one where the other has its header or titles.
    offset = lead.top - other.top
    spare = (other if offset > 0 else lead).values[: abs(offset)]
    return offset if lead.grid.height == other.grid.height and np.isnan(spare).all() else None
