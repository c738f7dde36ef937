"""Risk measures of arrays of losses without gaps, along the last axis.

Nothing is checked here, so that rolling windows and bootstraps can measure many samples at once.
"""

from typing import Literal, TypeAlias

import numpy as np

from xlrisk.estimation.samples import FloatArray, quantile_rank

Distortion: TypeAlias = Literal["wang", "tvar", "hazard", "dual"]

# Equal moves at different prices differ by rounding, which must not break their tie.
_TIED = 1e-12


def value_at_risk(losses: FloatArray, alpha: float) -> FloatArray:
    """The smallest loss with empirical F >= alpha."""
    rank = quantile_rank(losses.shape[-1], alpha)
    return np.partition(losses, rank, axis=-1)[..., rank]


def tail_places(count: int, alpha: float) -> int:
    """How many of `count` days make the tail: that of the VaR, and those beyond it."""
    return count - quantile_rank(count, alpha)


def worst_days(losses: FloatArray, places: int) -> FloatArray:
    """How far each day is among the `places` worst, from 0 to 1.

    Days tied at the edge share the places left, so the weights always add up to `places`.
    """
    edge = np.partition(losses, -places, axis=-1)[..., -places, None]
    return _places_taken(losses, edge, places, np.True_)


def counted_worst_days(losses: FloatArray, counts: np.ndarray, places: int) -> FloatArray:
    """`worst_days` of samples that hold each day `counts` times, summed for each day.

    `losses` fall from the worst down. The result ends with the last day that any tail reaches.
    """
    enough = counts[:, : 3 * places].sum(axis=-1).min() >= places
    reached = counts[:, : 3 * places if enough else None].cumsum(axis=-1)
    edge = losses[(reached >= places).argmax(axis=-1, keepdims=True)]
    near = np.count_nonzero(losses >= edge.min() - _TIED * abs(edge.min()))
    return counts[:, :near] * _places_taken(losses[:near], edge, places, counts[:, :near])


def _places_taken(
    losses: FloatArray, edge: FloatArray, places: int, counts: np.ndarray | np.bool_
) -> FloatArray:
    margin = _TIED * np.abs(edge)
    beyond, reaching = losses > edge + margin, losses >= edge - margin
    taken, wanting = ((days * counts).sum(axis=-1, keepdims=True) for days in (beyond, reaching))
    return np.maximum(beyond, reaching * ((places - taken) / np.maximum(wanting - taken, 1)))


def tail_weights(losses: FloatArray, alpha: float) -> FloatArray:
    return worst_days(losses, tail_places(losses.shape[-1], alpha))


def tail_mean(losses: FloatArray, alpha: float) -> FloatArray:
    """The mean of the losses from the VaR up, counting those tied at it as `worst_days` does."""
    rank = quantile_rank(losses.shape[-1], alpha)
    return np.partition(losses, rank, axis=-1)[..., rank:].mean(axis=-1)


def weighted_var(losses: FloatArray, weights: FloatArray, alpha: float) -> FloatArray:
    """`value_at_risk` where each day has a weight, the same for all samples."""
    ordered, reached = _distribution(losses, weights)
    first = (reached >= alpha - _TIED).argmax(axis=-1, keepdims=True)
    return np.take_along_axis(ordered, first, axis=-1)[..., 0]


def weighted_shortfall(losses: FloatArray, weights: FloatArray, alpha: float) -> FloatArray:
    """The mean of `weighted_var` over the levels from `alpha` to 1."""
    ordered, reached = _distribution(losses, weights)
    shares = np.diff(np.maximum(reached, alpha), axis=-1, prepend=alpha) / (1 - alpha)
    return (ordered * shares).sum(axis=-1)


def _distribution(losses: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The losses that have a weight, smallest first, and the share of it reached at each."""
    losses, weights = losses[..., weights > 0], weights[weights > 0]
    order = np.argsort(losses, axis=-1)
    reached = weights[order].cumsum(axis=-1)
    return np.take_along_axis(losses, order, axis=-1), reached / reached[..., -1:]


def expectile(losses: FloatArray, alpha: float) -> FloatArray:
    """The exact expectile, for alpha >= 0.5.

    It is the largest of the means that weight the worst j days by alpha and the rest by 1 - alpha.
    """
    if alpha == 0.5:
        return losses.mean(axis=-1)
    count = losses.shape[-1]
    every_day = (1 - alpha) / (2 * alpha - 1)
    sums = np.sort(losses, axis=-1)[..., ::-1].cumsum(axis=-1)
    sums += every_day * sums[..., -1:]
    sums /= every_day * count + np.arange(1, count + 1)
    return sums.max(axis=-1)


def distortion_weights(count: int, alpha: float, distortion: Distortion) -> FloatArray:
    """The weight of each of `count` losses sorted from the smallest up.

    "tvar" puts all its weight on the worst 1 - alpha of days; the others put half of it there.
    """
    exceeded = np.arange(count, -1, -1) / count
    if distortion == "tvar":
        distorted = np.minimum(exceeded / (1 - alpha), 1)
    elif distortion == "hazard":
        distorted = exceeded ** (np.log(0.5) / np.log(1 - alpha))
    elif distortion == "dual":
        distorted = 1 - (1 - exceeded) ** (np.log(0.5) / np.log(alpha))
    else:
        from scipy.special import ndtr, ndtri

        distorted = ndtr(ndtri(exceeded) + ndtri(alpha))
    return -np.diff(distorted)


def distorted_mean(losses: FloatArray, alpha: float, distortion: Distortion) -> FloatArray:
    return np.sort(losses, axis=-1) @ distortion_weights(losses.shape[-1], alpha, distortion)
