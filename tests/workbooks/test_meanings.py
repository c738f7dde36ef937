"""Small invented files whose columns were once misread or refused, with the right results."""

import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

from tests.support.built_books import assert_recalculates, stored_values, table_on, text_of
from tests.support.sources_sheet import Sheet, finding, typed
from xlrisk.errors import XlriskError
from xlrisk.reading import ReadOptions, read_table
from xlrisk_install import study_commands
from xlrisk_workbooks import actions

CASES = Path(__file__).parent / "cases" / "meanings"
CREDIT = "credit is 116.6% of GDP", "7.9 points above", "buffer of 1.85%"
GROWTH = "growth is 3.0%", "less than 2.7%", "under 1%"
BIRCH = "failure of Birch", "bring down 2 other banks", "83.3%"


@pytest.fixture
def new(tmp_path, monkeypatch):
    def run(folder, command):
        monkeypatch.chdir(CASES / folder)
        with pytest.raises(SystemExit) as ended:
            study_commands.run([*shlex.split(command), "-o", str(book := tmp_path / "book.xlsm")])
        assert ended.value.code == 0
        return book

    return run


@pytest.fixture(scope="module")
def templates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("templates")
    return {
        name: actions.new_from_template(name, folder)
        for name in ("cycle", "interbank", "importance")
    }


@pytest.fixture
def imported(templates, tmp_path):
    """Import data, on files that are given as texts or as a case's paths."""

    def run(study, **files):
        for name, content in files.items():
            text = content.read_text("utf-8") if isinstance(content, Path) else content
            (tmp_path / f"{name}.csv").write_text(text.replace(" / ", "\n"), "utf-8")
        book = shutil.copy(templates[study], tmp_path / "book.xlsm")
        return actions.import_data(book, [tmp_path / f"{name}.csv" for name in files])

    return run


@pytest.mark.parametrize(
    ("folder", "command", "said"),
    [
        (
            "wrong-credit-series",
            "cycle --economy sectors.csv",
            (*CREDIT, "Not used: Aldonia - Credit to Households"),
        ),
        (
            "growth-taken-for-level",
            "cycle --economy economy.csv",
            (*GROWTH, "average year-on-year"),
        ),
        ("yearly-gdp-taken-for-quarterly", "cycle --economy right.csv", (*CREDIT[:2], "1.84%")),
        # The sums reach three quarters further back than the quarters' own figures do.
        (
            "yearly-gdp-taken-for-quarterly",
            "cycle --economy economy.csv --four-quarter-gdp nominal_gdp_moving_sum",
            CREDIT,
        ),
        (
            "debts-read-as-loans",
            "interbank --banks banks.csv --exposures liabilities_matrix.csv",
            (*BIRCH, "Alder has lent 90 to Birch", "totals confirm"),
        ),
        (
            "wrong-or-unused-bank-column",
            "interbank --banks share_capital.csv --exposures loans.csv",
            (*BIRCH, 'Capital is the column "Total equity" (Alder: 60)'),
        ),
        (
            "wrong-or-unused-bank-column",
            "interbank --banks units.csv --exposures loans.csv",
            (*BIRCH, "all 12 pass", '"Total Assets (€B)" (Alder: 900)'),
        ),
        (
            "wrong-or-unused-bank-column",
            "interbank --banks units_only.csv",
            ("(Alder: 60)", "(Alder: 900)", "(Alder: 90)", "(Alder: 45)"),
        ),
        (
            "not-an-amount",
            "importance --indicators indicators.csv",
            ("3 of the 4", "Alder has the highest score, 5,132", "not scored: CET1 Ratio"),
        ),
        (
            "numbered-banks-crash",
            "interbank --banks banks.csv --exposures matrix.csv",
            ("failure of 2 ", *BIRCH[1:]),
        ),
        (
            "country-of-a-download",
            "cycle --economy panel.csv --country Aldonia --growth 'Aldonia GDP growth'",
            GROWTH,
        ),
        ("country-of-a-download", "cycle --economy panel.csv --country aldonia", GROWTH),
        (
            "country-of-a-download",
            "cycle --economy total_credit_flat.csv --country XA",
            (*CREDIT, "(Aldonia)"),
        ),
        (
            "country-of-a-download",
            "cycle --economy gap_api_one_country.csv",
            (*CREDIT, "Published gap (XA)", "all 10 pass"),
        ),
        (
            "country-of-a-download",
            "cycle --economy gdp_portal.csv stress.csv --country Aldonia",
            ("growth is 3.0%", "less than 2.4%", "Chain linked volumes"),
        ),
        (
            "lists-of-loans",
            "interbank --banks numbered_banks.csv --exposures numbered.csv",
            ("failure of 1 ", *BIRCH[1:]),
        ),
        ("lists-of-loans", "interbank --banks banks.csv --exposures graph.csv", BIRCH),
        ("lists-of-loans", "interbank --banks banks.csv --exposures dated.csv", BIRCH),
        (
            "lists-of-loans",
            "interbank --banks banks.csv --exposures bare.csv",
            (*BIRCH, "in the order of the banks' file"),
        ),
        (
            "dates-in-bank-tables",
            "importance --indicators panel.csv",
            ("Alder has the highest score, 5,354",),
        ),
        (
            "dates-in-bank-tables",
            "importance --indicators year_once.csv",
            ("Total assets 950; Deposits 700",),
        ),
        (
            "dates-in-bank-tables",
            "importance --indicators own_dates.csv",
            ("3 of the 3", "from 2025-01-28 to 2025-02-18"),
        ),
        ("spare-columns", "interbank --banks row_numbers.csv --exposures loans.csv", BIRCH),
        ("spare-columns", "interbank --banks sub_items.csv --exposures loans.csv", BIRCH),
        (
            "cut-matrix",
            "interbank --banks banks.csv --exposures right.csv",
            ("bring down 5 other",),
        ),
    ],
)
def test_a_case_gives_the_right_result_and_passes_its_checks(new, folder, command, said):
    summary = text_of(new(folder, command), "Summary")
    assert [words for words in (*said, "Checks: all") if words not in summary] == []


@pytest.mark.parametrize(
    ("folder", "command", "words"),
    [
        ("yearly-gdp-taken-for-quarterly", "cycle --economy economy.csv", "sum of the last four"),
        ("country-of-a-download", "cycle --economy panel.csv", "Aldonia, Birchland. Which country"),
        ("country-of-a-download", "cycle --economy panel.csv --country Elmland", 'no "Elmland"'),
        ("spare-columns", "interbank --banks spaces.csv", "not parted into cells as its header"),
        ("cut-matrix", "interbank --banks banks.csv --exposures cut.csv", "no row for Bank AF"),
    ],
)
def test_a_case_in_doubt_is_asked_about(new, folder, command, words):
    with pytest.raises(XlriskError, match=words):
        new(folder, command)


def test_the_cases_of_plain_tables():
    assert read_table(CASES / "not-an-amount" / "annual.csv").table.shape == (4, 2)
    one = ReadOptions(series=("Land007 Loans",))
    loans = read_table(CASES / "limit-before-choice" / "databank.csv", options=one).table
    assert loans.to_numpy().tolist() == [[50], [54], [54]]
    rates = read_table(CASES / "flagged-blank" / "rates.tsv").table
    assert rates["XB"].fillna(-1).tolist() == [-1, -1, 4.1, 4]


def test_one_indicator_recalculates_in_calc(new, calc):
    assert_recalculates(calc, new("one-indicator", "importance --indicators indicators.csv"))


def answered(book, words, answer):
    """The workbook that Refresh gives, once the answer is typed where the question points."""
    return actions.refresh(typed(book, {Sheet(book).question(words): answer}))


BANKS = "Bank,Capital / Alder,60 / Birch,80 / Cedar,50 / Elm,40"
LOANS, DEBTS = (
    CASES / "debts-read-as-loans" / name for name in ("right.csv", "liabilities_matrix.csv")
)
LIST = (
    "Alder,Birch,90 / Birch,Cedar,10 / Cedar,Alder,5 / Cedar,Birch,20 / Elm,Birch,70 / Elm,Cedar,15"
)


def beside(header, *cells):
    rows = BANKS.split(" / ")
    return " / ".join(f"{row},{cell}" for row, cell in zip(rows, (header, *cells), strict=True))


@pytest.mark.parametrize(
    ("files", "words", "answer"),
    [
        ({"banks": BANKS, "liabilities_matrix": DEBTS}, "suggests debts", "rows borrow"),
        (
            {"banks": LOANS.with_name("banks.csv"), "matrix": DEBTS},
            "other way round",
            "rows borrow",
        ),
        ({"banks": BANKS.replace("80", ""), "loans": LOANS}, "no figure of Capital for Birch", 80),
        (
            {"banks": beside("Own funds", 1, 1, 1, 1).replace("Capital", "CET1"), "loans": LOANS},
            "CET1 or Own funds",
            "Capital",
        ),
        ({"banks": f"{BANKS} / Fir,0", "loans": LOANS}, "Fir has no capital", "Leave out"),
        (
            {"banks": BANKS, "loans": "A,B,Gross,Net / " + LIST.replace(" /", ",1 /") + ",1"},
            "holds the amounts",
            "Gross",
        ),
        (
            {"banks": BANKS, "loans": LIST.replace("Elm,Cedar", "Elm,Ceder")},
            "no capital for Ceder",
            "Cedar",
        ),
    ],
)
def test_a_question_on_banks_is_answered_in_the_cell_that_it_points_to(
    imported, files, words, answer
):
    book = answered(imported("interbank", **files), words, answer)
    assert all(words in finding(book) for words in BIRCH)
    assert finding(actions.refresh(book)) == finding(book)
    assert finding(actions.rebuild(book)) == finding(book)


def test_a_zero_typed_for_a_blank_counts_until_the_file_has_a_figure(imported, tmp_path):
    asking = imported("importance", banks="Bank,Assets,Loans / Alder,60,3 / Birch,30, / Cedar,10,1")
    again = answered(asking, "no figure of Loans for Birch", "none")
    book = answered(again, "no figure of Loans for Birch", 0)
    assert table_on(book, "Scores", "Every bank")["Score"].to_dict() == {
        "Alder": 6750,
        "Cedar": 1750,
        "Birch": 1500,
    }
    assert "the one entered on Sources is used" in text_of(actions.rebuild(book), "Summary")
    (tmp_path / "banks.csv").write_text("Bank,Assets,Loans\nAlder,60,3\nBirch,30,4\nCedar,10,1")
    later = actions.refresh(book)
    assert table_on(later, "Scores", "Every bank")["Score"]["Birch"] == 4000
    assert "entered on Sources" not in text_of(later, "Summary")


def test_a_bank_without_a_row_is_confirmed_by_a_zero(imported):
    cut = CASES / "cut-matrix"
    book = answered(
        imported("interbank", banks=cut / "banks.csv", matrix=cut / "cut.csv"), "Bank AF", 0
    )
    assert "no row for Bank AF, which is taken as zeros" in text_of(book, "Summary")


def test_a_bank_that_missed_a_report_is_named_with_its_dates(imported):
    panel = (CASES / "dates-in-bank-tables" / "panel.csv").read_text().rpartition("Cedar,2024")[0]
    asked = "Cedar are of 2023-12-31, and the others' are of 2024-12-31"
    assert "2 of the 2 banks" in finding(
        answered(imported("importance", panel=panel), asked, "Leave out")
    )


def test_a_list_pasted_twice_fails_a_check_until_the_exposures_are_mended(imported):
    book = imported("interbank", banks=BANKS, loans=f"{LIST} / {LIST}")
    for one in (book, actions.rebuild(book)):
        assert "6 loans in the list repeat" in text_of(one, "Summary")
        assert "Checks: 1 of" in text_of(one, "Summary")
    row = [row[0] for row in stored_values(book)["Exposures"]].index("Alder") + 1
    assert "repeat" not in text_of(
        actions.rebuild(typed(book, {f"Exposures!C{row}": 90})), "Summary"
    )


@pytest.mark.parametrize(
    "banks",
    [
        beside("Staff", 10, "about 20", 30, 40),
        beside("Country", "FR", "FR", "FR", "DE"),
        f"{BANKS} / All banks,230",
        beside("Capital ratio", 12, 13, 14, 15),
    ],
)
def test_what_is_not_used_refuses_nothing(imported, banks):
    assert all(words in finding(imported("interbank", banks=banks, loans=LOANS)) for words in BIRCH)


def test_a_bad_cell_in_a_column_that_is_used_is_named(imported):
    asking = imported("interbank", banks=BANKS.replace("80", "about 80"), loans=LOANS)
    Sheet(asking).question('row 3, column B: "about 80"')


def test_the_banks_of_other_countries_leave_every_table(imported):
    book = imported("interbank", banks=beside("Country", "FR", "FR", "FR", "DE"), loans=LOANS)
    french = actions.refresh(typed(book, {"xlrisk_setting_country": "France"}))
    assert {*table_on(french, "Contagion", "Every bank").index} == {"Alder", "Birch", "Cedar"}


def test_a_growth_rate_under_the_name_of_a_level_is_asked_about_and_then_fails_a_check(imported):
    text = (CASES / "growth-taken-for-level" / "right.csv").read_text()
    asking = imported("cycle", economy=text.replace("GDP growth", "Real GDP"))
    book = answered(
        shutil.copy(asking, asking.with_stem("copy")), "look like growth rates", "GDP growth"
    )
    assert all(words in finding(book) for words in GROWTH)
    insisted = answered(asking, "look like growth rates", "Real GDP")
    assert "look like growth rates" in text_of(insisted, "Checks")


def test_the_basis_of_growth_is_shown_on_sources_and_can_be_changed_there(imported):
    table = pd.read_csv(CASES / "growth-taken-for-level" / "right.csv")
    table["GDP growth"] = 100 * ((1 + table["GDP growth"] / 100) ** 0.25 - 1)
    book = imported("cycle", economy=table.to_csv(index=False))
    assert Sheet(book).column("series", "Taken as")[0] == "GDP growth (annualised)"
    role = Sheet(book).address("series", "GDP growth", "Role")
    converted = actions.refresh(typed(book, {role: "GDP growth (quarter on quarter)"}))
    assert all(words in finding(actions.rebuild(converted)) for words in GROWTH)
    assert "compounded to an annual rate" in text_of(converted, "Summary")
