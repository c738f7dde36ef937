"""Which firms make up a system whose members come and go."""

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError
from xlrisk.estimation.by_firm import sole
from xlrisk.notation.phrases import counted
from xlrisk.notes import Note, warning
from xlrisk.series.life import rows_in_a_month


def window_members(present: np.ndarray, window: int) -> tuple[np.ndarray, np.ndarray]:
    """The days on which every listed firm has a value, and the firms of each window of such days.

    `present` is (days, firms). A firm is listed from its first value to its last, and belongs to
    the windows throughout which it is listed.
    """
    alive = _first_to_last(present)
    days = (present == alive).all(axis=1) & present.any(axis=1)
    if (count := int(days.sum())) < window:
        raise EstimationError(
            f"The window is {counted(window, 'day')}, and every listed firm has a return on "
            f"{counted(count, 'day')}. Use a shorter window or more rows."
        )
    alive = alive[days]
    members = alive[: count - window + 1] & alive[window - 1 :]
    if not (members.sum(axis=1) >= 2).any():
        raise EstimationError(
            f"No two firms are both listed for {counted(window, 'day')}. Use a shorter window, or "
            "add firms."
        )
    return days, members


def with_same_gaps(present: np.ndarray) -> list[list[int]]:
    """The rows of `present` in groups that are alike, so that each group is solved at once."""
    groups: dict[bytes, list[int]] = {}
    for position, marks in enumerate(present):
        groups.setdefault(marks.tobytes(), []).append(position)
    return list(groups.values())


def shortening_note(table: pd.DataFrame) -> Note | None:
    """For a joint measure: whether a failure or a late listing costs it over a month of rows."""
    present = table.notna().to_numpy()
    absent = ~_first_to_last(present)[present.any(axis=1)] & present.any(axis=0)
    is_short = absent.sum(axis=0) > rows_in_a_month(table.index)
    if not is_short.any():
        return None
    wording = "Leaves out {rows:row} on which {names:3} had not listed or had stopped trading."
    names, rows = table.columns[is_short], absent[:, is_short].any(axis=1).sum()
    return warning("rows-left-out", wording, sole(names), rows=rows, names=names)


def _first_to_last(present: np.ndarray) -> np.ndarray:
    return np.logical_or.accumulate(present) & np.logical_or.accumulate(present[::-1])[::-1]
