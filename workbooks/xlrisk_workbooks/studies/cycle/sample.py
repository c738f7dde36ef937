"""An invented country, with one credit boom behind it and another under way."""

import numpy as np
import pandas as pd

from xlrisk.notes import info
from xlrisk_workbooks.kit import StudyData, simulation, tr
from xlrisk_workbooks.studies.cycle import roles
from xlrisk_workbooks.studies.cycle.data import ECONOMY

_QUARTERS = 156
# Each spell's peak and width in quarters, and its height.
_STRESS = ((17, 3.0, 2.2), (46, 2.5, 1.8), (88, 3.0, 3.0), (122, 2.0, 1.5), (157, 4.0, 1.0))
_BOOMS = ((14, 7.0, 4.0), (85, 10.0, 15.0), (158, 10.0, 13.0))


def sample() -> StudyData:
    generator = np.random.default_rng(2019)
    stress = _spells(_STRESS) + _drifting(generator, 0.6) - 0.4
    # Stress lowers the coming growth, and deepens its falls more than it lifts its rises.
    earlier = np.concatenate([stress[:1], stress[:1], stress[:-2]])
    shocks = generator.normal(size=_QUARTERS)
    growth = 2.8 - 1.3 * earlier + shocks * np.where(shocks < 0, 2.0 * np.exp(0.4 * earlier), 1.8)
    gdp = 50 * np.exp(np.cumsum(growth + 2.5) / 400)
    ratio = 55 + 0.2 * np.arange(_QUARTERS) + _spells(_BOOMS) + _drifting(generator, 1.0)
    yearly = pd.Series(gdp).rolling(4, min_periods=1).mean().to_numpy() * 4
    table = pd.DataFrame(
        {
            roles.CREDIT: ratio * yearly / 100,
            roles.GDP: gdp,
            roles.GROWTH: growth,
            "Financial stress": stress,
        },
        pd.date_range("1986-03-31", periods=_QUARTERS, freq="QE", name="Date"),
    )
    units = info("units", tr("Credit and GDP are in billions, and growth in percent a year."))
    return StudyData({ECONOMY: table.round(2)}, None, (simulation.SOURCE, units), simulated=True)


def _spells(spells: tuple[tuple[int, float, float], ...]) -> np.ndarray:
    peaks, widths, heights = np.array(spells).T
    return np.exp(-0.5 * ((np.arange(_QUARTERS)[:, None] - peaks) / widths) ** 2) @ heights


def _drifting(generator: np.random.Generator, size: float) -> np.ndarray:
    return pd.Series(generator.normal(0, size, _QUARTERS)).ewm(alpha=0.3).mean().to_numpy()
