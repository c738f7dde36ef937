"""Joins the series of any number of files by date, into one table."""

import numpy as np
import pandas as pd

from xlrisk.notation.names import name_key
from xlrisk.notation.wording import marked_as, tr
from xlrisk.notes import Note, warning
from xlrisk.reading.formats.file_grids import source_in_words
from xlrisk.reading.questions import Question, UnlikeFigures
from xlrisk.reading.values.quotes import Quotes
from xlrisk.safeguards.limits import check_size

_UNLIKE = 1.5


def join_series(series: list[Quotes], notes: list[Note]) -> pd.DataFrame:
    """One column a name and one row a date, oldest first. Parts of one name are put together."""
    # The names go in the order asked for, and each one's parts in that of the files.
    asked = sorted(series, key=_place_asked_for)
    parts: dict[str, list[Quotes]] = {name_key(quotes.name): [] for quotes in asked}
    for quotes in series:
        parts[name_key(quotes.name)].append(quotes)
    dates = np.unique(np.concatenate([pd.unique(q.dates) for own in parts.values() for q in own]))
    check_size(len(dates), len(parts))
    values = np.full((len(dates), len(parts)), np.nan, order="F")
    for column, own in enumerate(parts.values()):
        days, numbers = _one_value_a_day(own, notes)
        values[np.searchsorted(dates, days), column] = numbers
    names = [own[0].name for own in parts.values()]
    return pd.DataFrame(values, pd.DatetimeIndex(dates, name="date"), names)


def _place_asked_for(quotes: Quotes) -> int:
    wanted = quotes.options.series
    return next((at for at, name in enumerate(wanted) if quotes.is_called(name)), len(wanted))


def _one_value_a_day(parts: list[Quotes], notes: list[Note]) -> tuple[np.ndarray, np.ndarray]:
    dates = np.concatenate([part.dates for part in parts])
    values = np.concatenate([part.values for part in parts])
    order = np.argsort(dates, kind="stable")
    order = order[~np.isnan(values[order])]
    dates, values = dates[order], values[order]
    repeated = dates[1:] == dates[:-1]
    differing = np.flatnonzero(repeated & ~np.isclose(values[1:], values[:-1], rtol=1e-12, atol=0))
    name = parts[0].name
    rules = [part.options.duplicates for part in parts if part.options.duplicates != "refuse"]
    rule = rules[-1] if rules else None
    if differing.size and not rule:
        conflict = _conflict(parts, order[differing[0] : differing[0] + 2])
        raise _unlike(parts, conflict) if differing.size > 0.9 * repeated.sum() > 2 else conflict
    if differing.size:
        days = np.unique(dates[differing]).astype("datetime64[D]").astype(str)
        kept = marked_as(str(rule), tr("first", "of two values"), tr("last", "of two values"))
        wording = tr("{subject} has two values on {count:date} ({days:3}); the {rule} was kept.")
        notes.append(warning("two-values", wording, name, count=len(days), days=days, rule=kept))
    if len(parts) > 1:
        sources = {
            part.grid.source: source_in_words(part.grid.file.name, part.grid.sheet)
            for part in parts
        }
        wording = tr("{subject} was joined from {count} parts, in {sources}.")
        notes.append(warning("joined", wording, name, count=len(parts), sources=sources.values()))
    keep = np.ones(len(dates), dtype=bool)
    keep[slice(None, -1) if rule == "last" else slice(1, None)] = ~repeated
    return dates[keep], values[keep]


def _unlike(parts: list[Quotes], conflict: Question) -> Question:
    """For parts that disagree throughout. It is put to the file that has the larger figures."""
    small, *_, large = sorted(parts * 2, key=lambda part: np.nanmedian(np.abs(part.values)))
    sizes = [float(np.nanmedian(np.abs(part.values))) for part in (small, large)]
    if small.grid.file == large.grid.file or not sizes[1] > _UNLIKE * sizes[0]:
        return conflict
    file, sheet = large.grid.file, large.grid.sheet
    asked = UnlikeFigures(
        conflict.text, conflict.option, also=conflict.also, file=file, sheet=sheet
    )
    asked.problem = (
        f"{large.name} is about {sizes[1]:,.6g} in {large.grid.source}, and {sizes[0]:,.6g} in "
        f"{small.grid.source}."
    )
    return asked


def _conflict(parts: list[Quotes], positions: np.ndarray) -> Question:
    starts = np.cumsum([0, *(len(part.dates) for part in parts)])
    owners = np.searchsorted(starts, positions, side="right") - 1
    (one, at), (other, other_at) = (
        (parts[owner], int(position - starts[owner]))
        for owner, position in zip(owners, positions, strict=True)
    )
    problem = (
        f"{one.name} has two values for {pd.Timestamp(one.dates[at]):%Y-%m-%d}: "
        f"{one.values[at]:.15g} ({one.place(at)}) and "
        f"{other.values[other_at]:.15g} ({other.place(other_at)})."
    )
    file, sheet = other.grid.file, other.grid.sheet
    if one.grid.file == file and one.grid.sheet != sheet:
        sheets = dict.fromkeys(p.grid.sheet for p in parts if p.grid.file == file and p.grid.sheet)
        return Question(f"{problem} Which sheet should be read?", "sheet", sheets, file=file)
    ask = "Remove one, or say whether the first or the last counts."
    if one is not other:
        ask += " If they are different series, give each its own name."
    also = [] if one is other else ["names"]
    return Question(f"{problem} {ask}", "duplicates", also=also, file=file, sheet=sheet)
