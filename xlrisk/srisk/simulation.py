"""Long-run MES by bootstrapping the fitted GJR-DCC model (Brownlees and Engle 2017).

The market's path does not depend on the firm. So it is simulated alone, once for all firms with
the same days, and a firm is run only along the few paths on which the market crashes.
"""

from dataclasses import dataclass

import numpy as np

from xlrisk.errors import EstimationError, OutOfRangeError
from xlrisk.estimation.cache import cached
from xlrisk.estimation.samples import FloatArray
from xlrisk.notation.phrases import counted
from xlrisk.volatility import DccFit, GarchFit
from xlrisk.volatility.dcc import correlation_of, residual_products

MAX_HORIZON = 1260
MAX_PATHS = 2_000_000
MIN_CRISES = 25
TARGET_ERROR = 0.01

# The draws may stop at the target once they have this many crises, or else this many paths and
# crises: on a calm market the first would take millions of paths.
_AMPLE_CRISES, _AMPLE_PATHS, _FEWEST_CRISES_TO_STOP = 4000, 300_000, 100
_BATCH = 25_000
# GARCH variance explodes on a few paths of a distressed firm, and one price that multiplies a
# thousandfold would decide the mean. A path's gain counts up to a doubling.
_LARGEST_LOG_GAIN = np.log(2)


@dataclass(frozen=True)
class SimulatedLoss:
    """The firm's mean loss over the `crises` among `paths` simulated paths.

    `capped` is the share of those crises in which its price more than doubled.
    """

    mean: float
    standard_error: float
    paths: int
    crises: int
    capped: float


def simulate_lrmes(
    fit: DccFit, decline: float, horizon: int, paths: int | None, seed: int
) -> SimulatedLoss:
    """Without `paths`, draws until the standard error is under `TARGET_ERROR`, or to the limit."""
    if not 1 <= horizon <= MAX_HORIZON:
        raise OutOfRangeError(f"The horizon must be 1 to {MAX_HORIZON:,} days. Six months is 126.")
    most_paths = MAX_PATHS * 126 // max(horizon, 126)
    if paths is not None and not 1 <= paths <= most_paths:
        raise OutOfRangeError(
            f"Over {counted(horizon, 'day')}, paths must be 1 to {most_paths:,}. Leave it out to "
            "draw as many as are needed."
        )
    shocks = fit.market.residuals[fit.used]
    gains, drawn, limit = np.empty(0), 0, paths or most_paths
    while drawn < limit and not (paths is None and _is_precise(gains, drawn)):
        count = min(_BATCH, limit - drawn)
        days = _crisis_days(fit.market, shocks, decline, horizon, count, (seed, drawn))
        gains, drawn = np.append(gains, _firm_log_returns(fit, shocks, days)), drawn + count
    if len(gains) < MIN_CRISES:
        remedy = "Use" if drawn == most_paths else "Use more paths,"
        raise EstimationError(
            f"The market falls by {decline:.0%} on {len(gains)} of {drawn:,} simulated paths, and "
            f'at least {MIN_CRISES} are needed. {remedy} a smaller decline or the "beta" method.'
        )
    return _mean_loss(gains, drawn)


def _is_precise(gains: FloatArray, paths: int) -> bool:
    needed = _FEWEST_CRISES_TO_STOP if paths >= _AMPLE_PATHS else _AMPLE_CRISES
    return len(gains) >= needed and _mean_loss(gains, paths).standard_error < TARGET_ERROR


def _mean_loss(gains: FloatArray, paths: int) -> SimulatedLoss:
    losses = -np.expm1(np.minimum(gains, _LARGEST_LOG_GAIN))
    error = float(losses.std(ddof=1) / np.sqrt(len(losses)))
    capped = float(np.mean(gains > _LARGEST_LOG_GAIN))
    return SimulatedLoss(float(losses.mean()), error, paths, len(losses), capped)


@cached
def _crisis_days(
    market: GarchFit,
    shocks: FloatArray,
    decline: float,
    horizon: int,
    paths: int,
    seed: tuple[int, int],
) -> np.ndarray:
    """The past days drawn on each path that ends in a crisis, one column a path."""
    day_type = np.promote_types(np.min_scalar_type(len(shocks)), np.uint16)
    days = np.random.default_rng(seed).integers(len(shocks), size=(horizon, paths), dtype=day_type)
    growth = market.next_variance(np.ones_like(shocks), shocks) - market.omega
    variance, total = np.full(paths, market.next_volatility**2), np.zeros(paths)
    for today in days:
        picks = today.astype(np.intp)
        total += np.sqrt(variance) * shocks[picks]
        variance *= growth[picks]
        variance += market.omega
    return days[:, total <= np.log1p(-decline)]


def _firm_log_returns(fit: DccFit, market_shocks: FloatArray, days: np.ndarray) -> FloatArray:
    own_shocks = fit.own_residuals[fit.used]
    variance, total = np.full(days.shape[1], fit.firm.next_volatility**2), np.zeros(days.shape[1])
    products = fit.next_products[:, None]
    anchor = (1 - fit.a - fit.b) * fit.mean_products[:, None]
    for today in days:
        correlation, market = correlation_of(products), market_shocks[today]
        firm = correlation * market + np.sqrt(1 - correlation**2) * own_shocks[today]
        move = np.sqrt(variance) * firm
        total += move
        variance = fit.firm.next_variance(variance, move)
        products = anchor + fit.a * residual_products(firm, market) + fit.b * products
    return total
