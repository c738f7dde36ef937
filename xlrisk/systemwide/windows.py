"""Moving windows over a system whose members change."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from xlrisk.estimation.samples import FloatArray
from xlrisk.safeguards.limits import check_work
from xlrisk.series.membership import window_members

MAX_WORK = 10**12


def require_few_windows(windows: int, rows: int, columns: int, remedy: str) -> None:
    """Each window costs the cross-products of its columns."""
    work = max(windows, 0) * rows * columns**2
    check_work("Windows times their rows times their columns squared", work, MAX_WORK, remedy)


def moving_windows(
    frame: pd.DataFrame, window: int, last_rows: Iterable[int], *, skip_gaps: bool = False
) -> Iterator[tuple[int, FloatArray]]:
    """For each of `last_rows`, the (days, firms) returns of the window that ends there.

    A window holds the latest days on which every listed firm has a return, and the firms listed
    throughout them. Rows with no such window of two firms are passed over, and with `skip_gaps`
    so are rows on which a listed firm has no return.
    """
    values = frame.to_numpy()
    usable, members = window_members(~np.isnan(values), window)
    values, days_so_far = values[usable], usable.cumsum()
    for row in last_rows:
        stop = days_so_far[row]
        if stop < window or (skip_gaps and not usable[row]):
            continue
        if np.count_nonzero(firms := members[stop - window]) >= 2:
            days = values[stop - window : stop]
            yield row, days if firms.all() else days[:, firms]
