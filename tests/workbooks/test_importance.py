from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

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
from xlrisk.importance import scheme_from, systemic_score
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, StudyData
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies.importance import STUDY

FILES = {
    "banks.csv": "Bank,Assets,Depots,Staff\nAlder,50,6,1\nBirch,30,3,1\nCedar,20,1,1\n",
    "scheme.csv": "Indicator,Category,Weight\nAssets,Size,75\nDeposits,Services,25\n",
    "buckets.csv": "From,Buffer\n2000,1%\n5000,2%\n",
}


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    return actions.new_from_template("importance", tmp_path_factory.mktemp("importance"))


def scores(book):
    return table_on(book, "Scores", "Every bank")


def test_the_regulators_file_asks_about_a_gap_and_then_gives_the_fsbs_buckets(
    template, data_folder, tmp_path, calc
):
    names = "raw_fry15_snapshot_20231231.csv", "gsib_totals_2023.csv"
    texts = {name: (Supervision(data_folder).folder / name).read_text() for name in names}
    sheet = Sheet(asking := imported(template, tmp_path, texts))
    sheet.question("no figure of Cross-border claims for FLAGSTAR")
    role = sheet.address("series", "FLAGSTAR FINANCIAL, INC.", "Role")
    book = actions.refresh(typed(asking, {role: "Leave out"}))
    table = scores(book)
    assert len(table) == 25
    assert table["Score"].iloc[:3].tolist() == pytest.approx(
        [444.8402, 360.3513, 307.941], abs=5e-5
    )
    assert text_of(book, "Published").count("Agrees") == 4
    assert "Checks: all" in text_of(book, "Summary")
    assert "Intra-financial assets" in Sheet(book).column("series", "Taken as")
    assert_recalculates(calc, book)

    wider = actions.refresh(typed(book, {"xlrisk_setting_filers": "with foreign banks"}))
    assert len(scores(wider)) == 40


def test_a_column_is_given_the_schemes_name_on_sources(template, tmp_path):
    sheet = Sheet(asking := imported(template, tmp_path, FILES))
    sheet.question("The scheme needs Deposits")
    book = actions.refresh(
        typed(asking, {sheet.address("series", "Depots", "Name to use"): "Deposits"})
    )
    assert scores(book)[["Score", "Buffer"]].to_numpy().tolist() == [
        [5250, 0.02],
        [3000, 0.01],
        [1750, 0],
    ]
    assert "not scored: Staff" in text_of(book, "Summary")


def test_a_bank_is_left_out_by_its_name_or_the_words_that_tell_it(tmp_path):
    (file := tmp_path / "b.csv").write_text(
        FILES["banks.csv"].replace("Birch", '"BIRCH BANK, INC."')
    )
    data = actions.load(STUDY, Request({"indicators": [file]}, {"leave_out": "birch"}))
    assert [*data.tables["indicators"].index] == ["Alder", "Cedar"]
    assert "BIRCH BANK, INC. is left out, as was asked." in data.sources
    in_full = Request({"indicators": [file]}, {"leave_out": "Birch Bank, Inc."})
    assert actions.load(STUDY, in_full).sources == data.sources
    with pytest.raises(XlriskError, match='"Elm" is not in'):
        actions.load(STUDY, Request({"indicators": [file]}, {"leave_out": "Elm"}))


def test_an_edited_scheme_and_buckets_outlast_new_indicators(template, tmp_path):
    book = imported(template, tmp_path, {"banks.csv": FILES["banks.csv"]})
    assert "each column weighs the same" in text_of(book, "Summary")
    assert "threshold of 350" in text_of(book, "Summary")
    top = [row[0] for row in stored_values(book)["Inputs"]].index("Assets") + 1
    row = [row[0] for row in stored_values(book)["Buckets"]].index("Bucket 1") + 1
    edits = {f"Inputs!C{top + at}": weight for at, weight in enumerate((1, 0, 0))}
    typed(book, edits | {f"Buckets!B{row}": 2500, f"Buckets!C{row}": 0.01})
    (tmp_path / "banks.csv").write_text(FILES["banks.csv"].replace("50", "150"))
    table = scores(actions.refresh(book))
    assert table[["Score", "Buffer"]].to_numpy().tolist() == [[7500, 0.01], [1500, 0], [1000, 0]]


def test_one_misspelt_indicator_of_a_preset_is_asked_about(template, tmp_path):
    table = STUDY.sample().tables["indicators"].rename(columns={"Private loans": "Privat loans"})
    Sheet(imported(template, tmp_path, {"b.csv": table.to_csv()})).question("needs Private loans")


def test_a_worldwide_scheme_asks_for_its_totals(template, data_folder, tmp_path):
    text = (Supervision(data_folder).folder / "us_banks_2023.csv").read_text()
    Sheet(imported(template, tmp_path, {"us.csv": text})).question("worldwide totals")


def test_edits_to_the_scheme_reach_every_sheet_in_calc(template, calc):
    data = SavedBook(template).data(STUDY)
    top = [row[0] for row in stored_values(template)["Inputs"]].index("Total assets") + 1
    edited = calc.recalculate(template, {f"Inputs!D{top}": 1000, "tilt": 3})
    assert edited.failures == []
    scheme = data.roster.iloc[:, :3].astype({"Weight": float, "Cap": float})
    scheme.loc["Total assets", "Cap"] = 1000
    usual = systemic_score(data.tables["indicators"], scheme_from(scheme.reset_index()))
    table = scores(edited.path)
    np.testing.assert_allclose(table["Score"], usual["Score"].sort_values(ascending=False))
    assert (table["Score"] < table["Uncapped score"]).any()
    scheme.loc[scheme["Category"] == "Complexity", "Weight"] *= 3
    tilted = systemic_score(data.tables["indicators"], scheme_from(scheme.reset_index()))
    gained = table_on(edited.path, "Weights", "Places gained")["Complexity × 3"]
    assert gained.any()
    assert gained.to_dict() == (usual["Rank"] - tilted["Rank"]).to_dict()


@pytest.mark.parametrize("count", [2, 200, 201])
def test_it_takes_two_to_two_hundred_banks(count, tmp_path):
    sample = STUDY.sample()
    values = np.random.default_rng(1).lognormal(5, 1.5, (count, len(sample.roster)))
    table = pd.DataFrame(values, [str(1000 + at) for at in range(count)], sample.roster.index)
    data = replace(StudyData({"indicators": table}), roster=sample.roster)
    if count > 200:
        with pytest.raises(XlriskError, match="2 to 200 banks"):
            build(STUDY, data)
        return
    (book := build(STUDY, data)).save(tmp_path / "book.xlsm")
    assert book.state_of_checks.startswith("Checks: all")
    assert scores(tmp_path / "book.xlsm")["Score"].sum() == pytest.approx(10_000)
