import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.support.built_books import (
    assert_recalculates,
    imported,
    stored_values,
    table_on,
    text_of,
)
from tests.support.sources_sheet import Sheet, typed
from tests.support.supervision_data import Supervision
from xlrisk.errors import XlriskError
from xlrisk.interbank import cascade_draws, default_cascade
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, StudyData
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies.interbank import STUDY

FILES = {
    "banks.csv": "Bank,CET1,Staff\nAlder,50,1\nBirch,30,2\nCedar,20,3\n",
    "exposures.csv": "Lender,Borrower,Amount\nBirch,Alder,25\nBrich,Alder,15\nCedar,Birch,20\n",
}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    return actions.new_from_template("interbank", tmp_path_factory.mktemp("interbank"))


@pytest.fixture(scope="module")
def real(data_folder):
    return Supervision(data_folder)


def test_the_european_banks_give_the_other_programs_figures(real, tmp_path, calc):
    banks, classes = real.folder / "eba_banks_2015.csv", real["eba_banks_2015"].columns[-8:]
    falls = [0.5, 0.5, *[0] * 6]
    pd.DataFrame({"Fall": falls, "Sales": 100_000}, classes).to_csv(tmp_path / "shocks.csv")
    files = {"banks": [banks], "holdings": [banks], "shocks": [tmp_path / "shocks.csv"]}
    files["exposures"] = [real.folder / "eba_sparse_exposures_2015.csv"]
    built = build(STUDY, actions.load(STUDY, Request(files)))
    built.save(book := tmp_path / "eba.xlsm")
    assert "HSBC Holdings would do most harm" in built.finding
    assert "It would bring down 13 other banks." in built.finding
    assert text_of(book, "Inputs").count("the exposures are given and nothing is drawn") == 2
    assert text_of(book, "Published").count("Agrees") == 3
    for sheet, column, peer, its in (
        ("Contagion", "Contagion index", "expected_cascade", "Contagion index"),
        ("DebtRank", "DebtRank", "expected_debtrank", "DebtRank repeated"),
        ("Clearing", "Paid", "expected_clearing", "Paid, no costs"),
        ("Fire sales", "Systemicness", "expected_fire_sales", "Systemicness"),
    ):
        ours = table_on(book, sheet, "Every bank")[column]
        assert_allclose(ours[real[peer].index].astype(float), real[peer][its], 1e-7, 1e-8)
    assert_recalculates(calc, book, absolute=1e-9)


def test_from_totals_the_finding_rests_on_many_draws(real, template, tmp_path, calc):
    text = (real.folder / "eba_banks_2015.csv").read_text(encoding="utf-8")
    book = imported(template, tmp_path, {"eba.csv": text})
    summary = text_of(book, "Summary")
    totals, capital = (real["eba_banks_2015"][name] for name in ("Institutions", "CET1"))
    hsbc = cascade_draws(totals, totals, capital).loc["HSBC Holdings"]
    assert f"bring down a median of {hsbc['Median failures']:.0f} banks" in summary
    assert f"HSBC Holdings comes first in {hsbc['Comes first']:.0%} of these draws" in summary
    assert "so close behind" not in summary
    for sheet in ("One failure", "Network", "Loss given default", "DebtRank", "Clearing"):
        assert "one random draw of the exposures (seed 1)" in text_of(book, sheet)
    assert "taken to equal lending" in summary
    assert "Checks: all" in summary
    entropy, sparse = table_on(book, "Estimates", "The system").iloc[0]
    assert (entropy, sparse) == (0, pytest.approx(60, rel=0.25))
    assert_recalculates(calc, book, absolute=1e-9)


def test_a_lead_that_the_seed_decides_is_called_close():
    banks = pd.DataFrame({"Capital": 3.0, "Lending": [5.0, 5.0, 2.0, 1.5, 1.0]}, [*"ABCDE"])
    finding = build(STUDY, StudyData({"banks": banks}), {"draws": 20}).finding
    assert "so close behind that another seed could put it first" in finding


def test_a_bank_whose_capital_is_used_up_is_not_shown_as_solvent(tmp_path):
    banks = pd.DataFrame({"Capital": [4.0, 30.0], "Total assets": [105.0, 300.0]}, ["A", "B"])
    tables = {
        "banks": banks,
        "exposures": pd.DataFrame([[0.0, 5.0], [0.0, 0.0]], banks.index, banks.index),
        "holdings": banks[["Total assets"]].set_axis(["Bonds"], axis=1),
    }
    roster = pd.DataFrame({"Fall": [0.04], "Sales": [1e6]}, ["Bonds"])
    build(STUDY, StudyData(tables, roster)).save(book := tmp_path / "book.xlsm")
    for sheet in ("Clearing", "Fire sales"):
        status = table_on(book, sheet, "Every bank")["Status"]
        assert status.to_dict() == {"A": "no capital left", "B": "solvent"}
    assert "That leaves A with no capital." in text_of(book, "Fire sales")


def test_a_misspelt_lender_is_asked_about_and_merged_on_sources(template, tmp_path):
    sheet = Sheet(asking := imported(template, tmp_path, FILES))
    sheet.question("no capital for Brich")
    book = actions.refresh(
        typed(asking, {sheet.address("series", "Brich", "Name to use"): "Birch"})
    )
    failure = table_on(book, "One failure", "Bank by bank")
    assert failure[["Round failed", "Largest loss from"]].to_numpy().tolist() == [
        [0, "-"],
        [1, "Alder"],
        [2, "Birch"],
    ]
    assert {"Clearing", "Fire sales", "Estimates"}.isdisjoint(stored_values(book))
    grid = table_on(book, "Loss given default", "Banks that each")
    assert grid.loc["Alder", ["70%", "80%", "100%"]].tolist() == [0, 1, 2]

    role = Sheet(book).address("series", "Cedar", "Role", Holds="Banks")
    smaller = actions.refresh(typed(book, {role: "Leave out"}))
    assert [*table_on(smaller, "Contagion", "Every bank").index] == ["Alder", "Birch"]


def test_which_column_is_capital_is_never_guessed(template, tmp_path):
    files = FILES | {"banks.csv": FILES["banks.csv"].replace("Staff", "Own funds")}
    Sheet(imported(template, tmp_path, files)).question("Which is each bank's capital")


def test_total_assets_in_another_unit_are_refused():
    sample = STUDY.sample()
    sample.tables["banks"]["Total assets"] /= 1000
    with pytest.raises(XlriskError, match="one unit"):
        STUDY.prepare(sample)


def test_inputs_reach_the_cascade_in_calc(template, calc):
    tables = STUDY.sample().tables
    changes = {"trigger": "Larch Bank", "loss_given_default": 0.9, "funding": 0.8}
    edited = calc.recalculate(template, changes)
    assert edited.failures == []
    assert "Checks: all" in text_of(edited.path, "Summary")
    expected = default_cascade(
        tables["exposures"], tables["banks"]["Capital"], 0.9, 0.8, trigger="Larch Bank"
    )
    table = table_on(edited.path, "One failure", "Bank by bank")
    assert table["Round failed"].to_dict() == expected["Round failed"].to_dict()
    assert table["Round failed"].tolist()[:2] == [0, 1]


def test_a_list_pasted_over_the_exposures_is_made_square():
    banks = pd.DataFrame({"Capital": [5.0, 3.0]}, ["A", "B"])
    pasted = pd.DataFrame({"Borrower": ["a", "A"], "Amount": [1, "2"]}, ["B", "B"])
    data = STUDY.prepare(StudyData({"banks": banks, "exposures": pasted.rename_axis("Lender")}))
    assert data.tables["exposures"].fillna(0).to_numpy().tolist() == [[0, 0], [3, 0]]


@pytest.mark.parametrize("count", [2, 200, 201])
def test_it_takes_two_to_two_hundred_banks(count, tmp_path):
    lending = np.random.default_rng(1).lognormal(8, 1, count).round()
    assets = 5 * (lending + lending[::-1])
    columns = {"Capital": lending / 2, "Total assets": assets, "Lending": lending}
    names = [str(1000 + at) for at in range(count)]
    data = StudyData({"banks": pd.DataFrame(columns, names).assign(Borrowing=lending[::-1])})
    if count > 200:
        with pytest.raises(XlriskError, match="2 to 200 banks"):
            build(STUDY, data)
        return
    (book := build(STUDY, data, {"debtrank_loss": 0.2, "draws": 20, "trigger": names[0]})).save(
        tmp_path / "book.xlsm"
    )
    assert book.state_of_checks.startswith("Checks: all")
    assert len(table_on(tmp_path / "book.xlsm", "Contagion", "Every bank")) == count
