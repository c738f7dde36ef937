"""SRISK of a panel of firms: for the next day, through time, and for the system as a whole.

`debt` and `equity` (the market value) hold one amount a firm, or a table by date.
"""

from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from xlrisk.errors import EstimationError, InputError, NoValueError, OutOfRangeError, XlriskError
from xlrisk.estimation.by_firm import attempt_each, joined_notes, noted_table
from xlrisk.estimation.samples import DEFAULT_SEED, FrameLike, SeriesLike, as_frame, side_by_side
from xlrisk.notes import warning
from xlrisk.prices.weights import by_day
from xlrisk.safeguards.choices import require_choice
from xlrisk.series.life import rows_in_a_month, silence_note
from xlrisk.srisk.conditional import (
    DEFAULT_THRESHOLD,
    decimal_pair_fit,
    next_mes,
    require_threshold_suits,
)
from xlrisk.srisk.long_run import (
    DEFAULT_DECLINE,
    DEFAULT_HORIZON,
    HistoryMethod,
    Scenario,
    TableMethod,
    betas_by_day,
)
from xlrisk.srisk.notes import BY_DAY, LOW_MES, NO_FIGURE, daily_notes, flagged_days, last_day_notes
from xlrisk.srisk.shortfall import DEFAULT_K, require_capital_ratio, srisk
from xlrisk.volatility import DccFit

HISTORY_COLUMNS = ("SRISK", "MES", "LRMES", "Leverage")


def srisk_table(
    returns: FrameLike,
    market: SeriesLike,
    debt: FrameLike,
    equity: FrameLike,
    k: float = DEFAULT_K,
    method: TableMethod = "approx",
    threshold: float = DEFAULT_THRESHOLD,
    decline: float = DEFAULT_DECLINE,
    horizon: int = DEFAULT_HORIZON,
    paths: int | None = None,
    seed: int = DEFAULT_SEED,
) -> pd.DataFrame:
    """One row a firm for the day after the last row; rank 1 lacks the most capital."""
    require_choice(method, get_args(TableMethod))
    scenario = Scenario(method, threshold, decline, horizon, paths, seed)
    panel = _Panel.of(returns, market, debt, equity, k)

    def row(firm: pd.Series) -> dict[str, object]:
        pair = side_by_side(firm, market)
        scenario.require_suits(pair)
        fit = decimal_pair_fit(pair)
        if not _is_recent(fit, firm.index):
            fit.require_current()
        today = np.flatnonzero(fit.market.used)[-1]
        debts, values = (amounts.iloc[: today + 1] for amounts in panel.balance_sheet(firm))
        owed, worth = debts.iloc[-1], values.iloc[-1]
        if np.isnan(owed + worth):
            raise NoValueError(
                f"{firm.name} has no {'debt' if np.isnan(owed) else 'market value above zero'} "
                "for the last day. Extend that table, or end the returns earlier."
            )
        loss = scenario.next_lrmes(fit)
        try:
            require_threshold_suits(pair, threshold)
            mes = next_mes(fit, threshold, scenario.mes_method)
            is_low = scenario.understates(np.array(mes), np.array(fit.next_beta))
            about_mes = LOW_MES.about(firm.name) if is_low else None
        except (EstimationError, InputError) as refusal:
            mes, about_mes = np.nan, warning("no-mes", "No MES: {why}", firm.name, why=refusal)
        stale = silence_note(fit.silent_name, fit.silent_rows, ": the figures date from before.")
        return {
            "SRISK": srisk(owed, worth, loss.lrmes, k),
            "MES": mes,
            "LRMES": loss.lrmes,
            "Leverage": 1 + owed / worth,
            "Debt": owed,
            "Market value": worth,
            "Beta": fit.next_beta,
            "LRMES standard error": loss.standard_error,
            "Rows used": fit.rows_used,
            "Rows dropped": fit.rows_dropped,
            "Note": joined_notes(
                *last_day_notes(debts, values),
                None if fit.is_current else stale,
                loss.note,
                about_mes,
            ),
        }

    table = noted_table(panel.returns, row)
    lacking = table["SRISK"].clip(lower=0)
    table.insert(1, "Rank", table["SRISK"].rank(method="min", ascending=False))
    table.insert(2, "Share", lacking / (lacking.sum() or 1.0))
    return table


def srisk_history(
    firm: FrameLike,
    market: SeriesLike,
    debt: FrameLike,
    equity: FrameLike,
    k: float = DEFAULT_K,
    threshold: float = DEFAULT_THRESHOLD,
    method: HistoryMethod = "approx",
    decline: float = DEFAULT_DECLINE,
) -> pd.DataFrame:
    """`HISTORY_COLUMNS` for every day. Several firms' bear their names. Note is last."""
    panel = _Panel.of(firm, market, debt, equity, k)
    histories = panel.histories(_daily_scenario(method, threshold, decline))
    blocks = []
    for name, history in histories.items():
        block = pd.DataFrame(index=panel.returns.index) if history is None else history
        block = block.reindex(columns=HISTORY_COLUMNS)
        blocks.append(block if len(histories) == 1 else block.add_prefix(f"{name} "))
    is_low = [one["Low"] for one in histories.values() if one is not None]
    return pd.concat(blocks, axis=1).assign(Note=_notes(histories, np.any(is_low, axis=0)))


def srisk_system(
    returns: FrameLike,
    market: SeriesLike,
    debt: FrameLike,
    equity: FrameLike,
    k: float = DEFAULT_K,
    threshold: float = DEFAULT_THRESHOLD,
    method: HistoryMethod = "approx",
    decline: float = DEFAULT_DECLINE,
) -> pd.DataFrame:
    """For every day, over the firms that have a figure: their shortfalls and weighted MES."""
    panel = _Panel.of(returns, market, debt, equity, k)
    scenario = _daily_scenario(method, threshold, decline)
    histories = panel.histories(scenario)
    fitted = {name: history for name, history in histories.items() if history is not None}

    def across(column: str) -> pd.DataFrame:
        return pd.DataFrame({name: history[column] for name, history in fitted.items()})

    def total(values: pd.DataFrame) -> pd.Series:
        return values.sum(axis=1, min_count=1)

    def weighted_mean(values: pd.DataFrame) -> pd.Series:
        return total(values * worth) / total(worth.where(values.notna()))

    shortfalls = across("SRISK")
    counted = shortfalls.notna()
    worth = across("Market value").where(counted)
    system_srisk, system_worth = total(shortfalls.clip(lower=0)), total(worth)
    is_low = scenario.understates(*(weighted_mean(across(name)) for name in ("MES", "Beta")))
    return pd.DataFrame(
        {
            "SRISK": system_srisk,
            "SRISK / market value": system_srisk / system_worth,
            **{name: weighted_mean(across(name)) for name in HISTORY_COLUMNS[1:]},
            "Market value": system_worth,
            "Net SRISK": total(shortfalls),
            "Firms": counted.sum(axis=1),
            "Note": _notes(histories, is_low),
        }
    )


@dataclass(frozen=True)
class _Panel:
    returns: pd.DataFrame
    market: SeriesLike
    debt: pd.DataFrame
    equity: pd.DataFrame
    k: float

    @classmethod
    def of(
        cls, returns: FrameLike, market: SeriesLike, debt: FrameLike, equity: FrameLike, k: float
    ) -> "_Panel":
        require_capital_ratio(k)
        frame = as_frame(returns)
        # A balance sheet stands until the next one; a market value goes stale.
        owed = _on_days(debt, frame).ffill()
        worth = _on_days(equity, frame).ffill(limit=rows_in_a_month(frame.index))
        return cls(frame, market, owed, worth, k)

    def balance_sheet(self, firm: pd.Series) -> tuple[pd.Series, pd.Series]:
        """Debt and market value by day; a value of zero, as after a failure, is a gap."""
        owed, worth = self.debt[firm.name], self.equity[firm.name]
        for what, amounts in (("debt", owed.to_numpy()), ("market value", worth.to_numpy())):
            if (amounts < 0).any():
                raise OutOfRangeError(f"{firm.name} has a negative {what}. Correct that cell.")
            if not (amounts >= 0 if what == "debt" else amounts > 0).any():
                raise NoValueError(f"{firm.name} has no {what} on these days. Add it.")
        return owed, worth if worth.to_numpy().all() else worth.where(worth > 0)

    def histories(self, scenario: Scenario) -> dict[object, pd.DataFrame | None]:
        outcomes = attempt_each(self.returns, lambda firm: self._history(firm, scenario))
        return {
            name: None if isinstance(outcome, XlriskError) else outcome
            for name, outcome in outcomes.items()
        }

    def _history(self, firm: pd.Series, scenario: Scenario) -> pd.DataFrame:
        pair = side_by_side(firm, self.market)
        scenario.require_suits(pair)
        debts, values = self.balance_sheet(firm)
        owed, worth = debts.to_numpy(), values.to_numpy()
        fit = decimal_pair_fit(pair)
        rows = np.arange(len(firm))
        latest = np.maximum.accumulate(np.where(fit.used, rows, -1))
        rests = _is_recent(fit, firm.index) & (rows <= fit.last_row + rows_in_a_month(firm.index))
        trading = (latest >= 0) & ((rows <= fit.last_row) | (rests & ~np.isnan(worth)))
        mes, loss, beta = (
            np.where(trading, figures[latest], np.nan)
            for figures in (*scenario.by_day(fit, pair), betas_by_day(fit))
        )
        shortfall = srisk(owed, worth, loss, self.k)
        columns = {
            "SRISK": shortfall,
            "MES": mes,
            "LRMES": loss,
            "Leverage": np.where(trading, 1 + owed / worth, np.nan),
            "Market value": worth,
            "Beta": beta,
            "Low": scenario.understates(mes, beta),
            NO_FIGURE.code: trading & np.isnan(shortfall),
            **{code: days & trading for code, days in flagged_days(debts, values).items()},
        }
        return pd.DataFrame(columns, firm.index)


def _daily_scenario(method: HistoryMethod, threshold: float, decline: float) -> Scenario:
    require_choice(method, get_args(HistoryMethod))
    return Scenario(method, threshold, decline)


def _is_recent(fit: DccFit, rows: pd.Index) -> bool:
    """A thin share keeps its last figures for a month, or the system's sum would flicker."""
    return fit.silent_rows <= rows_in_a_month(rows)


def _notes(histories: dict[object, pd.DataFrame | None], is_low: np.ndarray) -> list[str]:
    """A firm that could not be fitted has no figure on any day."""
    fitted = {name: history for name, history in histories.items() if history is not None}
    marks = {
        code: pd.DataFrame({name: history[code] for name, history in fitted.items()}).reindex(
            columns=list(histories), fill_value=code == NO_FIGURE.code
        )
        for code in (note.code for note in BY_DAY)
    }
    return daily_notes(marks, is_low)


def _on_days(amounts: FrameLike, returns: pd.DataFrame) -> pd.DataFrame:
    """Amounts in the shape of the returns. One dated between two rows counts from the later."""
    if isinstance(amounts, pd.Series | pd.DataFrame):
        if all(isinstance(one.index, pd.DatetimeIndex) for one in (amounts, returns)):
            dated = pd.DataFrame(amounts).sort_index()
            amounts = dated.reindex(returns.index, method="ffill")
        elif isinstance(amounts, pd.Series) and returns.shape[1] == 1 < len(amounts):
            amounts = amounts if returns.columns[0] in amounts.index else amounts.to_frame()
    elif returns.shape[1] == 1 and np.ndim(amounts) == 1:
        amounts = np.reshape(amounts, (-1, 1))
    elif np.ndim(amounts) == 0:
        amounts = np.full(returns.shape[1], amounts)
    return by_day(amounts, returns)
