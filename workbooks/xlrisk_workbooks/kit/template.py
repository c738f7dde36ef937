"""What a workbook is made of: all that its standard sheets need to know of a study."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from xlrisk_udfs.registry import Slip
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.formulas.expressions import Expr
from xlrisk_workbooks.kit.key_figures import KeyFigures
from xlrisk_workbooks.kit.parameters import LANGUAGE, Parameter
from xlrisk_workbooks.loading.declaration import FileOption, Option, of_kind

ENDS_ANY_TIME: Mapping[Slip, str] = {
    "last row lost": "A history may end in any quarter, and Summary shows its last date."
}


@dataclass(frozen=True)
class DataSheet:
    name: str
    """The table's key, and its name in formulas. Saved workbooks depend on it."""
    sheet: str
    title: str
    number_format: str | Mapping[str, str] | Callable[[pd.DataFrame], Mapping[str, str]] = (
        styles.MONEY
    )
    are_prices: bool = False
    """Whether DATA_CHECK reports on it."""
    is_dated: bool = True
    """Otherwise its rows have names, such as those of banks."""
    columns: Literal["series", "roles", "amounts", "loans", ""] = "series"
    """What its columns are, for Summary to say how they were read. Blank: it is not of data."""
    exempt: Mapping[Slip, str] = field(default_factory=dict)
    """For a table of banks or quarters: why a slip in it can change the results unnoticed."""
    headers: tuple[str, ...] = ()
    """If its columns are always the same: their headers, from that of the labels on."""
    guide: str = ""
    """For a table of assumptions, which the analyst is meant to edit: how to do that."""


@dataclass(frozen=True)
class Roster:
    """The editable list on Inputs."""

    title: str
    headers: tuple[str, ...]
    """From that of the labels on. The buttons find the columns by them."""
    note: str
    formats: Mapping[str, str] | None = None
    choices: Mapping[str, Sequence[str | float]] | None = None
    shown: Callable[[Expr], Expr] = lambda text: text
    """Translates a name in it that xlrisk supplies, such as a paper's indicator, for the annex."""


@dataclass(frozen=True)
class About:
    purpose: str
    method: tuple[str, ...]
    limits: tuple[str, ...]
    citation: str


@dataclass(frozen=True)
class Template:
    name: str
    title: str
    about: About
    sheets: tuple[DataSheet, ...]
    """The first is called "Data"."""
    parameters: tuple[Parameter, ...]
    options: tuple[Option, ...]
    """Its inputs, the usual kind of file first. They make its Sources sheet and its flags."""
    roster: Roster | None = field(default=None, kw_only=True)
    key_figures: KeyFigures | None = field(default=None, kw_only=True)
    """None for a workbook that is no report."""

    def __post_init__(self) -> None:
        # Every report can be given in every language.
        if self.key_figures is not None and LANGUAGE not in self.parameters:
            object.__setattr__(self, "parameters", (*self.parameters, LANGUAGE))

    @property
    def files(self) -> list[FileOption]:
        return of_kind(FileOption, self.options)
