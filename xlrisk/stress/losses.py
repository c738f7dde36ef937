"""One year's losses from each shock, and the stocks that they leave for the next year.

Every figure is an array with a bank in each place of its last axis. Sizes broadcast against them,
so that many multiples of a scenario run at once.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from xlrisk.banks.amounts import ROUNDING
from xlrisk.estimation.samples import FloatArray
from xlrisk.stress import columns as col
from xlrisk.stress import scenario as shocks
from xlrisk.stress.scenario import Shock, ShockKind
from xlrisk.stress.settings import Settings

Sizes = Mapping[Shock, FloatArray]


class Portfolio:
    """The banks' loans and positions. Each method gives a loss, and moves the stocks on.

    `opening` holds just the columns that the scenario needs, and `gaps` their midpoints.
    """

    def __init__(
        self, opening: Mapping[str, FloatArray], gaps: Mapping[str, float], settings: Settings
    ) -> None:
        self._opening, self._gaps, self._settings = opening, gaps, settings
        self._stocks = stocks = dict(opening)
        self._nil = np.zeros_like(opening[col.RWA])
        if col.NPL not in stocks and stocks.keys() >= {*col.CLASSES}:
            stocks[col.NPL] = sum((stocks[label] for label in col.CLASSES), self._nil)
        if col.PERFORMING not in stocks and col.LOANS in stocks:
            stocks[col.PERFORMING] = np.maximum(stocks[col.LOANS] - stocks.get(col.NPL, 0), 0)
        self._defaulted = 0
        self.is_capped = self._nil > 0
        """Whether the shocks have asked for more bad loans than there were performing ones."""

    def loan_losses(self, sizes: Sizes) -> tuple[FloatArray, FloatArray]:
        """Those that count as Credit, and those on the largest borrowers."""
        on_old = self._missing_provisions(sizes) + self._downgrade(sizes)
        largest = self._largest_borrowers(sizes)
        new = self._new_bad_loans(sizes)
        lgd, rate = self._settings.borrower_lgd, self._settings.new_loan_provision
        self._add_bad_loans(largest, lgd)
        self._add_bad_loans(new, rate)
        self._change(col.PROVISIONS, on_old + lgd * largest + rate * new)
        # As in the EBA's static balance sheet, a loss rate's column is the same in every year.
        at_rates = (
            size * self._opening[one.column] for one, size in _each(sizes, shocks.LOSS_RATE)
        )
        return sum(at_rates, on_old + rate * new), lgd * largest

    def interest_loss(self, sizes: Sizes) -> FloatArray:
        exposed = (self._stocks[header] * (1 - midpoint) for header, midpoint in self._gaps.items())
        return -_size(sizes, shocks.RATE_CHANGE) * sum(exposed, self._nil)

    def bond_loss(self, sizes: Sizes) -> FloatArray:
        stocks, sold = self._stocks, _size(sizes, shocks.BONDS_SOLD)
        fall = np.minimum(_size(sizes, shocks.RATE_CHANGE) * stocks.get(col.DURATION, self._nil), 1)
        loss = fall * stocks.get(col.BONDS, self._nil)
        self._change(col.BONDS, -loss)
        if col.BONDS_AT_COST in stocks and col.FAIR_VALUE in stocks:
            cost, value = stocks[col.BONDS_AT_COST], stocks[col.FAIR_VALUE] * (1 - fall)
            loss = loss + sold * (cost - value)
            stocks[col.BONDS_AT_COST], stocks[col.FAIR_VALUE] = (
                (1 - sold) * cost,
                (1 - sold) * value,
            )
        return loss

    def currency_loss(self, sizes: Sizes) -> FloatArray:
        gain = _size(sizes, shocks.CURRENCY_RISE) * self._stocks.get(col.FX_POSITION, self._nil)
        self._change(col.FX_POSITION, gain)
        return -gain

    def equity_loss(self, sizes: Sizes) -> FloatArray:
        loss = _size(sizes, shocks.SHARE_PRICE_FALL) * self._stocks.get(col.EQUITIES, self._nil)
        self._change(col.EQUITIES, -loss)
        return loss

    def profit(self, sizes: Sizes) -> FloatArray:
        """Before losses. A fall must not shrink the loss of a bank that already makes one."""
        usual = self._opening[col.PROFIT]
        return usual - _size(sizes, shocks.PROFIT_FALL) * np.maximum(usual, 0)

    def rwa_after(self, sizes: Sizes, new_provisions: FloatArray) -> FloatArray:
        stocks, growth = self._stocks, _size(sizes, shocks.RWA_GROWTH)
        foreign = stocks.get(col.FX_RWA, self._nil)
        revalued = _size(sizes, shocks.CURRENCY_RISE) * foreign
        self._change(col.FX_RWA, growth * foreign + revalued)
        released = self._settings.relief * new_provisions
        stocks[col.RWA] = np.maximum(stocks[col.RWA] * (1 + growth) + revalued - released, 0)
        return stocks[col.RWA]

    def _unsecured_share(self) -> FloatArray:
        stocks = self._stocks
        cover = stocks.get(col.COLLATERAL, self._nil) * (1 - self._settings.collateral_haircut)
        bad = sum((stocks[label] for label in col.CLASSES), self._nil)
        return 1 - np.minimum(cover, bad) / np.where(bad > 0, bad, 1)

    def _missing_provisions(self, sizes: Sizes) -> FloatArray:
        if (share := sizes.get(Shock(shocks.MISSING_PROVISIONS))) is None:
            return self._nil
        rates = zip(col.CLASSES, self._settings.class_rates, strict=True)
        due = sum((rate * self._stocks[label] for label, rate in rates), self._nil)
        return share * np.maximum(due * self._unsecured_share() - self._stocks[col.PROVISIONS], 0)

    def _downgrade(self, sizes: Sizes) -> FloatArray:
        if (share := sizes.get(Shock(shocks.DOWNGRADE))) is None:
            return self._nil
        first, second, third = self._settings.class_rates
        to_doubtful, to_loss = (
            share * self._stocks[one] for one in (col.SUBSTANDARD, col.DOUBTFUL)
        )
        loss = self._unsecured_share() * (
            to_doubtful * (second - first) + to_loss * (third - second)
        )
        self._change(col.SUBSTANDARD, -to_doubtful)
        self._change(col.DOUBTFUL, to_doubtful - to_loss)
        self._change(col.LOSS, to_loss)
        return loss

    def _largest_borrowers(self, sizes: Sizes) -> FloatArray:
        first = self._defaulted + 1
        self._defaulted += int(_size(sizes, shocks.LARGEST_BORROWERS))
        ranks = range(first, self._defaulted + 1)
        loans = sum((self._stocks[col.largest(rank)] for rank in ranks), self._nil)
        self._change(col.PERFORMING, -np.minimum(loans, self._stocks.get(col.PERFORMING, 0)))
        return loans

    def _new_bad_loans(self, sizes: Sizes) -> FloatArray:
        stocks = self._stocks
        if (performing := stocks.get(col.PERFORMING)) is None:
            return self._nil
        asked = _size(sizes, shocks.NPL_GROWTH) * stocks.get(col.NPL, self._nil)
        asked = asked + _size(sizes, shocks.TURNING_BAD) * performing
        parts = [(shock.column, share) for shock, share in _each(sizes, shocks.SECTOR)]
        parts += [(col.FX_LOANS, share) for _, share in _each(sizes, shocks.FX_TURNING_BAD)]
        for label, share in parts:
            asked = asked + (turned := share * stocks[label])
            self._change(label, -turned)
        self.is_capped = self.is_capped | (asked > performing * (1 + ROUNDING))
        self._change(col.PERFORMING, -(new := np.minimum(asked, performing)))
        return new

    def _add_bad_loans(self, loans: FloatArray, rate: float) -> None:
        """In the class that is provided for most nearly at their rate, for later years' shocks."""
        nearest = np.abs(np.array(self._settings.class_rates) - rate).argmin()
        self._change(col.CLASSES[nearest], loans)
        self._change(col.NPL, loans)

    def _change(self, label: str, by: FloatArray) -> None:
        if label in self._stocks:
            self._stocks[label] = self._stocks[label] + by


def _size(sizes: Sizes, kind: ShockKind) -> FloatArray:
    return sizes.get(Shock(kind), np.zeros(()))


def _each(sizes: Sizes, kind: ShockKind) -> Iterator[tuple[Shock, FloatArray]]:
    return ((shock, size) for shock, size in sizes.items() if shock.kind is kind)
