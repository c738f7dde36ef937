"""Amounts by bank, checked so that a gap or a slip never counts as a figure."""

import re
from typing import Any

import numpy as np
import pandas as pd

from xlrisk.banks.columns import holds_figures
from xlrisk.banks.names import (
    bank_index,
    is_named,
    is_total,
    positions_in,
    require_distinct,
    require_few_banks,
)
from xlrisk.banks.totals import only_banks, without_totals
from xlrisk.errors import InputError, MismatchError, NoValueError, OutOfRangeError
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.phrases import counted

NO_FIGURE = "-"
"""Stands in a result where no figure applies, such as the round in which a survivor failed."""

# Sums taken in another order or unit differ in their last digits, which must not decide a tie.
ROUNDING = 1e-12

_WITH_A_UNIT = re.compile(r"[$€£]?\d[\d.,]*\s*[A-Za-z]{1,8}")


def as_list(values: Any) -> pd.Series:
    """A number, a sequence or named numbers as a series, less any total."""
    listed = pd.Series(values, dtype=float)
    return listed[~listed.index.map(is_total).to_numpy(bool)] if is_named(listed.index) else listed


def by_bank(values: Any) -> pd.Series:
    """As `as_list`, for names that are banks, and so also without a row such as "Total banks"."""
    return only_banks(as_list(values).to_frame()).iloc[:, 0]


def figures_by_bank(table: pd.DataFrame, what: str) -> pd.DataFrame:
    """The columns of numbers, less any totals. Countries, codes and dates are passed over."""
    for cell in table.select_dtypes(exclude="number").to_numpy().flat:
        if _WITH_A_UNIT.fullmatch(str(cell)):
            raise InputError(f'{what} has the text "{cell[:40]}". Enter amounts as plain numbers.')
    figures = without_totals(table).select_dtypes("number").astype(float)
    figures = figures.loc[:, [holds_figures(*column) for column in figures.items()]]
    if figures.empty:
        raise InputError(f"{what} holds no figures. Give a row a bank, with a header over them.")
    require_few_banks(len(figures))
    require_distinct(figures.index, what)
    require_distinct(figures.columns, f"the header of {what}")
    return figures


def one_each(values: Any, names: pd.Index, what: str, *, single: bool = False) -> pd.Series:
    """A value for each of `names`: by name if both have names, else in order.

    With `single`, one number without a name serves them all.
    """
    listed = as_list(values)
    if is_named(listed.index) and is_named(names):
        listed = listed.iloc[positions_in(listed.index, names, what)]
    elif single and len(listed) == 1:
        listed = listed.repeat(len(names))
    elif len(listed) != len(names):
        raise MismatchError(
            f"{what} has {counted(len(listed), 'value')}, and {len(names):,} are needed. "
            "Give one for each, with the names beside them."
        )
    return listed.set_axis(bank_index(names))


def signed_amounts(listed: pd.Series, what: str, *, may_be_nil: bool = False) -> FloatArray:
    """The values, if none is blank."""
    values = listed.to_numpy(float)
    if (blank := ~np.isfinite(values)).any():
        raise NoValueError(
            f"{what} has no figure for {str(listed.index[blank.argmax()])[:60]}. Enter it"
            + (", or type 0 if it is nil: a blank is not taken for zero." if may_be_nil else ".")
        )
    return values


def amounts(listed: pd.Series, what: str, *, positive: bool = False) -> FloatArray:
    """The values, if none is blank or negative; with `positive`, nor zero."""
    values = signed_amounts(listed, what, may_be_nil=not positive)
    if (wrong := values <= 0 if positive else values < 0).any():
        at = wrong.argmax()
        raise OutOfRangeError(
            f"{what} is {values[at]:,.15g} for {str(listed.index[at])[:60]}, and it must be "
            f"{'above zero' if positive else 'zero or more'}. Correct it."
        )
    return values


def shares(listed: pd.Series, what: str) -> FloatArray:
    """The values, if each lies between 0 and 100%."""
    values = amounts(listed, what)
    if values.max() > 1:
        raise OutOfRangeError(
            f"{what} is {values.max():g}, and it must be at most 1. Type a percentage, such as 5%."
        )
    return values


def require_share(value: float, what: str) -> None:
    if not 0 <= value <= 1:
        raise OutOfRangeError(f"{what} is {value:g}. Give a share between 0 and 100%.")


def ranks(values: FloatArray) -> FloatArray:
    """1 for the largest; those that tie share the best of their ranks."""
    margin = ROUNDING * np.abs(values).max()
    return 1.0 + (values[None, :] > values[:, None] + margin).sum(axis=1)
