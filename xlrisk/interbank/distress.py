"""DebtRank: a bank's creditors lose in step with its capital, before it fails."""

from typing import Any, Literal, TypeAlias, get_args

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import ROUNDING, amounts, one_each, ranks, require_share, shares
from xlrisk.banks.exposures import network_of
from xlrisk.errors import OutOfRangeError
from xlrisk.estimation.by_firm import joined_notes
from xlrisk.interbank.propagation import passed_once, passed_repeatedly
from xlrisk.notes import warning
from xlrisk.safeguards.choices import require_choice

Method: TypeAlias = Literal["repeated", "once"]

SYSTEM = "System"


def debtrank(
    exposures: Any,
    capital: Any,
    weights: Any = None,
    lgd: float = 1.0,
    method: Method = "repeated",
    shock: Any = None,
) -> pd.DataFrame:
    """The distress that each bank's failure adds or, with `shock`, where that shock ends.

    Distress is the share of capital lost. "repeated" is Bardoscia and others' (2015) method, and
    "once" Battiston and others' (2012). The system's distress weighs the banks by `weights`,
    which default to capital.
    """
    require_choice(method, get_args(Method))
    require_share(lgd, "lgd")
    network = network_of(exposures, capital, "capital")
    cushion = amounts(one_each(capital, network.names, "capital"), "capital", positive=True)
    size = cushion
    if weights is not None:
        size = amounts(one_each(weights, network.names, "weights"), "weights")
    if not size.any():
        raise OutOfRangeError("The weights are all zero. Give each bank's size, or leave them out.")
    size = size / size.sum()

    impact, spread = lgd * network.lent / cushion[:, None], passed_repeatedly
    if method == "once":
        impact, spread = np.minimum(impact, 1), passed_once
    if shock is None:
        first = np.eye(len(cushion))
        last = spread(impact, first)
        added = (last - first) @ size
        failures = (last >= 1 - ROUNDING).sum(axis=1) - 1
        columns = {"DebtRank": added, "Rank": ranks(added), "Failures": failures}
        table = pd.DataFrame(columns, network.index)
    else:
        start = shares(one_each(shock, network.names, "shock", single=True), "shock")
        both = np.column_stack([start, spread(impact, start[None])[0]])
        names = network.index.insert(len(size), SYSTEM)
        table = pd.DataFrame([*both, size @ both], names, ["Initial distress", "Final distress"])

    eigenvalue = np.abs(np.linalg.eigvals(impact)).max()
    notes = network.notes(cushion)
    if method == "repeated" and eigenvalue > 1:
        wording = (
            "{outcome}: the largest eigenvalue is {eigenvalue:.2f}, above 1, so even the smallest "
            'shock grows until banks fail. Use a lower lgd, or "once".'
        )
        outcome = "The ranks are meaningless" if shock is None else "The shock's size hardly counts"
        notes.append(warning("unstable-network", wording, outcome=outcome, eigenvalue=eigenvalue))
    return table.assign(**{"Largest eigenvalue": eigenvalue, "Note": joined_notes(*notes)})
