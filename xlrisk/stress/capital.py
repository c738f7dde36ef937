"""The capital rule: each bank's capital and RWA at the end of each year of a scenario."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from xlrisk.banks.amounts import ROUNDING
from xlrisk.estimation.samples import FloatArray
from xlrisk.interbank.cascade import failing_with
from xlrisk.stress.exercise import Exercise
from xlrisk.stress.losses import Portfolio

CREDIT, CONCENTRATION, RATES, CURRENCY, OTHER = LOSSES = (
    "Credit",
    "Concentration",
    "Rates",
    "Currency",
    "Other",
)
PROFIT_KEPT, RISK_WEIGHTS, CONTAGION = "Profit kept", "Risk weights", "Contagion"


@dataclass(frozen=True)
class YearEnd:
    capital: FloatArray
    rwa: FloatArray
    changes: Mapping[str, FloatArray]
    """What each cause has added to capital since the start. A loss is negative."""
    is_capped: np.ndarray
    """Whether the shocks have asked for more bad loans than there were performing ones."""


def project(exercise: Exercise, multiple: FloatArray | float = 1.0) -> Iterator[YearEnd]:
    """Before any bank's failure. `multiple` scales the scenario, and broadcasts over the banks."""
    settings, scenario = exercise.settings, exercise.scenario
    portfolio = Portfolio(exercise.opening, exercise.gaps, settings)
    changes = dict.fromkeys((*LOSSES, PROFIT_KEPT), np.zeros_like(exercise.rwa))
    for at in range(max(scenario.years, 1)):
        sizes = scenario.in_year(at, np.asarray(multiple))
        credit, concentration = portfolio.loan_losses(sizes)
        interest, currency = portfolio.interest_loss(sizes), portfolio.currency_loss(sizes)
        profit = portfolio.profit(sizes) if scenario.years else 0
        # Losses on bonds and equities go straight to capital, and so lower no tax or dividend.
        taxable = np.maximum(profit - credit - concentration - interest - currency, 0)
        paid_out = taxable * (1 - (1 - settings.tax_rate) * (1 - settings.payout))
        in_year = {
            CREDIT: -credit,
            CONCENTRATION: -concentration,
            RATES: -interest - portfolio.bond_loss(sizes),
            CURRENCY: -currency,
            OTHER: -portfolio.equity_loss(sizes),
            PROFIT_KEPT: profit - paid_out,
        }
        changes = {cause: so_far + in_year[cause] for cause, so_far in changes.items()}
        rwa = portfolio.rwa_after(sizes, credit + concentration)
        yield YearEnd(sum(changes.values(), exercise.capital), rwa, changes, portfolio.is_capped)


@dataclass(frozen=True)
class Failures:
    """Marks on the banks, for any year of the scenario."""

    at_first: np.ndarray
    """Those that a shock or the scenario's own word brought down."""
    in_all: np.ndarray


def with_failures(
    exercise: Exercise, harm: FloatArray | None = None
) -> tuple[list[YearEnd], Failures]:
    """The years, with the losses from failed banks. `harm` is as the cascade takes it.

    A bank that has failed stays failed, and its lenders lose on it once. A loss is not cut off at
    the lender's capital, because new capital would have to make all of it good.
    """
    years, at_first = [], np.zeros(len(exercise.rwa), bool)
    failed = at_first
    for year, named in zip(project(exercise), exercise.named, strict=True):
        cushion = year.capital - exercise.settings.failure_line * year.rwa
        triggers = named | (cushion <= ROUNDING * year.rwa)
        at_first, failed = at_first | (triggers & ~failed), failed | triggers
        lost = np.zeros_like(cushion)
        if harm is not None:
            failed = failing_with(harm, cushion, failed)
            lost = failed @ harm
        lost = np.where(named, np.maximum(lost, cushion), lost)
        changes = {**year.changes, CONTAGION: -lost}
        years.append(replace(year, capital=year.capital - lost, changes=changes))
    return years, Failures(at_first, failed)


def shortfall(exercise: Exercise, capital: FloatArray, rwa: FloatArray) -> FloatArray:
    """A bank that is at its minimum but for rounding lacks nothing."""
    lacking = exercise.minimum * rwa - capital
    return np.where(lacking > ROUNDING * rwa, lacking, 0)


def starts_below(exercise: Exercise) -> np.ndarray:
    return shortfall(exercise, exercise.capital, exercise.rwa) > 0
