"""A bank that has failed or stopped trading by the as-of date, in every template with prices."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.support.built_books import cautions, text_of
from xlrisk.errors import EstimationError
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, SavedBook, StudyData
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.loading.failed_banks import exits, noting_exits, trading_first
from xlrisk_workbooks.studies import study_named

PRICES = study_named("euler").sample().tables["prices"].iloc[:200, :3]
QUICK = {"euler": {"draws": 100}, "monitor": {"draws": 100}, "network": {"method": "quantile"}}


def ending(prices, rows, value):
    prices = prices.copy()
    prices.iloc[-rows:, 0] = value
    return prices


def exits_in(prices, notes=(), last=None):
    return noting_exits(StudyData({"prices": prices}, notes=notes), last)


def test_a_zero_is_a_failure_at_once_and_a_silence_is_a_stop_only_after_a_week():
    zero = (
        f"Alder has failed: its price is zero from {PRICES.index[-1]:%Y-%m-%d}. It is not ranked."
    )
    assert cautions(exits_in(ending(PRICES, 1, 0))) == (zero,)
    assert exits(exits_in(ending(PRICES, 5, np.nan))) == []
    [stop] = cautions(exits_in(ending(PRICES, 6, np.nan)))
    assert stop.startswith(f"Alder has no price after {PRICES.index[-7]:%Y-%m-%d}")


def test_a_thin_share_may_rest_for_twice_its_longest_pause():
    thin = PRICES.copy()
    thin.iloc[50:60, 0] = np.nan
    assert [exits(exits_in(ending(thin, rows, np.nan))) for rows in (20, 21)] == [[], ["Alder"]]


def test_a_zero_with_prices_after_it_is_not_called_a_failure():
    prices = PRICES.copy()
    prices.iloc[100, 0] = 0
    [told] = cautions(exits_in(prices))
    assert "taken to have stopped trading" in told


def test_a_failure_outlasts_its_zero_but_not_newer_prices_or_an_earlier_date():
    notes, blank = exits_in(ending(PRICES, 3, 0)).notes, ending(PRICES, 3, np.nan)
    assert exits_in(blank, notes).notes == notes
    assert exits(exits_in(PRICES, notes)) == exits(exits_in(blank[:-3], notes)) == []
    assert exits(exits_in(ending(PRICES, 3, 0), last=PRICES.index[-4])) == []


def test_one_bank_alone_is_no_system():
    prices = ending(PRICES.iloc[:, :2], 3, 0)
    with pytest.raises(EstimationError, match=r"Fewer than two banks still trade.*Alder"):
        trading_first(prices, exits_in(prices))


@pytest.mark.builds
@pytest.mark.parametrize("name", ["euler", "monitor", "srisk", "network", "default"])
def test_it_is_reported_and_not_ranked_and_no_earlier_report_tells_of_it(name, tmp_path):
    study, files = study_named(name), {}
    sample = study.prepare(study.sample())
    prices = sample.tables["prices"].iloc[:300, : None if name == "default" else 4]
    rows = 2 if name == "default" else 11
    bank, failure = prices.columns[0], prices.index[-rows]
    for key, table in sample.tables.items():
        table = ending(prices, rows, 0) if key == "prices" else table
        if name != "network" or key == "prices":
            table = table.iloc[:, :4] if key in ("market_values", "liabilities") else table
            table.to_csv(tmp_path / f"{key}.csv")
            files[key] = [tmp_path / f"{key}.csv"]
    typed = replace(sample, tables={}, notes=(), simulated=False)

    def report(last):
        request = Request(files, last=f"{last:%Y-%m-%d}")
        data = actions.load(
            study, request if name == "network" else replace(request, previous=typed)
        )
        return build(study, data, QUICK.get(name)).save(tmp_path / f"{name}.xlsm")

    before = report(prices.index[-rows - 1])
    assert bank in SavedBook(before).sheets.column("key_banks")
    for sheet in ("Summary", "Checks", "About"):
        assert f"{failure:%Y-%m-%d}" not in text_of(before, sheet)

    after = actions.rebuild(actions.refresh(before, last=f"{prices.index[-1]:%Y-%m-%d}"))
    saved, summary = SavedBook(after), text_of(after, "Summary")
    assert pd.Timestamp(saved.sheets.value("key_as_of")) == prices.index[-1]
    assert bank not in saved.sheets.column("key_banks")
    assert f"{bank} has failed: its price is zero from {failure:%Y-%m-%d}" in summary
    assert f"{bank} has left the ranking" in summary
    assert bank in saved.data(study).tables["prices"]
