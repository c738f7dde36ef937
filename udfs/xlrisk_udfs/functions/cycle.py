"""The credit gap and growth at risk."""

from typing import Annotated, TypeAlias

import pandas as pd

from xlrisk import cycle
from xlrisk.cycle.credit import FEWEST_ROWS, HIGH, LOW, MIN_ROWS
from xlrisk.cycle.growth import QUANTILES
from xlrisk.cycle.pairs import FEWEST_PAIRS, HORIZON
from xlrisk.estimation.by_firm import with_note_column
from xlrisk.estimation.samples import DEFAULT_ALPHA
from xlrisk.safeguards.limits import MAX_ROWS
from xlrisk_udfs.kinds import AnyNumber, Level, Number, NumberList, Table, Whole
from xlrisk_udfs.kinds.ranges import OwnDatesKind, RangeKind
from xlrisk_udfs.registry import Exemptions, worksheet_function

Credit: TypeAlias = Annotated[
    pd.Series,
    RangeKind(
        "Credit outstanding in each quarter; without gdp, its ratio to GDP, in percent or as a "
        "fraction. A header and dates are optional.",
        one=True,
    ),
]
Gdp: TypeAlias = Annotated[
    pd.Series,
    OwnDatesKind(
        "Each quarter's nominal GDP, in credit's unit; the latest four are summed. Divide GDP at "
        "an annual rate, such as FRED's, by 4.",
        one=True,
        other_frequency="Give both by quarter, or give their ratio alone.",
    ),
]
Growth: TypeAlias = Annotated[
    pd.Series,
    RangeKind(
        "Real GDP growth in each period, in any unit. A header and dates are optional.", one=True
    ),
]
Conditions: TypeAlias = Annotated[
    pd.DataFrame,
    RangeKind(
        "Financial conditions, such as a stress index and the credit gap, one column each.",
        other_frequency='Convert the more frequent one, as in TO_PERIOD(range, "quarter", "mean").',
    ),
]
Horizon: TypeAlias = Annotated[
    int, Whole(1, 120, "The forecast is of mean growth over this many rows ahead.")
]
FirstFit: TypeAlias = Annotated[
    int, Whole(FEWEST_PAIRS, MAX_ROWS, "The rows with a known outcome that the first fit needs.")
]

_IN_ANY_UNIT: Exemptions = {
    "rescaled column": "The results are in the unit of growth, whatever it is."
}


@worksheet_function("Cycle")
def credit_gap(
    credit: Credit,
    gdp: Gdp | None = None,
    smoothing: Annotated[float, Number(1e-6, 1e15)] | None = None,
    low: AnyNumber = LOW,
    high: AnyNumber = HIGH,
    min_rows: Annotated[int, Whole(FEWEST_ROWS, MAX_ROWS)] = MIN_ROWS,
) -> Table:
    """The credit-to-GDP ratio, its one-sided trend, the gap between them and the buffer guide.

    All four are in percent: a guide of 1.5 is a countercyclical buffer of 1.5% of risk-weighted
    assets. Each quarter's trend uses only the data up to it, as the BIS's does. The gap depends on
    where the data start, and widens when GDP falls. A missing quarter is refused. The
    Note points out a break in the ratio or in GDP, and GDP that may be at an annual rate.

    Args:
        smoothing: The Hodrick-Prescott lambda; 400,000 if omitted. Give it unless the rows are
            quarters.
        low: The gap, in points of GDP, up to which the guide is 0. Type 2, and not 2%.
        high: The gap from which the guide is 2.5.
        min_rows: The row of the ratio on which the first gap is given.
    """
    return with_note_column(cycle.credit_gap(credit, gdp, smoothing, low, high, min_rows))


@worksheet_function("Cycle", _IN_ANY_UNIT)
def growth_at_risk(
    growth: Growth,
    conditions: Conditions,
    horizon: Horizon = HORIZON,
    alpha: Level = DEFAULT_ALPHA,
    threshold: AnyNumber = 0.0,
) -> Table:
    """From each date, a low quantile of the growth to come, four others, and the chance of a fall.

    The quantiles are growth rates in growth's own unit, not positive losses. The last rows are the
    live forecasts. Earlier ones come from the same fit, so they know their future: GAR_RECORD does
    not. It needs 40 rows with an outcome, and a Note warns under 100.

    Args:
        threshold: The table gives the probability of mean growth below this, in growth's unit.
    """
    return with_note_column(cycle.growth_at_risk(growth, conditions, horizon, alpha, threshold))


@worksheet_function(
    "Cycle", {"rescaled column": "Each slope is in the units of growth and of its conditions."}
)
def gar_fit(
    growth: Growth,
    conditions: Conditions,
    horizon: Horizon = HORIZON,
    quantiles: NumberList | None = None,
) -> Table:
    """The quantile regressions behind GROWTH_AT_RISK: a row of coefficients for each quantile.

    A condition whose slope is more negative at low quantiles than at the median widens the
    downside more than it lowers the outlook.

    Args:
        quantiles: One or several, each between 0 and 1. If omitted, 5%, 10%, 25%, 50%, 75%, 90%
            and 95%.
    """
    return with_note_column(
        cycle.gar_fit(growth, conditions, horizon, QUANTILES if quantiles is None else quantiles)
    )


@worksheet_function("Cycle", _IN_ANY_UNIT)
def gar_record(
    growth: Growth,
    conditions: Conditions,
    horizon: Horizon = HORIZON,
    alpha: Level = DEFAULT_ALPHA,
    min_rows: FirstFit = FEWEST_PAIRS,
) -> Table:
    """Growth at risk refitted on each date to earlier data only, a constant forecast, the outcome.

    The constant forecast is the same quantile of the outcomes known by then. A condition that is
    itself revised by later data, as IASF is, flatters the record; CISS and CREDIT_GAP are not.
    """
    return with_note_column(cycle.gar_record(growth, conditions, horizon, alpha, min_rows))


@worksheet_function("Cycle", _IN_ANY_UNIT)
def gar_backtest(
    growth: Growth,
    conditions: Conditions,
    horizon: Horizon = HORIZON,
    alpha: Level = DEFAULT_ALPHA,
    min_rows: FirstFit = FEWEST_PAIRS,
) -> Table:
    """How often growth fell below each of GAR_RECORD's two forecasts, and their quantile losses.

    The conditions have helped if growth at risk has the lower loss. Outcomes overlap when horizon
    is above 1, so one recession counts several times.
    """
    return with_note_column(cycle.gar_backtest(growth, conditions, horizon, alpha, min_rows))
