"""Our GARCH likelihood beside arch's on every real series, whole and in three-year windows."""

import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import real_data
from xlrisk.errors import EstimationError
from xlrisk.estimation.samples import YEAR, FloatArray
from xlrisk.series.life import while_listed
from xlrisk.volatility import Distribution, Model, fit_garch

WINDOW, STEP = 3 * YEAR, YEAR // 2
TOLERANCE = 0.01
MODELS: tuple[tuple[Model, Distribution], ...] = (
    ("gjr", "normal"), ("gjr", "t"), ("garch", "normal"), ("garch", "t"),
)  # fmt: skip

# The other files of prices hold these same shares, or too few rows for a fit.
_PRICE_FILES = (
    *("us/prices_daily", "gulf/banks_daily", "gulf/indices_daily", "morocco/prices_daily"),
    *("morocco/adjusted_prices_daily", "morocco/sector_indices_daily", "morocco/study_prices"),
)
_OUTCOMES = ("Same", "Ours higher", "Ours lower", "arch took over", "Refused")


def table() -> Iterator[list[str]]:
    yield ["Model", "Fits", *_OUTCOMES, "Where ours is lower"]
    if not real_data.FOLDER.is_dir():
        yield [real_data.MISSING, *[""] * 7]
        return
    samples = [sample for series in real_returns(real_data.FOLDER) for sample in windows(*series)]
    for model, dist in MODELS:
        counts, lower = Counter[str](), []
        for name, returns in samples:
            outcome, lead = compared(returns, model, dist)
            counts[outcome] += 1
            if outcome == "Ours lower":
                lower.append(f"{name} ({lead:.2f})")
        figures = [len(samples), *(counts[outcome] for outcome in _OUTCOMES)]
        yield [f"{model}, {dist}", *(f"{figure:,}" for figure in figures), "; ".join(lower)]


def real_returns(folder: Path) -> Iterator[tuple[str, FloatArray]]:
    for file in _PRICE_FILES:
        prices = pd.read_csv(folder / f"{file}.csv", index_col=0)
        for name, column in prices.filter(regex="^(?!.*turnover)").items():
            yield f"{file} {name}", np.diff(np.log(column[column > 0].to_numpy()))
    firm = pd.read_csv(folder / "us/benoit_firm_daily.csv")
    for name in ("index", "asset"):
        yield f"us/benoit_firm_daily {name}", firm[name].to_numpy()
    states = pd.read_csv(folder / "us/state_variables_daily.csv")
    for name in ("DJ_CA_EXC", "DJ_RESI_EXC"):
        yield f"us/state_variables_daily {name}", states[name].dropna().to_numpy()


def windows(name: str, returns: FloatArray, step: int = STEP) -> Iterator[tuple[str, FloatArray]]:
    """The whole series, then windows that end on its last day: a failed bank's worst."""
    yield name, returns
    for end in range(len(returns), WINDOW - 1, -step):
        yield f"{name} to row {end:,}", returns[end - WINDOW : end]


def compared(returns: FloatArray, model: Model, dist: Distribution) -> tuple[str, float]:
    """One of the outcomes, and by how much our log-likelihood is above arch's."""
    try:
        ours = fit_garch(returns, model, dist)
    except EstimationError:
        return "Refused", np.nan
    lead = ours.log_likelihood - arch_likelihood(while_listed(returns)[ours.used], model, dist)
    if ours.by_arch:
        return "arch took over", lead
    return (
        "Ours lower" if lead < -TOLERANCE else "Ours higher" if lead > TOLERANCE else "Same",
        lead,
    )


def arch_likelihood(returns: FloatArray, model: Model, dist: Distribution) -> float:
    """arch's optimiser can end just past a persistence of 1; it is then brought back to it."""
    from arch import arch_model

    scores = (returns - returns.mean()) / returns.std()
    theirs = arch_model(scores, mean="zero", o=int(model == "gjr"), dist=dist, rescale=False)
    with warnings.catch_warnings(action="ignore"):
        found = theirs.fit(disp="off", show_warning=False).params.copy()
        shares = found.filter(regex="alpha|gamma|beta")
        found[shares.index] /= max(shares.sum() - shares.get("gamma[1]", 0) / 2, 1)
        return float(theirs.fix(found).loglikelihood - len(returns) * np.log(returns.std()))
