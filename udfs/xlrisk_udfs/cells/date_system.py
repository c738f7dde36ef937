"""Serial numbers of the workbook that is calling, which may count its days from 1904."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

import pandas as pd

from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.dates import parse_dates, to_serials

_DAYS_FROM_1900_TO_1904 = 1462
# Smaller numbers are years, and larger ones are months or days spelt like 20230519.
_LOWEST_SERIAL, _HIGHEST_SERIAL = 3000, 100_000

_shift: ContextVar[int] = ContextVar("shift", default=0)


@contextmanager
def date_system(date1904: bool) -> Iterator[None]:
    token = _shift.set(_DAYS_FROM_1900_TO_1904 if date1904 else 0)
    try:
        yield
    finally:
        _shift.reset(token)


def dates_in(cells: Sequence[object]) -> pd.DatetimeIndex:
    if shift := _shift.get():
        cells = [
            cell + shift
            if isinstance(cell, float | int) and _LOWEST_SERIAL < cell < _HIGHEST_SERIAL
            else cell
            for cell in cells
        ]
    return parse_dates(cells)


def dates_out(dates: pd.DatetimeIndex) -> FloatArray:
    return to_serials(dates) - _shift.get()
