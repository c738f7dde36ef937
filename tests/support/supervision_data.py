"""The supervisors' real tables, and small invented systems of banks."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

from xlrisk.banks.exposure_layouts import exposure_table


class Supervision:
    """Reads the real files with pandas alone, by their names without .csv."""

    def __init__(self, data_folder):
        self.folder = data_folder / "supervision"

    def __getitem__(self, name):
        return pd.read_csv(self.folder / f"{name}.csv", index_col=0)

    def rows(self, name):
        """A file as a range."""
        table = pd.read_csv(self.folder / f"{name}.csv")
        return [list(table), *table.to_numpy().tolist()]

    @property
    def sparse(self):
        return exposure_table(self["eba_sparse_exposures_2015"].reset_index())


@st.composite
def systems(draw):
    """Exposures and capital in whole numbers, so that losses often equal capital exactly."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    count = draw(st.integers(2, 9))
    names = [f"Bank {letter}" for letter in "ABCDEFGHI"[:count]]
    linked = random.random((count, count)) < draw(st.sampled_from([0.2, 0.5, 1]))
    lent = random.integers(1, 9, (count, count)) * linked * (1 - np.eye(count))
    capital = random.integers(1, draw(st.sampled_from([6, 15, 40])), count)
    return pd.DataFrame(lent, names, names), pd.Series(capital, names, float)
