"""Each series' share of the ranks on centrality and ΔCoVaR: its capacity for contagion."""

import pandas as pd

from xlrisk.covar import Method
from xlrisk.errors import EstimationError
from xlrisk.estimation.samples import DEFAULT_ALPHA, DEFAULT_SEED, FrameLike
from xlrisk.network.centrality import CENTRALITIES, network_centrality
from xlrisk.network.contagion import delta_covar_table, ranks
from xlrisk.network.correlations import DEFAULT_SIGNIFICANCE
from xlrisk.simulation import Start
from xlrisk.simulation.plan import DEFAULT_PATHS

_EFFECTS = ("ΔCoVaR", "Netted ΔCoVaR")


def rank_concentration(
    returns: FrameLike,
    alpha: float = DEFAULT_ALPHA,
    significance: float = DEFAULT_SIGNIFICANCE,
    method: Method = "quantile",
    horizon: int = 1,
    paths: int = DEFAULT_PATHS,
    seed: int = DEFAULT_SEED,
    start: Start = "last",
) -> pd.DataFrame:
    """The two ratios, then the points behind them: the highest score gets the most, ties share."""
    central = network_centrality(returns, significance)
    effects = delta_covar_table(returns, alpha, method, horizon, paths, seed, start)
    if (lacking := effects[list(_EFFECTS)].isna().any(axis=1)).any():
        raise EstimationError(effects["Note"][lacking].iloc[0])
    scores = pd.concat([central[list(CENTRALITIES)], effects[list(_EFFECTS)]], axis=1)
    points = scores.apply(lambda column: ranks(column.to_numpy(), "average"))
    standard, netted = (points[[*CENTRALITIES, effect]].sum(axis=1) for effect in _EFFECTS)
    ratios = pd.DataFrame(
        {"Concentration": standard / standard.sum(), "Netted concentration": netted / netted.sum()}
    )
    return pd.concat([ratios, points.add_suffix(" points"), central["Note"]], axis=1)
