"""Twelve invented banks, with every column that a shock can use."""

import numpy as np
import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import info
from xlrisk_workbooks.kit import StudyData
from xlrisk_workbooks.kit.simulation import SAMPLE_BANKS
from xlrisk_workbooks.loading.exposure_tables import EXPOSURES
from xlrisk_workbooks.studies.stress.rates import example_rates
from xlrisk_workbooks.studies.stress.scenarios import SCENARIOS, example_scenarios

BANKS = "banks"
_SEED = 5
_SYSTEMIC_BANKS = 3


def sample() -> StudyData:
    generator = np.random.default_rng(_SEED)
    banks = _banks(generator)
    count, assets = len(banks), banks["Total assets"].to_numpy()
    links = (generator.random((count, count)) < 0.45) * (1 - np.eye(count))
    lent = links * generator.lognormal(0, 0.8, (count, count)) * np.minimum.outer(assets, assets)
    return StudyData(
        {
            BANKS: banks,
            SCENARIOS: example_scenarios(banks),
            EXPOSURES: pd.DataFrame(0.012 * lent, SAMPLE_BANKS, SAMPLE_BANKS).round(),
        },
        example_rates(banks),
        (
            info(
                "simulated",
                tr("Simulated from a seed. The banks and all their figures are invented."),
            ),
        ),
        simulated=True,
    )


def _banks(generator: np.random.Generator) -> pd.DataFrame:
    count = len(SAMPLE_BANKS)

    def between(low: float, high: float) -> np.ndarray:
        return generator.uniform(low, high, count)

    assets = generator.permutation(480_000 * 0.76 ** np.arange(count))
    rwa, loans = assets * between(0.55, 0.75), assets * between(0.55, 0.66)
    # Weak banks have more bad loans, and less capital, profit and cash.
    weakness = generator.permutation(np.linspace(0, 1, count) ** 4)
    bad = loans * (between(0.02, 0.05) + 0.16 * weakness)
    classes = generator.dirichlet([6, 5, 9], count) * bad[:, None]
    largest, at_cost = loans * between(0.01, 0.025), assets * between(0.03, 0.08)
    amounts = {
        "Capital": rwa * (between(0.17, 0.24) - 0.08 * weakness),
        "RWA": rwa,
        "Total assets": assets,
        "Profit": assets * (between(0.02, 0.03) - 0.014 * weakness),
        "Performing": loans - bad,
        **dict(zip(("Substandard", "Doubtful", "Loss"), classes.T, strict=True)),
        "Provisions": classes @ [0.2, 0.5, 1] * (between(0.95, 1.1) - 0.25 * weakness),
        "Collateral": bad * between(0.1, 0.3),
        "Sector: Property": loans * between(0.08, 0.25),
        "Sector: Tourism": loans * between(0.02, 0.08),
        **{f"Largest {at + 1}": largest * 0.7**at for at in range(3)},
        "Gap: 0.125": assets * between(-0.15, 0.02),
        "Gap: 0.625": assets * between(-0.04, 0.08),
        "Bonds": assets * between(0.05, 0.12),
        "Bonds at cost": at_cost,
        "Fair value": at_cost * between(0.93, 1.01),
        "FX position": rwa * between(-0.015, 0.008),
        "FX loans": loans * between(0.01, 0.08),
        "FX RWA": rwa * between(0.03, 0.12),
        "Equities": assets * between(0.002, 0.015),
        "Cash": assets * (between(0.1, 0.15) - 0.07 * weakness),
        "Demand deposits": assets * between(0.35, 0.5),
        "Term deposits": assets * between(0.2, 0.3),
        "Wholesale funding": assets * between(0.02, 0.08),
    }
    banks = pd.DataFrame(amounts, pd.Index(SAMPLE_BANKS, name="Bank")).round()
    is_systemic = assets >= np.sort(assets)[-_SYSTEMIC_BANKS]
    banks.insert(3, "Minimum", np.where(is_systemic, 0.12, 0.105))
    banks.insert(banks.columns.get_loc("Bonds") + 1, "Duration", between(2, 5.5).round(1))
    return banks
