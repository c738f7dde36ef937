"""Draws few links that carry given totals (Anand, Craig and von Peter), for many seeds at once."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlrisk.banks.amounts import ROUNDING
from xlrisk.estimation.samples import FloatArray

_CELLS_IN_A_BATCH = 2**19


def sparse_links(lent: FloatArray, owed: FloatArray, seeds: Sequence[int]) -> Iterator[FloatArray]:
    """Yields a table with these row and column sums for each seed, which alone decides it."""
    size = max(_CELLS_IN_A_BATCH // len(lent) ** 2, 1)
    for start in range(0, len(seeds), size):
        yield from _batch(lent, owed, seeds[start : start + size])


def _batch(lent: FloatArray, owed: FloatArray, seeds: Sequence[int]) -> FloatArray:
    count, banks = len(seeds), len(lent)
    # Each link uses up a lender or a borrower, which bounds their number.
    chances = np.array([np.random.default_rng(seed).random(2 * banks) for seed in seeds])
    to_lend, to_borrow = np.tile(lent, (count, 1)), np.tile(owed, (count, 1))
    odds = np.tile(_odds(lent[:, None], owed) * (1 - np.eye(banks)), (count, 1, 1))
    matrices, links = np.zeros(odds.shape), np.zeros(count, int)
    for chance in chances.T:
        by_lender = (odds.reshape(-1, banks) @ np.ones(banks)).reshape(count, banks).cumsum(axis=1)
        if not len(live := np.flatnonzero(by_lender[:, -1])):
            break
        point = chance[live] * by_lender[live, -1]
        lender = _first_beyond(by_lender[live], point)
        point -= np.where(lender > 0, by_lender[live, lender - 1], 0)
        borrower = _first_beyond(odds[live, lender].cumsum(axis=1), point)
        amount = np.minimum(to_lend[live, lender], to_borrow[live, borrower])
        matrices[live, lender, borrower] = amount
        links[live] += 1
        for left, whole, bank in (to_lend, lent, lender), (to_borrow, owed, borrower):
            rest = left[live, bank] - amount
            left[live, bank] = np.where(rest > ROUNDING * whole[bank], rest, 0)
        odds[live, lender] = _odds(to_lend[live, lender, None], to_borrow[live])
        odds[live, :, borrower] = _odds(to_lend[live], to_borrow[live, borrower, None])
        odds[live, lender, lender] = odds[live, borrower, borrower] = 0
    unplaced = np.minimum(to_lend, to_borrow)
    for at, bank in np.argwhere(unplaced):
        draws = np.random.default_rng(seeds[at])
        draws.random(links[at])  # Go on from where the links left the stream.
        _reroute(matrices[at], bank, unplaced[at, bank], draws)
    return matrices


def _odds(to_lend: FloatArray, to_borrow: FloatArray) -> FloatArray:
    """The larger amount over the smaller; zero if either is used up."""
    smaller = np.minimum(to_lend, to_borrow)
    return np.maximum(to_lend, to_borrow) / np.where(smaller > 0, smaller, np.inf)


def _first_beyond(running_sums: FloatArray, points: FloatArray) -> np.ndarray:
    """In each row. A point that rounding has put past the end takes the last pair with odds."""
    inside = np.minimum(points, np.nextafter(running_sums[:, -1], 0))
    return (running_sums > inside[:, None]).argmax(axis=1)


def _reroute(matrix: FloatArray, bank: int, left: float, draws: np.random.Generator) -> None:
    """One bank is left with only itself to deal with: undo others' links, to run through it."""
    for lender, borrower in draws.permutation(np.argwhere(matrix)):
        if left > ROUNDING and bank not in (lender, borrower):
            amount = min(left, matrix[lender, borrower])
            matrix[lender, borrower] -= amount
            matrix[lender, bank] += amount
            matrix[bank, borrower] += amount
            left -= amount
