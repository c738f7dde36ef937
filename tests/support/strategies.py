"""Hypothesis strategies for well-behaved market data."""

import numpy as np
import pandas as pd
from hypothesis import strategies as st

levels = st.sampled_from([0.8, 0.9, 0.95, 0.975])


@st.composite
def return_tables(draw, firms=(2, 5), days=(60, 200)):
    """Fat-tailed returns that share a factor."""
    generator = np.random.default_rng(draw(st.integers(0, 2**32 - 1)))
    shape = draw(st.integers(*days)), draw(st.integers(*firms))
    common = generator.standard_t(4, (shape[0], 1)) * generator.uniform(0, 1, shape[1])
    values = 0.01 * (common + generator.standard_t(4, shape))
    return pd.DataFrame(values, columns=[f"Bank {at}" for at in range(shape[1])])
