import numpy as np
import pytest
from scipy.signal import lfilter

from tests.support.srisk_panels import BANKS, example_returns, from_r, simulated_pair, us_panel
from xlrisk.errors import EstimationError, NoValueError
from xlrisk.prices.returns import log_returns
from xlrisk.volatility import dcc_table, fit_dcc


def best_on_a_grid(fit):
    """The highest likelihood among 1,600 pairs (a, b), from Engle's recursion as printed."""
    x, y = fit.firm.residuals[fit.used], fit.market.residuals[fit.used]
    products = np.stack([x * x, y * y, x * y])
    target = products.mean(axis=1, keepdims=True)
    lagged = np.hstack([target, products[:, :-1]])
    best = -np.inf
    for b in 1 - np.geomspace(5e-4, 1, 40):
        news, _ = lfilter([1], [1, -b], lagged, zi=b * target / (1 - b))
        for a in (1 - b) * np.linspace(0.003, 0.997, 40):
            q = (1 - a - b) / (1 - b) * target + a * news
            rho = q[2] / np.sqrt(q[0] * q[1])
            free = 1 - rho * rho
            best = max(best, -0.5 * np.sum(np.log(free) + (x - rho * y) ** 2 / free - x * x))
    return best


def test_fits_match_r():
    returns = example_returns()
    table = dcc_table(returns[BANKS], returns["Market"])
    for bank in ("Alder", "Cedar"):
        for name in ("a", "b", "Next correlation"):
            assert table.loc[bank, name] == pytest.approx(from_r()[f"{bank} {name}"], abs=1e-4)
        expected = from_r()[f"{bank} DCC log-likelihood"]
        assert table.loc[bank, "Log-likelihood"] == pytest.approx(expected, abs=5e-3)


@pytest.mark.parametrize(("a", "b"), [(0.04, 0.93), (0.10, 0.80), (0.015, 0.98)])
def test_known_parameters_are_recovered(a, b):
    fit = fit_dcc(*simulated_pair(3, 12_000, a, b))
    assert fit.a == pytest.approx(a, rel=0.2)
    assert 1 - fit.b == pytest.approx(1 - b, rel=0.2)


def test_no_worse_than_a_grid_on_the_us_firms_and_moroccan_banks(real_table):
    firms, market, _, _ = us_panel(real_table)
    morocco = log_returns(real_table("morocco/prices_daily.csv"))
    pairs = [(firms[name], market) for name in firms]
    pairs += [(morocco[name], morocco["MASI"]) for name in morocco.columns.drop("MASI")]
    assert len(pairs) == 26
    for pair in pairs:
        fit = fit_dcc(*pair)
        assert 0 <= fit.log_likelihood - best_on_a_grid(fit) + 1e-6 < 3, fit.firm_name


def test_decimal_and_percent_give_the_same_fit():
    returns = example_returns()
    decimal = fit_dcc(returns["Alder"], returns["Market"])
    percent = fit_dcc(100 * returns["Alder"], 100 * returns["Market"])
    np.testing.assert_allclose(percent.correlation, decimal.correlation, atol=1e-9)


def test_every_firm_shares_one_market_fit():
    returns = example_returns()
    late = returns["Alder"].mask(np.arange(500) < 200)
    fit = fit_dcc(late, returns["Market"])
    assert (fit.rows_used, fit.rows_dropped, fit.market.rows_used) == (300, 200, 500)


@pytest.mark.parametrize(("stops", "named"), [("Alder", "Alder"), ("Market", "the market")])
def test_a_series_that_stopped_has_no_next_day(stops, named):
    returns = example_returns()
    returns.loc[returns.index[-22:-1], stops] = np.nan
    fit_dcc(returns["Alder"], returns["Market"]).require_current()
    returns.loc[returns.index[-1], stops] = np.nan
    with pytest.raises(NoValueError, match=f"price of {named} is missing"):
        fit_dcc(returns["Alder"], returns["Market"]).require_current()


def test_the_market_with_itself_and_too_short_an_overlap_are_refused():
    returns, rows = example_returns(), np.arange(500)
    with pytest.raises(EstimationError, match="move as one"):
        fit_dcc(2 * returns["Market"], returns["Market"])
    with pytest.raises(EstimationError, match="50 days in common"):
        fit_dcc(returns["Alder"].mask(rows >= 300), returns["Market"].mask(rows < 250))
