"""Invented figures in the layouts of the BIS, Eurostat, the ECB, the IMF and FRED."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from tests.support.built_books import cautions
from xlrisk.errors import XlriskError
from xlrisk.reading import ReadOptions, read_table
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request
from xlrisk_workbooks.studies import study_named

CYCLE = study_named("cycle")
CREDIT, GDP, GROWTH, STRESS = (one for _, one in CYCLE.sample().tables["economy"][-60:].items())
RATIO, REAL = (25 * CREDIT / GDP).round(2), (9000 * np.exp(GROWTH.cumsum() / 400)).round(3)
ON_QUARTER, ON_YEAR = (100 * REAL.pct_change(n) for n in (1, 4))
QUARTERS = [f"{day.year}-Q{day.quarter}" for day in RATIO.index]
COUNTRIES = {"SA": "Saudi Arabia", "FR": "France"} | {f"X{n}": f"Land {n}" for n in range(42)}


def across(series):
    """A row a series. Each is its traits and its figures."""
    return pd.DataFrame(
        [{**traits, **dict(zip(QUARTERS, figures, strict=True))} for traits, figures in series]
    )


def down(series, day="TIME_PERIOD", value="OBS_VALUE"):
    parts = (
        pd.DataFrame({**traits, day: QUARTERS, value: figures.to_numpy()})
        for traits, figures in series
    )
    return pd.concat(parts).dropna()


def total_credit(countries, labelled):
    """The BIS has 25 series for each country, and one of them is wanted."""
    sectors = {"C": "Non financial sector", "G": "General government", "H": "Households & NPISHs"}
    sectors |= {"N": "Non-financial corporations", "P": "Private non-financial sector"}
    units = {"770": "Percentage of GDP", "USD": "US dollar", "XDC": "Domestic currency"}
    kinds = [*product(sectors, "A", units, "A"), *product("P", "B", units, "A")]
    kinds += [*product("CHNP", "A", ["XDC"], "U"), *product("GHP", "B", ["XDC"], "U")]
    for at, ((code, name), (sector, lender, unit, adjusted)) in enumerate(
        product(countries.items(), kinds)
    ):
        is_wanted = (code, sector, lender, unit) == ("SA", "P", "A", "770")
        traits = {
            "FREQ": "Q",
            "BORROWERS_CTY": code,
            "Borrowers' country": name,
            "TC_BORROWERS": sector,
        }
        traits |= {"Borrowing sector": sectors[sector], "TC_LENDERS": lender, "UNIT_TYPE": unit}
        traits |= {"Unit type": units[unit], "TC_ADJUST": adjusted}
        figures = RATIO if is_wanted else (RATIO if unit == "770" else CREDIT) * (0.3 + at / 2000)
        yield (
            {top: text for top, text in traits.items() if labelled or top.isupper()},
            figures.round(2),
        )


def loaded(folder, *tables, study=CYCLE, options=None, **texts):
    files = []
    for at, table in enumerate(tables):
        files.append(folder / f"download {'abc'[at]}.csv")
        text = table if isinstance(table, str) else table.to_csv(index=isinstance(table, pd.Series))
        files[-1].write_text(text, "utf-8")
    request = Request({study.files[0].name: files}, texts, options=options or ReadOptions())
    return study.prepare(actions.load(study, request))


@pytest.mark.parametrize("layout", [across, down])
@pytest.mark.parametrize(
    ("labelled", "country"), [(True, "sa"), (False, "Saudi Arabia"), (True, "SAU")]
)
def test_a_bulk_file_of_1100_series_gives_up_the_private_sectors_ratio(
    tmp_path, layout, labelled, country
):
    series = [*total_credit(COUNTRIES, labelled)]
    assert len(series) == 1100
    # Neither another country's bad cell nor an unused sector's refuses anything.
    for at in (0, 700):
        series[at] = (
            series[at][0],
            series[at][1].astype(object).mask(RATIO.index.year == 2020, "secret"),
        )
    data = loaded(tmp_path, layout(series), country=country)
    np.testing.assert_array_equal(data.tables["economy"], RATIO.to_frame())
    assert cautions(data) == ()


@pytest.mark.parametrize("layout", [across, down])
def test_a_bulk_file_asks_for_the_country_or_gives_up_the_series_named(tmp_path, layout):
    table = layout(total_credit(COUNTRIES, labelled=False))
    with pytest.raises(XlriskError, match="Which country is wanted"):
        loaded(tmp_path, table)
    names = read_table(tmp_path / "download a.csv", options=ReadOptions(country="FR")).table.columns
    three = ReadOptions(series=tuple(names[:3]))
    assert (len(names), [*read_table(tmp_path / "download a.csv", options=three).table]) == (
        25,
        [*names[:3]],
    )


def test_one_sectors_credit_is_taken_only_with_a_caution(tmp_path):
    [said] = cautions(loaded(tmp_path, RATIO.rename("Household credit, % of GDP")))
    assert "not the credit to the whole private sector" in said
    both = pd.concat([RATIO.rename("Household credit, % of GDP") / 3, CREDIT, GDP], axis=1)
    assert [*loaded(tmp_path, both.reset_index()).tables["economy"]] == ["Credit", "Nominal GDP"]


def national_accounts(dimensions, kinds, place):
    for (code, scale), (labels, figures) in product((("FR", 1), ("DE", 2)), kinds.items()):
        yield dict(zip(dimensions, labels, strict=True)) | {place: code}, figures * scale


EUROSTAT = {
    ("CLV10_MEUR", "SCA", "B1GQ"): REAL,
    ("CLV10_MEUR", "NSA", "B1GQ"): REAL * np.resize([1.02, 0.98], 60),
    ("CP_MEUR", "SCA", "B1GQ"): GDP,
    ("CLV_PCH_SM", "SCA", "B1GQ"): ON_YEAR,
}
ECB = {("B1GQ", "LR", "N"): REAL, ("B1GQ", "V", "N"): GDP, ("B1GQ", "LR", "GY"): ON_YEAR}
IMF = {
    ("Gross Domestic Product, Real, Seasonally Adjusted, Domestic Currency", "NGDP_R_SA_XDC"): REAL,
    ("Gross Domestic Product, Nominal, Domestic Currency", "NGDP_XDC"): GDP,
}


def eurostats_own():
    rows = ["freq,unit,s_adj,na_item,geo\\TIME_PERIOD\t" + " \t".join(QUARTERS)]
    for traits, figures in national_accounts(("unit", "s_adj", "na_item"), EUROSTAT, "geo"):
        cells = (": " if np.isnan(one) else f"{one} p" for one in figures)
        rows.append("\t".join([",".join(["Q", *traits.values()]), *cells]))
    return "\n".join(rows)


@pytest.mark.parametrize(
    "table",
    [
        eurostats_own(),
        down(national_accounts(("unit", "s_adj", "na_item"), EUROSTAT, "geo")),
        down(national_accounts(("STO", "PRICES", "TRANSFORMATION"), ECB, "REF_AREA")),
        across(national_accounts(("Indicator Name", "Indicator Code"), IMF, "Country Code")),
        down(national_accounts(("variable",), {("real_gdp",): REAL}, "iso3c"), "quarter", "value"),
        down(national_accounts(("variable",), {("real_gdp",): REAL}, "place"), "quarter", "value"),
        "Real GDP\n" + pd.DataFrame({"France": REAL, "Germany": 2 * REAL}).to_csv(),
    ],
    ids=["Eurostat TSV", "Eurostat CSV", "ECB", "IMF", "panel", "odd panel", "a column a country"],
)
def test_a_countrys_real_gdp_is_found_in_any_download(tmp_path, table):
    economy = loaded(tmp_path, table, STRESS, country="France").tables["economy"]
    assert [*economy] == ["Real GDP", STRESS.name]
    np.testing.assert_allclose(economy["Real GDP"], REAL)


def test_a_country_that_no_file_has_a_column_for_is_not_passed_over_in_silence(tmp_path):
    [said] = cautions(loaded(tmp_path, RATIO.rename("Credit to GDP"), country="France"))
    assert "no file has a column of countries" in said


@pytest.mark.parametrize(
    ("series", "header"),
    [
        ([ON_QUARTER.rename("GDPC1_PCH")], "GDP growth (quarter on quarter)"),
        ([ON_YEAR.rename("GDPC1_PC1")], "GDP growth (year on year)"),
        ([GROWTH.rename("GDPC1_PCA")], "GDP growth"),
        ([GROWTH.rename("Real GDP, q/q, annualised")], "GDP growth"),
        ([ON_YEAR.rename("PIB, glissement annuel")], "GDP growth (year on year)"),
        # The level shows the basis that the name hides, and serves better than yearly rates.
        ([ON_QUARTER.rename("Growth"), REAL.rename("Real GDP")], "GDP growth (quarter on quarter)"),
        ([ON_YEAR.rename("Growth"), REAL.rename("Real GDP")], "Real GDP"),
    ],
)
def test_the_basis_of_growth_follows_its_name_or_the_level(tmp_path, series, header):
    table = pd.concat([*series, STRESS], axis=1).reset_index()
    assert [*loaded(tmp_path, table).tables["economy"]] == [header, STRESS.name]


def test_a_column_that_is_left_out_refuses_nothing(tmp_path):
    table = pd.concat([GROWTH, STRESS, STRESS.astype(object).rename("Survey")], axis=1)
    table.iloc[5, 2] = "suspended"
    with pytest.raises(XlriskError, match='row 7, column D: "suspended"'):
        loaded(tmp_path, table.reset_index())
    assert loaded(tmp_path, table.reset_index(), leave_out="Survey").tables["economy"].shape == (
        60,
        2,
    )


def test_too_many_conditions_are_asked_about_only_if_there_is_a_forecast(tmp_path):
    many = pd.DataFrame(np.random.default_rng(1).normal(size=(60, 12)), RATIO.index).add_prefix("x")
    assert loaded(tmp_path, many.assign(Ratio=RATIO).reset_index()).tables["economy"].shape[1] == 1
    with pytest.raises(XlriskError, match="up to 8 conditions"):
        loaded(tmp_path, many.assign(Growth=GROWTH).reset_index())


def test_stability_takes_one_country_of_a_panel(tmp_path):
    study = study_named("stability")
    table = study.sample().tables["indicators"]
    panel = pd.concat([table.assign(Country="France"), (2 * table).assign(Country="Spain")])
    data = loaded(tmp_path, panel.reset_index(), study=study, country="FR")
    np.testing.assert_allclose(data.tables["indicators"], table)
