from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.support import pseudo_language
from xlrisk.errors import InputError, MismatchError
from xlrisk.prices.returns import log_returns
from xlrisk.srisk import srisk_system
from xlrisk.stability import iasf
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.sheets.checks import LOOK
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.language import catalogue
from xlrisk_workbooks.loading.history import History
from xlrisk_workbooks.studies import srisk
from xlrisk_workbooks.studies.stability import STUDY, paper


def indicators():
    return STUDY.sample().tables["indicators"]


def load(folder, table, groups=None, **files):
    table.to_csv(folder / "quarters.csv")
    files = {"indicators": [folder / "quarters.csv"], **files}
    if groups is not None:
        (folder / "groups.csv").write_text(groups, encoding="utf-8")
        files["groups"] = [folder / "groups.csv"]
    return STUDY.prepare(actions.load(STUDY, Request(files)))


def srisk_book(path, *, simulated):
    sample = srisk.STUDY.sample()
    tables = {name: table[:"2022"] for name, table in sample.tables.items()}
    build(srisk.STUDY, replace(sample, tables=tables, simulated=simulated)).save(path)
    return tables


def test_the_template_lists_the_papers_indicators():
    roster = paper.roster()
    assert roster.groupby("Group", sort=False).size().tolist() == [7, 6, 5, 5, 2]
    assert (roster["Sign"] < 0).sum() == 10


def test_a_file_of_groups_may_have_its_columns_in_any_order(tmp_path):
    groups = "Name,Sign,Group\ngdp growth,-1,Real\nInflation,+1,Real\nMES,1,Banks\n"
    data = load(tmp_path, indicators(), groups)
    assert data.roster.to_dict("index") == {
        "GDP growth": {"Group": "Real", "Sign": -1},
        "Inflation": {"Group": "Real", "Sign": 1},
        "MES": {"Group": "Banks", "Sign": 1},
    }
    assert "SRISK has no group, and is left out." in data.sources


def test_no_group_sign_or_gdp_is_guessed(tmp_path):
    with pytest.raises(MismatchError, match="no group and sign for Oil"):
        load(tmp_path, indicators().assign(Oil=1.0))
    with pytest.raises(InputError, match="Inflation needs a sign"):
        load(tmp_path, indicators(), "Name,Group,Sign\nGDP growth,A,-1\nInflation,A,0\n")
    with pytest.raises(InputError, match="need GDP growth"):
        build(STUDY, load(tmp_path, indicators().drop(columns="GDP growth")))


def test_the_systemic_risk_group_is_filled_from_an_srisk_workbook(tmp_path):
    tables = srisk_book(tmp_path / "srisk.xlsm", simulated=False)
    own = load(tmp_path, indicators().drop(columns=["MES", "SRISK"]))
    build(STUDY, own).save(tmp_path / "index.xlsm")
    filled = actions.import_data(tmp_path / "index.xlsm", [tmp_path / "srisk.xlsm"])

    returns = (log_returns(tables[name]) for name in ("prices", "market"))
    system = srisk_system(*returns, tables["liabilities"], tables["market_values"])
    expected = system[["MES", "SRISK / market value"]].resample("QE").mean()
    held = SavedBook(filled).data(STUDY)
    np.testing.assert_allclose(held.tables["indicators"][["MES", "SRISK"]].dropna(), expected)
    assert any("covers 16 of the 48 quarters" in source for source in held.sources)


def test_only_a_real_srisk_workbook_can_fill_it(tmp_path):
    srisk_book(tmp_path / "sample.xlsm", simulated=True)
    build(STUDY, STUDY.sample()).save(tmp_path / "other.xlsm")
    for name, words in (("sample", "simulated banks"), ("other", "no quarterly means")):
        with pytest.raises(InputError, match=words):
            load(tmp_path, indicators(), srisk=[tmp_path / f"{name}.xlsm"])


def test_calc_follows_a_sign_a_group_and_an_input_on_ragged_data(tmp_path, calc):
    table = indicators()
    table.iloc[:5, 2] = table.iloc[-1, -2:] = np.nan
    book = build(STUDY, load(tmp_path, table))
    book.save(tmp_path / "index.xlsm")
    assert "on 2024-09-30" in book.finding
    roster = paper.roster()
    roster.iloc[1, 1], roster.iloc[2, 0] = -1, "Banking vulnerability"
    changes = {book.roster["Sign"][1].address: -1, "scaling": "ecdf", "scale_on": "past"}
    changes[book.roster["Group"][2].address] = "Banking vulnerability"
    result = calc.recalculate(tmp_path / "index.xlsm", changes)
    assert result.failures == []

    index = iasf(
        table, roster["Group"], roster["Sign"], table["GDP growth"], method="ecdf", scale_on="past"
    ).values
    history = next(page for page in book.parts if page.name == "Through time").tables[0]
    shown = [row[0] for row in result[history["IASF"].address]]
    assert shown == pytest.approx([*index[:-1], "n/a"])
    gaps, last = (told for outcome, told in result["Checks!A1:B60"] if outcome == LOOK)
    assert "Bank credit/GDP, MES and SRISK are missing in some periods" in gaps
    assert "The group Systemic risk has no value on 2024-12-31, so Summary shows 2024-09-30" in last


@pytest.mark.parametrize("scale_on", ["all", "past"])
def test_the_finding_explains_a_move_that_the_last_report_seems_to_contradict(scale_on):
    def index(rows):
        roster = paper.roster()
        return iasf(rows, roster["Group"], roster["Sign"], rows["GDP growth"]).values

    table, inputs = indicators()[:24], {"scale_on": scale_on}
    earlier = replace(STUDY.sample(), tables={"indicators": table[:-2]})
    history = History((build(STUDY, earlier, inputs)._report.entry,))
    book = build(STUDY, replace(earlier, tables={"indicators": table}, history=history), inputs)
    reported, revised = (f"{index(rows)['2018-06-30']:.3f}" for rows in (table[:-2], table))
    assert reported != revised
    then = revised if scale_on == "all" else reported
    assert f"since 2018-06-30, when the index was {then}." in book.finding
    for words in (f"the last report gave {reported}", "new data revise its past"):
        assert (words in book.finding) is (scale_on == "all")


def test_the_us_indicators(tmp_path, data_folder, calc):
    files = {
        "indicators": [data_folder / "us" / "stability_indicators_quarterly.csv"],
        "groups": [data_folder / "us" / "stability_indicator_groups.csv"],
    }
    book = build(STUDY, actions.load(STUDY, Request(files)))
    book.save(tmp_path / "us.xlsm")
    assert "median of 0.070 and a peak of 0.352 on 2008-12-31" in book.finding
    result = calc.recalculate(tmp_path / "us.xlsm")
    assert (result.failures, result.gaps, result.differences()) == ([], [], [])


@pytest.mark.parametrize("groups", [["One"] * 3, ["A", "B", "C"]])
def test_any_number_of_groups(groups):
    table = indicators().iloc[:, :3]
    roster = pd.DataFrame({"Group": groups, "Sign": [-1, 1, 1]}, table.columns)
    book = build(STUDY, replace(STUDY.sample(), tables={"indicators": table}, roster=roster))
    assert all(check.passes.value for check in book._checks)


def test_each_of_many_groups_has_its_own_colour_in_the_stacked_bars():
    table = indicators().iloc[:, :9]
    roster = pd.DataFrame({"Group": [*"ABCDEFGHI"], "Sign": 1}, table.columns)
    book = build(STUDY, replace(STUDY.sample(), tables={"indicators": table}, roster=roster))
    [bars] = book.summary.chart_rows[-1][2]
    assert len({series["fill"]["color"] for series in bars.series}) == 10


def test_the_report_translates_the_papers_groups_but_not_the_analysts(tmp_path, monkeypatch):
    pseudo_language.write_catalogue(tmp_path)
    monkeypatch.setattr(catalogue, "FOLDER", tmp_path)
    sample = STUDY.sample()
    roster = sample.roster.replace({"Group": {"Systemic risk": "Markets"}})
    book = build(STUDY, replace(sample, roster=roster), {"language": pseudo_language.CODE})
    shown = book.summary.tables[-1].labels.values
    assert {*shown} & {*roster["Group"]} == {"Markets"}
    assert book._report.entry.values("key_system_most_stressed") == {"": "Banking vulnerability"}
