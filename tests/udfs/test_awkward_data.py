"""Right figures on real data with a failure, a thin share, a calm market or monthly rows."""

import numpy as np
import pandas as pd
import pytest

from tests.support.morocco import SHARES
from tests.support.sheets import assert_refused, to_cells, to_frame
from xlrisk_udfs import CellError, call

SEVEN = ["BAC", "C", "JPM", "WFC", "GS", "MS", "USB"]


def run(name, *arguments):
    tables = (pd.DataFrame, pd.Series)
    return call(name, *(to_cells(one) if isinstance(one, tables) else one for one in arguments))


def dated(result):
    frame = to_frame(result)
    return frame.set_axis(pd.Timestamp("1899-12-30") + pd.to_timedelta(frame.index, "D"))


def log_returns(prices):
    """By pandas alone: a return spans a gap, and a zero is one."""
    logs = np.log(prices.where(prices > 0))
    return (logs - logs.ffill().shift()).iloc[1:]


@pytest.fixture(scope="module")
def us(real_table):
    prices = real_table("us/prices_daily.csv")
    values = real_table("us/market_caps_daily.csv")
    debt = real_table("us/assets_quarterly.csv") - real_table("us/book_equity_quarterly.csv")
    return {"prices": prices, "returns": log_returns(prices), "values": values, "debt": debt}


def srisk(us, name, firms, *options, last=None, **changed):
    tables = us | changed
    returns = tables["returns"].loc[:last]
    amounts = (tables[what][firms] for what in ("debt", "values"))
    return run(name, returns[firms], returns["SP500"], *amounts, None, *options)


def test_a_failed_firm_does_not_hold_back_the_others_forecasts(us):
    returns = us["returns"].loc["2005":"2008-10-14"]
    [[bac, wfc, lehman]] = run("FHS_VAR", returns[["BAC", "WFC", "LEH"]], 0.99)
    assert [[bac, wfc]] == run("FHS_VAR", returns[["BAC", "WFC"]], 0.99)
    assert bac == pytest.approx(0.34, abs=0.01)
    assert_refused(lehman, "#N/A", "LEH", "last 21 rows")


@pytest.mark.parametrize("last", ["2020-03-12", "2020-03-13", "2020-03-16", "2020-03-17"])
def test_a_thin_share_does_not_hide_a_crash_from_its_neighbour(real_table, last):
    returns = log_returns(real_table("morocco/prices_daily.csv")).loc["2008":last]
    [[beside_cdm, _]] = run("FHS_VAR", returns[["BCP", "CDM"]], 0.99)
    alone = run("FHS_VAR", returns["BCP"], 0.99)
    assert alone > 3 * run("FHS_VAR", returns["BCP"].loc[:"2020-02"], 0.99)
    assert last != "2020-03-12" or beside_cdm == pytest.approx(0.169, abs=0.002)
    assert beside_cdm == pytest.approx(alone, rel=0.15)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("MES_DCC", ()),
        ("LRMES", ("beta",)),
        ("DELTA_COVAR", (None, "dcc")),
        ("COVAR_LEVEL", (None, "fhs")),
    ],
)
def test_a_firm_that_fell_silent_days_ago_has_no_figure_for_the_next_day(us, name, options):
    returns = us["returns"].loc["2005":"2008-09-18"]
    [[bac, lehman]] = run(name, returns[["BAC", "LEH"]], returns["SP500"], *options)
    assert bac == run(name, returns["BAC"], returns["SP500"], *options)
    assert_refused(lehman, "#N/A", "LEH", "last 3 rows")


def test_tables_note_a_firm_that_fell_silent_days_ago(us):
    returns = us["returns"].loc["2005":"2008-09-18"]
    firms, market = returns[["BAC", "LEH"]], returns["SP500"]
    for table in (
        run("GARCH_FIT", firms),
        run("DCC_FIT", firms, market),
        run("SRISK_TABLE", firms, market, [[1500.0, 600.0]], [[150.0, 3.0]]),
    ):
        notes = to_frame(table)["Note"]
        assert "last 3 rows" in notes["LEH"]
        assert "last" not in notes["BAC"]


def test_days_tied_at_the_var_share_the_places_left(real_table):
    cdm = log_returns(real_table("morocco/prices_daily.csv")["CDM"].ffill()).loc["2018"]
    assert run("VAR_HIST", cdm, 0.9) == 0
    assert run("TVAR", cdm, 0.9) == pytest.approx(-cdm.nsmallest(25).mean(), rel=1e-12)
    assert run("TVAR", cdm, 0.9) == pytest.approx(0.0296, abs=5e-5)


def test_a_thin_shares_indicator_does_not_flip_between_levels(real_table):
    prices = real_table("morocco/prices_daily.csv")[list(SHARES)].ffill()
    returns = log_returns(prices).loc["2018"]
    for alpha, places in ((0.92, 20), (0.93, 18)):
        alone = returns.apply(pd.Series.nsmallest, n=places).mean()
        together = returns.loc[returns.mean(axis=1).nsmallest(places).index].mean()
        table = to_frame(run("SRI_TABLE", returns, alpha))
        expected = alone / alone.sum() - together / together.sum()
        assert table["SRI"].to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-12)
        assert table.loc["CDM", "Verdict"] == "Not systemic"
    assert table.loc["CDM", "SRI"] == pytest.approx(0.064, abs=0.001)


def test_monthly_returns_are_refused_by_the_daily_method_and_served_by_beta(us):
    monthly = log_returns(us["prices"].resample("ME").last())
    assert_refused(srisk(us, "SRISK_TABLE", SEVEN, returns=monthly), "#VALUE!", "monthly", '"beta"')
    table = to_frame(srisk(us, "SRISK_TABLE", SEVEN, "beta", returns=monthly))
    assert table["LRMES"].between(0.2, 0.8).all()
    assert table["MES"].isna().all()
    assert table["Note"].str.contains("No MES").all()


def test_a_daily_model_does_not_advise_longer_periods(us):
    monthly = log_returns(us["prices"].resample("ME").last())
    refusal = run("LRMES", us["returns"]["BAC"], monthly["SP500"])
    assert_refused(refusal, "#N/A", "monthly", "Give daily returns")
    assert "TO_PERIOD" not in refusal.message


def test_lehmans_frozen_price_is_no_calm(us):
    frozen = us["prices"][["LEH", "SP500"]].replace(0, np.nan).ffill()
    market = us["returns"]["SP500"]
    for lehman in (np.log(frozen["LEH"]).diff()[1:], dated(run("LOG_RETURNS", frozen))["LEH"]):
        assert run("TAIL_DEP", lehman, market) == pytest.approx(0.38, abs=0.005)


def test_a_failure_marked_by_zeros_keeps_its_period(us):
    prices = us["prices"][["LEH", "WFC", "SP500"]].loc[:"2008"]
    quarters = dated(run("TO_PERIOD", prices, "quarter", "price"))
    assert quarters.loc["2008-09-30", "LEH"] == prices.loc["2008-09-15", "LEH"]
    assert np.isnan(quarters.loc["2008-12-31", "LEH"])
    returns = quarters.pct_change().iloc[1:]
    [[lehman, wells]] = run("APT_DISTANCE", returns[["LEH", "WFC"]], returns["SP500"])
    assert lehman < wells
    assert dated(run("TO_PERIOD", prices, "quarter", "last")).loc["2008-12-31", "LEH"] == 0


def test_a_low_mes_in_a_calm_market_is_noted(us):
    market = us["returns"]["SP500"].loc[:"2006"]
    tracker = market + np.random.default_rng(1).normal(0, 0.0005, len(market))
    row = to_frame(run("SRISK_TABLE", tracker.rename("Tracker"), market, 900.0, 100.0)).iloc[0]
    assert row["MES"] == pytest.approx(0.0084, abs=0.0005)
    assert '"beta"' in row["Note"]

    firms = list(us["debt"])
    usual, by_beta = (
        dated(srisk(us, "SRISK_SYSTEM", firms, None, method, last="2006")).iloc[-1]
        for method in ("approx", "beta")
    )
    assert [usual["SRISK"], by_beta["SRISK"]] == pytest.approx([89_000, 221_000], rel=0.05)
    assert ('"beta"' in usual["Note"], by_beta["Note"]) == (True, "OK")


@pytest.mark.parametrize("name", ["SRISK_TABLE", "SRISK_SYSTEM", "SRISK_HISTORY"])
def test_doubtful_debt_is_noted_by_every_srisk_table(us, name):
    def last_note(**changed):
        by_beta = ("beta",) if name == "SRISK_TABLE" else (None, "beta")
        recent = us["returns"].loc["2016":]
        return srisk(us, name, ["BAC", "JPM"], *by_beta, returns=recent, **changed)[-1][-1]

    debt = us["debt"]
    assert last_note() == "OK"
    assert "one unit" in last_note(debt=debt * 1000)
    assert "one unit" in last_note(debt=debt / 1000)
    assert "one unit" in last_note(debt=pd.concat([debt[:-1], debt[-1:] * 1000]))
    assert "extend that table" in last_note(debt=debt.loc[:"2016"])
    assert "date from 2012-12-31" in last_note(debt=debt.loc[:"2012"])


def test_opening_weights_give_the_loss_of_holding_the_system(us):
    # A steady number of shares, so that the total value is what a holder has.
    prices = us["prices"][SEVEN].loc["2006-12-29":"2009"]
    values = prices * (us["values"] / us["prices"]).loc["2006-12-29", SEVEN]
    weights = run("OPENING_WEIGHTS", values)
    system = dated(run("SYSTEM_RETURNS", prices.pct_change().iloc[1:], weights))["System"]
    held = values.iloc[-1].sum() / values.iloc[0].sum()
    assert (1 + system).prod() == pytest.approx(held, rel=1e-10)


def test_the_us_system_lost_most_of_its_value_in_the_crisis(us):
    values = us["values"]
    returns = dated(run("SIMPLE_RETURNS", us["prices"][values.columns])).loc["2007":"2009"]
    opening, same_day = (
        (1 + dated(run("SYSTEM_RETURNS", returns, weights))["System"]).prod() - 1
        for weights in (run("OPENING_WEIGHTS", values), values)
    )
    assert opening == pytest.approx(-0.59, abs=0.01)
    assert same_day > opening + 0.25


def test_log_returns_compound_to_the_true_return(us):
    prices = us["prices"]["BAC"]
    rolling = dated(run("ROLLING_RETURN", us["returns"]["BAC"], 252, "log"))["BAC"]
    assert rolling.iloc[251:].to_numpy() == pytest.approx(prices.pct_change(252)[252:].to_numpy())
    assert rolling["2009-12-31"] == pytest.approx(0.32, abs=0.005)


def test_the_simulation_does_not_depend_on_the_order_of_the_markets(real_table):
    names = ["BH_BSE", "KW_KSE", "AE_ADX", "OM_MSM", "SA_TASI"]
    returns = log_returns(real_table("gulf/indices_daily.csv").loc["2010":, names].dropna())
    [given], [backward] = (run("FHS_VAR", returns.iloc[:, ::step], 0.99) for step in (1, -1))
    assert not any(isinstance(cell, CellError) for cell in given)
    assert backward[::-1] == pytest.approx(given, rel=1e-5)


def test_the_help_is_right_that_quantile_covar_lags_in_a_crisis(us):
    returns = us["returns"]
    history = {
        method: dated(
            run("DELTA_COVAR_HISTORY", returns["JPM"], returns["SP500"], None, None, method)
        )
        for method in ("quantile", "dcc")
    }
    own_var = dated(run("DELTA_COVAR_HISTORY", returns["SP500"], returns["JPM"]))["VaR"]
    below = {
        method: (table["CoVaR"] < own_var).loc["2008-10":"2008-12"].mean()
        for method, table in history.items()
    }
    assert below["quantile"] > 0.5
    assert below["dcc"] == 0
