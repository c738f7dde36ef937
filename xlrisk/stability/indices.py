"""The two indices: how each weights its indicators and its groups."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, MismatchError, OutOfRangeError
from xlrisk.estimation.by_firm import joined_notes
from xlrisk.estimation.samples import (
    FloatArray,
    FrameLike,
    SeriesLike,
    as_frame,
    observed,
    side_by_side,
)
from xlrisk.notation.names import name_key
from xlrisk.notation.phrases import listed
from xlrisk.notes import Note, warning
from xlrisk.roles.levels import require_growth
from xlrisk.stability.aggregation import StabilityIndex, aggregate
from xlrisk.stability.scaling import Scaling, normalize, recursive_ranks, signed

Groups: TypeAlias = pd.Series | Sequence[str]

IASF_SMOOTHING = 0.85
CISS_SMOOTHING = 0.93
DEFAULT_START = 12

_MIN_PERIODS_FOR_A_SLOPE = 4


def iasf(
    indicators: FrameLike,
    groups: Groups,
    signs: SeriesLike | None,
    gdp: SeriesLike,
    smoothing: float = IASF_SMOOTHING,
    start: int = DEFAULT_START,
    method: Scaling = "minmax",
) -> StabilityIndex:
    """The aggregate financial stability index; `gdp` is GDP growth. New data revise its past."""
    _require_start(start)
    weights = gdp_weights(indicators, groups, signs, gdp, method)
    scaled = normalize(indicators, signs, method)
    sub_indices = _group_means(scaled, weights["Group"], weights["Weight"].to_numpy())
    count = sub_indices.shape[1]
    return aggregate("IASF", sub_indices, np.full(count, 1 / count), smoothing, start)


def gdp_weights(
    indicators: FrameLike,
    groups: Groups,
    signs: SeriesLike | None,
    gdp: SeriesLike,
    method: Scaling = "minmax",
) -> pd.DataFrame:
    """Each indicator's weight in its group: the size of its slope on GDP growth, as a share."""
    frame = as_frame(indicators)
    labels = _labels(groups, frame)
    scaled = normalize(frame, signs, method)
    growth = side_by_side(frame.iloc[:, 0], gdp).iloc[:, 1].rename("GDP growth")
    require_growth(observed(growth, _MIN_PERIODS_FOR_A_SLOPE), "gdp")
    fits = [_slope(name, one.to_numpy(), growth.to_numpy()) for name, one in scaled.items()]
    slopes = pd.Series([slope for slope, _ in fits], frame.columns)
    totals = slopes.abs().groupby(labels).transform("sum")
    if (totals == 0).any():
        raise EstimationError(
            f"No indicator in the group {labels[totals == 0].iloc[0]} moves with GDP growth, so "
            "the group has no weights. Fill in its data, or leave its indicators out."
        )
    used = frame[growth.notna().to_numpy()].count()
    columns = {
        "Group": labels,
        "Slope": slopes,
        "Weight": slopes.abs() / totals,
        "Rows used": used,
        "Rows dropped": len(frame) - used,
        "Note": [joined_notes(note) for _, note in fits],
    }
    return pd.DataFrame(columns).rename_axis("Indicator")


def ciss(
    indicators: FrameLike,
    groups: Groups,
    signs: SeriesLike | None = None,
    weights: SeriesLike | None = None,
    smoothing: float = CISS_SMOOTHING,
    start: int = DEFAULT_START,
) -> StabilityIndex:
    """The composite indicator of systemic stress. New data never revise its past.

    `weights` has one value a group, by name or in the order in which the groups first appear.
    """
    _require_start(start)
    stress = signed(indicators, signs)
    labels, equal = _labels(groups, stress), np.ones(stress.shape[1])
    # The opening lasts until `start` periods have had a value in every group.
    covered = stress.notna().T.groupby(labels).any().all().cumsum()
    ranks = recursive_ranks(stress, int((covered < start).sum()) + 1, start)
    sub_indices = _group_means(ranks, labels, equal)
    return aggregate("CISS", sub_indices, _shares(weights, sub_indices.columns), smoothing, start)


def _require_start(start: int) -> None:
    if start < 2:
        raise OutOfRangeError(f"start is {start}. Use 2 periods or more; 12 is three years.")


def _labels(groups: Groups, frame: pd.DataFrame) -> pd.Series:
    """Each indicator's group. Spellings that differ in case or accents take the first one's."""
    if isinstance(groups, pd.Series) and set(frame.columns) <= set(groups.index):
        groups = groups[frame.columns]
    if len(groups) != frame.shape[1]:
        raise MismatchError(
            f"There are {len(groups):,} group names for {frame.shape[1]:,} indicators. "
            "Give one for each indicator, in the same order."
        )
    spellings: dict[str, str] = {}
    labels = [spellings.setdefault(name_key(group), str(group)) for group in groups]
    return pd.Series(labels, frame.columns)


def _slope(name: object, scaled: FloatArray, growth: FloatArray) -> tuple[float, Note | None]:
    both = ~np.isnan(scaled + growth)
    if both.sum() < _MIN_PERIODS_FOR_A_SLOPE or np.ptp(growth[both]) == 0:
        wording = "Left out: it never moves, or has too few values beside GDP growth."
        return 0.0, warning("indicator-left-out", wording, name)
    x, y = growth[both] - growth[both].mean(), scaled[both] - scaled[both].mean()
    gaps = int(np.isnan(scaled).sum())
    wording = "Missing in {gaps:,} of the periods: the rest of its group stands in."
    note = warning("indicator-gaps", wording, name, gaps=gaps) if gaps else None
    return float(x @ y / (x @ x)), note


def _group_means(scaled: pd.DataFrame, labels: pd.Series, weights: FloatArray) -> pd.DataFrame:
    """In each period, the weighted mean of those indicators of a group that have a value."""
    names = labels.unique()
    membership = (labels.to_numpy()[:, None] == np.asarray(names)) * weights[:, None]
    present = scaled.notna().to_numpy() @ membership
    means = scaled.fillna(0).to_numpy() @ membership / np.where(present > 0, present, np.nan)
    return pd.DataFrame(means.clip(0, 1), scaled.index, list(names))


def _shares(weights: SeriesLike | None, groups: pd.Index) -> FloatArray:
    given = pd.Series(np.ones(len(groups)) if weights is None else weights, dtype=float)
    keys, names = [name_key(group) for group in groups], [name_key(at) for at in given.index]
    has_names = not isinstance(given.index, pd.RangeIndex)
    if len(given) != len(groups) or (has_names and set(names) != set(keys)):
        raise MismatchError(
            f"Give one weight for each of the {len(groups)} groups, by name or in this order: "
            f"{listed(groups, 20)}."
        )
    values = given.to_numpy()[[names.index(key) for key in keys]] if has_names else given.to_numpy()
    if not ((values >= 0).all() and values.sum() > 0):
        raise OutOfRangeError("Each group needs a weight of zero or more, and one above zero.")
    return values / values.sum()
