import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.srisk_panels import BANKS, DEBT, EQUITY, example_returns, from_r, us_panel
from xlrisk.errors import EstimationError, MismatchError
from xlrisk.prices.calendar import align_prices
from xlrisk.prices.returns import log_returns
from xlrisk.srisk import (
    capital_shortfall,
    srisk,
    srisk_history,
    srisk_system,
    srisk_table,
    systemic_es,
)
from xlrisk.srisk.notes import LOW_MES

AMOUNT = st.floats(1, 1e9)
CRISIS = pd.DataFrame(
    {
        "mes": [0.031, 0.018, 0.025, 0.012, 0.036, 0.021],
        "leverage": [22, 9, 11, 6, 17, 14],
        "crisis_returns": [-0.71, -0.32, -0.38, -0.15, -0.66, -0.47],
    },
    index=list("ABCDEF"),
)


def example_panel():
    returns = example_returns()
    return returns[BANKS], returns["Market"], DEBT, EQUITY


@given(AMOUNT, AMOUNT, st.floats(0, 1), st.floats(0.01, 0.5))
def test_srisk_is_the_shortfall_on_what_the_crisis_leaves(debt, equity, loss, k):
    left = equity * (1 - loss)
    assert srisk(debt, equity, loss, k) == pytest.approx(k * (debt + left) - left, abs=1e-5)
    assert srisk(debt, equity, loss, k) >= capital_shortfall(debt, equity, k)


def test_table_and_history_match_r():
    table, system = srisk_table(*example_panel()), srisk_system(*example_panel()).iloc[-1]
    history = srisk_history(*example_panel()).iloc[-1]
    for bank in BANKS:
        assert table.loc[bank, "SRISK"] == pytest.approx(from_r()[f"{bank} SRISK"], abs=0.05)
        assert history[f"{bank} SRISK"] == pytest.approx(from_r()[f"{bank} last SRISK"], abs=0.05)
    assert table["Rank"].tolist() == [1, 2, 3]
    assert table["Share"].tolist() == pytest.approx([0.7676, 0.2324, 0], abs=1e-4)
    assert table["Leverage"].tolist() == [19, 16, 6]
    assert "fewer than 5 falls" in table.loc["Alder", "Note"]
    assert system["SRISK / market value"] == pytest.approx(
        from_r()["system SRISK"] / 1000, abs=1e-4
    )
    assert system["MES"] == pytest.approx(from_r()["system MES"], rel=1e-3)


def test_no_share_is_invented_when_no_firm_lacks_capital():
    firms, market, _, equity = example_panel()
    assert srisk_table(firms, market, [1, 1, 1], equity)["Share"].tolist() == [0, 0, 0]


def test_a_balance_sheet_applies_from_its_date_and_over_a_blank():
    firms, market, _, _ = example_panel()
    dates = pd.to_datetime(["2021-03-31", "2021-10-31", "2021-12-31", "2030-01-01"])
    debt = pd.Series([1000, 2000, np.nan, 9000], dates)
    leverage = srisk_history(firms["Alder"], market, debt, 100)["Leverage"]
    assert leverage[:"2021-03-30"].isna().all()
    assert set(leverage["2021-03-31":"2021-10-29"]) == {11}
    assert set(leverage["2021-11-01":]) == {21}


def test_a_day_without_a_trade_keeps_the_firm_in_the_system():
    firms, market, debt, equity = example_panel()
    firms.iloc[[100, 101, 499], 0] = np.nan
    assert set(srisk_system(firms, market, debt, equity)["Firms"]) == {3}
    mes = srisk_history(firms, market, debt, equity)["Alder MES"]
    assert mes.iloc[99] == mes.iloc[101] != mes.iloc[102]


@pytest.mark.parametrize(
    ("fault", "words"),
    [("short", "needs at least 100"), ("debt", "negative debt"), ("value", "no market value")],
)
def test_a_firm_without_figures_spoils_no_other(fault, words):
    firms, market, debt, equity = example_panel()
    whole = srisk_table(firms, market, debt, equity)
    firms.iloc[: 450 * (fault == "short"), 1] = np.nan
    debt = [debt[0], -5 if fault == "debt" else debt[1], debt[2]]
    equity = [equity[0], np.nan if fault == "value" else equity[1], equity[2]]
    table = srisk_table(firms, market, debt, equity)
    assert words in table.loc["Birch", "Note"]
    assert table["SRISK"].dropna().equals(whole["SRISK"].drop("Birch"))
    notes = srisk_system(firms, market, debt, equity, method="beta")["Note"]
    assert set(notes) == {"No figure for Birch."}


def test_beta_needs_no_past_fall_of_the_market():
    row = srisk_table(*example_panel(), method="beta", threshold=-0.3).loc["Alder"]
    assert row["LRMES"] == pytest.approx(from_r()["Alder beta"], abs=1e-4)
    assert np.isnan(row["MES"])
    assert row["Note"].startswith("No MES")


def test_systemic_es_matches_lm_whatever_the_order_of_named_firms():
    table = systemic_es(CRISIS["mes"], CRISIS["leverage"][::-1], CRISIS["crisis_returns"])
    for name in ("Estimate", "Standard error", "t-value", "p-value"):
        assert table.loc["MES", name] == pytest.approx(from_r()[f"SES {name}"])
    first = table.loc["SES of A", ["Estimate", "Standard error", "R²"]].tolist()
    assert first == pytest.approx(
        from_r()[["SES first firm", "SES first firm error", "SES R2"]].tolist()
    )


def test_systemic_es_refusals():
    mes, leverage, returns = (CRISIS[name] for name in CRISIS)
    with pytest.raises(EstimationError, match="at least 5"):
        systemic_es(mes[:4], leverage[:4], returns[:4])
    with pytest.raises(EstimationError, match="exact step"):
        systemic_es(mes, 3 * mes, returns)
    with pytest.raises(MismatchError, match="Spell the names alike"):
        systemic_es(mes, leverage.rename({"A": "Z"}), returns)


def test_benoits_published_means(data_folder):
    data = pd.read_csv(data_folder / "us" / "benoit_firm_daily.csv")
    threshold = (data["index"] - data["index"].mean()).quantile(0.05)
    means = srisk_history(
        data["asset"], data["index"], data["ltq"], data["mv"], 0.08, threshold
    ).mean(numeric_only=True)
    assert means["MES"] == pytest.approx(0.0315, rel=0.02)
    assert means["LRMES"] == pytest.approx(0.3674, rel=0.02)
    assert means["SRISK"] == pytest.approx(4694, rel=0.05)


def test_moroccos_mes_peaks_in_the_last_quarter_of_2008(real_table):
    prices = align_prices(
        real_table("morocco/prices_daily.csv"), first="2007-01-01", last="2018-06-15"
    )
    returns, values = log_returns(prices), real_table("morocco/market_caps_daily.csv")
    banks = returns[["ATW", "BOA", "BCP", "CDM", "CIH"]]
    # Their liabilities are not public, and MES does not depend on them.
    system = srisk_system(banks, returns["MASI"], 0, values)
    quarters = system["MES"].resample("QE").mean()
    assert set(system["Firms"]) == {5}
    assert round(system["MES"].mean(), 3) == 0.020
    assert (quarters.idxmax(), round(quarters.max(), 3)) == (pd.Timestamp("2008-12-31"), 0.039)


def test_the_ranking_before_lehman_failed_foretold_the_losses(real_table):
    table = srisk_table(*us_panel(real_table, "2008-08-29"))
    assert set(table["Note"]) == {"OK"}
    largest = table.nsmallest(9, "Rank").index.tolist()
    assert largest == ["C", "BAC", "JPM", "FMCC", "AIG", "FNMA", "MS", "GS", "LEH"]
    prices = real_table("us/prices_daily.csv")[table.index]
    followed = prices.loc["2009-02-27"] / prices.loc["2008-08-29"] - 1
    scaled = table["SRISK"] / table["Market value"]
    assert set(followed.nsmallest(6).index) < set(largest)
    assert set(scaled.nlargest(3).index) == {"FMCC", "FNMA", "LEH"}
    agreement = [
        one.corr(-followed, method="spearman")
        for one in (table["SRISK"], scaled, table["Leverage"])
    ]
    assert agreement == pytest.approx([0.46, 0.55, 0.60], abs=0.01)


def test_simulation_answers_for_every_firm_in_a_crisis(real_table):
    table = srisk_table(*us_panel(real_table, "2008-08-29"), method="simulation")
    assert table["LRMES standard error"].between(1e-4, 0.01).all()
    assert table["LRMES"].between(0.05, 1).all()
    # AIG and COF lie near the threshold for a warning, so theirs depends on the draws.
    warned = set(table.index[table["Note"].str.startswith("So volatile")])
    assert warned - {"AIG", "COF"} == {"FMCC", "FNMA"}
    assert table.loc["FMCC", "LRMES"] == pytest.approx(0.20, abs=0.03)


def test_lehman_leaves_the_system_on_the_day_it_fails(real_table):
    firms, market, debt, values = us_panel(real_table)
    table = srisk_table(firms, market, debt, values)
    assert "missing or unchanged" in table.loc["LEH", "Note"]
    without = srisk_table(firms.drop(columns="LEH"), market, debt, values)
    pd.testing.assert_frame_equal(table.drop("LEH"), without, check_dtype=False, check_exact=True)
    system = srisk_system(firms, market, debt, values)
    assert system.loc["2008-09-15":"2008-09-16", "Firms"].tolist() == [20, 19]
    assert set(system["Note"]) == {"OK", str(LOW_MES)}
