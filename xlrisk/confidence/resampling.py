"""Resamples whole days in runs, which keeps firms falling together and storms in one piece."""

from collections.abc import Callable, Iterator
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from xlrisk.confidence.run_length import best_run
from xlrisk.estimation.samples import YEAR, FloatArray

DayRows: TypeAlias = NDArray[np.intp]
OnRows: TypeAlias = Callable[[DayRows], FloatArray]
_Samples = TypeVar("_Samples", range, DayRows)

# Politis and White's length suits shares and ranks, in which volatility cancels. A loss rides on
# it, and its intervals cover better with longer runs, so long as a dozen fit in the sample.
_RUN_MULTIPLE_FOR_A_LOSS = 3
_FEWEST_RUNS = 12

_VALUES_PER_BATCH = 2**17


def mean_run(losses: FloatArray, is_loss: bool) -> int:
    """The mean length of a run for (firms, days) losses, from how long their volatility lasts."""
    days = losses.shape[1]
    moves = np.ma.masked_invalid(np.abs(losses))
    storminess = (moves / moves.mean(axis=1, keepdims=True)).mean(axis=0).filled(1)
    suggested = best_run(storminess)
    if is_loss:
        suggested *= _RUN_MULTIPLE_FOR_A_LOSS
    longest = min(days / _FEWEST_RUNS, YEAR)
    return round(max(min(suggested, longest), days ** (1 / 3)))


def resampled(measure: OnRows, days: int, run: int, draws: int, seed: int) -> FloatArray:
    """`measure` on each draw of the stationary bootstrap. The draws are arch's for that seed."""
    generator = np.random.default_rng(seed)
    return np.vstack(
        [measure(_draw(generator, len(batch), days, run)) for batch in batches(range(draws), days)]
    )


def _draw(generator: np.random.Generator, samples: int, days: int, run: int) -> DayRows:
    rows, places = np.empty((samples, days), np.intp), np.arange(days)
    for sample in rows:
        picks, begins_run = generator.integers(days, size=days), generator.random(days) <= 1 / run
        begins_run[0] = True
        (begins,) = begins_run.nonzero()
        lengths = np.concatenate([begins[1:], [days]]) - begins
        # A run that passes the last day goes on from the first.
        places.take((picks[begins] - begins).repeat(lengths) + places, mode="wrap", out=sample)
    return rows


def batches(samples: _Samples, values_each: int) -> Iterator[_Samples]:
    """The samples in batches small enough to stay in the processor's cache."""
    size = max(_VALUES_PER_BATCH // values_each, 1)
    return (samples[first : first + size] for first in range(0, len(samples), size))


def day_counts(rows: DayRows) -> np.ndarray:
    """How often each sample drew each day."""
    return np.array([np.bincount(sample, minlength=len(sample)) for sample in rows], np.int32)


def share_of_variance_seen(run: int, days: FloatArray) -> FloatArray:
    """Long runs make each draw resemble the sample, and shrink the draws' variance by this much."""
    part = run / days
    return 1 - 2 * part - 2 * part**2 * np.expm1(-1 / part)
