import numpy as np
import pandas as pd
import pytest
from hypothesis import given

from tests.support.strategies import return_tables
from xlrisk.errors import InputError, MismatchError, OutOfRangeError
from xlrisk.prices.returns import log_returns, rolling_return, simple_returns
from xlrisk.prices.weights import cap_weights, system_returns

GAP = np.nan


@given(return_tables())
def test_returns_undo_compounding(table):
    np.testing.assert_allclose(log_returns(np.exp(table.cumsum())), table[1:], atol=1e-12)
    np.testing.assert_allclose(simple_returns((1 + table).cumprod()), table[1:], atol=1e-12)


def test_a_gap_has_no_return_and_the_next_day_spans_it():
    np.testing.assert_allclose(simple_returns([100, GAP, 110, 99]).iloc[:, 0], [GAP, 0.1, -0.1])


def test_a_zero_ends_a_history_but_does_not_prevent_one():
    returns = simple_returns([0, 100, 110, 0, 5, 6]).iloc[:, 0]
    np.testing.assert_allclose(returns, [GAP, 0.1, GAP, GAP, GAP])


def test_a_negative_price_is_refused_with_its_date():
    prices = pd.DataFrame({"Elm": [1, -2]}, pd.to_datetime(["2020-01-02", "2020-01-03"]))
    with pytest.raises(OutOfRangeError, match=r"Elm.*2020-01-03"):
        log_returns(prices)


def test_rolling_return_compounds_each_series_own_days():
    compounded = rolling_return([0.1, GAP, -0.1, 0.2, -1.5, 0.01, 0.01], 2).iloc[:, 0]
    np.testing.assert_allclose(compounded, [GAP, GAP, -0.01, 0.08, -1, -1, 0.0201], atol=1e-12)


@given(return_tables())
def test_rolling_return_refuses_percent(table):
    with pytest.raises(InputError, match="percent"):
        rolling_return(100 * table, 10)


def test_weights_pass_to_the_survivors():
    prices = pd.DataFrame({"A": [10, 10], "B": [5, 0], "C": [5, 10]})
    weights = cap_weights(prices, pd.Series({"C": 2, "B": 4, "A": 2}))
    np.testing.assert_allclose(weights, [[0.4, 0.4, 0.2], [0.5, GAP, 0.5]])


def test_system_return_reweights_around_gaps_and_a_firm_left_out():
    returns = pd.DataFrame({"A": [0.01, 0.01], "B": [0.02, GAP], "C": [-0.04, 0.04]})
    np.testing.assert_allclose(system_returns(returns, [2, 1, 1]), [0, 0.02], atol=1e-15)
    for without in ("A", "a", "1"):
        np.testing.assert_allclose(system_returns(returns, [2, 1, 1], without), [-0.01, 0.04])
    with pytest.raises(MismatchError, match="A, B, C"):
        system_returns(returns, without="D")
    with pytest.raises(OutOfRangeError, match="B has a negative weight"):
        system_returns(returns, [1, -1, 1])
