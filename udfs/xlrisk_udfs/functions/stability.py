"""Financial stability indices."""

from typing import Annotated, TypeAlias

import pandas as pd

from xlrisk import stability
from xlrisk.safeguards.limits import MAX_ROWS
from xlrisk.stability import ScaleOn, Scaling
from xlrisk.stability.indices import CISS_SMOOTHING, DEFAULT_START, IASF_SMOOTHING
from xlrisk_udfs.kinds import Number, NumberList, Table, Whole
from xlrisk_udfs.kinds.ranges import LabelsKind, RangeKind, SignsKind
from xlrisk_udfs.registry import Exemptions, worksheet_function

Indicators: TypeAlias = Annotated[
    pd.DataFrame,
    RangeKind("Indicators in any units, one column each and one row a period, oldest first."),
]
Groups: TypeAlias = Annotated[
    pd.Series, LabelsKind("The name of each indicator's group, in a row or a column.")
]
Signs: TypeAlias = Annotated[
    pd.Series,
    SignsKind(
        "For each indicator, 1 or + if higher means more stress, else -1 or -.", per_series=True
    ),
]
Growth: TypeAlias = Annotated[
    pd.Series,
    RangeKind("GDP growth in each period; it sets the weights.", one=True, same_frequency=False),
]
Smoothing: TypeAlias = Annotated[
    float, Number(0, 1, "The share of the correlations kept from one period to the next.", True)
]
Start: TypeAlias = Annotated[
    int, Whole(2, MAX_ROWS, "The number of opening periods that give the starting values.")
]

_ANY_SERIES: Exemptions = {
    "growth for level": "Levels and growth rates serve alike as indicators, and each is scaled."
}
_FITTED: Exemptions = {
    **_ANY_SERIES,
    "last row lost": "It is fitted to the periods that indicators and gdp have, however many.",
}


@worksheet_function("Stability", _ANY_SERIES)
def fsi_normalize(
    indicators: Indicators,
    signs: Signs | None = None,
    method: Scaling = "minmax",
    scale_on: ScaleOn = "all",
) -> Table:
    """Scales each indicator from 0 (calm) to 1 (its most stressed value).

    Without signs, higher means more stress throughout. An indicator that never moves gives #N/A.

    Args:
        method: "minmax" is linear between the lowest and highest values; "ecdf" is the share of
            periods with no more stress.
        scale_on: "all" compares each value with the whole sample. "past" compares it with the rows
            up to its own, and gives #N/A until the indicator has moved.
    """
    return stability.normalize(indicators, signs, method, scale_on)


@worksheet_function("Stability", _FITTED)
def iasf(
    indicators: Indicators,
    groups: Groups,
    signs: Signs,
    gdp: Growth,
    smoothing: Smoothing = IASF_SMOOTHING,
    start: Start = DEFAULT_START,
    method: Scaling = "minmax",
    scale_on: ScaleOn = "all",
) -> Table:
    """The aggregate financial stability index, from 0 to 1, then each group's sub-index.

    Higher means more stress. By default the scales and weights use the whole sample, so new data
    revise the past. Where an indicator has a gap, the rest of its group stands in: FSI_WEIGHTS
    counts the gaps.

    Args:
        method: As in FSI_NORMALIZE.
        scale_on: "all" is the paper's method. "past" works out each period from the data up to
            then, so that new rows never revise it. The latest period is the same in both.
    """
    index = stability.iasf(indicators, groups, signs, gdp, smoothing, start, method, scale_on)
    return index.table()


@worksheet_function(
    "Stability", {**_FITTED, "rescaled column": "The slopes that it shows are for one unit of gdp."}
)
def fsi_weights(
    indicators: Indicators,
    groups: Groups,
    signs: Signs,
    gdp: Growth,
    smoothing: Smoothing = IASF_SMOOTHING,
    start: Start = DEFAULT_START,
    method: Scaling = "minmax",
    scale_on: ScaleOn = "all",
) -> Table:
    """Each indicator's weight in its IASF group, from its slope on GDP growth.

    The weight is the size of the slope over the sum of the sizes in the group. The arguments are
    those of IASF, so that a formula can be copied; smoothing and start do not affect the weights.

    Args:
        method: As in FSI_NORMALIZE.
        scale_on: As in IASF. The weights are the latest period's, which are the same in both.
    """
    return stability.gdp_weights(indicators, groups, signs, gdp, method)


@worksheet_function("Stability", _FITTED)
def fsi_corr(
    indicators: Indicators,
    groups: Groups,
    signs: Signs,
    gdp: Growth,
    smoothing: Smoothing = IASF_SMOOTHING,
    start: Start = DEFAULT_START,
    method: Scaling = "minmax",
    scale_on: ScaleOn = "all",
) -> Table:
    """The IASF's moving correlations in every period, one column for each pair of groups.

    They measure whether two sub-indices have lately been on the same side of one half.

    Args:
        method: As in FSI_NORMALIZE.
        scale_on: As in IASF.
    """
    index = stability.iasf(indicators, groups, signs, gdp, smoothing, start, method, scale_on)
    return index.correlations()


@worksheet_function("Stability", _FITTED)
def fsi_contributions(
    indicators: Indicators,
    groups: Groups,
    signs: Signs,
    gdp: Growth,
    smoothing: Smoothing = IASF_SMOOTHING,
    start: Start = DEFAULT_START,
    method: Scaling = "minmax",
    scale_on: ScaleOn = "all",
) -> Table:
    """Each group's contribution to the IASF, the correlation effect, and the index they add up to.

    The contributions are those of groups that move as one. The correlation effect is what the
    actual correlations take off: it nears zero when stress is everywhere at once.

    Args:
        method: As in FSI_NORMALIZE.
        scale_on: As in IASF.
    """
    index = stability.iasf(indicators, groups, signs, gdp, smoothing, start, method, scale_on)
    return index.contributions()


@worksheet_function("Stability", _ANY_SERIES)
def ciss(
    indicators: Indicators,
    groups: Groups,
    signs: Signs | None = None,
    weights: NumberList | None = None,
    smoothing: Smoothing = CISS_SMOOTHING,
    start: Start = DEFAULT_START,
) -> Table:
    """The ECB's composite indicator of systemic stress, from 0 to 1, then each sub-index.

    Each value is ranked among those known at the time, so new data never revise the past. For
    weekly or daily data, set start to about three years of rows.

    Args:
        weights: One weight a group, by name or in the order in which the groups first appear.
            Equal if omitted.
    """
    return stability.ciss(indicators, groups, signs, weights, smoothing, start).table()
