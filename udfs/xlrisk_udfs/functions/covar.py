"""CoVaR: the system's risk when a firm is in distress."""

from typing import Annotated, TypeAlias

import pandas as pd

from xlrisk import covar, network
from xlrisk.covar import Base, HistoryMethod, Method
from xlrisk.estimation.samples import DEFAULT_ALPHA, DEFAULT_SEED
from xlrisk.simulation import Start
from xlrisk.simulation.plan import DEFAULT_PATHS
from xlrisk_udfs.functions.network import Horizon, Paths
from xlrisk_udfs.kinds import Level, OneReturns, Returns, Row, Seed, Table, each
from xlrisk_udfs.kinds.ranges import RangeKind
from xlrisk_udfs.registry import worksheet_function

States: TypeAlias = Annotated[
    pd.DataFrame,
    RangeKind("State variables, one column each.", same_frequency=False, carried=True),
]


@worksheet_function("CoVaR")
def delta_covar(
    firm: Returns,
    system: OneReturns,
    alpha: Level = DEFAULT_ALPHA,
    method: Method = "quantile",
    base: Base = "median",
) -> Row:
    """How much the system's VaR rises when the firm goes from an ordinary day to distress.

    Distress is a loss equal to the firm's VaR. With "empirical" it is any loss at least that
    large, so the figure is higher, and it needs 400 rows at 95%. Each firm uses the days that it
    shares with the system.

    Args:
        method: "quantile" (regression) or "empirical" (the firm's worst days) for the whole
            sample; "dcc" or "fhs" (filtered simulation) for the day after the last row, which
            needs a return on that row.
        base: What CoVaR is compared with: the system's VaR with the firm at its "median", or its
            "unconditional" VaR.
    """
    return each(firm, lambda one: covar.delta_covar(one, system, alpha, method, base))


@worksheet_function("CoVaR")
def covar_level(
    firm: Returns,
    system: OneReturns,
    alpha: Level = DEFAULT_ALPHA,
    method: Method = "quantile",
    beta: Level | None = None,
) -> Row:
    """CoVaR: the system's VaR when the firm is in distress.

    Args:
        alpha: Confidence level of the firm's distress; 5% means the same tail as 95%.
        method: As in DELTA_COVAR.
        beta: Confidence level of the system's VaR. The same as alpha if omitted.
    """
    return each(firm, lambda one: covar.covar(one, system, alpha, method, beta))


@worksheet_function("CoVaR")
def coes_level(
    firm: Returns,
    system: OneReturns,
    alpha: Level = DEFAULT_ALPHA,
    method: Method = "quantile",
    beta: Level | None = None,
) -> Row:
    """CoES: the system's mean loss beyond its CoVaR when the firm is in distress.

    Args:
        alpha: Confidence level of the firm's distress; 5% means the same tail as 95%.
        method: As in DELTA_COVAR.
        beta: CoVaR is averaged over the levels from this one up. The same as alpha if omitted.
    """
    return each(firm, lambda one: covar.coes(one, system, alpha, method, beta))


@worksheet_function("CoVaR")
def delta_covar_history(
    firm: Returns,
    system: OneReturns,
    alpha: Level = DEFAULT_ALPHA,
    states: States | None = None,
    method: HistoryMethod = "quantile",
) -> Table:
    """The firm's VaR and the system's CoVaR and ΔCoVaR for every day, three columns a firm.

    Each day's figures move with what was known the day before, under a model fitted to the whole
    sample. With state variables the first row has no figures.

    "quantile" has a fixed intercept, which does not rise with the system's own volatility. In a
    crisis its CoVaR can lie below the system's own VaR, as it does on most days of late 2008 in
    the US. For the level of CoVaR, use "dcc".

    Args:
        states: State variables such as the VIX or a credit spread, one a column. Do not lag them:
            the function does. If omitted, the figures move with the firm's GARCH volatility.
        method: "quantile" keeps the system's sensitivity to the firm fixed; "dcc" lets it change,
            and takes no state variables.
    """
    return covar.delta_covar_history(firm, system, alpha, states, method)


@worksheet_function("CoVaR")
def delta_covar_matrix(
    returns: Returns,
    alpha: Level = DEFAULT_ALPHA,
    method: Method = "quantile",
    horizon: Horizon = 1,
    paths: Paths = DEFAULT_PATHS,
    seed: Seed = DEFAULT_SEED,
    start: Start = "last",
) -> Table:
    """Who hurts whom: the rise in each column's VaR when the row is in distress.

    The diagonal is a series' own move from an ordinary day to distress. Each pair uses the days
    that both have, except with "fhs", which needs them all. The last four arguments are for it.

    Args:
        method: As in DELTA_COVAR.
        start: As in FHS_VAR.
    """
    return network.delta_covar_matrix(
        returns, alpha, method, horizon, paths, seed, start, explain=True
    )


@worksheet_function("CoVaR")
def delta_covar_table(
    returns: Returns,
    alpha: Level = DEFAULT_ALPHA,
    method: Method = "quantile",
    horizon: Horizon = 1,
    paths: Paths = DEFAULT_PATHS,
    seed: Seed = DEFAULT_SEED,
    start: Start = "last",
) -> Table:
    """Each series' mean ΔCoVaR on the others, standard and netted, with its rank and its exposure.

    The netted figure counts direct links only. Rank 1 does the most harm, and Exposure is the
    others' mean effect on the series. The standard errors measure the noise of the random draws
    alone, and are 0 when nothing is drawn. Only "fhs" uses the last four arguments.

    Args:
        method: As in DELTA_COVAR.
        start: As in FHS_VAR.
    """
    return network.delta_covar_table(returns, alpha, method, horizon, paths, seed, start)
