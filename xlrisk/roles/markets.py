"""The roles of series that come from a stock market: its indices, and the banks' sizes."""

import numpy as np
import pandas as pd

from xlrisk.notation.wording import marked_as, tr
from xlrisk.notes import Note, warning
from xlrisk.roles.declaration import Beside, Role
from xlrisk.roles.levels import doubt_on_stock

INDEX_PATTERN = (
    r"^marche\b|\b(market|index|indice|all shares?|masi|madex|tasi|gspc|spx|s ?p ?500|djia|bkx"
    r"|(cac|dax|egx|ftse|ibex|nifty|nikkei|(euro)?stoxx)\d*)\b"
)

PLAUSIBLE_GEARING = (0.05, 1000)
"""Debt over market value. A slip between thousands and millions moves it a thousandfold."""

_FEWEST_MOVES = 40
_LEAST_CORRELATION = 0.15
# The step from one bank's size to the next that only a slip of unit explains.
_LARGEST_STEP_IN_SIZE = 40
_BANKS_THAT_SHOW_A_STEP = 3


def doubts_on_sizes(sizes: pd.Series, what: str) -> list[Note]:
    """`sizes` has each bank's usual amount of `what`. One that stands apart has another unit."""
    ordered = sizes[sizes > 0].sort_values()
    if len(ordered) < _BANKS_THAT_SHOW_A_STEP:
        return []
    wording = tr(
        "The {what} of {subject} is {times:,.0f} times {how} than that of any other bank: check "
        "that all have one unit."
    )
    what = marked_as(what, tr("market value", "a kind of amount"))
    sides = tr("less", "of an amount"), tr("more", "of an amount")
    steps = (ordered / ordered.shift()).iloc[[1, -1]]
    return [
        warning("size-apart", wording, bank, what=what, times=step, how=how)
        for bank, step, how in zip(ordered.index[[0, -1]], steps, sides, strict=True)
        if step > _LARGEST_STEP_IN_SIZE
    ]


def doubt_on_market_values(values: pd.DataFrame, prices: pd.DataFrame) -> Note | None:
    """Both have the same banks. Market values move with prices, and are not the prices."""
    quoted = prices.reindex(values.index, method="ffill", tolerance=pd.Timedelta(days=7))
    counts = (values / quoted).where((values > 0) & (quoted > 0))
    if counts.count().min() and np.allclose(counts.median(), 1, atol=0.001):
        return warning("values-are-prices", tr("The market values are the same as the prices."))
    moves = [_moves(table.where(counts.notna())) for table in (values, quoted)]
    long = moves[0].count() >= _FEWEST_MOVES
    # One figure for all days is a fixed size, which the analyst may well have meant.
    varied = long & (moves[0].fillna(0) != 0).any()
    together = moves[0].loc[:, varied].corrwith(moves[1].loc[:, varied])
    if together.notna().any() and together.median() < _LEAST_CORRELATION:
        wording = tr("The market values do not move with the prices, so they may be share counts.")
        return warning("values-unlike-prices", wording)
    return None


def doubt_on_liabilities(debts: pd.Series, values: pd.Series) -> Note | None:
    """For one bank. One that has failed reaches any gearing, but has not always had it."""
    debts = debts[debts.fillna(0) != 0]
    if len(debts) and (doubt := doubt_on_stock(debts)):
        return doubt
    gearing = (debts.reindex(values.index, method="ffill") / values.where(values > 0)).dropna()
    if not (gearing.min() > PLAUSIBLE_GEARING[1] or gearing.max() < PLAUSIBLE_GEARING[0]):
        return None
    wording = tr(
        "{subject} owes {ratio:,.6g} times its market value: check that both have one unit."
    )
    return warning("wrong-unit", wording, debts.name, ratio=gearing.iloc[-1])


def _moves(table: pd.DataFrame) -> pd.DataFrame:
    return table.where(table > 0).apply(np.log).diff()


def _doubt_on_index(figures: pd.Series, beside: Beside) -> Note | None:
    """`beside` has the banks' prices. Some bank moves with its market, however thin the others."""
    banks = pd.DataFrame({name: one for name, one in beside.items() if name != figures.name})
    if banks.empty:
        return None
    own = _moves(figures.to_frame()).iloc[:, 0]
    theirs = _moves(banks.reindex(own.index))
    correlations = theirs.corrwith(own, min_periods=_FEWEST_MOVES).dropna()
    if correlations.empty or correlations.max() >= _LEAST_CORRELATION:
        return None
    wording = tr("No bank's price moves with {subject}: the highest correlation is {highest:.2f}.")
    return warning("index-unrelated", wording, figures.name, highest=correlations.max())


BANK_INDEX = Role(
    "Bank index",
    "the bank index",
    r"^(banks|banques|bkx)$|(?=.*\bban[kq])(?=.*\b(index|indice|sect\w+|masi)\b)",
    _doubt_on_index,
)
MARKET_INDEX = Role("Market index", "the market index", INDEX_PATTERN, _doubt_on_index)
