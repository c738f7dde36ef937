"""Exact quantile regression on several regressors, as a linear program."""

import numpy as np

from xlrisk.errors import EstimationError
from xlrisk.estimation.cache import cached
from xlrisk.estimation.samples import FloatArray


@cached
def quantile_regression(regressors: FloatArray, y: FloatArray, level: float) -> FloatArray:
    """The intercept, then a slope for each column of `regressors`, which have no gaps."""
    from scipy.optimize import linprog

    # The solver's tolerances are absolute, so it is given standardised data.
    centres, spreads, scale = regressors.mean(axis=0), regressors.std(axis=0), y.std()
    design = np.vstack([np.ones(len(y)), ((regressors - centres) / spreads).T])
    # The dual has one constraint a coefficient, and their prices are the coefficients.
    solution = linprog(
        -y / scale,
        A_eq=design,
        b_eq=(1 - level) * design.sum(axis=1),
        bounds=(0, 1),
        method="highs-ipm",
        options={"dual_feasibility_tolerance": 1e-10, "presolve": False},
    )
    if not solution.success:
        raise EstimationError(
            "The quantile regression has no solution. Check the ranges for extreme values."
        )
    coefficients = -solution.eqlin.marginals * scale
    slopes = coefficients[1:] / spreads
    return np.array([coefficients[0] - slopes @ centres, *slopes])
