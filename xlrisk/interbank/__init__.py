"""Contagion through loans between banks. In a table of exposures, rows lend to columns."""

from xlrisk.interbank.cascade import default_cascade
from xlrisk.interbank.clearing import clearing_payments
from xlrisk.interbank.distress import debtrank
from xlrisk.interbank.draws import cascade_draws
from xlrisk.interbank.estimation import interbank_matrix

__all__ = ["cascade_draws", "clearing_payments", "debtrank", "default_cascade", "interbank_matrix"]
