"""Tells from its name which of a study's inputs a file, or a sheet of a workbook, is."""

import re
from collections.abc import Sequence
from pathlib import Path

from xlrisk import reading
from xlrisk.errors import XlriskError
from xlrisk.notation.spelling import words
from xlrisk.reading import ReadOptions, is_price
from xlrisk.roles.markets import INDEX_PATTERN
from xlrisk_workbooks.loading.declaration import FileOption
from xlrisk_workbooks.loading.defined_names import is_template

_FEWEST_DATES_OF_A_HISTORY = 12


def input_for(inputs: Sequence[FileOption], path: Path, sheet: str | None = None) -> FileOption:
    usual, *others = inputs
    for name in filter(None, (sheet, path.stem)):
        for option in others:
            if _fits(option, name, path, sheet):
                return option
    return usual


def inputs_by_sheet(
    inputs: Sequence[FileOption], path: Path
) -> dict[str | None, FileOption | None]:
    """For a workbook that holds several inputs; None marks a sheet that is none of them."""
    usual, *others = inputs
    try:
        sheets = [] if is_template(path) else reading.sheet_names(path)
    except XlriskError:
        return {}
    marked = {
        sheet: next((option for option in others if _fits(option, sheet, path, sheet)), None)
        for sheet in sheets
    }
    if not any(marked.values()):
        return {}
    rest = [sheet for sheet in sheets if not marked[sheet] and _dates_in(path, sheet) > 1]
    if named := [sheet for sheet in rest if is_price(sheet) or words(sheet) == words(usual.name)]:
        rest = [s for s in rest if s in named or re.search(INDEX_PATTERN, words(s))]
    return {sheet: usual if sheet in rest else marked[sheet] for sheet in sheets}


def _fits(option: FileOption, name: str, path: Path, sheet: str | None) -> bool:
    if option.holds == "a workbook":
        return is_template(path)
    if option.keywords is None:
        return False
    keywords = "|".join(filter(None, (words(option.name), option.keywords)))
    # "BankMarketCaps2024" has four words.
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", name)
    if not any(re.search(rf"\b({keywords})\b", words(one)) for one in (name, spaced)):
        return False
    if option.unless and option.unless(path, sheet):
        return False
    # "Bank shares.csv" may as well hold their prices.
    return option.holds != "a list" or _dates_in(path, sheet) < _FEWEST_DATES_OF_A_HISTORY


def _dates_in(path: Path, sheet: str | None) -> int:
    """A table that is merely in doubt counts as a history."""
    options = ReadOptions(sheet=sheet, skip_text=True, duplicates="last")
    try:
        return len(reading.read_table([path], options=options).table)
    except XlriskError as refusal:
        is_dated = getattr(refusal, "option", None) in ("date_order", "decimal", "times", "codes")
        return _FEWEST_DATES_OF_A_HISTORY * is_dated
