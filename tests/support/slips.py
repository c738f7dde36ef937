"""The mistakes that people make in a table of banks or of quarters.

Each gives the table back in one or more mistaken forms, with a word on what was done.
"""

from typing import get_args

import numpy as np
import pandas as pd

from xlrisk.series.frequency import frequency_of
from xlrisk_udfs.registry import Slip


def is_dated(table):
    return isinstance(table.index, pd.DatetimeIndex)


def is_of_quarters(table):
    return is_dated(table) and frequency_of(table.index) == "quarterly"


def is_matrix(table):
    return not is_dated(table) and set(table.index) == set(table.columns)


def some_columns(table):
    """The first, the last and one between. A short table gives them all."""
    columns = [*table.select_dtypes("number").dropna(axis=1, how="all")]
    return columns if len(columns) <= 4 else [columns[0], columns[len(columns) // 2], columns[-1]]


def rescaled_column(table):
    if is_matrix(table):
        yield "all times 1,000", table * 1000
        yield "all over 1,000", table / 1000
    for name in some_columns(table):
        yield f"{name} times 1,000", table.assign(**{name: table[name] * 1000})
        if table.shape[1] == 1:
            yield f"{name} over 1,000", table / 1000


def transposed(table):
    if not is_dated(table) and table.shape[1] > 1 and table.index.is_unique:
        yield "transposed", table.T.rename_axis(table.index.name)


def totals(table):
    sums = table.sum(numeric_only=True)
    for name in ("Total",) if is_dated(table) else ("Total", "Total banks", "Aldonia"):
        row = sums.to_frame(name).T
        yield f"a row {name}", pd.concat([table, row]).rename_axis(table.index.name)
    if table.shape[1] > 2:
        for name in ("Total", "Total exposures"):
            yield f"a column {name}", table.assign(**{name: table.sum(axis=1, numeric_only=True)})


def spare_column(table):
    random, rows = np.random.default_rng(1), len(table)
    if is_dated(table):
        yield "a year", table.assign(Period=table.index.year.astype(float))
        yield "a row number", table.assign(Obs=np.arange(1.0, rows + 1))
        return
    yield "a date", table.assign(Reported=20241231.0)
    yield "a code", table.assign(CERT=random.integers(100, 60_000, rows).astype(float))
    yield "a row number", table.assign(Line=np.arange(1.0, rows + 1))
    ratios = random.uniform(11, 19, rows).round(1)
    yield "a ratio", table.assign(**{"CET1 ratio (%)": ratios})
    yield "a ratio by another name", table.assign(Solvency=ratios)


def growth_for_level(table):
    for name in some_columns(table) if is_dated(table) else ():
        series = table[name]
        is_steady = series.pct_change().abs().median() < 0.1
        if series.min() > 0 and (is_steady or series.median() > 20):
            growth = (100 * series.pct_change(4)).bfill()
            yield f"the growth of {name}", table.assign(**{name: growth})
        else:
            level = 5000 * np.exp((series.fillna(0) + 3).cumsum() / 400)
            yield f"the level of {name}", table.assign(**{name: level})


def last_row_lost(table):
    yield "without its last row", table.iloc[:-1]


SLIPS = {
    "rescaled column": rescaled_column,
    "transposed": transposed,
    "totals": totals,
    "spare column": spare_column,
    "growth for level": growth_for_level,
    "last row lost": last_row_lost,
}
assert set(SLIPS) == set(get_args(Slip))
