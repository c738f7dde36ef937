"""The rows and columns of one bank's regression."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, InputError, OutOfRangeError
from xlrisk.estimation.samples import (
    FloatArray,
    FrameLike,
    SeriesLike,
    as_frame,
    as_series,
    complete_rows,
    observed,
    require_decimal,
    side_by_side,
)
from xlrisk.notation.phrases import counted
from xlrisk.roles.levels import doubt_on_regressor
from xlrisk.series.periods import period_numbers

MAX_LAGS = 12
MAX_INSTRUMENTS = 100
MAX_ROWS = 100_000

_SPARE_ROWS = 8
_HIGHEST_RATE = 0.25


@dataclass(frozen=True)
class Design:
    """The columns hold only the rows that are `used`."""

    name: str
    factor_names: tuple[str, ...]
    used: np.ndarray
    excess_returns: FloatArray
    market: FloatArray
    factors: FloatArray
    instruments: FloatArray
    """Those other than the constant and the market. There are none in least squares."""


def build_design(
    returns: SeriesLike,
    market: SeriesLike,
    factors: FrameLike | None,
    riskfree: SeriesLike | float | None,
    lags: int,
    instruments: FrameLike | None,
) -> Design:
    bank = as_series(returns)
    require_decimal(bank)
    excess = bank - _riskfree(bank, riskfree)
    explaining = pd.concat(
        [_beside(bank, as_series(market, "the market")), _beside(bank, factors)], axis=1
    )
    for name, factor in explaining.iloc[:, 1:].items():
        if doubt := doubt_on_regressor(factor.to_numpy(), str(name)):
            raise InputError(
                f"{doubt} A factor must be a change or a surprise, as IRREGULAR gives."
            )
    given = _beside(bank, instruments)
    count = explaining.shape[1] - 1
    _check_instruments(count, lags, given.shape[1], len(bank))
    if not count:
        lags = 0

    periods = period_numbers(bank.index)
    on_calendar = explaining.set_axis(periods)
    earlier = [on_calendar.reindex(periods - lag) for lag in range(1, lags + 1)]
    parts = [excess.to_frame(bank.name), explaining, *earlier, given]
    table = pd.concat([part.reset_index(drop=True) for part in parts], axis=1)
    used = table.notna().all(axis=1).to_numpy()
    if used.sum() < (needed := table.shape[1] + _SPARE_ROWS):
        raise EstimationError(
            f"{bank.name}, the market and every factor with its {counted(lags, 'lag')} have values "
            f"on {counted(used.sum(), 'row')}, and this model needs {needed}. Select more rows or "
            "use fewer lags, and check that all the series have the same frequency."
        )
    # A moving risk-free rate would hide a share that never moves.
    observed(bank[used])
    columns = complete_rows(table[used]).to_numpy()
    return Design(
        str(bank.name),
        tuple(map(str, explaining.columns[1:])),
        used,
        columns[:, 0],
        columns[:, 1],
        columns[:, 2 : 2 + count],
        columns[:, 2 + count :],
    )


def _beside(bank: pd.Series, values: FrameLike | None) -> pd.DataFrame:
    """Other series on the bank's rows, numbered from 0."""
    frame = pd.DataFrame() if values is None else as_frame(values)
    columns = [side_by_side(bank, series).to_numpy()[:, 1] for _, series in frame.items()]
    return pd.DataFrame(np.reshape(columns, (len(columns), len(bank))).T, columns=frame.columns)


def _riskfree(bank: pd.Series, riskfree: SeriesLike | float | None) -> FloatArray:
    if riskfree is None:
        return np.zeros(len(bank))
    rates = np.full(len(bank), riskfree) if np.ndim(riskfree) == 0 else _beside(bank, riskfree)
    rates = np.asarray(rates, dtype=float).reshape(len(bank))
    if (np.abs(rates) > _HIGHEST_RATE).any():
        highest = np.nanmax(np.abs(rates))
        raise InputError(
            f"A risk-free rate of {highest:.3g} would be {highest:.0%} in one period. Give the "
            "rate for one row as a decimal: 4% a year is (1 + 4%)^(1/4) - 1 a quarter."
        )
    return rates


def _check_instruments(factors: int, lags: int, given: int, rows: int) -> None:
    if not 0 <= lags <= MAX_LAGS:
        raise OutOfRangeError(f"There are {lags} lags. Use from 0 to {MAX_LAGS}.")
    if given and not factors:
        raise InputError("Instruments stand in for factors, and there are none. Give the factors.")
    if not lags and 0 < given < factors:
        raise EstimationError(
            f"There are {factors} factors and only {counted(given, 'instrument')}. Give at least "
            "one instrument for each factor, or use lags."
        )
    columns = 2 + max(factors, given + lags * (factors + 1))
    for count, limit, things in (
        (columns, MAX_INSTRUMENTS, "instruments"),
        (rows, MAX_ROWS, "rows"),
    ):
        if count > limit:
            raise OutOfRangeError(
                f"There are {count:,} {things}, and the limit is {limit:,}. Use fewer."
            )
