"""The paper's Table 1: 25 indicators in five groups. A sign of -1 means that low is stressed."""

import pandas as pd

from xlrisk.notation.wording import Wording, tr
from xlrisk_workbooks.kit import Expr, translated

INDICATOR, GROUP, SIGN = tr("Indicator"), tr("Group"), tr("Sign")
GDP_GROWTH, SYSTEMIC_RISK = tr("GDP growth"), tr("Systemic risk")

_TABLE_1: dict[Wording, dict[str, int]] = {
    tr("Macroeconomic development"): {
        GDP_GROWTH: -1,
        tr("Inflation"): 1,
        tr("Bank credit/GDP"): 1,
        tr("Budget balance/GDP"): -1,
        tr("External debt/GDP"): 1,
        tr("Current account/GDP"): -1,
        tr("Net reserves/GDP"): -1,
    },
    tr("Financial development"): {
        tr("Stock index growth"): -1,
        tr("Market capitalisation/GDP"): -1,
        tr("Interest rate spread"): 1,
        tr("House price growth"): -1,
        tr("Property loans/credit"): 1,
        tr("Property loan growth"): 1,
    },
    tr("Banking vulnerability"): {
        tr("Equity/assets"): -1,
        tr("Non-performing loan ratio"): 1,
        tr("Loans/deposits"): 1,
        tr("Liquid assets/short-term liabilities"): -1,
        tr("Return on assets"): -1,
    },
    tr("Non-financial vulnerability"): {
        tr("Household debt/GDP"): 1,
        tr("Household loan growth"): 1,
        tr("Corporate debt/GDP"): 1,
        tr("Business loan growth"): 1,
        tr("Treasury debt/GDP"): 1,
    },
    SYSTEMIC_RISK: {"MES": 1, "SRISK": 1},
}


def roster() -> pd.DataFrame:
    rows = [
        (str(name), str(group), sign)
        for group in _TABLE_1
        for name, sign in _TABLE_1[group].items()
    ]
    return pd.DataFrame(rows, columns=[INDICATOR, GROUP, SIGN]).set_index(INDICATOR)


def group_shown(group: Expr) -> Expr:
    """The paper's name in the report's language. Any other name is the analyst's, and stays."""
    return translated(group, _TABLE_1)


def indicator_shown(indicator: Expr) -> Expr:
    """As `group_shown`, but only for the name that the cell has now, to keep the formula short."""
    names = (name for group in _TABLE_1.values() for name in group if name == indicator.value)
    return translated(indicator, (name for name in names if isinstance(name, Wording)))
