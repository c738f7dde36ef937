"""Points out returns that were computed from prices with an unadjusted split."""

import numpy as np
import pandas as pd

from xlrisk.notes import Note, warning
from xlrisk.prices.checks import suspected_splits

_SMALLEST_JUMP, _LARGEST_USUAL_RETURN, _LARGEST_RETURN = 0.3, 0.03, 10
_ROWS_BEFORE, _ROWS_AFTER, _LARGEST_RISE_IN_MOVES = 60, 10, 2
_LARGEST_CALM_MOVE = 0.05
_SPLIT = warning(
    "suspected-split",
    "{subject:.40} looks as if it had an unadjusted {terms} split {day}. Unless that move is real, "
    "use adjusted prices.",
)


def splits_in_returns(returns: pd.DataFrame) -> list[Note]:
    """A note on each series of log or simple returns that holds what looks like a split."""
    has_jump = (np.abs(returns.to_numpy()) > _SMALLEST_JUMP).any(axis=0)
    return [note for _, own in returns.loc[:, has_jump].items() if (note := _split(own.dropna()))]


def _split(series: pd.Series) -> Note | None:
    moves = series.abs()
    # Returns in percent, or by the year, jump all the time.
    if moves.median() > _LARGEST_USUAL_RETURN or moves.max() > _LARGEST_RETURN:
        return None
    paths = (path for path in (np.exp(series.cumsum()), (1 + series).cumprod()) if (path > 0).all())
    for split in (split for path in paths for split in suspected_splits(np.r_[1, path])):
        row = split.position - 1
        before, after = (
            moves.iloc[max(row - _ROWS_BEFORE, 0) : row],
            moves.iloc[row + 1 :][:_ROWS_AFTER],
        )
        # With two kinds of return to try, more crashes fit a ratio. But they come with turmoil.
        usual, since = (own[own > 0].mean() for own in (before, after))
        if usual <= _LARGEST_CALM_MOVE and since <= _LARGEST_RISE_IN_MOVES * usual:
            label = series.index[row]
            day = f"on {label:%Y-%m-%d}" if isinstance(label, pd.Timestamp) else f"in row {label}"
            return _SPLIT.about(series.name, terms=split.terms, day=day)
    return None
