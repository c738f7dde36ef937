"""Declares what a role is, and decides which column has it when the analyst has not said.

A test gives None if the values suit the role. Otherwise it gives a note that says what is wrong:
a caution if the values contradict the role, and a warning if they only leave it in doubt.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import pandas as pd

from xlrisk.notation.spelling import words
from xlrisk.notes import Note, Severity

Beside: TypeAlias = Mapping[str, pd.Series]
"""The other data that a test may compare with, by the labels of their roles."""

_OF_A_MEASURE = re.compile(r"%|\b(gdp|credit|nominal|prices?|rates?|percent\w*|change)\b")


@dataclass(frozen=True, eq=False)
class Column:
    """A candidate for a role."""

    values: pd.Series
    """Named as on Sources."""
    title: str = ""
    """Its name without its country, if the name holds one."""
    evidence: str = ""
    """What its file says of it, such as its sector and its unit."""
    country: str = ""

    @property
    def name(self) -> str:
        return str(self.values.name)

    @property
    def header(self) -> str:
        spaced = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", self.title or self.name)
        # "Debt/GDP" is a ratio, which its words alone would not show.
        return words(re.sub(r"/\s*(?=(?i:gdp|pib)\b)", " to ", spaced))

    @property
    def description(self) -> str:
        return f"{self.header} {words(self.evidence)}".strip()


@dataclass(frozen=True)
class Role:
    label: str
    """Our own header for it, and its name on Sources. Saved workbooks depend on it."""
    meaning: str
    """Within a sentence, as in "the market index"."""
    words: str
    """A pattern that suggests it, searched for in a column's words."""
    test: Callable[[pd.Series, Beside], Note | None]
    codes: str = ""
    """A pattern of publishers' codes, which settle it as our own header does."""
    second_best: str = ""
    """A pattern of words that make a candidate give way to one without them."""

    def doubt(self, values: pd.Series, beside: Beside | None = None) -> Note | None:
        known = values.dropna()
        return self.test(known, beside or {}) if len(known) else None

    def is_settled_by(self, column: Column) -> bool:
        is_ours = column.description == words(self.label)
        return is_ours or bool(self.codes and re.fullmatch(self.codes, column.header))


class Inference(NamedTuple):
    candidates: list[str]
    """One if the role is settled, unless there is a `doubt`; several if they compete."""
    doubt: Note | None = None


def columns_of(table: pd.DataFrame) -> list[Column]:
    return [Column(values) for _, values in table.items()]


def suggested(roles: Sequence[Role], column: Column) -> Role | None:
    """The first role that the column's code, its file's description or its name suggests."""
    if coded := next((role for role in roles if role.is_settled_by(column)), None):
        return coded
    # Remarks that tell nothing of what is measured must not hide a plain name.
    is_telling = _OF_A_MEASURE.search(words(column.evidence))
    texts = [column.description, *([] if is_telling else [column.header])]
    fitting = (role for text in texts for role in roles if re.search(role.words or "$^", text))
    return next(fitting, None)


def likely(role: Role, roles: Sequence[Role], columns: Iterable[Column]) -> list[Column]:
    """The columns that suggest this role before any other of the `roles`."""
    return [column for column in columns if suggested(roles, column) is role]


def infer(role: Role, columns: Sequence[Column], beside: Beside | None = None) -> Inference:
    """Which of the columns that suggest a role has it. Values that contradict it rule one out."""
    doubts = {column.name: role.doubt(column.values, beside) for column in columns}
    possible = [n for n, doubt in doubts.items() if not doubt or doubt.severity < Severity.CAUTION]
    settled = [column.name for column in columns if role.is_settled_by(column)]
    if (
        len(settled) == 1
        and settled[0] in possible
        and (not doubts[settled[0]] or possible == settled)
    ):
        return Inference(settled)
    best = settled or _least_qualified(role, columns)
    if len(settled) != 1 and (rivals := [name for name in best if name in possible]):
        return Inference(rivals, doubts[rivals[0]] if len(rivals) == 1 else None)
    return Inference([*dict.fromkeys([*best, *possible])], doubts[best[0]] if best else None)


def _least_qualified(role: Role, columns: Sequence[Column]) -> list[str]:
    pattern = role.second_best or "$^"
    flaws = {one.name: len({*re.findall(pattern, one.description)}) for one in columns}
    return [name for name, count in flaws.items() if count == min(flaws.values())]
