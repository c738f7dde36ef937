"""How sure a ranking is, and backtests of risk forecasts."""

from typing import Annotated, TypeAlias

from xlrisk import confidence
from xlrisk.confidence import RankedMeasure
from xlrisk.confidence.ranking import DEFAULT_DRAWS, MAX_DRAWS, MIN_DRAWS
from xlrisk.estimation.samples import DEFAULT_ALPHA, DEFAULT_SEED
from xlrisk.prices.weights import Against
from xlrisk_udfs.kinds import AmountsByDay, Level, OneReturns, Returns, Seed, Table, Weights, Whole
from xlrisk_udfs.registry import worksheet_function

Draws: TypeAlias = Annotated[int, Whole(MIN_DRAWS, MAX_DRAWS, "Number of resampled histories.")]


@worksheet_function(
    "Confidence",
    exempt={
        "failed firm": '"mes", "delta_covar" and "tail_dep" are against a system that holds it.'
    },
)
def rank_confidence(
    returns: Returns,
    measure: RankedMeasure = "sri_tvar",
    alpha: Level = DEFAULT_ALPHA,
    weights: Weights | None = None,
    draws: Draws = DEFAULT_DRAWS,
    seed: Seed = DEFAULT_SEED,
    against: Against = "system",
) -> Table:
    """Ranks firms on a measure, with 90% intervals and the firms that each cannot be told from.

    Rank 1 is the most systemic. "Rank from" and "Rank to" hold for all the firms at once with 90%
    confidence, and firms in different groups really differ. Firms stay in the order of the range.

    "mes", "delta_covar" and "tail_dep" are MES_HIST, DELTA_COVAR and the "empirical" TAIL_DEP of
    each firm against SYSTEM_RETURNS(returns, weights). The "sri_" measures add a last column, the
    probability that the firm is systemic.

    Args:
        measure: What to rank the firms on.
        against: "others" leaves each firm out of its own system, as OTHERS_RETURNS does. Use it
            when you have no weights. It does not suit the "sri_" measures.
    """
    return confidence.rank_confidence(returns, measure, alpha, weights, draws, seed, against)


@worksheet_function("Confidence")
def backtest_var(returns: Returns, var: AmountsByDay, alpha: Level = DEFAULT_ALPHA) -> Table:
    """Counts the days when a loss passed its VaR, with the Basel traffic light and formal tests.

    Kupiec's test is of the number of exceptions, the independence test of their clustering, and
    Christoffersen's of both. The verdict is Christoffersen's exact test at 5%. The traffic light
    covers every row given: for Basel's own, select the last 250 days and use 99%.

    Args:
        var: The VaR as a positive loss: one number a series, or the forecast made for each day.
        alpha: The confidence level of that VaR.
    """
    return confidence.backtest_var(returns, var, alpha)


@worksheet_function("Confidence")
def backtest_covar(
    firm: Returns,
    system: OneReturns,
    var: AmountsByDay,
    covar: AmountsByDay,
    alpha: Level = DEFAULT_ALPHA,
    beta: Level | None = None,
) -> Table:
    """Counts and tests the days when the firm passed its VaR and the system passed its CoVaR.

    The CoVaR must be the system's VaR given a loss at or beyond the firm's VaR, as from
    COVAR_LEVEL's "empirical" method. Its other methods put the firm exactly at its VaR, and will
    show too many exceptions even when they are right.

    The columns are those of BACKTEST_VAR, then a test of the CoVaR alone on the days of distress.

    Args:
        var: The firm's VaR as a positive loss: one number a firm, or the forecast for each day.
        covar: The system's CoVaR given each firm, laid out like var.
        alpha: The confidence level of the VaR.
        beta: The confidence level of the CoVaR; alpha if omitted.
    """
    return confidence.backtest_covar(firm, system, var, covar, alpha, beta)
