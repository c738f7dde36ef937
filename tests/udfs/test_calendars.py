"""Two dated ranges that do not share a calendar."""

import numpy as np
import pandas as pd
import pytest

from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk_udfs import call
from xlrisk_udfs.examples import BANK_NAMES, sample_table

RETURNS = sample_table("returns")
BANKS, MARKET = RETURNS[list(BANK_NAMES)], RETURNS["Market"]
VALUES = np.exp(BANKS.cumsum()) * [5, 3, 2]
# The last two dates are Saturdays.
QUARTERS = pd.DataFrame(
    [[5.0, 3, 2], [1, 1, 8], [4, 4, 2]],
    pd.to_datetime(["2020-12-31", "2021-07-31", "2022-04-30"]),
    BANK_NAMES,
)


def system(returns, weights):
    return to_frame(call("SYSTEM_RETURNS", to_cells(returns), weights))["System"].to_numpy()


def weighted(returns, weights):
    latest = weights.reindex(returns.index, method="ffill")
    return ((returns * latest).sum(axis=1) / latest.sum(axis=1)).to_numpy()


@pytest.mark.parametrize(("period", "word"), [("W-FRI", "weekly"), ("ME", "monthly")])
def test_returns_of_different_frequencies_are_refused(period, word):
    slow = to_cells(BANKS.resample(period).sum())
    assert_refused(call("MES_HIST", slow, to_cells(MARKET)), "#N/A", word, "daily", "TO_PERIOD")
    market = to_cells(MARKET.resample(period).sum())
    assert_refused(call("APT_DISTANCE", to_cells(BANKS), market), "#N/A", word, "daily")


def test_a_share_that_seldom_trades_still_pairs_with_a_daily_market():
    seldom = BANKS["Alder"].sample(80, random_state=1).sort_index()
    expected = call("MES_HIST", to_cells(seldom), to_cells(MARKET[seldom.index]))
    assert call("MES_HIST", to_cells(seldom), to_cells(MARKET)) == pytest.approx(expected)


def test_a_month_that_ends_on_a_weekend_takes_its_last_daily_weights():
    monthly = BANKS.resample("ME").sum()
    np.testing.assert_allclose(system(monthly, to_cells(VALUES)), weighted(monthly, VALUES))
    assert np.isnan(system(monthly, to_cells(VALUES[:"2021-06"]))[6:]).all()


def test_quarterly_figures_typed_beside_daily_dates_apply_from_their_date():
    sparse = QUARTERS.reindex(QUARTERS.index.union(BANKS.index))
    np.testing.assert_allclose(system(BANKS, to_cells(sparse)), weighted(BANKS, QUARTERS))
    every_63rd = VALUES[::63]
    beside = to_cells(every_63rd.reindex(BANKS.index), dates=False)
    np.testing.assert_allclose(system(BANKS, beside), weighted(BANKS, every_63rd))


def test_a_figure_stands_over_the_rows_on_which_only_other_firms_report():
    staggered = QUARTERS.copy()
    staggered.iloc[1, 0] = np.nan
    expected = weighted(BANKS, staggered.ffill())
    np.testing.assert_allclose(system(BANKS, to_cells(staggered)), expected)


def test_monthly_state_variables_apply_from_their_date():
    monthly = MARKET.resample("ME").std()
    firm, market = to_cells(BANKS["Alder"]), to_cells(MARKET)
    daily = to_cells(monthly.reindex(MARKET.index, method="ffill"))
    history = call("DELTA_COVAR_HISTORY", firm, market, None, to_cells(monthly))
    assert history == call("DELTA_COVAR_HISTORY", firm, market, None, daily)
    assert to_frame(history)["VaR"].count() > 450


def test_weights_dated_too_late_are_named_as_the_cause():
    late = call("SRI_TVAR", to_cells(BANKS), None, to_cells(VALUES[-1:]))
    assert_refused(late, "#N/A", "weight on only 1 day,", "leave the date out")


def test_newest_first_prices_with_dates_in_only_one_range_are_refused():
    prices = 100 * np.exp(RETURNS.cumsum())[::-1]
    dated = call("LOG_RETURNS", to_cells(prices["Alder"]))
    undated = call("LOG_RETURNS", to_cells(prices["Market"], dates=False))
    assert_refused(call("MES_HIST", dated, undated), "#N/A", "newest first")
    assert_refused(call("DELTA_COVAR", undated, dated), "#N/A", "newest first")
