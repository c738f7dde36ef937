"""One bank's APT equation, by two-step GMM with White's weighting."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from xlrisk.default.design import Design, build_design
from xlrisk.default.instruments import Statistic, durbin_wu_hausman, first_stage_strength
from xlrisk.errors import EstimationError
from xlrisk.estimation.cache import cached
from xlrisk.estimation.samples import FloatArray, FrameLike, SeriesLike, are_collinear
from xlrisk.notes import Note, sentences, warning

DEFAULT_LAGS = 2

# Rules of thumb, past which a fit carries a warning.
WEAK_F = 10
J_SIGNIFICANCE = 0.05
ROWS_PER_INSTRUMENT = 4


@dataclass(frozen=True)
class AptFit:
    """return - riskfree = constant + beta * market + betas * factors + residual.

    `excess_returns` and `residuals` have the input's rows, NaN where unused. The tests of the
    instruments are None in least squares, and `j` also when no instrument is to spare.
    """

    name: str
    coefficients: pd.DataFrame
    """Rows Constant, Market and the factors; columns Estimate, Standard error and p-value."""
    excess_returns: FloatArray
    residuals: FloatArray
    r_squared: float
    instrument_count: int
    j: Statistic | None = None
    durbin_wu_hausman: Statistic | None = None
    first_stage_f: FloatArray | None = None
    cragg_donald_f: float | None = None

    @property
    def sigma(self) -> float:
        """The residuals' standard deviation, as STDEV.S gives it."""
        return float(np.nanstd(self.residuals, ddof=1))

    @property
    def rows_used(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.residuals)))

    @property
    def warnings(self) -> list[str]:
        return list(sentences(self.notes))

    @property
    def notes(self) -> list[Note]:
        """The records behind `warnings`."""
        if self.cragg_donald_f is None:
            return []
        found = []
        if self.cragg_donald_f < WEAK_F:
            wording = (
                "Weak instruments (F below {limit}): do not rely on the factors' betas; "
                "compare with lags 0."
            )
            found.append(warning("weak-instruments", wording, self.name, limit=WEAK_F))
        if self.j is not None and self.j.p_value < J_SIGNIFICANCE:
            wording = "The J test rejects the instruments: try other lags or factors."
            found.append(warning("instruments-rejected", wording, self.name))
        if self.instrument_count * ROWS_PER_INSTRUMENT > self.rows_used:
            wording = "Too many instruments for the sample: use fewer lags."
            found.append(warning("many-instruments", wording, self.name))
        return found


def fit_apt(
    returns: SeriesLike,
    market: SeriesLike,
    factors: FrameLike | None = None,
    riskfree: SeriesLike | float | None = None,
    lags: int = DEFAULT_LAGS,
    instruments: FrameLike | None = None,
) -> AptFit:
    """Fit one bank. Series pair by date when they have dates, otherwise by row.

    The market is exogenous. The factors are instrumented by `lags` lags of the market and the
    factors, and by `instruments`. With no instrument, or no factor, this is least squares.
    `riskfree` is the rate for one period, and is taken from the bank's returns only.
    """
    return _fit(build_design(returns, market, factors, riskfree, lags, instruments))


@cached
def _fit(design: Design) -> AptFit:
    columns = np.column_stack([design.excess_returns, design.market, design.factors])
    spreads = columns.std(axis=0)
    # With every column on one scale, no factor's unit can upset the matrix inversions.
    scores, instruments = columns / spreads, design.instruments / design.instruments.std(axis=0)
    _require_distinct(scores, f"{design.name}, the market and the factors")
    _require_distinct(np.column_stack([scores[:, 1], instruments]), "the instruments")
    returns, factors = scores[:, 0], scores[:, 2:]
    exogenous = np.column_stack([np.ones(len(returns)), scores[:, 1]])

    from linearmodels.iv import IV2SLS, IVGMM

    result: Any
    tests: dict[str, Any] = {}
    if instruments.size:
        try:
            result = IVGMM(returns, exogenous, factors, instruments).fit(iter_limit=2)
            each_f, joint_f = first_stage_strength(exogenous, factors, instruments)
        except ValueError:
            raise EstimationError(
                "The instruments say nothing about one of the factors. Use other lags or "
                "instruments, or set lags to 0 for least squares."
            ) from None
        tests = {
            "durbin_wu_hausman": durbin_wu_hausman(returns, exogenous, factors, instruments),
            "first_stage_f": each_f,
            "cragg_donald_f": joint_f,
        }
        if instruments.shape[1] > factors.shape[1]:
            tests["j"] = Statistic(float(result.j_stat.stat), float(result.j_stat.pval))
    else:
        result = IV2SLS(returns, np.column_stack([exogenous, factors]), None, None).fit()

    units = spreads[0] / np.array([1, *spreads[1:]])
    coefficients = {
        "Estimate": result.params.to_numpy() * units,
        "Standard error": result.std_errors.to_numpy() * units,
        "p-value": _two_sided(result.tstats.to_numpy()),
    }
    excess_returns, residuals = np.full((2, len(design.used)), np.nan)
    excess_returns[design.used] = design.excess_returns
    residuals[design.used] = result.resids.to_numpy() * spreads[0]
    return AptFit(
        design.name,
        pd.DataFrame(coefficients, ["Constant", "Market", *design.factor_names]),
        excess_returns,
        residuals,
        float(result.rsquared),
        2 + (instruments.shape[1] or factors.shape[1]),
        **tests,
    )


def _two_sided(t_values: FloatArray) -> FloatArray:
    """linearmodels' own p-values are 1 - Φ, which is 0 from a t of 8.3."""
    from scipy.special import ndtr

    return 2 * ndtr(-np.abs(t_values))


def _require_distinct(columns: FloatArray, which: str) -> None:
    if not np.isfinite(columns).all():
        raise EstimationError(f"Among {which}, a value is too large or small. Check the ranges.")
    if are_collinear(columns):
        raise EstimationError(
            f"Among {which}, one series is a copy or a mix of the others. Leave that one out."
        )
