"""Tells the amounts in a table of banks from its codes, dates and ratios, by header and values."""

import re

import numpy as np
import pandas as pd

from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.dates import is_date_header, looks_like_date
from xlrisk.notation.spelling import words
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, warning
from xlrisk.roles.balance_sheet import TELLING_SPREAD, ignores_size

NAMES = frozenset({"name", "nom", "bank", "banks", "banque", "institution", "etablissement"})
CODES = frozenset({"id", "code", "ticker", "lei", "rssd", "bic", "no", "number", "rank"})

_RATIO_LEFT_OUT = warning("ratio-left-out", tr("{subject:.40} is a ratio, and is left out."))
_IS_A_RATIO = warning("ratio", tr("{subject:.40} looks like a ratio, and is counted as an amount."))
_IS_FLAT = warning(
    "not-an-amount",
    tr("{subject:.40} is no larger for large banks: if it is not an amount, leave it out."),
)
_ONLY_CODES = re.compile(r"\b(\w*rssd\w*|id|ids|code|cert|zip|key|rank|fips|gvkey|permno)\b")
_COUNTS_ROWS = re.compile(r"|(unnamed|column)( \d+)?|(sr?|sl|serial|row) ?(no|number)?|n|x|index")
_DATES = frozenset({"asofdate", "repdte", "periodo", "exercice", "fy", "quarter", "qtr"})
_SURELY_A_RATIO = re.compile(r"%|\b(ratios?|pct|percent\w*|ro[ae]a?|ro[ae]e|lcr|nsfr|nim)\b")
_PERHAPS_A_RATIO = re.compile(r"\b(rate|taux|margin|leverage|per|to|growth|yield|score|car|npl)\b")
_IN_PROPORTION = re.compile(r"\b(share|part|gdp|pib|of (total|system|sector))\b")
_LARGEST_RATIO = 1000
# Banks must differ this many times in size before a column's failure to follow it tells anything.
_SPREAD_FOR_A_RATIO = 3
# An amount doubles with the bank's size. This is a share of that response.
_RESPONSE_OF_A_RATIO = 0.35
_ROWS_THAT_SHOW_A_COUNT = 5


def says(header: object, vocabulary: frozenset[str]) -> bool:
    """Whether a header is short, and has one of these words."""
    said = words(str(header)).split()
    return len(said) <= 2 and not vocabulary.isdisjoint(said)


def is_dated(header: object) -> bool:
    said = words(str(header))
    return said in _DATES or is_date_header(said) or said.endswith((" date", "year", " period"))


def names_banks(header: object) -> bool:
    """Whether numbers under it would be the banks' codes."""
    return set(words(str(header)).split()) <= NAMES | CODES


def holds_dates(header: object, values: pd.Series) -> bool:
    """Whether a column of numbers holds years, months or days."""
    numbers = _numbers_in(values)
    if _are_days(numbers):
        return len(numbers) > 1 or is_dated(header)
    ranges = (1, 31), (1900, 2100), (19_000, 80_000), (190_001, 210_012)
    return is_dated(header) and any(
        ((low <= numbers) & (numbers <= high)).all() for low, high in ranges
    )


def is_date_column(header: object, column: pd.Series) -> bool:
    """For a column of numbers or of text."""
    if column.dtype.kind == "f":
        return holds_dates(header, column)
    cells = set(column) - {""}
    if is_dated(header):
        return 2 * sum(any(map(str.isdigit, cell)) for cell in cells) > len(cells)
    return bool(cells) and all(map(looks_like_date, cells))


def holds_figures(header: object, values: pd.Series) -> bool:
    """Whether a column of numbers measures something, unlike dates, codes and row numbers."""
    numbers, said = _numbers_in(values), words(str(header))
    if holds_dates(header, values):
        return False
    if (numbers % 1).any():
        return True
    is_code = said and (names_banks(said) or _ONLY_CODES.search(said))
    return not (is_code or (_COUNTS_ROWS.fullmatch(said) and _counts_rows(numbers)))


def ratios_in(table: pd.DataFrame) -> list[str]:
    """The columns that are named as ratios, and that do not grow with the size of the bank."""
    named = [
        name
        for name, values in table.items()
        if (_SURELY_A_RATIO.search(said := words(str(name))) or _PERHAPS_A_RATIO.search(said))
        and values.abs().max() <= _LARGEST_RATIO
    ]
    size = _sizes(table.drop(columns=named))
    return [name for name in named if _is_ratio(table[name], size)]


def without_ratios(table: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """For a table whose columns the user has not chosen one by one. Some column always stays."""
    ratios = ratios_in(table)
    if len(ratios) == table.shape[1]:
        notes += notes_on_ratios(table)
        return table
    notes += map(_RATIO_LEFT_OUT.about, ratios)
    return table.drop(columns=ratios)


def notes_on_ratios(table: pd.DataFrame) -> list[Note]:
    return [*map(_IS_A_RATIO.about, ratios_in(table))]


def notes_on_flat_columns(table: pd.DataFrame) -> list[Note]:
    """On columns that behave like a ratio, a date, a flag or a row number, whatever their name."""
    return [
        _IS_FLAT.about(name)
        for name, values in table.items()
        if _is_flat(values, _sizes(table.drop(columns=name)))
    ]


def _numbers_in(values: pd.Series) -> FloatArray:
    """Without blanks, and without the infinities that stand for cells which could not be read."""
    numbers = values.to_numpy(float)
    return numbers[np.isfinite(numbers)]


def _are_days(numbers: FloatArray) -> bool:
    """As in 20231231."""
    parts = (numbers // 10_000, 1970, 2100), (numbers // 100 % 100, 1, 12), (numbers % 100, 1, 31)
    is_whole = len(numbers) > 0 and not (numbers % 1).any()
    return is_whole and all(((low <= part) & (part <= high)).all() for part, low, high in parts)


def _counts_rows(numbers: FloatArray) -> bool:
    return len(numbers) > 1 and bool((np.diff(numbers) > 0).all()) and not (numbers % 1).any()


def _sizes(amounts: pd.DataFrame) -> pd.Series:
    """Each bank's mean share of the amounts; NaN without any."""
    positive = amounts.where(amounts > 0)
    return (positive / positive.sum()).mean(axis=1)


def _logs(values: pd.Series, size: pd.Series) -> tuple[FloatArray, FloatArray]:
    known = ((values > 0) & (size > 0)).to_numpy()
    return np.log(values.to_numpy(float)[known]), np.log(size.to_numpy(float)[known])


def _is_ratio(values: pd.Series, size: pd.Series) -> bool:
    own, sizes = _logs(values, size)
    if len(sizes) > 2 and np.ptp(sizes) >= np.log(_SPREAD_FOR_A_RATIO):
        is_flat = np.polyfit(sizes, own, 1)[0] < _RESPONSE_OF_A_RATIO
        # Without a sure word, it must also be too small to be an amount beside the others.
        return bool(is_flat and (_is_surely_named(values) or values.abs().max() < 100))
    is_whole_market = any(np.isclose(values.sum(), whole, rtol=0.01) for whole in (1, 100))
    in_proportion = is_whole_market or _IN_PROPORTION.search(words(str(values.name)))
    return _is_surely_named(values) and not in_proportion


def _is_surely_named(values: pd.Series) -> bool:
    return _SURELY_A_RATIO.search(words(str(values.name))) is not None


def _is_flat(values: pd.Series, size: pd.Series) -> bool:
    numbers = _numbers_in(values)
    if len(numbers) >= _ROWS_THAT_SHOW_A_COUNT and (np.diff(numbers) == 1).all():
        return True
    if set(numbers) == {0, 1} and len(numbers) >= _ROWS_THAT_SHOW_A_COUNT and size.notna().any():
        return True
    own, sizes = _logs(values, size)
    if len(sizes) < max(3, len(values) / 2) or np.ptp(sizes) < np.log(TELLING_SPREAD):
        return False
    are_fractions = (
        np.abs(numbers).max() < 1 and np.polyfit(sizes, own, 1)[0] < _RESPONSE_OF_A_RATIO
    )
    return bool(are_fractions or ignores_size(own, sizes))
