"""Ranges whose rows are banks, as people select them."""

import pytest

from tests.support.sheets import assert_refused, to_frame
from tests.support.supervision_data import Supervision
from xlrisk_udfs import call
from xlrisk_udfs.examples.supervision import CAPITAL, HOLDINGS, INDICATORS, LOANS, SCHEME

MATRIX = [
    [None, "Alder", "Birch", "Cedar"],
    ["Alder", None, None, None],
    ["Birch", 40.0, "-", 0.0],
    ["Cedar", None, 10.0, None],
]
CODES = {"Alder": 1120.0, "Birch": 1180.0, "Cedar": 1010.0}


def turned(rows):
    return [list(line) for line in zip(*rows, strict=True)]


def coded(rows):
    return [[CODES.get(cell, cell) for cell in row] for row in rows]


def with_total(rows):
    return [*rows, ["Total", *[999.0] * (len(rows[0]) - 1)]]


def dressed(rows):
    """With titles, margins and blank rows."""
    blank = [None] * len(rows[0])
    titles = [["Banks", *blank[1:]], ["As of", 45000.0, *blank[2:]], blank]
    return [[None, *row, None] for row in (*titles, *rows[:2], blank, *rows[2:], *[blank] * 99)]


def replaced(rows, old, new):
    return [[new if cell == old else cell for cell in row] for row in rows]


@pytest.mark.parametrize(
    "exposures",
    [
        MATRIX,
        dressed(MATRIX),
        dressed(LOANS),
        LOANS[1:],
        [[b, a, amount] for a, b, amount in LOANS],
        [[amount, "EUR", a, b] for a, b, amount in LOANS],
        [*LOANS[:2], ["cedar", "BIRCH", "4"], ["Cedar", "Birch", 6.0], ["Total", None, 50.0]],
        [["Borrower \\ Lender", *MATRIX[0][1:]], *turned(MATRIX)[1:]],
        [MATRIX[0], *MATRIX[:0:-1]],
        with_total(turned(with_total(MATRIX))[:1] + [[*row, 9.0] for row in MATRIX[1:]]),
        [[None, "Birch", "Alder"], ["Birch", None, 40.0], ["Cedar", 10.0, None]],
        [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [0.0, 10.0, 0.0]],
    ],
)
def test_exposures_in_any_layout(exposures):
    assert call("DEFAULT_CASCADE", exposures, CAPITAL) == call("DEFAULT_CASCADE", LOANS, CAPITAL)


@pytest.mark.parametrize(
    "capital",
    [[["Bank", "CET1"], *CAPITAL], turned(CAPITAL), with_total(CAPITAL), [[50.0], [30.0], [20.0]]],
)
def test_capital_in_any_layout(capital):
    assert call("DEBTRANK", MATRIX, capital) == call("DEBTRANK", LOANS, CAPITAL)


@pytest.mark.parametrize("name", ["NA", "May 2020", "Bank (2)", "=1+1"])
def test_a_bank_may_have_any_name(name):
    loans, capital = (replaced(rows, "Birch", name) for rows in (LOANS, CAPITAL))
    expected = replaced(call("DEFAULT_CASCADE", LOANS, CAPITAL), "Birch", name)
    assert call("DEFAULT_CASCADE", loans, capital) == expected


@pytest.mark.parametrize("capital", [[[5.0, 3.0]], [[5.0], [3.0]], [["A", "B"], [5.0, 3.0]]])
def test_two_whole_amounts_are_not_taken_for_a_code_and_its_amount(capital):
    result = call("DEFAULT_CASCADE", [[None, "A", "B"], ["A", 0.0, 4.0], ["B", 4.0, 0.0]], capital)
    assert to_frame(result)["Failures"].to_dict() == {"A": 1, "B": 0}


@pytest.mark.parametrize("exposures", [LOANS, MATRIX])
def test_banks_may_go_by_numbers(exposures):
    result = call("DEFAULT_CASCADE", coded(exposures), coded(CAPITAL), None, None, None, 1120.0)
    assert to_frame(result)["Round failed"].to_dict() == {"1120": 0, "1180": 1, "1010": "-"}


@pytest.mark.parametrize(
    ("exposures", "capital", "code", "words"),
    [
        (LOANS, replaced(CAPITAL, "Birch", "Brich"), "#N/A", ['"Birch"', '"Brich"']),
        (MATRIX, [["X", 1.0], ["Y", 2.0], ["Z", 3.0]], "#N/A", ['"Alder" is not in capital']),
        (LOANS, [[50.0, 30.0, 20.0]], "#N/A", ["names"]),
        (LOANS, [*CAPITAL, ["Alder", 5.0]], "#N/A", ["twice"]),
        (LOANS, [*CAPITAL, [None, 100.0]], "#VALUE!", ["without a name"]),
        (LOANS, replaced(CAPITAL, 30.0, None), "#N/A", ["Birch"]),
        (LOANS, replaced(CAPITAL, 30.0, 0.0), "#NUM!", ["Birch", "above zero"]),
        ([*LOANS, ["Birch", "Alder", -5.0]], CAPITAL, "#NUM!", ["Birch has lent -5 to Alder"]),
        ([*LOANS, ["Birch", "birch", 5.0]], CAPITAL, "#VALUE!", ["Birch lends to itself"]),
        ([*LOANS, ["Birch", None, 5.0]], CAPITAL, "#VALUE!", ["without a name"]),
        (
            [[*row, day] for row, day in zip(LOANS, ["Date", 45000.0, 45365.0], strict=True)],
            CAPITAL,
            "#VALUE!",
            ["several under Date"],
        ),
        (replaced(LOANS, 40.0, "oops"), CAPITAL, "#VALUE!", ["Row 2, column 3"]),
        (replaced(MATRIX, 40.0, "#REF!"), CAPITAL, "#VALUE!", ["Row 3, column 2"]),
        (replaced(MATRIX, 40.0, "oops"), CAPITAL, "#VALUE!", ["exposures"]),
        ([[f"A{n}", f"B{n}", 1.0] for n in range(251)], CAPITAL, "#NUM!", ["500"]),
    ],
)
def test_a_slip_is_refused_with_its_bank_or_its_cell(exposures, capital, code, words):
    assert_refused(call("DEFAULT_CASCADE", exposures, capital), code, *words)


@pytest.mark.parametrize("unit", [1000, 0.001])
@pytest.mark.parametrize("name", ["DEFAULT_CASCADE", "DEBTRANK"])
def test_capital_in_another_unit_has_a_note(name, unit):
    result = call(name, LOANS, [[bank, unit * amount] for bank, amount in CAPITAL])
    assert "one unit" in to_frame(result)["Note"].iloc[0]


def test_an_estimate_feeds_the_other_functions():
    estimate = call("INTERBANK_MATRIX", CAPITAL, CAPITAL[::-1])
    assert to_frame(call("DEFAULT_CASCADE", estimate, CAPITAL))["Failures"].tolist() == [2, 0, 0]


@pytest.mark.parametrize(
    ("indicators", "scheme"),
    [
        (dressed(INDICATORS), dressed(SCHEME)),
        (with_total(INDICATORS), [*SCHEME, ["Total", None, 1.0]]),
        (turned(INDICATORS), SCHEME[1:]),
        ([[row[0], "Country", *row[:0:-1]] for row in INDICATORS], SCHEME),
        (INDICATORS, [[b, a, c] for a, b, c in SCHEME]),
        (INDICATORS, [[*row, None] for row in SCHEME]),
        (INDICATORS, replaced(replaced(SCHEME, 0.5, 50.0), 0.25, 25.0)),
    ],
)
def test_indicators_and_schemes_in_any_layout(indicators, scheme):
    assert call("SYSTEMIC_SCORE", indicators, scheme) == call("SYSTEMIC_SCORE", INDICATORS, SCHEME)


def test_a_code_or_a_year_is_no_indicator():
    extras = [["Bank code", "Year"], *([[1001.0, 2024.0]] * 3)]
    table = [[*row, *extra] for row, extra in zip(INDICATORS, extras, strict=True)]
    assert call("SYSTEMIC_SCORE", table) == call("SYSTEMIC_SCORE", INDICATORS)


def test_a_cap_and_buckets_of_ones_own():
    scheme = [[*row, cap] for row, cap in zip(SCHEME, ["Cap", None, 5000.0, None], strict=True)]
    buckets = [["Bucket", "From", "Buffer"], [2.0, 5000.0, 0.02], [1.0, 2000.0, 0.01]]
    result = to_frame(call("SYSTEMIC_SCORE", INDICATORS, scheme, None, buckets))
    assert result["Score"].tolist() == [5000, 2625, 1375]
    assert result["Buffer"].tolist() == [0.02, 0.01, 0]


@pytest.mark.parametrize(
    ("arguments", "code", "word"),
    [
        (([row[1:] for row in INDICATORS],), "#VALUE!", "names are missing"),
        ((INDICATORS[1:],), "#VALUE!", "header"),
        ((INDICATORS, "basel"), "#VALUE!", '"gsib2013"'),
        ((INDICATORS, " OSII "), "#N/A", "Total assets"),
        ((replaced(INDICATORS, 15.0, "n/a"),), "#N/A", "Birch"),
        (([[*row, "Fees" if row[0] == "Bank" else None] for row in INDICATORS],), "#N/A", "Fees"),
        (
            ([[*row, "Fees" if row[0] == "Bank" else "2 bn"] for row in INDICATORS],),
            "#VALUE!",
            "2 bn",
        ),
        ((INDICATORS, replaced(SCHEME, 0.5, None)), "#N/A", "Assets"),
        ((INDICATORS, None, None, [[130.0, 1.5]]), "#NUM!", "1.5%"),
    ],
)
def test_no_score_from_doubtful_cells(arguments, code, word):
    assert_refused(call("SYSTEMIC_SCORE", *arguments), code, word)


def test_a_shock_by_name_in_order_or_for_all():
    usual = call("FIRE_SALES", HOLDINGS, CAPITAL, 0.01, 1e-4)
    for shock in ([[0.01, 0.01]], [["Loans", 0.01], ["Bonds", 0.01]]):
        assert call("FIRE_SALES", HOLDINGS, CAPITAL, shock, 1e-4) == usual


@pytest.mark.parametrize(
    "shock", [[["Bonds", 0.1]], [["Bonds"], [0.1]], [["Class", "Fall"], ["Bonds", 0.1]]]
)
def test_a_shock_to_one_class_spares_the_others(shock):
    result = to_frame(call("FIRE_SALES", HOLDINGS, CAPITAL, shock, 1e-4))
    assert result["Direct vulnerability"].tolist() == [0.2, 0, 0]


def test_z_scores_pair_by_name_with_years_down_or_across():
    roa = [
        ["Year", "Alder", "Birch"],
        [2021.0, 0.01, 0.02],
        [2022.0, 0.02, 0.0],
        [2023.0, 0.03, 0.01],
    ]
    ratios = [["Birch", 0.05], ["Alder", 0.1]]
    across = replaced(turned(roa), "Year", "Bank")
    for table in (roa, across, [[row[0], *row[:0:-1]] for row in across]):
        assert call("BANK_ZSCORE", table, ratios)[0] == pytest.approx([13, 6])
    assert_refused(call("BANK_ZSCORE", roa, [["X", 0.05], ["Y", 0.1]]), "#N/A", "names")


def test_the_real_files_as_ranges(data_folder):
    real = Supervision(data_folder)
    capital = [[row[0], row[3]] for row in real.rows("eba_banks_2015")]
    cascade = call("DEFAULT_CASCADE", real.rows("eba_sparse_exposures_2015"), capital)
    assert to_frame(cascade)["Failures"].sum() == 60
    scores = call(
        "SYSTEMIC_SCORE", real.rows("us_banks_2023"), "gsib2013", real.rows("gsib_totals_2023")
    )
    assert to_frame(scores)["Score"].max() == pytest.approx(444.8402, abs=5e-5)
