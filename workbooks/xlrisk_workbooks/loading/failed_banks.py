"""Finds the banks that have failed or stopped trading by the as-of date. No template ranks them."""

from contextlib import suppress
from dataclasses import replace

import pandas as pd

from xlrisk.errors import EstimationError
from xlrisk.notation.phrases import listed
from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk.prices.calendar import by_date
from xlrisk.prices.returns import live_prices
from xlrisk.series.life import has_stopped
from xlrisk_workbooks.loading.cautions import FROZEN_END, always, declare_caution
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import PRICES

# Data keeps no zeros, so these must outlast Rebuild. `noting_exits` drops one that has lapsed.
FAILED = declare_caution(
    "failed", tr("{subject} has failed: its price is zero from {on}. It is not ranked."), always
)
STOPPED = declare_caution(
    "stopped-trading",
    tr(
        "{subject} has no price after {day}, so it is taken to have stopped trading and is not "
        "ranked. If it still trades, add its latest prices."
    ),
    always,
)


def is_exit(note: Note) -> bool:
    return note.code in (FAILED.code, STOPPED.code)


def noting_exits(data: StudyData, last: pd.Timestamp | None = None) -> StudyData:
    """With a caution on each such bank. `last` is the as-of date, if the prices go further."""
    given = by_date(data.tables[PRICES]).loc[:last]
    living = live_prices(given)
    stopped = has_stopped(living.ffill().diff().where(living.notna()))
    found: list[Note] = []
    for name, is_silent in zip(living.columns, stopped, strict=True):
        earlier = [note for note in data.notes if note.subject == name]
        if note := _exit_of(given[name], living[name], earlier, is_silent):
            found.append(note)
    failed = {note.subject for note in found if note.code == FAILED.code}
    others = [
        note
        for note in data.notes
        if not is_exit(note) and not (_is_on_last_zero(note) and note.subject in failed)
    ]
    return replace(data, notes=(*others, *found))


def exits(data: StudyData) -> list[str]:
    """The names of the banks that `noting_exits` found."""
    return [note.subject for note in data.notes if is_exit(note)]


def trading_first(prices: pd.DataFrame, data: StudyData) -> pd.DataFrame:
    """With those banks last, so that formulas can take the others as one block."""
    gone = [name for name in prices.columns if name in exits(data)]
    if gone and prices.shape[1] - len(gone) < 2:
        raise EstimationError(
            f"Fewer than two banks still trade on {prices.index[-1]:%Y-%m-%d}, because there are "
            f"no recent prices for {listed(gone)}. Add their prices, or choose an earlier date."
        )
    return prices[[*prices.columns.drop(gone), *gone]]


def _exit_of(
    given: pd.Series, living: pd.Series, earlier: list[Note], is_silent: bool
) -> Note | None:
    if (day := living.last_valid_index()) is None:
        return None
    after = given[given.index > day]
    if (is_zero := after.eq(0)).any():
        # Prices after a zero suggest that it stood for a day without a trade.
        if after[is_zero.idxmax() :].gt(0).any():
            return STOPPED.about(given.name, day=day)
        return FAILED.about(given.name, day=day, on=is_zero.idxmax())
    for note in earlier:
        is_zero_note = note.code == FAILED.code or _is_on_last_zero(note)
        if is_zero_note and _still_holds(note, "on", living):
            return FAILED.about(given.name, day=note.values["day"], on=note.values["on"])
    if is_silent:
        return STOPPED.about(given.name, day=day)
    # A quarter's row hides a stop within that quarter.
    stops = (note for note in earlier if note.code == STOPPED.code)
    return next((note for note in stops if _still_holds(note, "day", living)), None)


def _is_on_last_zero(note: Note) -> bool:
    """Whether it is the reader's note on a zero after which there is no price."""
    return note.code == FROZEN_END.code and "on" in note.values and not note.values.get("count")


def _still_holds(note: Note, known_by: str, living: pd.Series) -> bool:
    """Whether it was known by the last row, and no row after that of its day has a price."""
    # A saved record may lack these days, or have been edited.
    with suppress(ArithmeticError, LookupError, TypeError, ValueError):
        known, day = (pd.Timestamp(note.values[key]) for key in (known_by, "day"))
        later = living.iloc[living.index.searchsorted(day) + 1 :]
        return known <= living.index[-1] and day < living.index[-1] and later.isna().all()
    return False
