"""What a column of dates shows as a whole: its order of day and month, and its centuries."""

from collections.abc import Sequence
from datetime import date
from itertools import chain

import numpy as np

from xlrisk.notation.date_spellings import ORDERS, DateOrder, Spelling, day_number
from xlrisk.notation.errors import AmbiguousCell, UnreadableCell, quoted
from xlrisk.notation.wording import tr

ORDER_NAMES: dict[DateOrder, str] = {
    "dmy": tr("day first"),
    "mdy": tr("month first"),
    "ymd": tr("year first"),
}

_FEWEST_TO_JUDGE = 6
_CENTURY = 36_524


def choose_order(
    cells: Sequence[object], spellings: dict[int, Spelling], wanted: DateOrder | None
) -> tuple[DateOrder | None, np.ndarray]:
    """The order that the spelled cells are in (None if it is all one), and their days."""
    positions = list(spellings)
    table = np.fromiter(chain.from_iterable(spellings.values()), np.int64)
    table = table.reshape(len(positions), -1)
    days = dict(zip(ORDERS, table.T, strict=False))
    if (table[:, :3] == table[:, :1]).all():
        _refuse_days_without_years(cells, spellings)
        return None, days["dmy"]

    orders = (wanted,) if wanted else _orders_to_try(days)
    possible = [order for order in orders if days[order].all()]
    if not possible:
        likeliest = wanted or max(ORDERS[:2], key=lambda order: np.count_nonzero(days[order]))
        position = positions[int(np.argmin(days[likeliest]))]
        raise UnreadableCell(
            f"{quoted(cells[position])} is not a date when read {ORDER_NAMES[likeliest]}, "
            "like the rest of its column.",
            position,
        )
    possible = _plausible(possible, days)
    first, last = possible[0], possible[-1]
    differing = np.flatnonzero(days[first] != days[last])
    if differing.size:
        at = int(differing[0])
        # No country writes the month first with points.
        if (first, last) == ORDERS[:2] and str(cells[positions[at]]).count(".") >= 2:
            return first, days[first]
        raise AmbiguousCell(
            f"{quoted(cells[positions[at]])} can mean {_in_words(days[first][at])} or "
            f"{_in_words(days[last][at])}, and no other date in its column shows which.",
            positions[at],
        )
    return first, days[first]


def _orders_to_try(days: dict[DateOrder, np.ndarray]) -> tuple[DateOrder, ...]:
    """A two-digit year in front is rare: it is tried only where the usual orders read badly."""
    year_first = days["ymd"]
    rivals = [days[order][days[order] > 0] for order in ORDERS[:2]]
    rivals = [rival for rival in rivals if 2 * len(rival) > len(year_first)]
    if year_first.all() and not rivals:
        return ORDERS[2:]
    if not year_first.all() or year_first.max() > date.today().toordinal():
        return ORDERS[:2]
    is_sorted = all(4 * _turns(year_first) < _turns(rival) for rival in rivals)
    if is_sorted and _unevenness(year_first) <= 12:
        return ORDERS[2:]
    return ORDERS if all(map(_is_yearly_in_mid_month, rivals)) else ORDERS[:2]


def _is_yearly_in_mid_month(days: np.ndarray) -> bool:
    """The days 24-03-11, 24-03-12 also read as 24 March of 2011 and 2012. Years end otherwise."""
    distinct = np.unique(days)
    is_yearly = len(distinct) > 1 and np.median(np.diff(distinct)) > 330
    return bool(is_yearly and 4 < date.fromordinal(int(distinct[0])).day < 28)


def _plausible(orders: list[DateOrder], days: dict[DateOrder, np.ndarray]) -> list[DateOrder]:
    """Drops an order that bunches the dates, as 1 to 12 January for the first of each month."""
    if len(orders) == 1:
        return orders
    even = [order for order in orders if _unevenness(days[order]) <= 3]
    bunched = [order for order in orders if 20 < _unevenness(days[order]) < np.inf]
    return even if even and bunched else orders


def _unevenness(days: np.ndarray) -> float:
    """The longest step between dates over the usual one; infinite for too few dates to tell."""
    steps = np.diff(np.sort(days))
    steps = steps[steps > 0]
    return float(steps.max() / np.median(steps)) if len(steps) + 1 >= _FEWEST_TO_JUDGE else np.inf


def _refuse_days_without_years(cells: Sequence[object], spellings: dict[int, Spelling]) -> None:
    """Tells months ("Jan 20", "Feb 20") from days that lack a year ("Jan 20", "Jan 21")."""
    if len(spellings) < 3 or not all(s.is_period and s.short_year for s in spellings.values()):
        return
    ends = [date.fromordinal(day) for day in dict.fromkeys(s.dmy for s in spellings.values())]
    steps = np.abs(np.diff([12 * end.year + end.month for end in ends]))
    if steps.size and np.median(steps) == 12 and (steps != 12).any():
        position = next(iter(spellings))
        raise UnreadableCell(f"{quoted(cells[position])} is a date without a year.", position)


def mend_centuries(days: np.ndarray) -> np.ndarray:
    """Moves two-digit years back a century where a sorted column shows that they belong there."""
    steps = np.diff(days)
    leaps = np.flatnonzero(np.abs(steps) > 0.98 * _CENTURY)
    if len(leaps) != 1:
        return days
    after = np.arange(len(days)) > leaps[0]
    too_late = after if steps[leaps[0]] > 0 else ~after
    mended = days.copy()
    moved = map(date.fromordinal, days[too_late].tolist())
    mended[too_late] = [day_number(day.year - 100, day.month, day.day) for day in moved]
    return mended if mended.all() else days


def mend_swapped(days: np.ndarray, written: np.ndarray) -> np.ndarray:
    """Undoes what a spreadsheet does to another country's dates.

    It takes 03/04 for the wrong day, and leaves 13/04, which it cannot read, as text. The stored
    dates are exchanged back only if that puts a column in order which otherwise is not.
    """
    stored = np.setdiff1d(np.flatnonzero(days), written)
    dates = [date.fromordinal(day) for day in days[stored].tolist()]
    if not dates or any(day.day > 12 for day in dates):
        return days
    mended = days.copy()
    mended[stored] = [day_number(day.year, day.day, day.month) for day in dates]
    return mended if _turns(mended) < _turns(days) else days


def _turns(days: np.ndarray) -> int:
    """How many steps go against the column's direction."""
    steps = np.diff(days[days > 0])
    return int(min((steps > 0).sum(), (steps < 0).sum()))


def _in_words(ordinal: int) -> str:
    day = date.fromordinal(int(ordinal))
    return f"{day.day} {day:%B %Y}"
