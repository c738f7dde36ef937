"""Dated tables that are not prices, and small tables of names."""

from pathlib import Path

import numpy as np
import pytest

from xlrisk.errors import InputError
from xlrisk.reading import ReadOptions, read_labelled, read_table
from xlrisk.reading.vocabulary.file_names import series_name


@pytest.mark.parametrize(
    "text",
    [
        "Quarter,Growth,Price / Q4 2019,-1.5,0 / Q1 2020,,2 / Q2 2020,0,3",
        "Année;Trimestre;Growth;Price / 2019;T4;-1,5;0 / 2020;T1;n.d.;2 / ;T2;0;3",
        "Indicator,2019Q4,2020Q1,2020Q2 / Growth,-1.5,..,0 / Price,0,2,3",
        "date,series,value / 2019-12,Growth,-1.5 / 2020-06,Growth,0 / "
        "2019-12,Price,0 / 2020-03,Price,2 / 2020-06,Price,3",
    ],
)
def test_every_column_is_kept_as_it_is(file, text):
    table = read_table(file(text)).table
    assert list(table) == ["Growth", "Price"]
    assert list(table.index.strftime("%Y-%m-%d")) == ["2019-12-31", "2020-03-31", "2020-06-30"]
    np.testing.assert_array_equal(table, [[-1.5, 0], [np.nan, 2], [0, 3]])


def test_years_across_under_a_title(file):
    text = (
        "Data Source,Indicators / Last Updated Date,2024-06-28 /  / "
        "Country Name,Indicator Name,2019,2020,2021 / Utopia,Growth,2.5,-7,8 / Utopia,Debt,60,72,69"
    )
    table = read_table(file(text)).table
    assert table.to_dict("list") == {"Growth": [2.5, -7, 8], "Debt": [60, 72, 69]}
    assert list(table.index.year) == [2019, 2020, 2021]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (
            ",Assets,,Equity, / Date,A,B,A,B / Q1 2020,1,2,3,4",
            "Assets A|Assets B|Equity A|Equity B",
        ),
        (
            "Date,Bank,Assets,Equity / Q1 2020,A,1,2 / Q1 2020,B,3,4",
            "A Assets|A Equity|B Assets|B Equity",
        ),
    ],
)
def test_two_levels_of_names_are_joined(file, text, names):
    table = read_table(file(text)).table
    assert table.iloc[0].to_dict() == dict(zip(names.split("|"), [1, 2, 3, 4], strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "Alder,2000000 / 1120,3500",
        'Bank,Shares / Alder,"2,000,000" / 1120,"3,500"',
        "Actions /  / Banque;Nombre / Alder;2 000 000 / 1120;3 500 / Total;2 003 500",
        "1120,Alder / 3500,2000000",
        "Bank,Alder,1120 / Shares,2000000,3500",
    ],
)
def test_share_counts(file, text):
    assert read_labelled(file(text)).iloc[:, 0].to_dict() == {"Alder": 2_000_000, "1120": 3500}


@pytest.mark.parametrize("header", ["", "Bank,Country / ", "Banque,Pays / ", "Ticker,Home / "])
def test_countries(file, header):
    table = read_labelled(file(f"{header}Alder Bank,Oman / Birch,NA"))
    assert table.iloc[:, 0].to_dict() == {"Alder Bank": "Oman", "Birch": "NA"}


@pytest.mark.parametrize(
    ("header", "columns"), [("", [0, 1]), ("what;block;way / ", ["block", "way"])]
)
def test_groups_and_signs(file, header, columns):
    table = read_labelled(file(f"{header}Growth;Real;-1 / Spread;Money;+1"))
    assert list(table) == columns
    assert table.to_numpy().tolist() == [["Real", -1], ["Money", 1]]


@pytest.mark.parametrize("header_row", [None, 1])
def test_a_header_may_have_a_blank_corner(file, header_row):
    options = ReadOptions(header_row=header_row)
    table = read_labelled(file(",Market cap / Alder,5 / Birch,3"), options=options)
    assert table.to_dict() == {"Market cap": {"Alder": 5, "Birch": 3}}


def test_a_title_over_the_values_does_not_displace_their_header(file):
    table = read_labelled(file(",Banks in 2024 / Bank,Shares / Alder,5 / Birch,3"))
    assert table.to_dict() == {"Shares": {"Alder": 5, "Birch": 3}}


def test_signs_written_as_plus_and_minus_stay_text(file):
    table = read_labelled(file("indicator,group,sign / Growth,Real,- / Spread,Money,+"))
    assert table["sign"].tolist() == ["-", "+"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Alder,1 / alder,2", 'row 2, column A repeats "alder"'),
        ("Alder,1 / Birch,2 / Cedar,many", 'row 3, column B: "many"'),
        ("Alder / Birch", "names with their values"),
    ],
)
def test_a_bad_list_is_refused(file, text, message):
    with pytest.raises(InputError, match=message):
        read_labelled(file(text))


@pytest.mark.parametrize(
    ("stem", "name"),
    [
        ("ALD Historical Data", "ALD"),
        ("Alder Bank Stock Price History (2)", "Alder Bank"),
        ("ALD - Donne\u0301es Historiques", "ALD"),
        ("Datos históricos de Alder", "Alder"),
        ("Download Data - ALD", "ALD"),
        ("ald_us_d", "ald"),
        ("HistoricalData_1710500000000", "HistoricalData_1710500000000"),
        ("BRK.B", "BRK.B"),
        ("Bank_d", "Bank_d"),
        ("data (2)", "data (2)"),
    ],
)
def test_a_series_is_named_after_its_file(stem, name):
    assert series_name(Path(f"{stem}.csv")) == name
