"""Selects the rows or the series of the country that the analyst has chosen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from xlrisk.notation.phrases import listed
from xlrisk.reading.options import ANY_ONE_COUNTRY
from xlrisk.reading.questions import Question
from xlrisk.reading.vocabulary.countries import code_and_name, is_same_country


@dataclass(frozen=True)
class Countries:
    """The country of each of a table's rows or series."""

    numbers: np.ndarray
    spellings: list[list[str]]
    """For each number, the country's name and then its codes; nothing for a blank."""

    @classmethod
    def of(cls, columns: Sequence[Sequence[str]]) -> "Countries":
        """From the labels in each column of countries, such as one of codes and one of names."""
        numbers, _ = pd.factorize(np.array(columns[0], object))
        firsts = np.unique(numbers, return_index=True)[1]
        arrays = (np.array(column, object) for column in columns)
        # Another column of countries may be of another party.
        alike = [
            own[firsts]
            for own in arrays
            if (own[firsts][numbers] == own).all() and len(set(own[firsts])) == len(firsts)
        ]
        parts = (
            [p for label in own for p in code_and_name(label) if p]
            for own in zip(*alike, strict=True)
        )
        return cls(numbers, [sorted(own, key=len, reverse=True) for own in parts])

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(sorted({own[0] for own in self.spellings if own}))

    def name_at(self, position: int) -> str:
        return next(iter(self.spellings[self.numbers[position]]), "")

    def title_at(self, position: int, name: str) -> str:
        """A series' name without its country, which may stand at either end."""
        for spelling in map(re.escape, self.spellings[self.numbers[position]] * 2):
            name = re.sub(rf"^{spelling}\b\W*|\W+{spelling}$", "", name)
        return name

    def matching(self, wanted: str) -> list[int]:
        """The numbers of the countries that are named, with semicolons between them."""
        return [
            number
            for number, own in enumerate(self.spellings)
            if any(is_same_country(typed, one) for typed in wanted.split(";") for one in own)
        ]

    def chosen(self, wanted: str | None, source: str) -> np.ndarray:
        """Marks those of the wanted country, and those that have no country."""
        if not wanted or not self.names or (wanted == ANY_ONE_COUNTRY and len(self.names) == 1):
            return np.ones(len(self.numbers), bool)
        if not (found := self.matching(wanted)):
            lacking = "" if wanted == ANY_ONE_COUNTRY else f'no "{wanted[:60]}", but '
            ask = f"{source} has {lacking}{listed(self.names)}. Which country is wanted?"
            raise Question(ask, "country", self.names)
        blank = [number for number, own in enumerate(self.spellings) if not own]
        return np.isin(self.numbers, [*found, *blank])
