"""Clean real data raise no question and no doubt, in 2008 and 2020 too; real slips do."""

import numpy as np
import pandas as pd
import pytest

from tests.support.built_books import assert_recalculates, cautions, imported, table_on, text_of
from tests.support.sources_sheet import Sheet, finding, typed
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.loading.cautions import is_doubt
from xlrisk_workbooks.studies import study_named

US = {"prices": "us/prices_daily", "market_values": "us/market_caps_daily"}
US_DEBTS = US | {"assets": "us/assets_quarterly", "book_equity": "us/book_equity_quarterly"}
MOROCCO = {"prices": "morocco/prices_daily", "market_values": "morocco/market_caps_daily"}
EBA = {"banks": "supervision/eba_banks_2015", "holdings": "supervision/eba_banks_2015"}
BIS = {"economy": "supervision/raw_bis_credit_gap"}
STABILITY = {
    "indicators": "us/stability_indicators_quarterly",
    "groups": "us/stability_indicator_groups",
}
US_ENDS = ("2007-06-29", "2008-09-30", "2009-03-31", None)


def prepared(folder, name, files, first=None, last=None, **texts):
    study, paths = study_named(name), {key: [folder / f"{file}.csv"] for key, file in files.items()}
    return study.prepare(actions.load(study, Request(paths, texts, first, last)))


@pytest.mark.parametrize(
    ("name", "files", "choices"),
    [
        *((name, US_DEBTS, {"last": last}) for name in ("srisk", "monitor") for last in US_ENDS),
        *((name, US_DEBTS, {"first": "2012-01-01"}) for name in ("srisk", "monitor")),
        *(("euler", US, {"last": last}) for last in US_ENDS),
        *((name, MOROCCO, {"last": "2020-10-28"}) for name in ("euler", "monitor")),
        *(
            ("default", {"prices": "us/apt_quarterly"}, {"last": last})
            for last in ("2008-12-31", "2020-06-30", None)
        ),
        *(("stability", STABILITY, {"last": last}) for last in ("2008-12-31", None)),
        *(("cycle", BIS, {"country": code}) for code in ("US", "SA", "ZA")),
        ("cycle", {"economy": "supervision/us_growth_nfci"}, {"last": "2008-12-31"}),
        ("cycle", {"economy": "us/apt_quarterly"}, {"leave_out": "cpi,BAC,JPM,SP500"}),
        ("interbank", EBA | {"exposures": "supervision/eba_sparse_exposures_2015"}, {}),
        ("interbank", EBA | {"exposures": "supervision/expected_entropy_matrix"}, {}),
        ("interbank", EBA, {"country": "Germany"}),
        ("interbank", {"banks": "stress/eba2016_exposures"}, {}),
        ("importance", {"indicators": "supervision/us_banks_2023"}, {"preset": "equal"}),
        ("importance", {"indicators": "supervision/eba_banks_2015"}, {}),
        ("importance", {"indicators": "stress/eba2016_exposures"}, {}),
    ],
)
def test_clean_real_data_raise_no_doubt(data_folder, name, files, choices):
    data = prepared(data_folder, name, files, **choices)
    assert [str(note) for note in data.notes if is_doubt(note)] == []


def test_summary_quotes_no_balance_sheet_from_after_the_last_price(tmp_path, data_folder):
    paths = {key: [data_folder / f"{file}.csv"] for key, file in US_DEBTS.items()}
    study = study_named("monitor")
    data = actions.load(study, Request(paths, {}, "2006-01-01", "2008-08-29"))
    build(study, data).save(tmp_path / "monitor.xlsm")
    assert "AIG (963,577 on 2008-06-30)" in text_of(tmp_path / "monitor.xlsm", "Summary")


def cycle_on(folder, table, last=None, **texts):
    table.rename_axis("Date").to_csv(folder / "us.csv")
    study = study_named("cycle")
    book = build(
        study, actions.load(study, Request({"economy": [folder / "us.csv"]}, texts, None, last))
    )
    book.save(folder / "cycle.xlsm", overwrite=True)
    return text_of(folder / "cycle.xlsm", "Summary")


def test_us_growth_on_each_basis(tmp_path, real_table):
    us = real_table("supervision/us_growth_nfci.csv")
    cycle_on(tmp_path, us, "2009-06-30")
    clean = finding(tmp_path / "cycle.xlsm")
    quarterly = (1 + us.pop("GDP growth") / 100) ** 0.25
    converted = cycle_on(tmp_path, us.assign(GDPC1_PCH=100 * (quarterly - 1)), "2009-06-30")
    assert clean in converted
    assert "growth is 1.3%" in clean
    assert "contraction is 22%" in clean
    yearly = cycle_on(
        tmp_path, us.assign(GDPC1_PC1=100 * (quarterly.rolling(4).apply(np.prod) - 1))
    )
    assert "forecast of average year-on-year growth" in yearly
    assert "includes quarters that have already passed" in yearly


def test_us_gdp_at_an_annual_rate_under_our_own_header_fails_a_check(tmp_path, data_folder):
    row = pd.read_csv(data_folder / f"{BIS['economy']}.csv").iloc[0, 14:].astype(float)
    ratio = row.set_axis(pd.PeriodIndex(row.index, freq="Q").end_time.normalize())[:"2006"]
    gdp = pd.Series(260 * 1.017 ** np.arange(len(ratio)), ratio.index)
    table = pd.DataFrame({"Credit": ratio * gdp.rolling(4).mean() / 100, "Nominal GDP": gdp})
    doubted = cycle_on(tmp_path, table)
    assert "If GDP is at an annual rate" in doubted
    assert "Checks: 1 of" in doubted
    stated = cycle_on(tmp_path, table, annual_gdp="Nominal GDP")
    assert all(
        words in stated for words in (f"{ratio.iloc[-1]:.1f}% of GDP", "of 2.50%", "Checks: all")
    )
    assert "Checks: all" in cycle_on(tmp_path, table, gdp="Nominal GDP")


def test_a_flag_among_the_indicators_is_doubted(data_folder):
    data = prepared(data_folder, "importance", {"indicators": "stress/us2022q4_12_banks"})
    assert [note.subject for note in data.notes if is_doubt(note)] == ["failed_march_2023"]


@pytest.fixture(scope="module")
def euler(tmp_path_factory):
    return actions.new_from_template("euler", tmp_path_factory.mktemp("euler"))


def test_euler_gives_the_same_from_market_values_as_from_share_counts(euler, tmp_path, calc):
    sample = study_named("euler").sample()
    prices = sample.tables["prices"]
    values = (prices * sample.roster["Shares"] / 1e6).resample("ME").last()
    values = values.set_axis(prices.groupby(prices.index.to_period("M")).tail(1).index)
    asking = imported(euler, tmp_path, {"banks.csv": prices.to_csv(), "sizes.csv": values.to_csv()})
    cell = Sheet(asking).question("may hold market values")
    book = actions.refresh(typed(asking, {cell: "Market values"}))
    ours, usual = (table_on(one, "Composition", "Table 3")["Weight"] for one in (book, euler))
    np.testing.assert_allclose(ours.astype(float), usual.astype(float))
    assert text_of(book, "Summary").split("\n")[2] in text_of(euler, "Summary")
    assert "Checks: all" in text_of(book, "Summary")
    assert finding(actions.rebuild(book)) == finding(book)
    assert_recalculates(calc, book)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda values, prices: prices, "the same as the prices"),
        (lambda values, prices: values.assign(ATW=values["ATW"] * 1000), "ATW is"),
        (lambda values, prices: values.assign(CDM=values["CDM"] / 1000), "CDM is"),
        (lambda values, prices: (values / prices).round(), "may be share counts"),
    ],
)
def test_figures_that_are_not_market_values_are_doubted(tmp_path, real_table, change, words):
    prices, values = (real_table(f"{file}.csv")["2015":"2020-10-28"] for file in MOROCCO.values())
    prices = prices.drop(columns="MASI")
    prices.to_csv(tmp_path / "p.csv")
    change(values, prices).to_csv(tmp_path / "v.csv")
    data = prepared(tmp_path, "euler", {"prices": "p", "market_values": "v"})
    assert words in " ".join(cautions(data))
