"""Works out each period's IASF from the data up to that period, so that nothing revises it."""

from dataclasses import replace

import numpy as np

from xlrisk.estimation.cache import cached
from xlrisk.estimation.samples import FloatArray
from xlrisk.safeguards.limits import check_work
from xlrisk.stability.aggregation import StabilityIndex, moving_correlations
from xlrisk.stability.scaling import Scaling, scaled_columns
from xlrisk.stability.weighting import group_means, growth_slopes

_MOST_WORK = 100_000_000


def in_real_time(
    whole: StabilityIndex,
    stress: FloatArray,
    growth: FloatArray,
    membership: FloatArray,
    smoothing: float,
    start: int,
    method: Scaling,
) -> StabilityIndex:
    """Replaces each row of the whole sample's index by the last row of a fit that ends there."""
    (periods, indicators), groups = stress.shape, membership.shape[1]
    check_work(
        "The work of scaling on past data, periods² × (indicators + groups²),",
        periods**2 * (indicators + groups**2),
        _MOST_WORK,
        'Use fewer periods, as in TO_PERIOD(range, "month", "mean"), or use CISS.',
    )
    levels, matrices = _refitted(stress, growth, membership, smoothing, start, method)
    sub_indices = whole.sub_indices.copy()
    sub_indices[:] = levels
    return replace(whole, sub_indices=sub_indices, matrices=matrices)


@cached
def _refitted(
    stress: FloatArray,
    growth: FloatArray,
    membership: FloatArray,
    smoothing: float,
    start: int,
    method: Scaling,
) -> tuple[FloatArray, FloatArray]:
    periods, groups = len(stress), membership.shape[1]
    levels = np.full((periods, groups), np.nan)
    matrices = np.full((periods, groups, groups), np.nan)
    has_begun = False
    for known in range(start, periods + 1):
        scaled = scaled_columns(stress[:known], method)
        sizes = np.nan_to_num(np.abs(growth_slopes(scaled, growth[:known])))
        sub_indices = group_means(scaled, membership * sizes[:, None])
        if (~np.isnan(sub_indices).any(axis=1)).sum() < start:
            continue
        # No index exists before the first fit, so the opening periods are published with it.
        new = slice(known - 1 if has_begun else 0, known)
        levels[new] = sub_indices[new]
        matrices[new] = moving_correlations(sub_indices, smoothing, start)[new]
        has_begun = True
    return levels, matrices
