"""Twelve invented banks: a few large ones that deal with each other, and small ones around them."""

import numpy as np
import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import info
from xlrisk_workbooks.kit import StudyData
from xlrisk_workbooks.kit.simulation import SAMPLE_BANKS
from xlrisk_workbooks.studies.interbank import data

_CLASSES = {"Government bonds": 4.0, "Other securities": 1.5, "Mortgages": 6.0, "Other loans": 9.0}
_FALLS, _DEPTHS = (0.05, 0.1, 0.0, 0.0), (60_000.0, 15_000.0, 90_000.0, 120_000.0)


def sample() -> StudyData:
    generator, count = np.random.default_rng(12), len(SAMPLE_BANKS)
    assets = generator.permutation(480_000 * 0.76 ** np.arange(count)).round()
    capital = (assets * generator.uniform(0.035, 0.08, count)).round()
    is_linked = generator.random((count, count)) < 0.15 + 0.6 * assets / assets.max()
    spread = is_linked * (1 - np.eye(count)) * generator.lognormal(0, 1, (count, count))
    sizes = np.minimum.outer(assets, assets) * 0.016
    holdings = generator.dirichlet(4 * np.array([*_CLASSES.values()]), count) * assets[:, None]
    return StudyData(
        {
            data.BANKS: pd.DataFrame({data.CAPITAL: capital, data.ASSETS: assets}, SAMPLE_BANKS),
            data.EXPOSURES: pd.DataFrame(spread * sizes, SAMPLE_BANKS, SAMPLE_BANKS).round(),
            data.HOLDINGS: pd.DataFrame(holdings, SAMPLE_BANKS, [*_CLASSES]).round(),
        },
        pd.DataFrame({data.FALL: _FALLS, data.DEPTH: _DEPTHS}, [*_CLASSES]).rename_axis("Class"),
        (
            info(
                "simulated",
                tr("Simulated from a seed. The banks and all their figures are invented."),
            ),
        ),
        simulated=True,
    )
