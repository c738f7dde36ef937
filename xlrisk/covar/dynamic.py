"""CoVaR from a DCC model: system = mean + σ * (ρ * the firm's shock + √(1 - ρ²) * its own)."""

from dataclasses import dataclass, replace

import numpy as np

from xlrisk.covar.estimators import distress
from xlrisk.estimation.losses import distorted_mean, value_at_risk
from xlrisk.estimation.samples import FloatArray
from xlrisk.volatility import DccFit


@dataclass(frozen=True)
class Dynamic:
    """An estimator for the days whose correlation and system volatility are given."""

    fit: DccFit
    correlation: FloatArray
    system_volatility: FloatArray

    @classmethod
    def by_day(cls, fit: DccFit) -> "Dynamic":
        return cls(fit, fit.correlation, fit.market.volatility)

    @classmethod
    def next_day(cls, fit: DccFit) -> "Dynamic":
        fit.require_current()
        return cls(fit, np.array(fit.next_correlation), np.array(fit.market.next_volatility))

    def covar(self, alpha: float, beta: float) -> FloatArray:
        return self._system_loss(alpha, value_at_risk(self._own_shocks, beta))

    def coes(self, alpha: float, beta: float) -> FloatArray:
        return self._system_loss(alpha, distorted_mean(self._own_shocks, beta, "tvar"))

    def delta_covar(self, alpha: float) -> FloatArray:
        return self.correlation * self.system_volatility * distress(self._firm_shocks, alpha)

    def system_var(self, beta: float) -> FloatArray:
        shock = value_at_risk(-self.fit.market.residuals[self.fit.used], beta)
        return self.system_volatility * shock - self.fit.market.mean[0]

    @property
    def _firm_shocks(self) -> FloatArray:
        return -self.fit.firm.residuals[self.fit.used]

    @property
    def _own_shocks(self) -> FloatArray:
        return -reverse(self.fit, "").own_residuals[self.fit.used]

    def _system_loss(self, alpha: float, own_shock: FloatArray) -> FloatArray:
        shock = self.correlation * value_at_risk(self._firm_shocks, alpha)
        shock += np.sqrt(1 - self.correlation**2) * own_shock
        return self.system_volatility * shock - self.fit.market.mean[0]


def reverse(fit: DccFit, market_name: str) -> DccFit:
    """The same fit, with the firm and the market in each other's place."""
    swapped = [1, 0, 2]
    return replace(
        fit,
        firm_name=market_name,
        firm=fit.market,
        market=fit.firm,
        mean_products=fit.mean_products[swapped],
        next_products=fit.next_products[swapped],
        silences=fit.silences[::-1],
    )
