"""Pairs banks by name. A name that finds no partner is refused, never paired by position."""

import difflib
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from xlrisk.errors import InputError, MismatchError
from xlrisk.notation.names import match_names, missing, name_key
from xlrisk.notation.spelling import words
from xlrisk.safeguards.limits import MAX_SERIES, check_work

_TOTALS = frozenset(
    {"total", "totals", "grand total", "sum", "all banks", "total general", "totaux", "ensemble"}
    | {"somme", "المجموع", words("الإجمالي")}
)


def is_total(label: object) -> bool:
    """Whether a row or a column only adds up the others. "Total assets" does not."""
    return words(str(label)) in _TOTALS


def is_named(labels: pd.Index) -> bool:
    return not isinstance(labels, pd.RangeIndex)


def as_labels(column: pd.Series) -> list[str]:
    """Names from a column that may hold codes, such as 1120, as numbers."""
    if column.dtype.kind != "f":
        return list(map(str, column))
    return ["" if np.isnan(code) else f"{code:.15g}" for code in column]


def keys_in(column: pd.Series) -> set[str]:
    return set(map(name_key, set(as_labels(column)))) - {""}


def bank_index(labels: pd.Index) -> pd.Index:
    """The labels of a result's rows."""
    names = map(str, labels) if is_named(labels) else (f"Bank {at + 1}" for at in labels)
    return pd.Index(list(names), name="Name")


def require_few_banks(count: int) -> None:
    check_work("The number of banks", count, MAX_SERIES, "Merge or leave out the smallest.")


def require_distinct(labels: Iterable[object], where: str) -> None:
    seen = set()
    for name in map(str, labels):
        if not name:
            raise InputError(f"{where} has figures without a name. Name them, or leave them out.")
        if name_key(name) in seen:
            raise MismatchError(f'"{name[:60]}" is in {where} twice. Keep one of them.')
        seen.add(name_key(name))


def positions_in(given: Iterable[object], wanted: Iterable[object], where: str) -> list[int]:
    """Where each wanted name stands among the given ones, which `where` names in a refusal."""
    names, sought = list(map(str, given)), list(map(str, wanted))
    require_distinct(names, where)
    try:
        positions = match_names(sought, names)
    except MismatchError:
        positions = None
    if positions is not None:
        return positions
    lacking = missing(sought, names) or sought
    raise MismatchError(not_found(lacking[0], missing(names, sought), where))


def not_found(name: str, candidates: Sequence[str], where: str) -> str:
    close = difflib.get_close_matches(name[:60], candidates, n=1)
    hint = f', which has "{close[0][:60]}"' if close else ""
    return f'"{name[:60]}" is not in {where}{hint}. Add it, or spell the name alike in both.'
