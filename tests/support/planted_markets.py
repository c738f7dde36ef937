"""Markets whose answers are known, and the real ones that the contagion figures are given for."""

from pathlib import Path

import numpy as np
import pandas as pd

GULF = ["BH_BSE", "KW_KSE", "AE_ADX", "OM_MSM", "SA_TASI"]


def hub_and_hermit(days=1500, seed=3):
    """Three spokes follow Hub and nothing else; Hermit follows nobody. All have a σ of 1%."""
    shocks = np.random.default_rng(seed).standard_normal((days, 5))
    shocks[:, 1:4] = 0.7 * shocks[:, :1] + np.sqrt(1 - 0.7**2) * shocks[:, 1:4]
    return pd.DataFrame(0.01 * shocks, columns=["Hub", "East", "South", "West", "Hermit"])


def gulf_returns(real_table):
    prices = real_table("gulf/indices_daily.csv").loc["2010":, GULF].dropna()
    return np.log(prices).diff().dropna()


def frozen(test_file, name):
    """The values that an outside program left beside a test, by name."""
    return pd.read_csv(Path(test_file).parent / "reference" / name, index_col=0)["value"]
