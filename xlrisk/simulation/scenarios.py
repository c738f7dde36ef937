"""Simulated losses: whole past days, drawn again and run through the fitted markets."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, XlriskError
from xlrisk.estimation.losses import value_at_risk
from xlrisk.estimation.samples import (
    DEFAULT_ALPHA,
    DEFAULT_SEED,
    FloatArray,
    FrameLike,
    as_frame,
    confidence,
    rows_for_level,
)
from xlrisk.simulation.draws import draw_batches
from xlrisk.simulation.model import fit_markets
from xlrisk.simulation.plan import DEFAULT_PATHS, Plan, Start
from xlrisk.simulation.spillover import require_modest


@dataclass(frozen=True)
class Scenarios:
    """`losses` has a row for each of `names` and a column a path; `refusals` has the others.

    `batches` cuts the paths into like parts, and is empty when nothing was drawn.
    """

    names: pd.Index
    losses: FloatArray
    batches: list[FloatArray]
    rows_used: int
    refusals: dict[Hashable, XlriskError]


def simulate(
    returns: FrameLike, plan: Plan | None = None, alpha: float = DEFAULT_ALPHA
) -> Scenarios:
    """Losses summed over the plan's horizon, from enough days to be read at level `alpha`."""
    frame, plan, alpha = as_frame(returns), plan or Plan(), confidence(alpha)
    require_modest(frame)
    plan.require_feasible(frame.shape[1], alpha)
    markets, refusals = fit_markets(frame, 2 * rows_for_level(alpha) + 2, plan.start == "last")
    days = len(markets.whitened)
    if plan.is_exhaustive:
        losses = -markets.run(np.full(days, -1), [np.arange(days)]).T.copy()
        return Scenarios(markets.names, losses, [], days, refusals)
    losses = np.empty((len(markets.names), int(plan.paths)))
    batches, filled = [], 0
    for starts, draws in draw_batches(markets, plan):
        batches.append(losses[:, filled : filled + len(starts)])
        batches[-1][:] = -markets.run(starts, draws).T
        filled += len(starts)
    if not np.isfinite(losses).all():
        raise EstimationError("The fitted model explodes over this horizon. Use a shorter one.")
    return Scenarios(markets.names, losses, batches, days, refusals)


def fhs_var(
    returns: FrameLike,
    alpha: float = DEFAULT_ALPHA,
    horizon: int = 1,
    paths: int = DEFAULT_PATHS,
    seed: int = DEFAULT_SEED,
    start: Start = "last",
    *,
    explain: bool = False,
) -> pd.Series:
    """Each series' VaR over `horizon` days. One left out has NaN, or with `explain` its refusal."""
    frame = as_frame(returns)
    scenarios = simulate(frame, Plan(horizon, paths, seed, start), alpha)
    var = pd.Series(value_at_risk(scenarios.losses, confidence(alpha)), scenarios.names)
    if explain:
        var = pd.Series(var.to_dict() | scenarios.refusals, dtype=object)
    return var.reindex(frame.columns)
