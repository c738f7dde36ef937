import subprocess
import sys
from collections import Counter
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.support.built_books import assert_recalculates, stored_values, text_of
from xlrisk import euler
from xlrisk.errors import InputError, MismatchError, OutOfRangeError
from xlrisk.prices.returns import log_returns
from xlrisk.prices.weights import cap_weights
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import SIZE_IGNORED, Request, StudyData
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies.euler import STUDY, paper

SAMPLE = STUDY.sample()
PRICES = SAMPLE.tables["prices"][:150]
COUNTS = SAMPLE.roster["Shares"]


def saved(data, path, **inputs):
    build(STUDY, data, inputs).save(path)
    return path


def ranking(rows):
    top = next(at for at, row in enumerate(rows) if row[:2] == ["Bank", "Rank"]) + 1
    return {row[0]: row[2] for row in rows[top:] if isinstance(row[2], float)}


def indicators(prices, counts, alpha=0.95):
    return euler.sri(log_returns(prices), alpha, cap_weights(prices, counts)).to_dict()


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    data = replace(SAMPLE, tables={"prices": PRICES.iloc[:, :3]})
    return saved(data, tmp_path_factory.mktemp("small") / "small.xlsm")


@pytest.fixture(scope="module")
def moroccan(data_folder, tmp_path_factory):
    folder = tmp_path_factory.mktemp("morocco")
    pd.Series(paper.SHARE_COUNTS, paper.BANKS, name="Shares").to_csv(folder / "shares.csv")
    files = sorted((data_folder / "morocco" / "investing").iterdir())
    command = [sys.executable, "-m", "xlrisk_install", "new", "euler", "--prices", *files]
    command += ["--shares", "shares.csv", "--first", paper.FIRST_DAY, "--last", paper.LAST_DAY]
    printed = subprocess.check_output(command, cwd=folder, text=True)
    assert printed.startswith("ATW is the most systemic bank, with an indicator of -10.5%")
    return folder / "euler.xlsm"


@pytest.mark.builds
def test_the_raw_downloads_reproduce_the_paper(moroccan):
    rows = stored_values(moroccan)["Published"]
    outcomes = {row[0]: row[5] for row in rows if row[5] in ("Agrees", "Explained", "Differs")}
    assert "These are the study's six banks" in text_of(moroccan, "Published")
    assert Counter(row[5] for row in rows)["Differs"] == 0
    with_tolerances = [
        label for label in outcomes if " with " not in label and "Price" not in label
    ]
    assert [outcomes[label] for label in with_tolerances] == ["Agrees"] * 54


def test_calc_recalculates_the_moroccan_workbook(moroccan, calc):
    assert_recalculates(calc, moroccan)


def test_twenty_us_firms_with_a_failure(real_table, calc, tmp_path):
    prices = real_table("us/prices_daily.csv").drop(columns="SP500")["2007-01-01":"2009-03-31"]
    counts = real_table("us/market_caps_daily.csv").loc[prices.index[0]] / prices.iloc[0] * 1e6
    data = StudyData({"prices": prices}, counts.round().to_frame("Shares"))
    book = saved(data, tmp_path / "us.xlsm", bank="LEH")
    assert "LEH has failed: its price is zero from 2008-09-16" in text_of(book, "Summary")
    assert "from 2007-01-02 to 2009-03-31" in text_of(book, "Summary")
    expected = indicators(prices.drop(columns="LEH"), counts.drop("LEH").round())
    assert ranking(stored_values(book)["Summary"]) == pytest.approx(expected)
    assert "not the study's" in text_of(book, "Published")
    assert_recalculates(calc, book)


def test_two_banks_with_awkward_names_and_no_share_counts(calc, tmp_path):
    prices = PRICES.iloc[:60, :2].set_axis(['=HYPERLINK("x")', "بنك *, Crédit"], axis=1)
    book = saved(StudyData({"prices": prices}), tmp_path / "two.xlsm")
    expected = euler.sri(log_returns(prices)).to_dict()
    assert ranking(stored_values(book)["Summary"]) == pytest.approx(expected)
    assert SavedBook(book).outcome()[0].endswith(SIZE_IGNORED)
    assert_recalculates(calc, book)


def test_a_late_listing_is_named_and_the_note_gives_the_period_that_was_used(tmp_path):
    prices = PRICES.iloc[:, :3].copy()
    prices.iloc[:30, 1] = np.nan
    summary = text_of(saved(StudyData({"prices": prices}), tmp_path / "late.xlsm"), "Summary")
    first, last = prices.index[[31, -1]]
    assert f"119 returns from {first:%Y-%m-%d} to {last:%Y-%m-%d}" in summary
    assert "Birch has no price on some days, so the ranking rests on only the 119 days" in summary


def test_two_thinly_traded_banks_cost_only_their_own_pair(tmp_path):
    prices = PRICES.iloc[:, :3].copy()
    prices.iloc[np.random.default_rng(1).random(len(prices)) > 0.25, 1:] = np.nan
    rows = stored_values(saved(StudyData({"prices": prices}), tmp_path / "thin.xlsm"))["Copulas"]
    birch = next(row for row in rows if row[0] == "Birch")
    assert [cell == "n/a" for cell in birch[1:4]] == [False, False, True]


def test_changing_alpha_and_a_price_changes_the_ranking(small, calc):
    changed = PRICES.iloc[:, :3].copy()
    changed.iloc[4, 1] *= 0.8
    edits = {"alpha": 0.9, "Data!C10": changed.iloc[4, 1]}
    rows = stored_values(calc.recalculate(small, edits).path)["Summary"]
    assert ranking(rows) == pytest.approx(indicators(changed, COUNTS, 0.9))
    assert list(ranking(rows).values()) == sorted(ranking(rows).values())


def test_a_pasted_day_is_flagged_and_rebuild_takes_it_in_keeping_the_inputs(small, calc):
    pasted = dict(zip(("A156", "B156", "C156", "D156"), (43700, 400, 250, 700), strict=True))
    edits = {f"Data!{cell}": value for cell, value in pasted.items()} | {"alpha": 0.9}
    assert "Something was added on Data" not in text_of(small, "Checks")
    assert "Something was added on Data" in text_of(calc.recalculate(small, edits).path, "Checks")
    [rebuilt] = calc.press(small, "Rebuild", changes=edits).opened
    longer = PRICES.iloc[:, :3].copy()
    longer.loc[pd.Timestamp("2019-08-23")] = [400, 250, 700]
    expected = indicators(longer, COUNTS, 0.9)
    assert ranking(stored_values(rebuilt)["Summary"]) == pytest.approx(expected)
    assert "Simulated data" in text_of(rebuilt, "Summary")


def test_import_builds_a_new_workbook_without_the_samples_share_counts(small, calc, tmp_path):
    mine = (PRICES.iloc[:, :3] * 2).round(2)
    mine.to_csv(tmp_path / "banks.csv")
    [imported] = calc.press(small, "Import data…", files=[tmp_path / "banks.csv"]).opened
    assert SIZE_IGNORED in text_of(imported, "Summary")
    assert "Simulated" not in text_of(imported, "Summary")

    COUNTS[:3].to_csv(tmp_path / "Nombre d'actions.csv")
    weighted = actions.import_data(imported, [*tmp_path.glob("*.csv")], folder=tmp_path)
    assert ranking(stored_values(weighted)["Summary"]) == pytest.approx(indicators(mine, COUNTS))
    again = actions.import_data(weighted, [tmp_path / "banks.csv"])
    np.testing.assert_array_equal(SavedBook(again).data(STUDY).roster["Shares"], COUNTS[:3])


def test_share_counts_choose_the_banks_but_a_misspelling_is_refused(tmp_path):
    PRICES.to_csv(tmp_path / "prices.csv")
    files = {"prices": [tmp_path / "prices.csv"], "shares": [tmp_path / "shares.csv"]}
    COUNTS[:5].to_csv(tmp_path / "shares.csv")
    assert "Larch has no share count" in " ".join(actions.load(STUDY, Request(files)).sources)
    COUNTS.rename({"Birch": "Brich"}).to_csv(tmp_path / "shares.csv")
    with pytest.raises(MismatchError, match=r"Birch.*Brich"):
        actions.load(STUDY, Request(files))


def test_unusable_data_are_refused_before_anything_is_written():
    with pytest.raises(OutOfRangeError, match="2 to 50"):
        build(STUDY, StudyData({"prices": PRICES[["Alder"]]}))
    with pytest.raises(InputError, match="Larch"):
        build(STUDY, StudyData({"prices": PRICES}, SAMPLE.roster[:5]))
    with pytest.raises(OutOfRangeError, match="type 95%"):
        build(STUDY, SAMPLE, {"alpha": 95})
