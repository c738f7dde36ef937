"""Every bank's failure in turn, on 500 banks, beside a plain loop over the triggers."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.market import answer
from benchmarks.timing import seconds, shown
from xlrisk.estimation.samples import FloatArray

BANKS, TARGET = 500, 2.0


def table() -> Iterator[list[str]]:
    yield [f"All triggers on {BANKS} banks", "Network", "xlrisk", "Plain loop", "Under 2 s"]
    names = [f"Bank {at + 1}" for at in range(BANKS)]
    answer("DEFAULT_CASCADE", [[0, 1], [1, 0]], [[1, 1]])  # The first call loads SciPy.
    for network, (lent, capital) in _networks().items():
        rows = ([name, *row] for name, row in zip(names, lent.tolist(), strict=True))
        cells = [["Lender", *names], *rows], [names, capital.tolist()]
        for name, column, loop in (
            ("DEFAULT_CASCADE", "Failures", _cascades),
            ("DEBTRANK", "DebtRank", _debtranks),
        ):
            ours, (header, *result) = _timed(partial(answer, name, *cells))
            theirs, expected = _timed(partial(loop, lent, capital))
            figures = [row[header.index(column)] for row in result]
            np.testing.assert_allclose(figures, expected, atol=1e-8)
            yield [name, network, shown(ours), shown(theirs), "yes" if ours < TARGET else "**no**"]


def _timed(work: partial[Any]) -> tuple[float, Any]:
    results: list[Any] = []
    return seconds(lambda: results.append(work())), results[0]


def _networks() -> dict[str, tuple[FloatArray, FloatArray]]:
    generator = np.random.default_rng(1)
    size = generator.lognormal(0, 1.2, BANKS)
    full = np.outer(size, size) * generator.lognormal(0, 1, (BANKS, BANKS)) * (1 - np.eye(BANKS))
    sparse = full * (generator.random((BANKS, BANKS)) < 0.02)
    # When every bank lends the same multiple of its capital, that is the largest eigenvalue.
    return {
        "10 loans a bank, eigenvalue 2": (sparse, sparse.sum(axis=1) / 2 + 1e-9),
        "All lend to all, eigenvalue 0.95": (full, full.sum(axis=1) / 0.95),
        "One chain that fails bank by bank": (np.eye(BANKS, k=-1), np.ones(BANKS)),
    }


def _cascades(lent: FloatArray, capital: FloatArray) -> list[int]:
    failures = []
    for failed in np.eye(BANKS, dtype=bool):
        while ((wider := failed | (lent @ failed >= capital)) != failed).any():
            failed = wider
        failures.append(failed.sum() - 1)
    return failures


def _debtranks(lent: FloatArray, capital: FloatArray) -> list[float]:
    impact, scores = lent / capital[:, None], []
    for first in np.eye(BANKS):
        last = first
        while ((step := np.minimum(1, first + impact @ last)) - last).max() > 1e-12:
            last = step
        scores.append((last - first) @ capital / capital.sum())
    return scores
