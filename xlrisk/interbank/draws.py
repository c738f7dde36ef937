"""Runs the cascade on many sparse estimates, for banks of which only the totals are known."""

from typing import Any

import numpy as np
import pandas as pd

from xlrisk.banks.amounts import ROUNDING, amounts, by_bank, one_each
from xlrisk.banks.exposures import Network
from xlrisk.banks.names import is_named, positions_in
from xlrisk.errors import OutOfRangeError
from xlrisk.estimation.by_firm import joined_notes
from xlrisk.estimation.cache import cached
from xlrisk.estimation.samples import DEFAULT_SEED, FloatArray
from xlrisk.interbank.cascade import DEFAULT_DISCOUNT, each_in_turn, harm_of, require_losses
from xlrisk.interbank.estimation import Totals, checked_totals, sparse_estimates
from xlrisk.safeguards.limits import check_work

MIN_DRAWS, MAX_DRAWS = 20, 10_000
MAX_WORK = 10**8
"""Draws times the square of the number of banks."""

_USUAL_DRAWS, _USUAL_WORK = 1000, 8 * 10**6
_TAIL = 0.05


def cascade_draws(
    lending: Any,
    borrowing: Any,
    capital: Any,
    lgd: float = 1.0,
    funding: float = 0.0,
    discount: float = DEFAULT_DISCOUNT,
    rescale: bool = False,
    draws: int | None = None,
    seed: int = DEFAULT_SEED,
) -> pd.DataFrame:
    """Summarises `default_cascade` over many sparse estimates of `interbank_matrix`.

    Args:
        lending: Each bank's total loans to the other banks in the list.
        borrowing: Each bank's total borrowing from them, in the same unit.
        capital: The same banks' capital, in that unit. A blank in any list is refused.
        lgd: The share of a loan to a failed bank that is lost.
        funding: The share of borrowing from failed banks that cannot be replaced.
        discount: The discount at which assets are sold to repay that borrowing.
        rescale: Whether to accept totals that differ by more than 0.1%.
        draws: The number of estimates; `usual_draws` if None.
        seed: The first estimate's seed. The others' seeds are drawn from it.

    Returns:
        A row a bank, in the order of `lending`. For the failures that it causes, and then for its
        contagion index, there are the columns "Median ...", "..., 5%", "..., 95%", "Lowest ..."
        and "Highest ...". Then come "Comes first" (the share of draws in which its contagion
        index is the highest, with ties shared), "Mean failures", "Mean vulnerability index",
        "Contagion standard error" (of the median), "Vulnerability standard error", "Draws" and
        "Note". The standard errors measure the noise of the draws only.

    The estimates follow Anand, Craig and von Peter, and the cascade follows Furfine.
    """
    require_losses(lgd, funding, discount)
    totals = checked_totals(lending, borrowing, rescale)
    banks, capital = totals.banks, by_bank(capital)
    if is_named(banks) and is_named(capital.index):
        positions_in(banks, capital.index, "lending")
    cushion = amounts(one_each(capital, banks, "capital"), "capital", positive=True)
    draws = usual_draws(len(banks)) if draws is None else draws
    _require_bearable(draws, len(banks))
    columns = _summarised(totals, cushion, (lgd, funding, discount), draws, seed)
    # The doubts rest on the sums alone, which all the estimates share.
    (lent,) = sparse_estimates(totals, [seed])
    network = Network(banks if is_named(banks) else capital.index, lent)
    return pd.DataFrame(columns, network.index).assign(Note=joined_notes(*network.notes(cushion)))


@cached
def _summarised(
    totals: Totals, capital: FloatArray, losses: tuple[float, float, float], draws: int, seed: int
) -> dict[str, Any]:
    seeds = [seed, *np.random.default_rng(seed).integers(2**32, size=draws - 1).tolist()]
    estimates = sparse_estimates(totals, seeds)
    results = [each_in_turn(harm_of(lent, *losses), capital) for lent in estimates]
    failures, contagion, vulnerability = (
        np.array([result[column] for result in results], float)
        for column in ("Failures", "Contagion index", "Vulnerability index")
    )
    is_first = contagion >= contagion.max(axis=1, keepdims=True) * (1 - ROUNDING)
    return {
        **_spread(failures, "failures"),
        **_spread(contagion, "contagion index"),
        "Comes first": (is_first / is_first.sum(axis=1, keepdims=True)).mean(axis=0),
        "Mean failures": failures.mean(axis=0),
        "Mean vulnerability index": vulnerability.mean(axis=0),
        "Contagion standard error": _error_of_median(contagion),
        "Vulnerability standard error": vulnerability.std(axis=0, ddof=1) / np.sqrt(draws),
        "Draws": draws,
    }


def usual_draws(banks: int) -> int:
    """1,000 for up to 89 banks, and then fewer, so that the work takes a few seconds."""
    return min(_USUAL_WORK // banks**2 // 10 * 10, _USUAL_DRAWS)


def most_draws(banks: int) -> int:
    return min(MAX_WORK // banks**2, MAX_DRAWS)


def _require_bearable(draws: int, banks: int) -> None:
    if not MIN_DRAWS <= draws <= MAX_DRAWS:
        raise OutOfRangeError(f"{draws:,} draws were asked for. Use {MIN_DRAWS} to {MAX_DRAWS:,}.")
    check_work(
        f"For {banks} banks, the number of draws", draws, most_draws(banks), "Use fewer draws."
    )


def _spread(drawn: FloatArray, what: str) -> dict[str, FloatArray]:
    """Each quantile is a figure that some draw gave, so that failures stay whole numbers."""
    levels = {
        f"Median {what}": 0.5,
        f"{what.capitalize()}, 5%": _TAIL,
        f"{what.capitalize()}, 95%": 1 - _TAIL,
        f"Lowest {what}": 0,
        f"Highest {what}": 1,
    }
    quantiles = np.quantile(drawn, [*levels.values()], axis=0, method="inverted_cdf")
    return dict(zip(levels, quantiles, strict=True))


def _error_of_median(drawn: FloatArray) -> FloatArray:
    """The share of draws below the true median is binomial, with a deviation of 0.5 / √draws."""
    reach = 1 / np.sqrt(len(drawn))
    below, above = np.quantile(drawn, [0.5 - reach, 0.5 + reach], axis=0)
    return (above - below) / 4
