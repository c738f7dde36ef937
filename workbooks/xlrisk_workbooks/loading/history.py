"""What a workbook hands on to the next: its reports' key figures, and the analyst's own words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeAlias

import pandas as pd

Reported: TypeAlias = float | str | date | None


@dataclass(frozen=True)
class Item:
    """A row of History."""

    key: str
    """The defined name of a key figure or an Input. Saved workbooks depend on it."""
    subject: str
    """The bank, series or row of a list that it is about; blank for the system and for Inputs."""
    label: str
    value: Reported


@dataclass(frozen=True)
class Entry:
    """One report: its key figures, its Inputs, and checksums of its data."""

    day: pd.Timestamp
    items: tuple[Item, ...]

    def values(self, key: str) -> dict[str, Reported]:
        """By subject."""
        return {item.subject: item.value for item in self.items if item.key == key}

    def renamed(self, names: Mapping[str, str]) -> Entry:
        def new(item: Item) -> Item:
            # A key figure may itself be a bank's name.
            value = names.get(item.value, item.value) if isinstance(item.value, str) else item.value
            return replace(item, subject=names.get(item.subject, item.subject), value=value)

        return replace(self, items=tuple(map(new, self.items)))


@dataclass(frozen=True)
class Commentary:
    text: str = ""
    day: pd.Timestamp | None = None
    """The date of the report for which it was written, if that had one."""
    is_on_sample: bool = False


@dataclass(frozen=True)
class History:
    entries: tuple[Entry, ...] = ()
    """The latest first."""
    institution: str = ""
    commentary: Commentary = Commentary()
    changed_since_built: pd.Timestamp | None = None
    """The date of an entry whose workbook showed other figures when its button was pressed."""
    house_style: str = ""
    """The path of the institution's Word file, as it was typed."""

    def before(self, day: pd.Timestamp | None) -> Entry | None:
        """The last report before that day. Undated data follow the latest."""
        return next((one for one in self.entries if day is None or one.day < day), None)

    def on(self, day: pd.Timestamp | None) -> Entry | None:
        return next((one for one in self.entries if one.day == day), None)

    def recording(self, entry: Entry) -> History:
        """With this entry, in place of any of the same date."""
        entries = [entry, *(one for one in self.entries if one.day != entry.day)]
        return replace(self, entries=tuple(sorted(entries, key=lambda one: one.day, reverse=True)))

    def renamed(self, names: Mapping[str, str]) -> History:
        return replace(self, entries=tuple(one.renamed(names) for one in self.entries))
