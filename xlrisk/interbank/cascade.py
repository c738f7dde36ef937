"""Furfine's cascade of defaults, with Espinosa-Vega and Solé's loss on funding that dries up."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import (
    NO_FIGURE,
    ROUNDING,
    amounts,
    one_each,
    require_share,
    signed_amounts,
)
from xlrisk.banks.exposures import network_of
from xlrisk.banks.names import positions_in
from xlrisk.errors import OutOfRangeError
from xlrisk.estimation.by_firm import joined_notes
from xlrisk.estimation.samples import FloatArray

DEFAULT_DISCOUNT = 0.5

_SURVIVES = -1
_MOST_BANKS_FOR_DENSE = 100


def default_cascade(
    exposures: Any,
    capital: Any,
    lgd: float = 1.0,
    funding: float = 0.0,
    discount: float = DEFAULT_DISCOUNT,
    trigger: str | Sequence[str] | None = None,
) -> pd.DataFrame:
    """What each bank's failure does to the others or, with `trigger`, what befalls each bank.

    A bank fails when its loss reaches its capital, and no loss counts for more than that. Only a
    trigger may start with no capital, or with less than none.
    """
    require_losses(lgd, funding, discount)
    network = network_of(exposures, capital, "capital")
    names = [trigger] if isinstance(trigger, str) else [] if trigger is None else trigger
    triggers = np.isin(range(len(network.names)), positions_in(network.index, names, "capital"))
    listed = one_each(capital, network.names, "capital")
    cushion = signed_amounts(listed, "capital")
    amounts(listed[~triggers], "capital", positive=True)
    harm = harm_of(network.lent, lgd, funding, discount)
    if trigger is None:
        columns = each_in_turn(harm, cushion)
    else:
        columns = _one_scenario(harm, cushion, triggers)
    return pd.DataFrame(columns, network.index).assign(Note=joined_notes(*network.notes(cushion)))


def require_losses(lgd: float, funding: float, discount: float) -> None:
    for value, what in ((lgd, "lgd"), (funding, "funding"), (discount, "discount")):
        require_share(value, what)
    if discount == 1:
        raise OutOfRangeError("At a discount of 100% no sale raises any cash. Give a lower one.")


def harm_of(lent: FloatArray, lgd: float, funding: float, discount: float) -> FloatArray:
    """Row j is what each bank loses when j fails."""
    return lgd * lent.T + funding * discount / (1 - discount) * lent


def each_in_turn(harm: FloatArray, capital: FloatArray) -> dict[str, Any]:
    """The columns of `default_cascade` without a trigger."""
    losses, rounds = _cascades(harm, capital, np.eye(len(capital), dtype=bool))
    np.fill_diagonal(losses, 0)
    return {
        "Failures": (rounds > 0).sum(axis=1),
        "Rounds": rounds.max(axis=1),
        "Contagion index": losses.sum(axis=1) / ((1 - np.eye(len(capital))) @ capital),
        "Vulnerability index": losses.sum(axis=0) / capital / (len(capital) - 1),
        "Times failed": (rounds > 0).sum(axis=0),
    }


def failing_with(harm: FloatArray, capital: FloatArray, triggers: np.ndarray) -> np.ndarray:
    """Marks the triggers, which fail together, and the banks that they bring down."""
    return _cascades(harm, capital, triggers[None])[1][0] != _SURVIVES


def _one_scenario(harm: FloatArray, capital: FloatArray, triggers: np.ndarray) -> dict[str, Any]:
    (losses,), (rounds,) = _cascades(harm, capital, triggers[None])
    return {
        "Loss": losses,
        "Capital left": capital - losses,
        "Round failed": [NO_FIGURE if at == _SURVIVES else at for at in rounds.tolist()],
    }


def _cascades(
    harm: FloatArray, capital: FloatArray, triggers: np.ndarray
) -> tuple[FloatArray, np.ndarray]:
    """For each row of triggers, every bank's loss and the round in which it fails."""
    losses, rounds = np.zeros(triggers.shape), np.where(triggers, 0, _SURVIVES)
    harm = np.ascontiguousarray(harm)
    running, fallen = np.arange(len(triggers)), triggers
    for number in range(1, len(capital) + 1):
        # Only the newly failed add losses, so long cascades cost no more than short ones.
        losses[running] = hit = losses[running] + _losses_from(fallen, harm)
        fallen = (hit >= capital * (1 - ROUNDING)) & (rounds[running] == _SURVIVES)
        scenarios, banks = np.nonzero(fallen)
        rounds[running[scenarios], banks] = number
        goes_on = fallen.any(axis=1)
        running, fallen = running[goes_on], fallen[goes_on]
        if not len(running):
            break
    return np.where(rounds == _SURVIVES, losses, np.maximum(capital, 0)), rounds


def _losses_from(fallen: np.ndarray, harm: FloatArray) -> FloatArray:
    """Among few banks, making a sparse array takes longer than it saves."""
    if len(harm) <= _MOST_BANKS_FOR_DENSE:
        return fallen.astype(float) @ harm
    from scipy.sparse import csr_array

    return csr_array(fallen) @ harm
