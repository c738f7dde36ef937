"""The causes of a change in a capital ratio: how the report names them, and which are tested."""

from typing import NamedTuple

import pandas as pd

from xlrisk.stress import capital as rule
from xlrisk.stress import scenario as shocks
from xlrisk.stress.scenario import YEAR, ShockKind, shock_named


class Cause(NamedTuple):
    part: str
    """Its column in the table of STRESS_TEST."""
    label: str
    phrase: str
    """Within a sentence."""
    kinds: tuple[ShockKind, ...] = ()
    """It is tested only if Scenarios has a row for one of these. Empty: no such row is needed."""


CAUSES = (
    Cause(rule.CREDIT, "Credit", "credit losses"),
    Cause(
        rule.CONCENTRATION,
        "Large borrowers",
        "the default of the largest borrowers",
        (shocks.LARGEST_BORROWERS,),
    ),
    Cause(
        rule.RATES,
        "Rates",
        "interest rates and bond prices",
        (shocks.RATE_CHANGE, shocks.BONDS_SOLD),
    ),
    Cause(rule.CURRENCY, "Currency", "the exchange rate", (shocks.CURRENCY_RISE,)),
    Cause(rule.OTHER, "Share prices", "share prices", (shocks.SHARE_PRICE_FALL,)),
    Cause(rule.PROFIT_KEPT, "Profit kept", "the banks' operating losses"),
    Cause(rule.RISK_WEIGHTS, "Risk weights", "the growth of risk-weighted assets"),
    Cause(rule.CONTAGION, "Contagion", "the failure of banks and its contagion"),
)


def untested(scenarios: pd.DataFrame) -> list[Cause]:
    """A zero beside such a cause would read as "no risk", so the report leaves it out."""
    kinds = {shock_named(name).kind for name in scenarios.index.drop(YEAR)}
    return [cause for cause in CAUSES if cause.kinds and kinds.isdisjoint(cause.kinds)]


def shown(scenarios: pd.DataFrame, *, has_exposures: bool) -> list[Cause]:
    left_out = [cause.part for cause in untested(scenarios)]
    left_out += [] if has_exposures else [rule.CONTAGION]
    return [cause for cause in CAUSES if cause.part not in left_out]
