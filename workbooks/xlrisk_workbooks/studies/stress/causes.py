"""The causes of a change in a capital ratio: how the report names them, and which are tested."""

from typing import NamedTuple

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.stress import capital as rule
from xlrisk.stress import scenario as shocks
from xlrisk.stress.scenario import YEAR, ShockKind, shock_named


class Cause(NamedTuple):
    part: str
    """Its column in the table of STRESS_TEST."""
    label: str
    as_main_cause: str
    """The finding's sentence, with the place `{cost}`."""
    risk: str = ""
    """Its name in the list of the risks that no scenario tests."""
    kinds: tuple[ShockKind, ...] = ()
    """It is tested only if Scenarios has a row for one of these. Empty: no such row is needed."""


CAUSES = (
    Cause(rule.CREDIT, tr("Credit"), tr("The main cause is credit losses, at a cost of {cost}.")),
    Cause(
        rule.CONCENTRATION,
        tr("Large borrowers"),
        tr("The main cause is the default of the largest borrowers, at a cost of {cost}."),
        tr("the default of the largest borrowers"),
        (shocks.LARGEST_BORROWERS,),
    ),
    Cause(
        rule.RATES,
        tr("Rates", "a cause of losses"),
        tr("The main cause is interest rates and bond prices, at a cost of {cost}."),
        tr("interest rates and bond prices"),
        (shocks.RATE_CHANGE, shocks.BONDS_SOLD),
    ),
    Cause(
        rule.CURRENCY,
        tr("Currency", "a cause of losses"),
        tr("The main cause is the exchange rate, at a cost of {cost}."),
        tr("the exchange rate"),
        (shocks.CURRENCY_RISE,),
    ),
    Cause(
        rule.OTHER,
        tr("Share prices", "a cause of losses"),
        tr("The main cause is share prices, at a cost of {cost}."),
        tr("share prices", "a risk"),
        (shocks.SHARE_PRICE_FALL,),
    ),
    Cause(
        rule.PROFIT_KEPT,
        tr("Profit kept"),
        tr("The main cause is the banks' operating losses, at a cost of {cost}."),
    ),
    Cause(
        rule.RISK_WEIGHTS,
        tr("Risk weights"),
        tr("The main cause is the growth of risk-weighted assets, at a cost of {cost}."),
    ),
    Cause(
        rule.CONTAGION,
        tr("Contagion"),
        tr("The main cause is the failure of banks and its contagion, at a cost of {cost}."),
    ),
)


def untested(scenarios: pd.DataFrame) -> list[Cause]:
    """A zero beside such a cause would read as "no risk", so the report leaves it out."""
    kinds = {shock_named(name).kind for name in scenarios.index.drop(YEAR)}
    return [cause for cause in CAUSES if cause.kinds and kinds.isdisjoint(cause.kinds)]


def shown(scenarios: pd.DataFrame, *, has_exposures: bool) -> list[Cause]:
    left_out = [cause.part for cause in untested(scenarios)]
    left_out += [] if has_exposures else [rule.CONTAGION]
    return [cause for cause in CAUSES if cause.part not in left_out]
