"""Each series against the others, which shows misread files of kinds that nobody has foreseen."""

from dataclasses import dataclass

import numpy as np

from xlrisk.estimation.samples import FloatArray

_FEWEST_MOVES = 12
# A thin share follows its market late, but faintly: a shifted fit must be good, and far better.
_LEAST_FIT = 0.2
_TIMES_BETTER = 2
_STANDARD_ERRORS = 3.5
_LARGEST_SCORE = 2.5

_CLOSEST_COMPARED = 3
_ROUNDING = 0.1


@dataclass(frozen=True)
class Shift:
    rows: int
    """1 if the series' moves belong a row later, and -1 if a row earlier."""
    fit: float
    """Its correlation with the others when so moved."""
    fit_as_dated: float
    standard_errors: float


def shifted_series(returns: FloatArray) -> dict[int, Shift]:
    """The columns whose returns agree clearly better with the others' when moved by a row."""
    scores = _scores(returns)
    suspects = np.flatnonzero(np.count_nonzero(scores, axis=0) >= _FEWEST_MOVES).tolist()
    found: dict[int, Shift] = {}
    total = scores.sum(axis=1)
    while shifts := {
        at: shift for at in suspects if (shift := _shift(scores[:, at], total - scores[:, at]))
    }:
        if len(suspects) == 2 and not found:
            return shifts  # either may be the one that is wrong
        # One shifted series makes its neighbours look shifted too, until it is put right.
        worst = max(shifts, key=lambda at: shifts[at].standard_errors)
        found[worst] = shifts.pop(worst)
        moved = _moved(scores[:, worst], found[worst].rows)
        total += moved - scores[:, worst]
        suspects = list(shifts)
    return found


def duplicate_series(returns: FloatArray) -> dict[int, int]:
    """For each column whose returns are another's but for rounding, that other."""
    scores = _scores(returns)
    squares = (scores**2).T @ ~np.isnan(returns)
    with np.errstate(invalid="ignore", divide="ignore"):
        fits = np.nan_to_num(scores.T @ scores / np.sqrt(squares * squares.T))
    np.fill_diagonal(fits, 0)
    found = {}
    for at, own in enumerate(fits):
        closest = np.argsort(-own, kind="stable")[:_CLOSEST_COMPARED]
        twins = (o for o in closest if own[o] > 0.5 and _are_alike(returns[:, at], returns[:, o]))
        if (twin := next(twins, None)) is not None:
            found[at] = int(twin)
    return found


def _scores(returns: FloatArray) -> FloatArray:
    """Moves in units of each series' usual one, capped so that no crash decides; 0 for none."""
    scores = np.zeros(returns.shape, order="F")
    for column, own in enumerate(returns.T):
        if (moves := np.abs(own) > 0).any():
            centred = own[moves] - own[moves].mean()
            usual = 1.5 * np.median(np.abs(own[moves]))
            scores[moves, column] = np.clip(centred / usual, -_LARGEST_SCORE, _LARGEST_SCORE)
    return scores


def _moved(values: FloatArray, rows: int) -> FloatArray:
    return np.r_[0, values[:-1]] if rows > 0 else np.r_[values[1:], 0]


def _fit(own: FloatArray, others: FloatArray) -> tuple[float, int]:
    """The correlation over the rows on which both move, and their number."""
    both = (own != 0) & (np.abs(others) > 1e-9)
    if (count := int(both.sum())) < _FEWEST_MOVES:
        return 0, count
    one, other = (values[both] - values[both].mean() for values in (own, others))
    scale = np.sqrt((one @ one) * (other @ other))
    return (float(np.clip(one @ other / scale, -0.999, 0.999)) if scale > 1e-9 else 0), count


def _shift(own: FloatArray, others: FloatArray) -> Shift | None:
    (fit, count), rows = max((_fit(_moved(own, rows), others), rows) for rows in (1, -1))
    if fit < _LEAST_FIT:
        return None
    # After a weekend that only one side kept, their moves cover different spans and agree less.
    in_step = _moved(own * others, 1) != 0
    as_dated = max(_fit(own, others)[0], _fit(own * in_step, others)[0], key=abs)
    if fit < _TIMES_BETTER * abs(as_dated):
        return None
    gain = (np.arctanh(fit) - np.arctanh(max(as_dated, 0))) * np.sqrt((count - 3) / 2)
    return Shift(rows, fit, as_dated, float(gain)) if gain > _STANDARD_ERRORS else None


def _are_alike(one: FloatArray, other: FloatArray) -> bool:
    """On most days: a dividend or a split may part two copies on a few."""
    moves = np.abs(one) + np.abs(other) > 0
    if moves.sum() < _FEWEST_MOVES:
        return False
    one, other = one[moves], other[moves]
    usual = np.mean(np.abs(one - np.median(one)).clip(max=3 * np.median(np.abs(one))))
    return bool(usual > 1e-9 and np.quantile(np.abs(one - other), 0.6) < _ROUNDING * usual)
