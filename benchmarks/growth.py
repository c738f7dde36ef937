"""Time and memory as the data grow tenfold, and over a long working day."""

import multiprocessing
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

from benchmarks.jobs import jobs
from benchmarks.market import Market, answer, as_cells
from benchmarks.timing import seconds, shown
from benchmarks.trial import peak_megabytes
from xlrisk.estimation import cache

SIZES = ((6, 1250), (6, 12_500), (60, 1250), (60, 12_500))


def table() -> Iterator[list[str]]:
    sizes = [f"{firms} firms × {days:,} days" for firms, days in SIZES]
    yield ["Function", *sizes, "Peak memory"]
    for label in jobs(Market.of(2, 10)):
        durations, peak = _in_new_process(_grow, label)
        yield [label, *map(shown, durations), f"{peak:,.0f} MB"]


def memory_table() -> Iterator[list[str]]:
    yield ["Different calls, on 5,000 days × 20 firms", "Cache", "Peak memory"]
    for calls, held, peak in _in_new_process(_many_calls):
        yield [f"{calls:,}", f"{held:,.0f} MB", f"{peak:,.0f} MB"]


def _in_new_process(work: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def _grow(label: str) -> tuple[list[float], float]:
    durations = []
    # The smallest size runs twice: its first run pays for the imports.
    for firms, days in (SIZES[0], *SIZES):
        name, *cells = jobs(Market.of(firms, days))[label]
        cache.clear()
        durations.append(seconds(partial(answer, str(name), *cells)))
    return durations[1:], peak_megabytes()


def _many_calls() -> list[tuple[int, float, float]]:
    market = Market.of(20, 5000)
    cells, first, seen = market.firm_cells, as_cells(market.returns[:, :1]), []
    for count in range(1, 1001):
        cells[1][1] = first[1][1] = count / 1e6
        if count % 4:
            answer("ROLLING_RETURN", cells)
        else:
            answer("GARCH_VOL", first)
        if count % 250 == 0:
            seen.append((count, cache.bytes_held() / 2**20, peak_megabytes()))
    return seen
