"""Financial stability indices: the IASF (Dehmej and Mikou) and the ECB's CISS (Holló et al. 2012).

Both scale many indicators to [0, 1], average them by group, and combine the groups with their
moving correlations, so that stress counts for more when it is everywhere at once.
"""

from xlrisk.stability.aggregation import StabilityIndex
from xlrisk.stability.indices import ciss, gdp_weights, iasf
from xlrisk.stability.scaling import ScaleOn, Scaling, normalize

__all__ = ["ScaleOn", "Scaling", "StabilityIndex", "ciss", "gdp_weights", "iasf", "normalize"]
