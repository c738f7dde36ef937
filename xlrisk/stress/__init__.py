"""Top-down stress tests of banks' solvency and liquidity, from a table with a row a bank."""

from xlrisk.stress.breaking import breaking_point
from xlrisk.stress.liquidity import liquidity_stress
from xlrisk.stress.solvency import stress_path, stress_test

__all__ = ["breaking_point", "liquidity_stress", "stress_path", "stress_test"]
