"""MES, long-run MES and SRISK (Acharya et al. 2017; Brownlees and Engle 2017)."""

from xlrisk.srisk.change import srisk_change
from xlrisk.srisk.conditional import MesMethod, mes_dcc
from xlrisk.srisk.historical import mes_hist
from xlrisk.srisk.long_run import HistoryMethod, LrmesMethod, TableMethod, lrmes
from xlrisk.srisk.regression import systemic_es
from xlrisk.srisk.shortfall import capital_shortfall, srisk
from xlrisk.srisk.tables import srisk_history, srisk_system, srisk_table

__all__ = [
    "HistoryMethod",
    "LrmesMethod",
    "MesMethod",
    "TableMethod",
    "capital_shortfall",
    "lrmes",
    "mes_dcc",
    "mes_hist",
    "srisk",
    "srisk_change",
    "srisk_history",
    "srisk_system",
    "srisk_table",
    "systemic_es",
]
