"""Filtered historical simulation, and the network of partial correlations."""

from typing import Annotated, TypeAlias

from xlrisk import network, simulation
from xlrisk.covar import Method
from xlrisk.estimation.samples import DEFAULT_ALPHA, DEFAULT_SEED
from xlrisk.network.correlations import DEFAULT_SIGNIFICANCE
from xlrisk.simulation import Start
from xlrisk.simulation.plan import DEFAULT_PATHS, MAX_HORIZON, MAX_PATHS, MIN_PATHS
from xlrisk_udfs.kinds import Level, Number, Returns, Row, Seed, Table, Whole
from xlrisk_udfs.registry import worksheet_function

Horizon: TypeAlias = Annotated[
    int,
    Whole(
        1,
        MAX_HORIZON,
        "Rows to simulate: days, on daily returns. Their returns add up, as log returns do.",
    ),
]
Paths: TypeAlias = Annotated[int, Whole(MIN_PATHS, MAX_PATHS, "Number of simulated paths.")]
Lag: TypeAlias = Annotated[
    int, Whole(0, 1, "1 for the other series' returns of the day before, 0 for the same day's.")
]
Significance: TypeAlias = Annotated[
    float,
    Number(0, 1, "A pair is an edge if its p-value is below this; 95% means 5%.", strict=True),
]


@worksheet_function("Simulation, network")
def spillover_garch(returns: Returns, lag: Lag = 1) -> Table:
    """How each series' return follows the others', with a GARCH(1,1) Student error.

    There is one column a series, with each coefficient above its robust t-value. A dash marks a
    term that is not in the model. Only days on which every series has a return are used.
    """
    return simulation.spillover_garch(returns, lag)


@worksheet_function(
    "Simulation, network",
    exempt={"failed firm": 'With "any", it is a whole-sample figure of all the series together.'},
)
def fhs_var(
    returns: Returns,
    alpha: Level = DEFAULT_ALPHA,
    horizon: Horizon = 1,
    paths: Paths = DEFAULT_PATHS,
    seed: Seed = DEFAULT_SEED,
    start: Start = "last",
) -> Row:
    """Each series' VaR by filtered historical simulation of all of them together.

    Whole past days are drawn and run through the SPILLOVER_GARCH model. One day ahead from "last"
    has one outcome for each past day: all are taken, so paths and seed change nothing.

    Each series' volatility runs through all its own days, and paths draw the days that all have.
    From "last", a series without a return on the last row gives #N/A and is left out.

    Args:
        start: "last" starts every path from the last row, for a forecast; "any" from all the days
            of the sample, for a whole-sample figure.
    """
    return simulation.fhs_var(returns, alpha, horizon, paths, seed, start, explain=True)


@worksheet_function(
    "Simulation, network",
    exempt={"failed firm": "Each pair is cleared of all the others; NETWORK_EDGES has a Note."},
)
def partial_corr(returns: Returns) -> Table:
    """The correlation of each pair once all the other series are accounted for.

    Only days on which every series has a return are used; NETWORK_EDGES counts them.
    """
    return network.partial_corr(returns)


@worksheet_function("Simulation, network")
def network_edges(returns: Returns, significance: Significance = DEFAULT_SIGNIFICANCE) -> Table:
    """Every pair's partial correlation with its t-test, and whether that makes it an edge."""
    return network.network_edges(returns, significance)


@worksheet_function("Simulation, network")
def network_centrality(
    returns: Returns, significance: Significance = DEFAULT_SIGNIFICANCE
) -> Table:
    """Each series' degree, strength, closeness, betweenness and eigenvector centrality.

    The edges are those of NETWORK_EDGES. Strength adds up their partial correlations, without
    signs; the other four count every edge alike. A series with no edge scores 0 on all five.
    """
    return network.network_centrality(returns, significance)


@worksheet_function("Simulation, network")
def rank_concentration(
    returns: Returns,
    alpha: Level = DEFAULT_ALPHA,
    significance: Significance = DEFAULT_SIGNIFICANCE,
    method: Method = "quantile",
    horizon: Horizon = 1,
    paths: Paths = DEFAULT_PATHS,
    seed: Seed = DEFAULT_SEED,
    start: Start = "last",
) -> Table:
    """Each series' capacity for contagion: its share of the ranks on centrality and ΔCoVaR.

    On each of the five centralities and on ΔCoVaR, the lowest series gets 1 point, the next 2, and
    so on; ties share. The ratio is given with standard and with netted ΔCoVaR, and each sums to 1.

    Args:
        method: As in DELTA_COVAR.
        start: As in FHS_VAR.
    """
    return network.rank_concentration(
        returns, alpha, significance, method, horizon, paths, seed, start
    )
