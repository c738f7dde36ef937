"""The pairs of returns on which our fits are compared with pyvinecopulib's."""

import itertools

import numpy as np
import pandas as pd
from scipy.special import ndtr, stdtr

from tests.support.morocco import SHARES
from xlrisk_udfs.examples import sample_table

PARAMETERS = {
    "independence": [0],
    "gaussian": [-0.999, -0.5, 0.1, 0.7, 0.9999],
    "student": [(-0.995, 3), (-0.4, 6), (0, 2.5), (0.3, 1.2), (0.6, 25), (0.999, 4)],
    "frank": [-80, -5, 1, 12, 80],
    "clayton": [0.2, 3, 60],
    "gumbel": [1.1, 3, 80],
    "survival clayton": [0.2, 3, 60],
    "survival gumbel": [1.1, 3, 80],
}


def log_returns(prices):
    live = prices.where(prices > 0)
    return np.log(live / live.shift()).iloc[1:]


def study(read):
    """The six Moroccan banks' returns and market values."""
    prices = read("morocco/study_prices.csv")[list(SHARES)]
    return log_returns(prices), (prices * pd.Series(SHARES)).iloc[1:]


def real_pairs(read):
    morocco, values = study(read)
    for bank in morocco:
        for label, banks in (("system", list(SHARES)), ("others", morocco.columns.drop(bank))):
            weights = values[banks].div(values[banks].sum(axis=1), axis=0)
            yield f"{bank}/{label}", morocco[bank], (morocco[banks] * weights).sum(axis=1)
    us = log_returns(read("us/prices_daily.csv")).drop(columns="SP500")
    gulf = log_returns(read("gulf/indices_daily.csv"))
    for returns in (morocco, us, gulf):
        for first, second in itertools.combinations(returns, 2):
            yield f"{first}/{second}", returns[first], returns[second]


def simulated_pairs():
    sample = sample_table("returns")
    for first, second in itertools.combinations(sample, 2):
        yield f"{first}/{second}", sample[first], sample[second]
    yield "Alder/system", sample.Alder, sample[["Alder", "Birch", "Cedar"]] @ [0.5, 0.3, 0.2]
    # The legacy generator's stream never changes, so the frozen fits stay valid.
    random = np.random.RandomState(1)
    for family, parameters in PARAMETERS.items():
        for parameter, rows in itertools.product(parameters, (60, 1500)):
            losses = draw(family, parameter, rows, random)
            yield f"{family} {parameter} x {rows}", *(pd.Series(-one) for one in losses)


def draw(family, parameter, rows, random):
    """Two rows of uniform numbers with the given copula."""
    if family.startswith("survival"):
        return 1 - draw(family.removeprefix("survival "), parameter, rows, random)
    if family in ("gaussian", "student"):
        rho, dof = parameter if family == "student" else (parameter, None)
        first, noise = random.standard_normal((2, rows))
        normal = np.array([first, rho * first + np.sqrt(1 - rho**2) * noise])
        if dof is None:
            return ndtr(normal)
        return stdtr(dof, normal / np.sqrt(random.chisquare(dof, rows) / dof))
    u, w = random.uniform(size=(2, rows))
    theta = parameter
    if family == "clayton":
        return np.array([u, u * (w ** (-theta / (1 + theta)) - 1 + u**theta) ** (-1 / theta)])
    if family == "frank":
        rest = (1 - w) * np.exp(-theta * u)
        return np.array([u, -np.log((rest + w * np.exp(-theta)) / (rest + w)) / theta])
    if family == "gumbel":
        radius = random.exponential(size=rows) + (w < 1 / theta) * random.exponential(size=rows)
        return np.exp(-(np.array([u, 1 - u]) ** (1 / theta)) * radius)
    return np.array([u, w])
