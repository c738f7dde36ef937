import numpy as np
import pandas as pd
import pytest
from cachetools import LRUCache

from xlrisk.errors import EstimationError
from xlrisk.estimation import cache


@pytest.fixture
def counted():
    cache.clear()
    runs = []

    @cache.cached
    def fit(data, level=0.95):
        runs.append(level)
        if level < 0:
            raise EstimationError("no fit")
        return np.asarray(data) * level

    return fit, runs


def test_equal_content_is_fitted_once(counted):
    fit, runs = counted
    values = np.arange(6.0).reshape(3, 2)
    fit(pd.DataFrame(values))
    fit(pd.DataFrame(np.asfortranarray(values)), level=0.95)
    assert len(runs) == 1


def test_any_change_is_a_new_fit(counted):
    fit, runs = counted
    table = pd.DataFrame({"A": [1.0, 2.0]})
    variants = [
        table,
        table + 1e-15,
        table.set_axis(["B"], axis=1),
        table.set_axis([5, 6]),
        table.T,
    ]
    for variant in variants:
        fit(variant)
    fit(table, 0.99)
    assert len(runs) == len(variants) + 1


def test_a_caller_cannot_spoil_the_kept_result(counted):
    fit, _ = counted
    for _ in range(2):
        fit([2.0], 1)[0] = 7
    assert fit([2.0], 1) == [2]


def test_a_refusal_is_kept(counted):
    fit, runs = counted
    for _ in range(2):
        with pytest.raises(EstimationError, match="no fit"):
            fit([1.0], -1)
    assert len(runs) == 1


def test_memory_is_bounded_and_the_oldest_fit_goes(counted, monkeypatch):
    fit, runs = counted
    monkeypatch.setattr(cache, "_store", LRUCache(100_000, cache._store.getsizeof))
    for level in (*range(50), 49, 0):
        fit(np.ones(1000), level)
    assert 80_000 < cache.bytes_held() <= 100_000
    assert runs == [*range(50), 0]
