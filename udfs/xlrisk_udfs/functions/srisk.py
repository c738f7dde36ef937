"""MES, long-run MES and SRISK."""

from typing import Annotated, TypeAlias

import pandas as pd

from xlrisk import srisk as model
from xlrisk.estimation.by_firm import across_firms
from xlrisk.estimation.samples import DEFAULT_ALPHA, DEFAULT_SEED
from xlrisk.srisk import HistoryMethod, LrmesMethod, MesMethod, TableMethod
from xlrisk.srisk.conditional import DEFAULT_THRESHOLD
from xlrisk.srisk.long_run import DEFAULT_DECLINE, DEFAULT_HORIZON
from xlrisk.srisk.shortfall import DEFAULT_K
from xlrisk.srisk.simulation import MAX_HORIZON, MAX_PATHS
from xlrisk_udfs.kinds import (
    DecimalReturns,
    FirmList,
    Level,
    Number,
    OneDailyReturns,
    OneReturns,
    Returns,
    Row,
    Seed,
    Table,
    Whole,
    each,
)
from xlrisk_udfs.kinds.banks import HeadedTable
from xlrisk_udfs.kinds.ranges import ByDayKind
from xlrisk_udfs.registry import worksheet_function

Threshold: TypeAlias = Annotated[
    float, Number(-1, 1, "The market's fall in one day; 2% and -2% mean the same.", strict=True)
]
Decline: TypeAlias = Annotated[
    float, Number(-1, 1, 'The market\'s fall in a crisis, for "beta" or "simulation".', strict=True)
]
CapitalRatio: TypeAlias = Annotated[
    float, Number(0, 1, "The capital that a firm should hold, as a share of assets.", strict=True)
]
Horizon: TypeAlias = Annotated[int, Whole(1, MAX_HORIZON, "Days that a simulated crisis lasts.")]
Paths: TypeAlias = Annotated[
    int,
    Whole(1, MAX_PATHS, "Paths to simulate. If omitted, enough for a standard error under 0.01."),
]
Debt: TypeAlias = Annotated[
    pd.DataFrame,
    ByDayKind("Liabilities: one amount a firm, or a dated table whose figures apply from then on."),
]
Equity: TypeAlias = Annotated[
    pd.DataFrame,
    ByDayKind("Market value of equity, in the debt's unit: one amount a firm, or a dated table."),
]


@worksheet_function("SRISK")
def mes_hist(firm: Returns, market: OneReturns, alpha: Level = DEFAULT_ALPHA) -> Row:
    """Marginal expected shortfall: the firm's mean loss on the market's worst days.

    Those are the days from the market's VaR up, among the days that both series have. Days tied
    at the VaR share the places left.

    Args:
        market: The market's returns.
    """
    return each(firm, lambda series: model.mes_hist(series, market, alpha))


@worksheet_function("SRISK")
def mes_dcc(
    firm: DecimalReturns,
    market: OneDailyReturns,
    threshold: Threshold = DEFAULT_THRESHOLD,
    method: MesMethod = "pooled",
) -> Row:
    """The firm's expected loss on the day after the last row, if the market falls that day.

    It follows the current volatility and correlation of a GJR-GARCH and DCC model. A firm without a
    return on the last row gives #N/A. The default threshold is refused on weekly or monthly rows.

    In calm markets "pooled" reads low, even below beta times the threshold: SRISK_TABLE says when.
    "normal" does not.

    Args:
        market: The market's returns.
        method: "pooled" learns from all past falls; "kernel" from those as surprising as this one
            would be, and is #N/A on calm days; "normal" assumes normal shocks.
    """
    return each(firm, lambda series: model.mes_dcc(series, market, threshold, method))


@worksheet_function("SRISK")
def lrmes(
    firm: DecimalReturns,
    market: OneDailyReturns,
    method: LrmesMethod = "approx",
    decline: Decline = DEFAULT_DECLINE,
    horizon: Horizon = DEFAULT_HORIZON,
    paths: Paths | None = None,
    seed: Seed = DEFAULT_SEED,
) -> Row:
    """Long-run MES: the share of its market value that a firm loses if a crisis starts tomorrow.

    "approx" stands for a fall of 40% over 126 days, and refuses any other. It needs daily returns,
    and reads low in calm markets: compare "beta", which works at any frequency.

    A simulation takes daily log returns, and gives #NUM! when fewer than 25 of its paths are
    crises; SRISK_TABLE shows its standard error, and warns of a firm so volatile that its
    simulated loss is too low.

    Args:
        market: The market's returns.
        method: "approx" is 1 - EXP(-18 × MES); "beta" is 1 - (1 - decline)^beta; "simulation"
            averages the loss over bootstrapped paths on which the market falls by decline or more.
    """
    return each(firm, lambda one: model.lrmes(one, market, method, decline, horizon, paths, seed))


@worksheet_function("SRISK")
def srisk(debt: FirmList, equity: FirmList, lrmes: FirmList, k: CapitalRatio = DEFAULT_K) -> Row:
    """The capital that a firm would lack in a crisis: k × debt - (1 - k) × equity × (1 - LRMES).

    Negative means a surplus. The system's SRISK is the sum of the positive ones.

    Args:
        debt: Liabilities: one number, or one a firm.
        equity: Market value of equity, in the same unit.
        lrmes: The share of that value lost in the crisis, as LRMES gives it.
    """
    firms = across_firms(debt=debt, equity=equity, lrmes=lrmes, repeat_single=True)
    return model.srisk(firms["debt"], firms["equity"], firms["lrmes"], k)


@worksheet_function("SRISK")
def capital_shortfall(debt: FirmList, equity: FirmList, k: CapitalRatio = DEFAULT_K) -> Row:
    """The capital that a firm lacks today: k × (debt + equity) - equity. Negative is a surplus.

    Args:
        debt: Liabilities: one number, or one a firm.
        equity: Market value of equity, in the same unit.
    """
    firms = across_firms(debt=debt, equity=equity, repeat_single=True)
    return model.capital_shortfall(firms["debt"], firms["equity"], k)


@worksheet_function("SRISK")
def systemic_es(mes: FirmList, leverage: FirmList, crisis_returns: FirmList) -> Table:
    """Regresses firms' returns in a crisis on their MES and leverage before it.

    The three coefficients come first. Then comes each firm's systemic expected shortfall (SES):
    its fitted return, as a positive loss. It needs five firms.

    Args:
        mes: Each firm's MES before the crisis, in a row or a column, with names or without.
        leverage: Each firm's (debt + equity) / equity before the crisis.
        crisis_returns: Each firm's return over the crisis; a loss is negative.
    """
    return model.systemic_es(mes, leverage, crisis_returns)


@worksheet_function("SRISK")
def srisk_table(
    returns: DecimalReturns,
    market: OneDailyReturns,
    debt: Debt,
    equity: Equity,
    k: CapitalRatio = DEFAULT_K,
    method: TableMethod = "approx",
    threshold: Threshold = DEFAULT_THRESHOLD,
    decline: Decline = DEFAULT_DECLINE,
    horizon: Horizon = DEFAULT_HORIZON,
    paths: Paths | None = None,
    seed: Seed = DEFAULT_SEED,
) -> Table:
    """Each firm's SRISK for the day after the last row, with its rank, share, MES and leverage.

    Rank 1 lacks the most capital; Share is the firm's part of the positive SRISKs. Firms stay in
    the order of the range, and the standard error is that of the simulation, or zero.

    Note says why a firm has no figures. It also warns of amounts that are old or seem to be in
    different units, of a firm without a return on the last row, and of an MES below beta times
    the threshold, as "approx" gives in calm markets: compare "beta" then.

    Args:
        market: The market's returns.
        method: "approx", "beta" or "simulation", as in LRMES. "pooled" (the same as "approx"),
            "kernel" and "normal" apply the approximation to that method of MES_DCC.
    """
    return model.srisk_table(
        returns, market, debt, equity, k, method, threshold, decline, horizon, paths, seed
    )


@worksheet_function("SRISK")
def srisk_history(
    firm: DecimalReturns,
    market: OneDailyReturns,
    debt: Debt,
    equity: Equity,
    k: CapitalRatio = DEFAULT_K,
    threshold: Threshold = DEFAULT_THRESHOLD,
    method: HistoryMethod = "approx",
    decline: Decline = DEFAULT_DECLINE,
) -> Table:
    """A firm's SRISK, MES, LRMES and leverage on every day; four columns for each firm given.

    The model is fitted on the whole period, so this is not what was known at the time. A day
    without a trade keeps the last MES. The last column, Note, warns as SRISK_TABLE's does.

    Args:
        market: The market's returns.
        method: As in SRISK_TABLE, without simulation.
    """
    return model.srisk_history(firm, market, debt, equity, k, threshold, method, decline)


@worksheet_function("SRISK", exempt={"failed firm": "A firm is part of the system until it fails."})
def srisk_system(
    returns: DecimalReturns,
    market: OneDailyReturns,
    debt: Debt,
    equity: Equity,
    k: CapitalRatio = DEFAULT_K,
    threshold: Threshold = DEFAULT_THRESHOLD,
    method: HistoryMethod = "approx",
    decline: Decline = DEFAULT_DECLINE,
) -> Table:
    """The system's SRISK on every day, also over its market value, and its value-weighted MES.

    SRISK sums the firms that lack capital; Net SRISK lets surpluses offset them. Firms counts
    those in the day's figures, and Note names any that trades and is not. It also warns as
    SRISK_TABLE's does.

    Args:
        market: The market's returns.
        method: As in SRISK_TABLE, without simulation.
    """
    return model.srisk_system(returns, market, debt, equity, k, threshold, method, decline)


@worksheet_function("SRISK")
def srisk_change(before: HeadedTable, after: HeadedTable, k: CapitalRatio = DEFAULT_K) -> Table:
    """Why each firm's capital shortfall, and the system's, changed between two dates: the parts
    due to debt, market value, risk (LRMES), and entry or exit.

    Before and After are shortfalls, so they are never below zero, and Before plus the four parts
    is exactly After. The last row, System, sums the firms.

    Firms are paired by name. A firm that is absent or lacks a figure on one date counts as an
    entry or an exit. Note says so. It also warns of amounts that seem to be in different units,
    and of an SRISK column that was made with another k.

    Args:
        before: A row a firm, with its name and columns headed Debt, Market value and LRMES, in any
            order. The result of SRISK_TABLE goes in as it is.
        after: The same table for the later date, in the same unit.
    """
    return model.srisk_change(before, after, k)
