"""The linear filter behind every GARCH and DCC recursion and their derivatives."""

import numpy as np

from xlrisk.estimation.samples import FloatArray


def discounted_sums(values: FloatArray, discount: float) -> FloatArray:
    """sums[t] = values[t] + discount * sums[t - 1] along the last axis; may overwrite `values`.

    This is scipy.signal.lfilter as a banded triangular solve: as fast, and a fifth of the import.
    """
    from scipy.linalg.lapack import dtbtrs

    band = np.full((values.shape[-1], 2), -discount).T
    return dtbtrs(band, values.T, uplo="U", trans="T", diag="U", overwrite_b=True)[0].T
