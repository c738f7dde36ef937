"""The who-hurts-whom matrix, and each series' mean effect on the others."""

import numpy as np
import pandas as pd

from xlrisk.covar import Method
from xlrisk.estimation.by_firm import joined_notes
from xlrisk.estimation.samples import (
    DEFAULT_ALPHA,
    DEFAULT_SEED,
    FloatArray,
    FrameLike,
    as_frame,
    confidence,
)
from xlrisk.network.effects import Effects, find_effects
from xlrisk.notes import warning
from xlrisk.simulation import Plan, Start
from xlrisk.simulation.plan import DEFAULT_PATHS


def delta_covar_matrix(
    returns: FrameLike,
    alpha: float = DEFAULT_ALPHA,
    method: Method = "quantile",
    horizon: int = 1,
    paths: int = DEFAULT_PATHS,
    seed: int = DEFAULT_SEED,
    start: Start = "last",
    *,
    explain: bool = False,
) -> pd.DataFrame:
    """The rise in the column's VaR when the row is in distress; the diagonal is its own distress.

    A pair without a figure holds NaN, or with `explain` its refusal.
    """
    frame = as_frame(returns)
    effects = find_effects(frame, confidence(alpha), method, Plan(horizon, paths, seed, start))
    cells: np.ndarray = effects.standard
    if explain and effects.refusals:
        cells = cells.astype(object)
        for pair, refusal in effects.refusals.items():
            cells[pair] = refusal
    return pd.DataFrame(cells, frame.columns.rename("From \\ to"), frame.columns)


def delta_covar_table(
    returns: FrameLike,
    alpha: float = DEFAULT_ALPHA,
    method: Method = "quantile",
    horizon: int = 1,
    paths: int = DEFAULT_PATHS,
    seed: int = DEFAULT_SEED,
    start: Start = "last",
) -> pd.DataFrame:
    """One row a series: its mean effect on the others, standard and netted, and theirs on it."""
    frame = as_frame(returns)
    effects = find_effects(frame, confidence(alpha), method, Plan(horizon, paths, seed, start))
    standard, netted = _mean_on_others(effects.standard), _mean_on_others(effects.netted)
    columns = {
        "ΔCoVaR": standard,
        "Netted ΔCoVaR": netted,
        "Rank": ranks(-standard, "min"),
        "Netted rank": ranks(-netted, "min"),
        "Exposure": _mean_on_others(effects.standard.T),
        "VaR": effects.var,
        "Simulation standard error": _error(standard, [one.standard for one in effects.batches]),
        "Netted standard error": _error(netted, [one.netted for one in effects.batches]),
        "Rows used": effects.rows_used,
        "Rows dropped": len(frame) - effects.rows_used,
        "Rows used in netting": effects.rows_netted,
        "Note": [_note(effects, position) for position in range(len(standard))],
    }
    return pd.DataFrame(columns, frame.columns.rename("Name"))


def ranks(values: FloatArray, ties: str) -> FloatArray:
    """1 is the smallest. Equals differ by rounding alone, which must not decide a rank."""
    scale = np.abs(values[~np.isnan(values)]).max(initial=0) or 1
    return pd.Series(values / scale).round(10).rank(method=ties).to_numpy()


def _mean_on_others(matrix: FloatArray) -> FloatArray:
    return pd.DataFrame(matrix).mask(np.eye(len(matrix), dtype=bool)).mean(axis=1).to_numpy()


def _error(figures: FloatArray, batches: list[FloatArray]) -> FloatArray:
    """The noise of the draws alone: nil when nothing is drawn."""
    if not batches:
        return np.where(np.isnan(figures), np.nan, 0.0)
    means = [_mean_on_others(batch) for batch in batches]
    return np.std(means, axis=0, ddof=1) / np.sqrt(len(batches))


def _note(effects: Effects, source: int) -> str:
    targets = [target for target in range(len(effects.names)) if target != source]
    missing = [target for target in targets if (source, target) in effects.refusals]
    if len(missing) == len(targets):
        return str(effects.refusals.get((source, source), effects.refusals[source, missing[0]]))
    notes = []
    if missing:
        wording, name = "Leaves out its effect on {names:3}.", effects.names[source]
        notes.append(warning("effects-left-out", wording, name, names=effects.names[missing]))
    if effects.netting_refusal:
        notes.append(warning("not-netted", "No netted figure: {why}", why=effects.netting_refusal))
    return joined_notes(*notes, effects.shortening)
