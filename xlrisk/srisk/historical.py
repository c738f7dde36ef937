"""Marginal expected shortfall measured on the days that happened, without a model."""

import numpy as np

from xlrisk.estimation.losses import tail_weights
from xlrisk.estimation.samples import (
    DEFAULT_ALPHA,
    FloatArray,
    SeriesLike,
    confidence,
    paired,
    rows_for_level,
)


def mes_hist(firm: SeriesLike, market: SeriesLike, alpha: float = DEFAULT_ALPHA) -> float:
    """The firm's mean loss on the market's worst days, from its VaR up."""
    level = confidence(alpha)
    firm_returns, market_returns = paired(firm, market, rows_for_level(level))
    return float(mean_loss_in_tail(-firm_returns, -market_returns, level))


def mean_loss_in_tail(
    firm_losses: FloatArray, market_losses: FloatArray, alpha: float
) -> FloatArray:
    """`mes_hist` of arrays of losses without gaps, along the last axis; the two broadcast."""
    tail = tail_weights(market_losses, alpha)
    return np.einsum("...i,...i->...", firm_losses, tail) / tail.sum(axis=-1)
