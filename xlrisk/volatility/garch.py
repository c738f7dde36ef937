"""GARCH(1,1) and GJR-GARCH(1,1), as arch defines them."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, MismatchError
from xlrisk.estimation.cache import cached
from xlrisk.estimation.samples import (
    FloatArray,
    FrameLike,
    SeriesLike,
    are_collinear,
    as_frame,
    as_series,
    require_movement,
)
from xlrisk.notation.phrases import counted
from xlrisk.safeguards.choices import require_choice
from xlrisk.series.life import rows_in_a_month, while_listed
from xlrisk.volatility import search
from xlrisk.volatility.likelihood import Equation, Likelihood

Model: TypeAlias = Literal["gjr", "garch"]
Distribution: TypeAlias = Literal["normal", "t"]

MIN_ROWS = 100

# Rounding the standardised data gives the optimiser the same numbers whatever the unit.
_DECIMALS = 9


@dataclass(frozen=True)
class GarchFit:
    """variance[t+1] = omega + (alpha + gamma * (shock[t] < 0)) * shock[t]² + beta * variance[t].

    Everything is in the units of the returns. `mean` is the constant, then one slope a regressor.
    `volatility` and `residuals` (shock / volatility) have the input's rows, NaN where unused.
    `dof` is None unless the distribution is Student's t. `by_arch` says that Newton's method found
    no plausible fit, and arch did.
    """

    mean: FloatArray
    omega: float
    alpha: float
    gamma: float
    beta: float
    dof: float | None
    log_likelihood: float
    volatility: FloatArray
    residuals: FloatArray
    by_arch: bool = False

    @property
    def persistence(self) -> float:
        return self.alpha + self.gamma / 2 + self.beta

    @property
    def used(self) -> np.ndarray:
        return ~np.isnan(self.volatility)

    @property
    def rows_used(self) -> int:
        return int(self.used.sum())

    @property
    def rows_dropped(self) -> int:
        return len(self.volatility) - self.rows_used

    @property
    def next_volatility(self) -> float:
        """The forecast for the day after the last row used."""
        return self.volatility_after(np.flatnonzero(self.used)[-1])

    def volatility_after(self, row: int) -> float:
        volatility = self.volatility[row]
        return float(np.sqrt(self.next_variance(volatility**2, volatility * self.residuals[row])))

    def next_variance(self, variance: FloatArray, shock: FloatArray) -> FloatArray:
        """One step of the variance equation, for any number of paths."""
        reaction = self.alpha + self.gamma * (shock < 0)
        return self.omega + reaction * shock * shock + self.beta * variance


def fit_garch(
    returns: SeriesLike,
    model: Model = "gjr",
    dist: Distribution = "normal",
    regressors: FrameLike | None = None,
    minimum: int = MIN_ROWS,
    start: GarchFit | None = None,
) -> GarchFit:
    """Fit one series, leaving out its gaps.

    Without `regressors` the returns are demeaned. With them (paired by row) the mean is a
    constant plus their slopes, estimated together with the variance. `start`, a fit of the same
    model to similar rows, shortens the search.
    """
    inputs = _checked(returns, model, dist, regressors, minimum)
    if start is None:
        return _fit(*inputs)
    if len(start.mean) != len(inputs[0]) or (start.dof is None) != (dist == "normal"):
        raise MismatchError(
            "The fit to start from has other regressors or another distribution. Give a fit of "
            "the same model, or none."
        )
    return _fit(*inputs, _parameters(start, model))


def garch_estimates(
    returns: SeriesLike,
    model: Model = "gjr",
    dist: Distribution = "normal",
    regressors: FrameLike | None = None,
    minimum: int = MIN_ROWS,
) -> pd.DataFrame:
    """Each parameter of `fit_garch` with its robust (Bollerslev-Wooldridge) error and t-value.

    The rows are "Constant", the regressors, "Omega", "Alpha", "Gamma" (GJR only), "Beta" and
    "Degrees of freedom" (t only). An error that cannot be had is NaN.
    """
    return _estimates(*_checked(returns, model, dist, regressors, minimum))


_Inputs: TypeAlias = tuple[list[str], FloatArray, Model, Distribution, int]


def _checked(
    returns: SeriesLike,
    model: Model,
    dist: Distribution,
    regressors: FrameLike | None,
    minimum: int,
) -> _Inputs:
    """The names and the columns, returns first. Without dates, they miss no cached fit."""
    require_choice(model, get_args(Model))
    require_choice(dist, get_args(Distribution))
    series = as_series(returns)
    listed = while_listed(series.to_numpy(), rows_in_a_month(series.index))
    names, columns = [str(series.name)], listed[:, None]
    if regressors is not None:
        others = as_frame(regressors)
        if len(others) != len(series):
            raise MismatchError(
                f"There are {len(series):,} returns and {len(others):,} rows of explanatory "
                "series. Give both the same rows."
            )
        names += [str(name) for name in others.columns.tolist()]
        columns = np.column_stack([columns, others.to_numpy()])
    return names, columns, model, dist, minimum


class _Standardised:
    """The equation of the data divided by their standard deviations.

    On decimal returns, arch reports success short of the optimum.
    """

    def __init__(
        self, names: list[str], columns: FloatArray, model: Model, dist: Distribution, minimum: int
    ) -> None:
        self.used = ~np.isnan(columns).any(axis=1)
        parameter_count = len(names) + 5
        needed = max(minimum, 2 * parameter_count)
        if self.used.sum() < needed:
            raise EstimationError(
                f"{names[0]} has {counted(self.used.sum(), 'usable return')}, and a GARCH model "
                f"needs at least {needed:,}. Select a longer period."
            )
        rows = columns.T.compress(self.used, axis=1)
        spreads = rows.std(axis=1)
        for at in np.flatnonzero(~(spreads > 1e-9 * (1 + np.abs(rows[:, 0])))):
            require_movement(rows[at], names[at])
        if not ((spreads > 1e-100) & (spreads < 1e100)).all():
            raise EstimationError(
                f"The values used for {names[0]} are too large or too small to be returns. "
                "Check the range for a mistyped cell."
            )
        self.scale, self.has_regressors = float(spreads[0]), len(names) > 1
        self.centre = 0.0 if self.has_regressors else float(rows[0].mean())
        rows[0] -= self.centre
        rows /= spreads[:, None]
        rows.round(_DECIMALS, out=rows)
        returns, design = rows[0].copy(), rows[:0]
        if self.has_regressors:
            _require_distinct(rows.T, names[0])
            rows[0], design = 1, rows
        self.equation = Equation(returns, design, model == "gjr", dist == "t")
        self.units = np.ones(self.equation.size)
        self.units[: len(design)] = self.scale / np.array([1, *spreads[1:]])
        self.units[len(design)] = self.scale**2

    def standardised(self, estimates: FloatArray) -> FloatArray:
        """The equation's parameters, from those of a fit in the units of the returns."""
        return self.equation.from_reported(estimates[-len(self.units) :] / self.units)


def _parameters(fit: GarchFit, model: Model) -> FloatArray:
    gamma, dof = [fit.gamma] * (model == "gjr"), [] if fit.dof is None else [fit.dof]
    return np.array([*fit.mean, fit.omega, fit.alpha, *gamma, fit.beta, *dof])


def _require_distinct(columns: FloatArray, name: str) -> None:
    if are_collinear(columns):
        raise EstimationError(
            f"Among {name} and the series that explain it, one is a copy or a mix of the others. "
            "Leave that one out."
        )


@np.errstate(all="ignore")
def _fit(
    names: list[str],
    columns: FloatArray,
    model: Model,
    dist: Distribution,
    minimum: int,
    start: FloatArray | None = None,
) -> GarchFit:
    if fit := _nameless_fit(columns, model, dist, minimum, start):
        return fit
    # This refuses unusable data again, now by name.
    data = _Standardised(names, columns, model, dist, minimum)
    unchanged = np.mean(columns[data.used, 0] == 0)
    cause = f": its price is unchanged on {unchanged:.0%} of days" if unchanged > 0.1 else ""
    remedy = 'Try the "normal" distribution' if dist == "t" else "Check it for bad prices"
    raise EstimationError(
        f"No plausible GARCH model fits {names[0]}{cause}. {remedy}, or use a period in which it "
        "trades every day."
    )


@cached
def _nameless_fit(
    columns: FloatArray, model: Model, dist: Distribution, minimum: int, start: FloatArray | None
) -> GarchFit | None:
    """The same numbers share one fit, whatever they are called."""
    try:
        data = _Standardised([""] * columns.shape[1], columns, model, dist, minimum)
    except EstimationError:
        return None
    equation = data.equation
    ours = search.by_newton(equation, None if start is None else data.standardised(start))
    peak = ours or search.by_arch(equation)
    if peak is None:
        return None
    estimates = equation.reported(peak.parameters) * data.units
    volatility, residuals = np.full((2, len(columns)), np.nan)
    spread = np.sqrt(peak.variance)
    volatility[data.used], residuals[data.used] = spread * data.scale, peak.shocks / spread
    # A step onto a bound may miss it by a rounding error.
    shares = peak.parameters[equation.omega_at + 1 : equation.beta_at + 1]
    *reactions, beta = np.where(shares > 1e-12, shares, 0.0).tolist()
    return GarchFit(
        mean=estimates[: equation.omega_at] if data.has_regressors else np.array([data.centre]),
        omega=float(estimates[equation.omega_at]),
        alpha=reactions[0],
        gamma=reactions[-1] - reactions[0],
        beta=beta,
        dof=float(estimates[-1]) if dist == "t" else None,
        log_likelihood=float(peak.value - len(spread) * np.log(data.scale)),
        volatility=volatility,
        residuals=residuals,
        by_arch=ours is None,
    )


@cached
@np.errstate(all="ignore")
def _estimates(
    names: list[str], columns: FloatArray, model: Model, dist: Distribution, minimum: int
) -> pd.DataFrame:
    fit = _fit(names, columns, model, dist, minimum)
    data = _Standardised(names, columns, model, dist, minimum)
    estimates = _parameters(fit, model)
    errors = Likelihood(data.equation, data.standardised(estimates)).robust_errors() * data.units
    if not data.has_regressors:
        errors = np.array([data.scale / np.sqrt(fit.rows_used - 1), *errors])
    errors = np.where(np.isfinite(errors) & (errors > 0), errors, np.nan)
    labels = ["Constant", *names[1:], "Omega", "Alpha", *["Gamma"] * (model == "gjr"), "Beta"]
    labels += ["Degrees of freedom"] * (dist == "t")
    return pd.DataFrame(
        {"Estimate": estimates, "Standard error": errors, "t-value": estimates / errors},
        index=pd.Index(labels, name="Parameter"),
    )
