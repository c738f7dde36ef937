"""Which past days each path starts from and draws, spread so that the seed matters little."""

from collections.abc import Iterator

import numpy as np

from xlrisk.estimation.samples import FloatArray
from xlrisk.simulation.model import Markets
from xlrisk.simulation.plan import BATCHES, Plan

# How much a day's expected returns and its state count beside its log volatilities.
_MEAN_WEIGHT = 0.5
_STATE_WEIGHT = 0.2


def draw_batches(markets: Markets, plan: Plan) -> Iterator[tuple[np.ndarray, Iterator[np.ndarray]]]:
    """For each batch, its paths' starting days and the days that they draw at each step.

    Every day is drawn equally often. From "any" start, each meets starting days of all sorts.
    """
    generator = np.random.default_rng(int(plan.seed))
    days, paths = len(markets.whitened), np.arange(int(plan.paths))
    sweep, turn = np.divmod(paths, days)
    first_draws = generator.permutation(days)[turn]
    starts = np.full(len(paths), -1)
    if plan.start == "any":
        order = _likeness_order(markets)
        starts = order[(paths * len(order) + generator.integers(len(order))) // len(paths)]

    def steps(first: np.ndarray) -> Iterator[np.ndarray]:
        yield first
        for _ in range(int(plan.horizon) - 1):
            yield generator.permutation(np.resize(generator.permutation(days), len(first)))

    for batch in range(BATCHES):
        chosen = (sweep + turn) % BATCHES == batch
        yield starts[chosen], steps(first_draws[chosen])


def _likeness_order(markets: Markets) -> np.ndarray:
    """The days in an order where neighbours leave the markets in a similar condition."""
    log_volatilities = np.log(markets.variances) / 2
    means = markets.means / np.exp(log_volatilities.mean(axis=0))
    features = [log_volatilities, _MEAN_WEIGHT * means, _STATE_WEIGHT * markets.states]
    return _halve(np.column_stack(features), np.arange(len(means)))


def _halve(features: FloatArray, days: np.ndarray) -> np.ndarray:
    """Sorts the days along the direction in which they differ most, then each half likewise."""
    if len(days) < 4:
        return days
    among = features[days] - features[days].mean(axis=0)
    direction = np.linalg.eigh(among.T @ among)[1][:, -1]
    # The sign of an eigenvector depends on the platform, and the draws must not.
    direction *= np.sign(direction[np.abs(direction).argmax()])
    ordered = days[np.argsort(among @ direction, kind="stable")]
    return np.concatenate([_halve(features, half) for half in np.array_split(ordered, 2)])
