"""Shannon's entropy of a series' values."""

import numpy as np

from xlrisk.errors import OutOfRangeError
from xlrisk.estimation.samples import SeriesLike, observed

MAX_BINS = 100_000

# The same price move can differ in its last digits from one price level to another.
_DECIMALS = 12


def shannon_entropy(returns: SeriesLike, bins: int | None = None) -> float:
    """In bits, over the distinct values, or over `bins` equal steps from lowest to highest."""
    if bins is not None and not 2 <= bins <= MAX_BINS:
        raise OutOfRangeError(f"{bins:,} bins is out of range. Use 2 to {MAX_BINS:,}.")
    values = observed(returns)
    if bins is None:
        counts = np.unique(values.round(_DECIMALS), return_counts=True)[1]
    else:
        counts = np.histogram(values - values.min(), bins)[0]
    shares = counts[counts > 0] / len(values)
    return float(-shares @ np.log2(shares))
