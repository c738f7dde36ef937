"""The BIS's file of credit gaps, which holds many countries, and the mark of FRED's files."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from xlrisk.errors import XlriskError
from xlrisk.notation.phrases import listed
from xlrisk.reading import read_grid
from xlrisk_workbooks.kit import Loader, TextOption
from xlrisk_workbooks.loading.questions import SettingQuestion
from xlrisk_workbooks.studies.cycle import roles

COUNTRY = TextOption("country", "The country to take from the BIS's file, by name or code.")

_KINDS = {"A": roles.RATIO, "C": roles.PUBLISHED}
# By its key, as in Q:SA:P:A:A, or by the labels or codes of a file that has a row a figure.
_SERIES = (
    re.compile(r"Q[:.](?P<code>\w\w)[:.]P[:.]A[:.](?P<kind>[ABC])"),
    re.compile(r"(?P<code>\w\w): (?P<name>.+) (?P<kind>[ABC]): Credit-to-GDP.*"),
    re.compile(r"(?P<code>[A-Z]{2}) (?P<kind>[ABC])"),
)
_FREDS_CORNERS = ("observation_date", "DATE")


def from_the_bis(
    table: pd.DataFrame, loader: Loader, files: Iterable[Path]
) -> tuple[dict[str, str], list[str]]:
    """The chosen country's series with their headers for Data, and all of the BIS's series."""
    found = {name: key for name in table for form in _SERIES if (key := form.fullmatch(name))}
    if not found:
        return {}, []
    spelt = _country_names(files)
    names = {
        key["code"]: key.groupdict().get("name") or spelt.get(key["code"], key["code"])
        for key in found.values()
    }
    code = _chosen_country(names, loader)
    own = {
        name: _KINDS[key["kind"]]
        for name, key in found.items()
        if key["code"] == code and key["kind"] in _KINDS
    }
    for name, role in own.items():
        loader.take([name], role)
    loader.take(name for name in found if name not in own)
    return {name: f"{role} ({names[code]})" for name, role in own.items()}, [*found]


def is_from_fred(name: str, files: Iterable[Path]) -> bool:
    return any(header[0] in _FREDS_CORNERS and name in header for header, *_ in _grids(files))


def _chosen_country(names: dict[str, str], loader: Loader) -> str:
    typed = (loader.choice(COUNTRY.name) or "").upper()
    offered = {code if code == typed else name: code for code, name in names.items()}
    if chosen := loader.choice(COUNTRY.name, sorted(offered)):
        return offered[chosen]
    if len(offered) > 1:
        raise SettingQuestion(
            f"The BIS's file has {listed(sorted(offered))}. Which country is wanted?",
            COUNTRY.name,
            sorted(offered),
        )
    return next(iter(names))


def _country_names(files: Iterable[Path]) -> dict[str, str]:
    names: dict[str, str] = {}
    for header, *rows in _grids(files):
        if "BORROWERS_CTY" in header and "Borrowers' country" in header:
            code, name = header.index("BORROWERS_CTY"), header.index("Borrowers' country")
            names |= {row[code]: str(row[name]) for row in rows if any(row[name : name + 1])}
    return names


def _grids(files: Iterable[Path]) -> Iterator[list[list[Any]]]:
    for path in files:
        # One that needs its own reading options is not as the BIS or FRED wrote it.
        with suppress(XlriskError):
            if (grid := read_grid(path)) and grid[0]:
                yield grid
