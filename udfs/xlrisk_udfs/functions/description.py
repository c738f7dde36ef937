"""Descriptive statistics."""

from typing import Annotated, TypeAlias

from xlrisk import description
from xlrisk.description.correlation import CorrelationKind
from xlrisk.description.entropy import MAX_BINS
from xlrisk.description.tails import MIN_EXTREMES, Tail
from xlrisk.safeguards.limits import MAX_ROWS
from xlrisk_udfs.kinds import Numbers, Returns, Row, Table, Whole, each
from xlrisk_udfs.registry import worksheet_function

Extremes: TypeAlias = Annotated[
    int,
    Whole(
        MIN_EXTREMES, MAX_ROWS, "Number of extreme days in the tail. If omitted, 8% of the rows."
    ),
]
Bins: TypeAlias = Annotated[
    int,
    Whole(2, MAX_BINS, "Number of equal-width bins. If omitted, each distinct value is a bin."),
]


@worksheet_function("Description")
def return_stats(returns: Returns, k: Extremes | None = None) -> Table:
    """One row a series: moments, tests of normality and stationarity, entropy, tail and memory.

    Skewness and kurtosis are the plain moment ratios, 0 and 3 for a normal distribution; Excel's
    KURT is about 3 less. The tail's figures are for losses. "Unchanged share" is the share of days
    with a return of zero.
    """
    return description.return_stats(returns, k)


@worksheet_function("Description")
def hill_index(returns: Returns, k: Extremes | None = None, tail: Tail = "losses") -> Row:
    """Hill's estimate of how heavy the tail is: the larger, the heavier.

    One over it is the tail index, the power at which the tail thins out. It needs 25 rows.

    Args:
        tail: Which tail to measure.
    """
    return each(returns, lambda series: description.hill_index(series, k, tail))


@worksheet_function("Description")
def shannon_entropy(returns: Returns, bins: Bins | None = None) -> Row:
    """Shannon's entropy of the returns, in bits.

    Without bins it mostly shows how many rows there are and how often the price stood still. To
    compare the shapes of distributions, give bins.
    """
    return each(returns, lambda series: description.shannon_entropy(series, bins))


@worksheet_function("Description")
def hurst_exponent(returns: Returns) -> Row:
    """The Hurst exponent: 0.5 for independent returns, more if moves persist, less if they reverse.

    It is the rescaled-range estimate, corrected for short samples, and needs 100 rows. With five
    years of days, anything from 0.44 to 0.56 may be chance.
    """
    return each(returns, description.hurst_exponent)


@worksheet_function("Description")
def fractal_dimension(returns: Returns) -> Row:
    """The roughness of the price path, 2 less the Hurst exponent: 1.5 for a random walk."""
    return each(returns, description.fractal_dimension)


@worksheet_function("Description")
def corr_matrix(returns: Returns, kind: CorrelationKind = "pearson") -> Table:
    """The correlation between every two series, each pair on all the rows that it has.

    A pair with fewer than three rows in common, or with a series that never moves, shows #N/A.

    Args:
        kind: "pearson" (linear, as CORREL), "kendall" (tau-b, which allows for ties) or
            "spearman" (of ranks).
    """
    return description.corr_matrix(returns, kind)


@worksheet_function("Description")
def unit_root(series: Numbers) -> Table:
    """Whether each series is stationary, by the augmented Dickey-Fuller and Phillips-Perron tests.

    Both allow a constant and a trend. A statistic below its critical value rejects a unit root.
    The verdict follows the critical values, which allow for a short series; the p-values are for
    long ones. It needs 12 rows, and gaps are closed up.
    """
    return description.unit_root(series)
