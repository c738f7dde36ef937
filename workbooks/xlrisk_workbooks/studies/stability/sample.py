"""The paper's 25 indicators for an invented country with two spells of stress."""

import numpy as np
import pandas as pd

from xlrisk.notes import info
from xlrisk_workbooks.kit import StudyData, simulation, tr
from xlrisk_workbooks.studies.stability import paper
from xlrisk_workbooks.studies.stability.data import INDICATORS

_QUARTERS = 48
# Each indicator's usual level and spread, in percent: a row a group, in the paper's order.
_USUAL = (
    ((4.5, 1), (1.5, 0.7), (78, 3), (-3.5, 1), (28, 2.5), (-4, 1.8), (24, 2.5)),
    ((8, 9), (58, 6), (2.4, 0.2), (2, 1.5), (28, 1), (8, 3)),
    ((9, 0.4), (6, 0.7), (96, 3), (17, 2), (1.1, 0.1)),
    ((29, 1.2), (7, 2), (45, 2), (6, 3), (56, 3)),
    ((1.8, 0.4), (4, 1)),
)
# Each spell's peak and width in quarters, and how hard it hits each of the five groups.
_SPELLS = ((7, 2.2, (1.6, 2.8, 1.4, 1.8, 4.5)), (23, 2.8, (2.8, 1.0, 1.6, 1.2, 1.0)))


def sample() -> StudyData:
    roster = paper.roster()
    generator = np.random.default_rng(2018)
    noise = generator.normal(0, 0.5, (_QUARTERS, len(roster)))
    stress = pd.DataFrame(noise).ewm(alpha=0.4, adjust=False).mean().to_numpy() * 2.2
    group_of = pd.factorize(roster[paper.GROUP])[0]
    for peak, width, hits in _SPELLS:
        spell = np.exp(-0.5 * ((np.arange(_QUARTERS) - peak) / width) ** 2)
        stress = stress + np.outer(spell, np.array(hits)[group_of])
    levels, spreads = np.vstack(_USUAL).T
    values = levels + stress * spreads * roster[paper.SIGN].to_numpy()
    dates = pd.date_range("2013-03-31", periods=_QUARTERS, freq="QE", name="Date")
    table = pd.DataFrame(values.round(2), dates, [*roster.index])
    notes = (simulation.SOURCE, info("units", tr("All indicators are in percent.")))
    return StudyData({INDICATORS: table}, roster, notes, simulated=True)
