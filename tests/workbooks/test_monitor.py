import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

from tests.support.built_books import (
    assert_recalculates,
    cautions,
    stored_values,
    table_on,
    text_of,
)
from xlrisk.errors import EstimationError, InputError, MismatchError, OutOfRangeError
from xlrisk.forecasts import var_forecast
from xlrisk.measures import var_hist
from xlrisk.prices.returns import log_returns
from xlrisk.prices.weights import system_returns
from xlrisk.srisk.historical import mes_hist
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, StudyData
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies.monitor import STUDY

SAMPLE = STUDY.sample()
PRICES = SAMPLE.tables["prices"].iloc[:451, :4]
VALUES = SAMPLE.tables["market_values"].iloc[:451, :4]
RETURNS = log_returns(PRICES).iloc[-450:]
WINDOW = 300


def saved(data, path, **inputs):
    build(STUDY, data, {"draws": 100} | inputs).save(path)
    return path


def remarks(path):
    return [row[1] for row in stored_values(path)["Checks"] if row[0] == "Look"]


def mes_until(row):
    days = RETURNS[:row][-WINDOW:]
    system = system_returns(days, VALUES.shift())
    return [mes_hist(days[bank], system) for bank in days]


def loaded(files, **options):
    return actions.load(STUDY, Request({name: [path] for name, path in files.items()}, **options))


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    data = StudyData({"prices": PRICES, "market_values": VALUES})
    return saved(data, tmp_path_factory.mktemp("small") / "small.xlsm")


def test_the_two_windows_are_the_latest_and_the_one_up_to_the_chosen_date(small):
    np.testing.assert_allclose(table_on(small, "Measures", "Values")["MES"], mes_until(450))
    np.testing.assert_allclose(table_on(small, "Change", "Values on")["MES"], mes_until(300))
    assert remarks(small) == []


def with_a_leader(days):
    """Prices in which two banks follow a third a day later, on those days."""
    returns = RETURNS.copy()
    for follower in returns.columns[:2]:
        returns.loc[returns.index[days], follower] += returns.iloc[:, 3].shift(fill_value=0)
    return (100 * np.exp(returns.cumsum())).round(2)


def two_rankings(values, links_count):
    ranks = (values * [1, -1, -1, -1, -1, -1, -1]).rank()
    impact = ["Euler indicator", "ΔCoVaR", "Tail dependence", "Spillover"]
    parts = {
        "Fragility": ["MES", "Own tail loss"],
        "Impact": impact + ["Granger links"] * links_count,
    }
    return ranks.assign(**{name: ranks[one].mean(axis=1).rank() for name, one in parts.items()})


@pytest.mark.parametrize(
    ("led_days", "count_now", "counted_then", "words"),
    [
        (slice(0), False, False, "Granger links are left out"),
        (slice(300, None), True, False, "Granger links count only in the latest window"),
        (slice(None), True, True, "and Granger links. Tied"),
    ],
)
def test_summary_has_two_rankings_without_links_that_chance_would_give(
    led_days, count_now, counted_then, words, tmp_path, calc
):
    book = saved(StudyData({"prices": with_a_leader(led_days)}), tmp_path / "led.xlsm")
    now = two_rankings(table_on(book, "Measures", "Values").iloc[:, :7], count_now)
    then = two_rankings(table_on(book, "Change", "Values on").iloc[:, :7], counted_then)
    summary, text = table_on(book, "Summary", "Ranks on"), text_of(book, "Summary")
    assert summary["Fragility rank"].is_monotonic_increasing
    summary = summary.loc[now.index]
    np.testing.assert_array_equal(summary[now.columns[:7]], now.iloc[:, :7])
    for name in ("Fragility", "Impact"):
        np.testing.assert_array_equal(summary[f"{name} rank"], now[name])
        risen = then[name] - now[name]
        np.testing.assert_array_equal(summary[f"{name}: places risen"], risen)
        told = re.search(f"On {name.lower()} since [-0-9]+, (.*)", text)[1]
        assert re.search(f"{risen.idxmax()}.* climbed" if risen.any() else "not changed", told)
    assert words in text
    assert "Mean rank" not in text
    assert_recalculates(calc, book)


def test_the_finding_tells_a_fragile_bank_from_one_that_leads_the_others():
    """The hub is the calm common factor. The weak bank is small, and swings mostly by itself."""
    generator = np.random.default_rng(5)
    common, own = generator.normal(0, 0.01, (451, 1)), generator.normal(0, 0.01, (451, 3))

    def finding(betas, noises):
        prices = PRICES.iloc[:, :3] * 0 + 100 * np.exp((common * betas + own * noises).cumsum(0))
        prices.columns = ["Hub", "Weak", "Other"]
        data = StudyData({"prices": prices, "market_values": prices * [50, 1, 20]})
        return build(STUDY, data, {"draws": 100}).finding

    assert finding([1, 2, 0.6], [0.1, 4, 0.6]) == (
        "No bank is high on both fragility and impact (in the top 1 of 3 on each). Weak would "
        "suffer most in a crisis; Hub would hurt the others most."
    )
    assert finding([2, 0.5, 0.6], [0.1, 0.8, 0.6]).startswith("Hub is high on both")


def test_no_forecast_sees_the_days_it_is_tested_on(small):
    held = sum(
        (-RETURNS[start : start + 63] > RETURNS[start - WINDOW : start].apply(var_hist)).sum()
        for start in (300, 363, 426)
    )
    filtered = (RETURNS.apply(var_forecast, window=WINDOW) < -RETURNS).sum()
    table = table_on(small, "Backtest", "VaR")
    assert table["Exceptions, historical"].tolist() == held.tolist()
    assert table["Exceptions, filtered"].tolist() == filtered.tolist()
    assert set(table_on(small, "Backtest details", "Filtered CoVaR")["Rows used"]) == {150}


@pytest.mark.parametrize("tables", [["prices"], [*SAMPLE.tables]])
def test_the_track_record_scores_the_ranks_that_the_monitor_gave_at_the_time(tables, tmp_path):
    def monitor(days):
        data = {name: SAMPLE.tables[name][: SAMPLE.tables["prices"].index[days]] for name in tables}
        return saved(StudyData(data), tmp_path / f"{days}.xlsm", window=250)

    at_the_time = table_on(monitor(330), "Summary", "Ranks on")
    at_the_time.columns = at_the_time.columns.str.removesuffix(" rank")
    prices = SAMPLE.tables["prices"][at_the_time.index]
    kept = prices.iloc[330 + 126] / prices.iloc[330]
    [(_, record)] = table_on(monitor(330 + 126), "Track record", "Each half-year").iterrows()
    scores = record.iloc[2:].drop("Granger links").loc[lambda cells: cells != ""]
    assert len(scores) == 8 + ("liabilities" in tables)
    for name, score in scores.items():
        assert score == pytest.approx(spearmanr(at_the_time[name], kept).statistic), name


def test_a_short_history_has_no_track_record_and_says_so():
    book = build(STUDY, StudyData({"prices": PRICES[:200]}), {"draws": 100})
    assert any("There is no track record" in str(cell) for cell in book.summary.values.values())


def test_a_failed_bank_without_liabilities_stays_in_the_track_record(tmp_path):
    prices = PRICES.copy()
    prices.iloc[380:, 0] = 0
    owed = SAMPLE.tables["liabilities"].iloc[:, 1:]
    data = StudyData({"prices": prices, "market_values": VALUES, "liabilities": owed})
    record = table_on(saved(data, tmp_path / "failed.xlsm"), "Track record", "Each half-year")
    assert record["Firms"].tolist() == [4]
    assert abs(record["Distance to default"].item()) <= 1


def test_the_chosen_date_is_live_and_a_hopeless_level_only_blanks_its_table(small, calc):
    serial = (RETURNS.index[399] - pd.Timestamp("1899-12-30")).days
    changed = calc.recalculate(small, {"since": serial, "joint_level": 0.99})
    assert changed.failures == []
    earlier = table_on(changed.path, "Change", "Values on")
    np.testing.assert_allclose(earlier["MES"], mes_until(400))
    assert ["backtested" in remark for remark in remarks(changed.path)] == [True]


def test_failed_and_new_banks_stay_on_data_but_are_not_ranked(tmp_path):
    prices = PRICES.assign(Frozen=PRICES["Elm"].shift(5)[:120]).ffill()
    prices["Long gone"] = np.nan
    prices.iloc[250:, 0] = 0
    prices.iloc[:400, 2] = np.nan
    book = saved(StudyData({"prices": prices}), tmp_path / "failed.xlsm", since="1999-01-04")
    assert table_on(book, "Confidence", "Euler")["Rows used"].to_dict() == {
        "Birch": WINDOW,
        "Elm": WINDOW,
    }
    assert "enough history: Alder, Cedar, Frozen." in text_of(book, "Summary")
    assert "Alder" in text_of(book, "Data")
    assert "Long gone has hardly any prices" in text_of(book, "About")
    assert "Frozen's price never moves after" in text_of(book, "About")
    assert any("date to compare with" in remark for remark in remarks(book))


def test_missing_market_values_move_with_the_price():
    quarterly = VALUES.iloc[10::63].mul([1, 1, 2, 2, 2, 2, 2], axis=0)
    prepared = STUDY.prepare(StudyData({"prices": PRICES, "market_values": quarterly}))
    doubled = np.where(np.arange(451) >= 136, 2, 1)[:, None]
    np.testing.assert_allclose(prepared.tables["market_values"], VALUES * doubled, rtol=1e-3)
    assert "were not given" in prepared.sources[0]
    again = STUDY.prepare(prepared)
    assert again.sources == prepared.sources
    assert again.tables["market_values"].equals(prepared.tables["market_values"])


def test_series_that_are_not_banks_are_left_out(tmp_path):
    prices = PRICES.assign(MASI=PRICES.sum(axis=1)).rename(columns={"Birch": "Birch, Inc."})
    prices.to_csv(tmp_path / "prices.csv")
    data = loaded({"prices": tmp_path / "prices.csv"}, texts={"leave_out": "birch, inc., Elm"})
    assert [*data.tables["prices"]] == ["Alder", "Cedar"]
    assert "MASI is named like a market index, and is left out." in data.sources


@pytest.mark.parametrize("calendar", ["union", "common"])
def test_a_calendar_that_makes_returns_of_several_days_is_a_caution(tmp_path, calendar):
    PRICES.assign(Elm=PRICES["Elm"][::2]).to_csv(tmp_path / "prices.csv")
    told = " ".join(cautions(loaded({"prices": tmp_path / "prices.csv"}, calendar=calendar)))
    assert ("spans 2.0 trading days" in told) == (calendar == "common")
    assert ("leave out Elm" in told) == (calendar == "common")


def test_import_keeps_earlier_market_values_only_if_they_cover_every_bank(tmp_path):
    PRICES.to_csv(tmp_path / "prices.csv")
    for count, tables in ((4, {"prices", "market_values"}), (3, {"prices"})):
        previous = StudyData({"prices": PRICES, "market_values": VALUES.iloc[:, :count]})
        assert set(loaded({"prices": tmp_path / "prices.csv"}, previous=previous).tables) == tables


@pytest.mark.parametrize(
    ("tables", "inputs", "refusal", "words"),
    [
        ({"prices": PRICES[:150]}, {}, EstimationError, "more than 150 days"),
        ({"prices": PRICES}, {"window": 420}, OutOfRangeError, "400 or less"),
        ({"prices": PRICES, "liabilities": VALUES}, {}, InputError, "only with market values"),
        ({"prices": PRICES, "market_values": VALUES.iloc[:, 1:]}, {}, MismatchError, "Alder"),
    ],
)
def test_unusable_data_are_refused_with_the_remedy(tables, inputs, refusal, words):
    with pytest.raises(refusal, match=words):
        build(STUDY, replace(SAMPLE, tables=tables), inputs)


def test_the_moroccan_banks_from_prices_alone(data_folder, calc, tmp_path):
    book = saved(loaded({"prices": data_folder / "morocco/study_prices.csv"}), tmp_path / "m.xlsm")
    assert len(table_on(book, "Summary", "Ranks on")) == 6
    assert_recalculates(calc, book)


@pytest.fixture(scope="module")
def us_files(data_folder):
    return {
        "prices": data_folder / "us/prices_daily.csv",
        "market_values": data_folder / "us/market_caps_daily.csv",
        "assets": data_folder / "us/assets_quarterly.csv",
        "book_equity": data_folder / "us/book_equity_quarterly.csv",
    }


def test_in_august_2008_the_most_fragile_are_the_three_about_to_fail(
    us_files, real_table, tmp_path
):
    book = saved(
        loaded(us_files, first="2005-01-03", last="2008-08-29"), tmp_path / "us.xlsm", window=756
    )
    fragility = table_on(book, "Summary", "Ranks on")["Fragility rank"]
    assert set(fragility.index[:3]) == {"FNMA", "FMCC", "LEH"}
    assert "LEH, C and MS are high on both" in text_of(book, "Summary")
    prices = real_table("us/prices_daily.csv")[fragility.index]
    kept = prices.loc["2008-12-31"] / prices.loc["2008-08-29"]
    assert spearmanr(fragility, kept).statistic == pytest.approx(0.65, abs=0.005)


def test_the_us_firms_through_lehman_s_failure_make_a_short_report(us_files, calc, tmp_path):
    book = saved(loaded(us_files, first="2008-01-02", last="2009-12-31"), tmp_path / "us.xlsm")
    summary = table_on(book, "Summary", "Ranks on")
    assert len(summary) == 19
    assert {"SRISK", "Distance to default"} <= set(summary)
    assert "enough history: LEH." in text_of(book, "Summary")
    assert_recalculates(calc, book)
    calc.press(book, "Export PDF")
    assert 0 < len(re.findall(rb"/Type ?/Page\b", book.with_suffix(".pdf").read_bytes())) <= 8
