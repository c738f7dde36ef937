"""Sets forecasts of VaR and CoVaR against what happened, one row of a table a firm."""

from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from xlrisk.confidence.exceedances import hit_tests, rate_test, traffic_light
from xlrisk.errors import EstimationError, InputError
from xlrisk.estimation.by_firm import noted_table
from xlrisk.estimation.samples import (
    DEFAULT_ALPHA,
    FloatArray,
    FrameLike,
    SeriesLike,
    as_frame,
    confidence,
    observed,
    rows_for_level,
    side_by_side,
)
from xlrisk.notation.phrases import counted
from xlrisk.prices.weights import by_day

SIGNIFICANCE = 0.05
PASS = "Pass"
TOO_MANY = "Too many exceptions"
TOO_FEW = "Too few exceptions"
CLUSTERED = "Exceptions not independent"

# A VaR is a few standard deviations; a slip between percent and decimals moves it a hundredfold.
_FARTHEST_FROM_DEVIATION = 25
_LOWEST_LEVEL_FAR_FROM_ZERO = 0.9

_Row: TypeAlias = dict[str, object]


def backtest_var(returns: FrameLike, var: FrameLike, alpha: float = DEFAULT_ALPHA) -> pd.DataFrame:
    """Counts and tests the days on which each firm lost more than its VaR.

    `var` is a positive loss: one number a firm, or a table of each day's forecast.
    """
    level, frame = confidence(alpha), as_frame(returns)
    forecasts = _forecasts(var, frame)

    def row(series: pd.Series) -> _Row:
        gains, limit = _days_with_all(level, series, forecasts[series.name])
        _require_loss_in_same_units("var", limit, gains, level)
        return _tested(-gains > limit, 1 - level)

    return noted_table(frame, row)


def backtest_covar(
    firm: FrameLike,
    system: SeriesLike,
    var: FrameLike,
    covar: FrameLike,
    alpha: float = DEFAULT_ALPHA,
    beta: float | None = None,
) -> pd.DataFrame:
    """Counts and tests the days on which the firm passed its VaR and the system its CoVaR.

    That should happen on (1 - alpha)(1 - beta) of days if CoVaR is the system's VaR given a loss
    at or beyond the firm's VaR. The last columns test the CoVaR alone, on the days of distress.
    """
    firm_level = confidence(alpha)
    system_level = firm_level if beta is None else confidence(beta)
    frame = as_frame(firm)
    market = side_by_side(frame.iloc[:, 0], system).to_numpy()[:, 1]
    firm_limits, system_limits = _forecasts(var, frame), _forecasts(covar, frame)

    def row(series: pd.Series) -> _Row:
        gains, system_gains, limit, system_limit = _days_with_all(
            firm_level, series, market, firm_limits[series.name], system_limits[series.name]
        )
        _require_loss_in_same_units("var", limit, gains, firm_level)
        _require_loss_in_same_units("covar", system_limit, system_gains, system_level)
        distress = -gains > limit
        joint = distress & (-system_gains > system_limit)
        days, count = int(distress.sum()), int(joint.sum())
        return _tested(joint, (1 - firm_level) * (1 - system_level)) | {
            "Days in distress": days,
            "Rate in distress": count / days if days else np.nan,
            "Exact p-value in distress": rate_test(count, days, 1 - system_level).exact_p,
        }

    return noted_table(frame, row)


def _forecasts(values: FrameLike, like: pd.DataFrame) -> pd.DataFrame:
    if np.ndim(values) == 0:
        values = np.full(like.shape[1], values)
    elif np.ndim(values) == 1 and like.shape[1] == 1:
        values = as_frame(values)
    return by_day(values, like)


def _days_with_all(level: float, returns: pd.Series, *others: SeriesLike) -> FloatArray:
    series = np.array([returns.to_numpy(), *others])
    series = series[:, ~np.isnan(series).any(axis=0)]
    if series.shape[1] < (needed := rows_for_level(level)):
        raise EstimationError(
            f"{returns.name} has {counted(series.shape[1], 'day')} with both a return and a "
            f"forecast, and this level needs at least {needed:,}. Select more rows."
        )
    observed(pd.Series(series[0], name=returns.name))
    return series


def _require_loss_in_same_units(
    argument: str, forecasts: FloatArray, returns: FloatArray, level: float
) -> None:
    if level < _LOWEST_LEVEL_FAR_FROM_ZERO or not forecasts.any():
        return
    typical, deviation = np.median(forecasts[forecasts != 0]), returns.std()
    if typical < 0:
        raise InputError(
            f"{argument} is typically {typical:.3g}, and it must be a positive loss. "
            "Write a minus before it."
        )
    if not deviation / _FARTHEST_FROM_DEVIATION < typical < deviation * _FARTHEST_FROM_DEVIATION:
        raise InputError(
            f"{argument} is typically {typical:.3g}, while the returns move by about "
            f"{deviation:.3g}. Give both in the same units: decimals, percent or money."
        )


def _tested(hits: NDArray[np.bool_], chance: float) -> _Row:
    days, count = len(hits), int(hits.sum())
    tests = hit_tests(hits, chance)
    # One test decides, so a correct forecast fails no more often than the significance says.
    if tests.both.exact_p >= SIGNIFICANCE:
        verdict = PASS
    elif tests.independence.ratio > tests.rate.ratio:
        verdict = CLUSTERED
    else:
        verdict = TOO_MANY if count > days * chance else TOO_FEW
    row: _Row = {
        "Rows used": days,
        "Exceptions": count,
        "Expected": days * chance,
        "Rate": count / days,
        "Traffic light": traffic_light(count, days, chance),
        "Verdict": verdict,
    }
    named = {"Kupiec": tests.rate, "Independence": tests.independence, "Christoffersen": tests.both}
    for name, test in named.items():
        row[f"{name} LR"] = test.ratio
        row[f"{name} p-value"] = test.chi_square_p
        row[f"{name} exact p-value"] = test.exact_p
    return row
