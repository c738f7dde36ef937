"""Numbers that databases write where a value is missing, such as -99."""

import numpy as np

from xlrisk.estimation.samples import FloatArray

_NINES = [10.0**digits - last for digits in range(2, 10) for last in (1, 0.1, 0.01, 0.001)]
# CRSP's codes, and -99.99% and -999% once they have been divided by 100.
_NEGATIVE_CODES = -np.array([44, 55, 66, 77, 88, 0.9999, 9.99, *_NINES])
_CODES = np.sort([*_NEGATIVE_CODES, *(code for code in _NINES if code >= 999)])

_TYPICAL_DISTANCES = 15
_LARGEST_DISTANCES = 3


def missing_codes(values: FloatArray) -> np.ndarray:
    """Marks the values of one series that are such codes, and lie far from all its usual values."""
    if not ((values <= _NEGATIVE_CODES.max() + 1e-9) | (values >= 999)).any():
        return np.zeros(len(values), bool)
    nearest = _CODES[np.searchsorted((_CODES[1:] + _CODES[:-1]) / 2, values)]
    spelt = np.abs(values - nearest) <= 1e-12 * np.abs(nearest)
    if not spelt.any() or len(others := values[~spelt & ~np.isnan(values)]) < 2:
        return np.zeros(len(values), bool)
    centre = np.median(others)
    if not len(usual := np.abs(others - centre)[others != centre]):
        return spelt & (values < 0)
    distances = np.abs(values - centre)
    is_far = distances > _TYPICAL_DISTANCES * np.median(usual)
    # A rising level, or a count, may well land on such a number: it must then stand alone too.
    may_be_real = (values > 0) | (others % 1 == 0).all()
    return spelt & is_far & (~may_be_real | (distances > _LARGEST_DISTANCES * usual.max()))
