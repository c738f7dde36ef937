"""Mistakes in formulas on real data, and the same data without them, which must raise no doubt."""

import numpy as np
import pandas as pd
import pytest

from tests.support.sheets import assert_refused, to_cells, to_frame
from tests.support.supervision_data import Supervision
from xlrisk_udfs import call


@pytest.fixture(scope="module")
def real(data_folder):
    return Supervision(data_folder)


def named(values, corner="Bank"):
    table = pd.DataFrame(values)
    return [
        [corner, *table],
        *([name, *row] for name, row in zip(table.index, table.to_numpy().tolist(), strict=True)),
    ]


def notes(result):
    return " ".join(set(to_frame(result)["Note"]))


@pytest.fixture(scope="module")
def capital(real):
    return named(real["eba_banks_2015"]["CET1"])


@pytest.mark.parametrize(
    ("corner", "rows_lend"),
    [
        *(
            (corner, True)
            for corner in ("Exposure to", "Loans to", "Counterparty exposures", "Due from")
        ),
        *(
            (corner, True)
            for corner in ("Claims on", "From \\ To", "Exposures to borrowers", "Lending to")
        ),
        *(
            (corner, False)
            for corner in ("Owed to", "Liabilities to", "Borrowed from", "To \\ From", "Debtor")
        ),
    ],
)
def test_a_corner_says_who_lends(real, capital, corner, rows_lend):
    result = call(
        "DEFAULT_CASCADE", named(real.sparse if rows_lend else real.sparse.T, corner), capital
    )
    assert (to_frame(result)["Failures"]["HSBC Holdings"], notes(result)) == (13, "OK")


@pytest.mark.parametrize(
    "headers",
    [
        ("Owed by", "Owed to"),
        ("Bank", "Due to"),
        ("Due from", "Bank"),
        ("Bank", "Borrowed from"),
        ("Issuer", "Holder"),
        ("Obligor", "Bank"),
    ],
)
def test_a_list_may_have_the_debtor_first(real, capital, headers):
    loans = [
        [*headers, "Amount"],
        *([b, a, lent] for a, b, lent in real.rows("eba_sparse_exposures_2015")[1:]),
    ]
    assert to_frame(call("DEFAULT_CASCADE", loans, capital))["Failures"]["HSBC Holdings"] == 13


def test_words_of_debt_that_name_no_party_bring_a_note(real, capital):
    _, *loans = real.rows("eba_sparse_exposures_2015")
    for exposures in (
        named(real.sparse, "Liabilities"),
        [["Bank", "Counterparty", "Debt"], *loans],
    ):
        assert "suggests debts" in notes(call("DEFAULT_CASCADE", exposures, capital))


@pytest.mark.parametrize("copied", [slice(1, None), slice(10, 20)])
def test_loans_that_were_pasted_twice_bring_a_note(real, capital, copied):
    loans = real.rows("eba_sparse_exposures_2015")
    assert "repeat earlier rows" in notes(call("DEFAULT_CASCADE", loans + loans[copied], capital))


def test_debtrank_says_when_its_ranks_are_meaningless(real, capital):
    loans = real.rows("eba_sparse_exposures_2015")
    assert "ranks are meaningless: the largest eigenvalue is 2.06" in notes(
        call("DEBTRANK", loans, capital)
    )
    stable = call("DEBTRANK", loans, capital, None, 0.4)
    assert (to_frame(stable)["Rank"]["HSBC Holdings"], notes(stable)) == (2, "OK")


def test_clearing_in_two_units_brings_a_note_on_every_row(real):
    given = real["expected_clearing"]

    def cleared(loans=1, debts=1):
        outside = named(given["Outside assets"]), named(debts * given["Outside debt"])
        return to_frame(
            call("CLEARING_PAYMENTS", named(loans * real.sparse), *outside, 0.04, 0.9, 0.8)
        )

    assert (cleared()["Status"].eq("fails by contagion").sum(), *set(cleared()["Note"])) == (
        3,
        "OK",
    )
    for slip in ({"loans": 1000}, {"loans": 0.001}, {"debts": 0.001}, {"debts": 1000}):
        assert cleared(**slip)["Note"].str.contains("one unit").all(), slip


def test_fire_sales_pass_over_a_total_and_miss_no_bank(real, capital):
    banks = real["eba_banks_2015"]
    held, shock = banks.iloc[:, -8:], [["Sovereign IT", 0.5], ["Sovereign ES", 0.5]]

    def sales(table):
        result = call("FIRE_SALES", named(table), capital, shock, 1e-7)
        return round(to_frame(result)["Aggregate vulnerability"].iloc[0], 2), notes(result)

    assert sales(held) == (2.01, "OK")
    for header in ("Total exposures", "Total actif"):
        assert sales(held.assign(**{header: held.sum(axis=1)})) == (2.01, "OK")
        assert header in sales(held.assign(**{header: banks["Total assets"]}))[1]
    assert (
        "no row of holdings for UniCredit" in sales(held[~held.index.str.contains("UniCredit")])[1]
    )


def test_an_estimate_passes_over_a_total_and_refuses_two_units(real):
    totals = real["eba_banks_2015"]["Institutions"]
    summed = [*named(totals), ["Total banks", totals.sum()]]
    matrix = to_frame(call("INTERBANK_MATRIX", summed, summed))
    assert (matrix.shape, round(matrix.sum(axis=None))) == ((51, 51), 2_022_857)
    two_units = call("INTERBANK_MATRIX", named(totals), named(totals / 1000), None, True)
    assert_refused(two_units, "#N/A", "one unit")


def test_any_one_indicator_in_billions_brings_a_note(real):
    banks, totals = real["us_banks_2023"], real.rows("gsib_totals_2023")
    clean = call("SYSTEMIC_SCORE", named(banks), "gsib2013", totals)
    assert (round(to_frame(clean)["Score"].max()), notes(clean)) == (445, "OK")
    for name in banks:
        slipped = named(banks.assign(**{name: banks[name] / 1000}))
        assert f"the total of {name}" in notes(call("SYSTEMIC_SCORE", slipped, "gsib2013", totals))


def test_real_indicators_raise_no_doubt_however_few_the_banks(real):
    banks, totals = real["us_banks_2023"], real.rows("gsib_totals_2023")
    for rows in [*([at] for at in range(len(banks))), range(8), range(8, len(banks))]:
        assert "its total" not in notes(
            call("SYSTEMIC_SCORE", named(banks.iloc[rows]), "gsib2013", totals)
        )
    for table in (banks, real["eba_banks_2015"], real["../stress/eba2016_exposures"].iloc[:, 1:]):
        assert notes(call("SYSTEMIC_SCORE", named(table))) == "OK"


def test_a_z_score_refuses_a_return_in_percent_beside_a_ratio_as_a_decimal():
    roa = np.array([[0.15], [0.25], [0.1], [0.28], [0.2]])
    assert_refused(call("BANK_ZSCORE", roa.tolist(), 0.05), "#VALUE!", "one unit")
    assert call("BANK_ZSCORE", (roa / 100).tolist(), 0.05) == pytest.approx(
        0.052 / np.std(roa / 100, ddof=1)
    )


@pytest.fixture(scope="module")
def saudi(real_table):
    """The real ratio, and a credit and a GDP that give it."""
    ratio = real_table("supervision/bis_gap_saudi_arabia.csv")["Ratio"]
    quarters = pd.date_range(end=ratio.index[-1], periods=len(ratio) + 3, freq="QE")
    gdp = pd.Series(150 * 1.016 ** np.arange(len(quarters)), quarters, name="GDP")
    return ratio, (ratio * gdp.rolling(4).sum() / 100).dropna().rename("Credit"), gdp


def test_the_guides_limits_are_points_and_not_percentages(saudi):
    assert_refused(
        call("CREDIT_GAP", to_cells(saudi[0]), None, None, 0.02, 0.1), "#NUM!", "Type 2 and 10"
    )


def test_a_break_in_the_ratio_or_in_gdp_brings_a_note(saudi):
    ratio, credit, gdp = saudi

    def gap(*series):
        last = to_frame(call("CREDIT_GAP", *map(to_cells, series))).iloc[-1]
        return round(last["Buffer guide"], 2), last["Note"]

    assert gap(ratio) == gap(credit, gdp) == (1.56, "OK")
    for factor in (0.85, 1.15):
        assert "on 2024-03-31" in gap(ratio.mask(ratio.index.year >= 2024, ratio * factor))[1]
    assert "GDP jumps" in gap(credit, gdp.mask(gdp.index.year >= 2024, gdp * 1.6))[1]
    assert "GDP jumps" in gap(credit, gdp.mask(gdp.index == gdp.index[-1], gdp / 3))[1]
    assert "If GDP is at an annual rate" in gap(credit, 4 * gdp)[1]


def test_no_published_ratio_has_a_break_whenever_the_data_end(real):
    table = pd.read_csv(real.folder / "raw_bis_credit_gap.csv").query("CG_DTYPE == 'A'")
    for _, row in table.iloc[:, 14:].iterrows():
        cells = [[one] for one in row.dropna()]
        assert {call("CREDIT_GAP", cells[:end])[-1][-1] for end in range(41, len(cells) + 1)} == {
            "OK"
        }


def test_2008_and_2020_are_no_breaks_in_gdp_but_2020_is_an_outlier_in_growth(real_table):
    us = real_table("us/apt_quarterly.csv")
    nominal = (us["real_gdp"] * us["cpi"] / 1000).rename("GDP")
    for end in ("2008-12-31", "2020-06-30", "2020-09-30", None):
        credit = (1.5 * nominal.rolling(8).sum() / 2).dropna()[:end]
        assert notes(call("CREDIT_GAP", to_cells(credit), to_cells(nominal[:end]))) == "OK"
    growth, rates = 400 * np.log(us["real_gdp"]).diff().dropna(), to_cells(us["treasury_1y_pct"])
    assert notes(call("GAR_FIT", to_cells(growth[:"2019"]), rates)) == "OK"
    assert "outliers on 2020-06-30, 2020-09-30" in notes(call("GAR_FIT", to_cells(growth), rates))
    study = real_table("supervision/us_growth_nfci.csv")
    assert notes(call("GAR_FIT", *map(to_cells, (study["GDP growth"], study["NFCI"])))) == "OK"


def test_growth_on_the_year_brings_a_note(real_table):
    study = real_table("supervision/us_growth_nfci.csv")
    yearly = study["GDP growth"].rolling(4).mean().rename("GDPC1_PC1")
    assert "is year on year" in notes(
        call("GROWTH_AT_RISK", to_cells(yearly), to_cells(study["NFCI"]))
    )


@pytest.mark.parametrize("kind", [np.log, lambda ratio: ratio - 1], ids=["log", "simple"])
def test_an_unadjusted_split_is_flagged_and_no_crash_is(real_table, kind):
    prices = real_table("us/prices_daily.csv")
    prices = prices.where(prices > 0)

    def backtest(table):
        returns = to_cells(kind(table / table.shift()).iloc[1:])
        return to_frame(call("BACKTEST_VAR", returns, [[0.05] * table.shape[1]], 0.99))["Note"]

    for end in ("2008-09-09", "2008-10-10", "2009-03-31", None):
        assert not backtest(prices[:end]).str.contains("split").any()
    prices.loc[:"2007-06-14", "JPM"] *= 2
    flagged = backtest(prices[:"2008-10-10"])
    assert [*flagged.index[flagged.str.contains("2-for-1 split on 2007-06-15")]] == ["JPM"]
