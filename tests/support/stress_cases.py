"""Invented banks and scenarios for the stress tests."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

WORKED_BANK = {
    "Capital": 140.0,
    "RWA": 1000.0,
    "Minimum": 0.12,
    "Performing": 900.0,
    "Substandard": 30.0,
    "Doubtful": 20.0,
    "Loss": 50.0,
    "Provisions": 60.0,
    "Gap: 0.125": -200.0,
    "Bonds": 100.0,
    "Duration": 4.0,
    "FX position": -10.0,
}
WORKED_SCENARIO = {
    "Missing provisions": 1.0,
    "NPL growth": 0.5,
    "Rate change": 0.02,
    "Foreign currency rise": 0.2,
}
NOT_AMOUNTS = ["Minimum", "Duration"]

# The least and the most of each column, as a share of RWA.
_SHARES = {
    "Capital": (0.05, 0.25),
    "Profit": (-0.01, 0.04),
    "Performing": (0.7, 1.2),
    **dict.fromkeys(("Substandard", "Doubtful", "Loss"), (0.005, 0.04)),
    **dict.fromkeys(("Provisions", "Collateral"), (0.01, 0.06)),
    **dict.fromkeys(("Sector: Property", "FX loans", "FX RWA"), (0.02, 0.3)),
    **{f"Largest {rank}": (0.02 / (rank + 1), 0.02 / rank) for rank in range(1, 6)},
    **dict.fromkeys(("Gap: 0.125", "Gap: 0.75"), (-0.3, 0.3)),
    **dict.fromkeys(("Bonds", "Sovereign"), (0.05, 0.4)),
    "Bonds at cost": (0.2, 0.22),
    "Fair value": (0.17, 0.23),
    "FX position": (-0.03, 0.03),
    "Equities": (0.002, 0.03),
}
_SIZES = {
    "Missing provisions": (0, 1),
    "Downgrade": (0, 1),
    "NPL growth": (0, 3),
    "Performing loans turning bad": (0, 0.2),
    "Sector: Property": (0, 0.5),
    "FX loans turning bad": (0, 0.5),
    "Loss rate: Sovereign": (0, 0.2),
    "Rate change": (-0.03, 0.05),
    "Bonds at cost sold": (0, 1),
    "Foreign currency rise": (-0.2, 0.5),
    "Share price fall": (0, 0.6),
    "Profit fall": (0, 1),
    "RWA growth": (-0.05, 0.15),
}


def worked_bank(**changes):
    """A column is left out if its change is None."""
    figures = {name: one for name, one in (WORKED_BANK | changes).items() if one is not None}
    return pd.DataFrame(figures, ["Alder"])


def random_banks(random, count):
    rwa = random.lognormal(8, 1, count)
    columns = {name: rwa * random.uniform(*bounds, count) for name, bounds in _SHARES.items()}
    columns |= {"RWA": rwa, "Duration": random.uniform(1, 7, count)}
    columns["Minimum"] = random.choice([0.08, 0.105, 0.12], count)
    return pd.DataFrame(columns, [f"Bank {at + 1:03}" for at in range(count)])


def random_scenario(random, years, share_of_shocks=0.5):
    width = max(years, 1)
    sizes = {name: random.uniform(*bounds, width) for name, bounds in _SIZES.items()}
    sizes["Largest borrowers"] = random.integers(0, 2, width)
    chosen = {name: one for name, one in sizes.items() if random.random() < share_of_shocks}
    return chosen | ({"Year": range(1, years + 1)} if years else {"RWA growth": [0.01]})


def random_exposures(random, banks):
    count = len(banks)
    links = (random.random((count, count)) < 0.5) * (1 - np.eye(count)) + np.eye(count, k=1)
    lent = links * random.uniform(0, 0.08, (count, count)) * banks[["RWA"]].to_numpy()
    return pd.DataFrame(lent, banks.index, banks.index)


@st.composite
def exercises(draw):
    """Banks, a scenario, settings and exposures."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    banks = random_banks(random, draw(st.integers(2, 7)))
    names = "Haircut on collateral", "Relief", "Tax", "Interbank loss rate"
    settings = {name: random.uniform(0, 0.6) for name in names if random.random() < 0.5}
    settings["Failure line"] = draw(st.sampled_from([0, 0.045]))
    scenario = random_scenario(random, draw(st.integers(0, 4)))
    return banks, scenario, settings, random_exposures(random, banks)
