"""Turns the series of some files into candidates for roles, before they are joined."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import pandas as pd

from xlrisk.notation.names import name_key
from xlrisk.reading import FileReading
from xlrisk.roles.declaration import Column


def with_series(files: Iterable[FileReading], is_kept: Callable[[str], bool]) -> list[FileReading]:
    return [
        replace(file, quotes=tuple(q for q in file.quotes if is_kept(q.name))) for file in files
    ]


def candidates_in(
    files: Iterable[FileReading], first: pd.Timestamp | None, last: pd.Timestamp | None
) -> list[Column]:
    """One for each name that has a figure or a fault. Its values are those between the dates."""
    parts: dict[str, list] = {}
    for quotes in (quotes for file in files for quotes in file.quotes):
        parts.setdefault(name_key(quotes.name), []).append(quotes)
    columns = []
    for own in parts.values():
        values = pd.concat([pd.Series(q.values, pd.DatetimeIndex(q.dates)) for q in own]).dropna()
        if len(values) or any(quotes.fault for quotes in own):
            values = values.groupby(level=0).first().loc[first:last].rename(own[0].name)
            columns.append(Column(values, own[0].title, own[0].evidence, own[0].country))
    return columns
