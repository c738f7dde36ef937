"""Twelve invented banks, scored on the European Banking Authority's ten indicators."""

import numpy as np
import pandas as pd

from xlrisk.importance import PRESETS
from xlrisk.importance.schemes import Bucket
from xlrisk.notation.wording import tr
from xlrisk.notes import info
from xlrisk_workbooks.kit import StudyData
from xlrisk_workbooks.kit.simulation import SAMPLE_BANKS
from xlrisk_workbooks.studies.importance.data import INDICATORS
from xlrisk_workbooks.studies.importance.scheme import BUCKETS, bucket_table, scheme_table

# Each indicator's usual size against assets, and how much banks differ in it.
_TO_ASSETS = (1, 6, 0.6, 0.55, 0.4, 0.12, 0.08, 0.1, 0.09, 0.07)
_SPREAD = (0.1, 0.4, 0.2, 0.2, 0.8, 0.8, 0.7, 0.5, 0.5, 0.6)
_BUCKETS = tuple(map(Bucket, (400, 900, 1600, 2400), (0.006, 0.012, 0.018, 0.024)))


def sample() -> StudyData:
    generator = np.random.default_rng(4)
    roster = scheme_table(PRESETS["osii"])
    assets = generator.permutation(480_000 * 0.76 ** np.arange(len(SAMPLE_BANKS)))
    noise = generator.lognormal(0, _SPREAD, (len(assets), len(roster)))
    table = pd.DataFrame(np.outer(assets, _TO_ASSETS) * noise, SAMPLE_BANKS, [*roster.index])
    return StudyData(
        {INDICATORS: table.round(), BUCKETS: bucket_table(_BUCKETS)},
        roster,
        (
            info(
                "simulated",
                tr("Simulated from a seed. The banks, their figures and the buckets are invented."),
            ),
        ),
        simulated=True,
    )
