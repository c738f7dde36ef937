"""Today's code beside release f7e9471, which is taken from git. Both use today's libraries."""

import compileall
import io
import os
import pickle
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from python_calamine import CalamineWorkbook

from benchmarks import real_data, trial
from benchmarks.jobs import jobs
from benchmarks.market import Market
from benchmarks.timing import shown, verdict
from xlrisk.estimation.samples import FloatArray

RELEASE = "f7e9471"
_RELEASED_TEMPLATES = ("euler", "srisk", "stability", "network", "default", "monitor")
_FLOORS = ("xlrisk", "udfs", "workbooks", "install")


@dataclass(frozen=True)
class Race:
    work: str
    target: float
    job: Callable[[], tuple[Any, ...] | None]
    """What trial.py is to do, or None if its data are missing."""
    rounds: int = 3


class Outcome(NamedTuple):
    duration: float
    result: Any
    megabytes: float
    imported_arch: bool
    source: str


def _formula(name: str, firms: int, days: int, *options: object) -> tuple[Any, ...]:
    cells, warm_up = (jobs(Market.of(*size))[name] for size in ((firms, days), (3, 600)))
    return "formula", (*cells, *options), (*warm_up, *options)


def _first_formula(name: str) -> tuple[Any, ...]:
    return "formula", jobs(Market.of(20, 3000))[name]


def _monitor() -> tuple[Any, ...] | None:
    files = {
        "--prices": "prices_daily",
        "--market-values": "market_caps_daily",
        "--assets": "assets_quarterly",
        "--book-equity": "book_equity_quarterly",
    }
    words = ["new", "monitor", "--last", "2008-06-30"]
    for option, name in files.items():
        words += [option, str(real_data.FOLDER / "us" / f"{name}.csv")]
    return ("commands", words) if real_data.FOLDER.is_dir() else None


def _large(name: str) -> Race:
    return Race(f"{name}, 60 series, 12,500 days", 20, partial(_formula, name, 60, 12_500), 1)


def _first(name: str) -> Race:
    return Race(f"First {name} in a new process, 20 firms", 2, partial(_first_formula, name))


RACES = {
    "spillover": _large("SPILLOVER_GARCH"),
    "fhs": _large("FHS_VAR"),
    "ranks": Race(
        "RANK_CONFIDENCE, 20 firms, 3,000 days", 2, partial(_formula, "RANK_CONFIDENCE", 20, 3000)
    ),
    "copulas": Race(
        "TAIL_DEP_MATRIX, 60 firms, 1,250 days", 2, partial(_formula, "TAIL_DEP_MATRIX", 60, 1250)
    ),
    "first-srisk": _first("SRISK_TABLE"),
    "first-ranks": _first("RANK_CONFIDENCE"),
    "monitor": Race("`xlrisk new monitor`, 20 US firms to 2008-06-30", 3, _monitor),
    "six": Race(
        "The release's six templates, in one process",
        2,
        lambda: ("commands", *(["new", name] for name in _RELEASED_TEMPLATES)),
        rounds=1,
    ),
    "demo": Race("`xlrisk demo`", 2, lambda: ("commands", ["demo"]), rounds=1),
}


def table(*only: str) -> Iterator[list[str]]:
    yield [
        *("Work", "xlrisk", RELEASE, "Speed-up", "Target", "Met"),
        *("Peak memory", "Imports arch", "Relative gap: median, 95th centile"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        trees = _trees(Path(folder))
        for race in (RACES[name] for name in only or RACES):
            if (job := race.job()) is None:
                yield [race.work, real_data.MISSING, *[""] * 7]
                continue
            rounds = [[_run(tree, job) for tree in trees] for _ in range(race.rounds)]
            now, then = (
                statistics.median(outcome.duration for outcome in side)
                for side in zip(*rounds, strict=True)
            )
            ours, theirs = rounds[0]
            yield [
                *(race.work, shown(now), shown(then), *verdict(then / now, race.target)),
                f"{ours.megabytes:,.0f} MB",
                "yes" if ours.imported_arch else "no",
                _difference(ours.result, theirs.result),
            ]


def _trees(folder: Path) -> tuple[Path, Path]:
    """Copies of today's source and of the release's, both compiled as an installed one is."""
    today, release = folder / "today", folder / "release"
    for floor in _FLOORS:
        shutil.copytree(real_data.ROOT / floor, today / floor)
    archive = subprocess.check_output(["git", "archive", RELEASE, *_FLOORS], cwd=real_data.ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(release, filter="data")
    compileall.compile_dir(folder, quiet=1)
    return today, release


def _run(tree: Path, job: tuple[Any, ...]) -> Outcome:
    paths = os.pathsep.join(str(tree / floor) for floor in ("", *_FLOORS[1:]))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "job.pickle")
        file.write_bytes(pickle.dumps(job))
        done = subprocess.run(
            [sys.executable, "-P", trial.__file__, file],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": paths},
            capture_output=True,
            text=True,
        )
        if done.returncode:
            raise RuntimeError(f"{tree.name} failed:\n{done.stderr}")
        outcome = Outcome(*pickle.loads(file.read_bytes()))
        if job[0] == "commands":
            outcome = outcome._replace(result=_sheets(Path(folder)))
    if not Path(outcome.source).is_relative_to(tree):
        raise RuntimeError(f"{outcome.source} ran in place of {tree}")
    return outcome


def _sheets(folder: Path) -> dict[tuple[str, str], list[list[Any]]]:
    """The first rows of every sheet that holds results."""
    books = {path.name: CalamineWorkbook.from_path(path) for path in folder.rglob("*.xlsm")}
    return {
        (name, sheet): book.get_sheet_by_name(sheet).to_python(nrows=200)
        for name, book in books.items()
        for sheet in book.sheet_names
        if sheet not in ("Data", "Inputs", "Workings")
    }


def _difference(ours: Any, theirs: Any) -> str:
    """The median and the 95th centile of the gap between figures that stand in the same place."""
    if isinstance(ours, dict):
        pairs = np.hstack([_by_label(ours.get(name, []), theirs[name]) for name in theirs])
    else:
        pairs = _figures(zip(ours, theirs, strict=False))
    if not pairs.size:
        return "nothing in common"
    gaps = np.abs(pairs[0] - pairs[1]) / np.maximum(np.abs(pairs).max(axis=0), 1e-300)
    return f"{np.median(gaps):.1g}, {np.quantile(gaps, 0.95):.1g}"


def _by_label(ours: list[list[Any]], theirs: list[list[Any]]) -> FloatArray:
    """A sheet's rows move as its texts change, so they are matched by their first two cells."""
    rows = {tuple(row[:2]): row for row in ours}
    return _figures((rows.get(tuple(row[:2]), []), row) for row in theirs)


def _figures(rows: Any) -> FloatArray:
    cells = (pair for ours, theirs in rows for pair in zip(ours, theirs, strict=False))
    numbers = [pair for pair in cells if all(isinstance(cell, float) for cell in pair)]
    return np.array(numbers).reshape(-1, 2).T
