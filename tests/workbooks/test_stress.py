import re
import shutil
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.support.analyst import Analyst, remarks
from tests.support.built_books import (
    assert_recalculates,
    imported,
    stored_values,
    table_on,
    text_of,
)
from tests.support.printed import assert_legible, printed_pages
from tests.support.sources_sheet import Sheet, finding, typed
from tests.support.stress_cases import random_banks, random_exposures, random_scenario
from xlrisk.errors import XlriskError
from xlrisk.stress import (
    breaking_point,
    liquidity,
    liquidity_stress,
    solvency,
    stress_path,
    stress_test,
)
from xlrisk.stress.scenario import KINDS, Shock
from xlrisk.stress.settings import LABELS
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, RoleOption, SavedBook, StudyData
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.studies import study_named
from xlrisk_workbooks.studies.stress import STUDY
from xlrisk_workbooks.studies.stress.labels import SHOCKS, STATUSES

THREE = "Bank,CET1,RWAs,Gross loans\nAtlas,120,900,1000\nRif,55,500,480\nSouss,30,210,260\n"
WITH_MINIMUM = "Bank,Capital,RWA,Loans,Minimum (%)\nAtlas,120,900,1000,12\nRif,55,500,480,10.5\n"


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    return actions.new_from_template("stress", tmp_path_factory.mktemp("stress"))


def state_of(book):
    return SavedBook(book).outcome()[1]


def scenarios_in(book):
    return SavedBook(book).data(STUDY).tables["scenarios"]


def printed_text(calc, book, changes=None):
    calc.press(book, "Export PDF", changes=changes)
    pages = printed_pages(book.with_suffix(".pdf"))
    assert_legible(pages)
    return " ".join(text for page in pages for _, text in page)


def test_the_finding_gives_the_functions_figures(template):
    sample = STUDY.sample()
    banks, scenarios, lent = sample.tables.values()
    test = stress_test(banks, scenarios[["Severe"]], None, None, lent)
    system, own = test.loc["System"], test.drop("System")
    below = own.index[own["Shortfall"] > 0]
    alone = stress_path(banks, scenarios[["Severe"]])["Shortfall"]
    points = breaking_point(banks, scenarios[["Severe"]])["Multiple"].loc[lambda one: one > 0]
    [dry] = banks.index[liquidity_stress(banks, sample.roster)["Shortfall"][:-1] > 0]
    told = finding(template)
    for words in (
        f"falls from {system['Ratio before']:.1%} to {system['Ratio after']:.1%}",
        f"{len(below)} end below",
        *below,
        f"hold {banks['Total assets'][below].sum() / banks['Total assets'].sum():.0%} of",
        f"new capital of {round(system['Shortfall'], -1):,.0f} million",
        f"credit losses, at a cost of {-100 * system['Credit']:.1f} percentage points",
        f"{points.idxmin()} is the first to reach its minimum, at {points.min():.2f} times",
        f"{round(system['Shortfall'] - alone['System'], -1):,.0f} million dirhams is due to",
        f"pushes {len(below) - (alone[:-1] > 0).sum()} more banks",
        f"{dry} runs out of cash",
        "xlrisk's examples",
    ):
        assert words in told


@pytest.mark.parametrize(("language", "ending"), [("en", "and 6 more."), ("fr", "et 6 autres.")])
def test_the_finding_names_six_banks_and_counts_the_others(language, ending):
    book = build(STUDY, STUDY.sample(), {"minimum": 0.2, "language": language})
    assert re.search(rf":\s(\w+ Bank, ){{5}}\w+ Bank {re.escape(ending)} ", book.finding)


def test_the_reports_own_labels_are_those_that_the_functions_use():
    """The report repeats them as marked texts, so that they can be translated."""
    labels = {one.name: one.label for one in STUDY.parameters}
    assert {name: labels[name] for name in LABELS} == LABELS
    assert STUDY.roster.headers == liquidity.HEADERS
    assert {*STATUSES} == {
        *(solvency.MEETS, solvency.FALLS_BELOW, solvency.ALREADY_BELOW),
        *(solvency.RECOVERS, solvency.FAILS, solvency.FAILS_BY_CONTAGION),
    }
    assert {kind: str(Shock(kind, "{subject}" * bool(kind.subject))) for kind in KINDS} == SHOCKS


def test_summary_states_the_meanings_that_values_cannot_show(template):
    for words in ("a whole year's profit", "the stock that is held", "A positive gap", "long in"):
        assert words in text_of(template, "Summary")


def test_inputs_and_sizes_reach_the_report_in_calc(template, calc):
    banks, scenarios, lent = STUDY.sample().tables.values()
    changes = {"scenario": "Moderate", "minimum": 0.14, "failure_line": 0.045, "Scenarios!C9": 2}
    edited = calc.recalculate(template, changes)
    scenarios.loc["NPL growth", "Moderate"] = 2
    expected = stress_test(banks, scenarios[["Moderate"]], 0.14, {"Failure line": 0.045}, lent)
    shown = table_on(edited.path, "Summary", "The banks, weakest first")
    assert shown["Status"].to_dict() == expected["Status"][:-1].to_dict()
    assert_allclose(shown["Ratio after"].astype(float), sorted(expected["Ratio after"][:-1]))
    assert state_of(edited.path).startswith("Checks: all")
    assert "The scenario" not in finding(edited.path)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"Scenarios!D7": ""}, "In the Severe scenario: The scenario has no figure for Downgrade"),
        ({"Scenarios!A7": "Downgrad"}, 'Did you mean "Downgrade"?'),
        ({"Data!B7": ""}, "Capital has no figure for Birch Bank"),
        ({"scenario": "Dire"}, "The scenario on Inputs is not on Scenarios"),
    ],
)
def test_a_slip_that_is_typed_gives_its_cause_and_no_finding(template, calc, changes, words):
    told, state = SavedBook(calc.recalculate(template, changes).path).outcome()
    assert told.startswith("There is no finding")
    assert words in state
    assert "xlrisk's developers" not in state


def test_capital_rwa_and_loans_are_enough_once_the_minimum_is_given(template, tmp_path):
    asking = imported(template, tmp_path, {"returns.csv": THREE})
    book = actions.refresh(typed(asking, {Sheet(asking).question("no default"): 0.105}))
    capital, rwa, loans = np.array([[120, 55, 30], [900, 500, 210], [1000, 480, 260]])
    after = (capital - 0.5 * 0.05 * loans).sum() / (1.05 * rwa.sum())
    assert f"falls from 12.7% to {after:.1%}" in finding(book)
    for words in ("Rif and Atlas", "Contagion is not counted", "Liquidity is not tested"):
        assert words in finding(book)
    assert state_of(book).startswith("Checks: all")
    assert "No scenario has a shock for these risks" in text_of(book, "Summary")
    assert "all the loans are taken as performing" in text_of(book, "Summary")
    assert "Profit is taken" not in text_of(book, "Summary")
    assert [*table_on(book, "Banks", "The causes")][1:-1] == [
        "Credit",
        "Profit kept",
        "Risk weights",
    ]


def test_further_columns_add_shocks_unless_the_scenarios_are_the_analysts(template, tmp_path):
    book = imported(template, tmp_path, {"banks.csv": WITH_MINIMUM})
    shown = table_on(book, "Summary", "The banks, weakest first")
    assert shown["Minimum"].to_dict() == {"Atlas": 0.12, "Rif": 0.105}
    wider = pd.read_csv(tmp_path / "banks.csv").assign(NPL=[50, 30], Equities=[9, 4])
    wider.to_csv(tmp_path / "banks.csv", index=False)
    assert {"NPL growth", "Share price fall"} <= {*scenarios_in(actions.refresh(book)).index}

    refreshed = actions.refresh(typed(book, {"Scenarios!D6": 0.08}))
    assert scenarios_in(refreshed)["Severe"].to_dict() == {
        "Year": 0,
        "Performing loans turning bad": 0.08,
        "RWA growth": 0.05,
    }
    assert "no test used these columns: Equities." in text_of(refreshed, "Summary")
    assert "taken as performing" not in text_of(refreshed, "Summary")


def test_a_blank_is_asked_about_only_where_a_shock_needs_it(template, tmp_path):
    text = "Bank,Capital,RWA,Minimum,Loans,Staff\nAtlas,120,900,12%,1000,\nRif,55,500,12%,,70\n"
    asking = imported(template, tmp_path, {"banks.csv": text})
    answer = Sheet(asking).question("no figure of Loans for Rif, and a blank is never")
    book = actions.refresh(typed(asking, {answer: 480}))
    assert SavedBook(book).data(STUDY).tables["banks"].loc["Rif", "Loans"] == 480


@pytest.mark.parametrize(
    ("scenarios", "words"),
    [
        ("Shock,Bad\nNPL grwth,50%\n", 'under "Bad": "NPL grwth" is not a shock'),
        ("Shock,Bad,Worse\nRWA growth,5%,\n", 'under "Worse".*not taken for zero'),
        ("Shock,Bad\nShare price fall,30%\n", 'needs a column "Equities"'),
        ("Shock,Bad\nYear,2\nRWA growth,5%\n", 'The Year of "Bad" on Scenarios is 2'),
        ("Shock,Bad\nFails: Rif,1\n", "also needs a file of exposures"),
        ("Shock,Bad\nFails: Riff,1\n", '"Riff" is not in Data, which has "Rif"'),
        ("RWA growth,high\nLoss rate: Loans,5%\n", "no number for RWA growth"),
    ],
)
def test_a_slip_in_a_file_of_scenarios_gives_no_report(template, tmp_path, scenarios, words):
    asking = imported(template, tmp_path, {"banks.csv": WITH_MINIMUM, "shocks.csv": scenarios})
    assert SavedBook(asking).is_asking
    assert re.search(words, text_of(asking, "Sources"))


@pytest.mark.parametrize(
    "scenarios",
    [
        "Loss rate: Loans,2%\nRWA growth,5%\n",
        "Source;Scenario 1;Shock\nOur model;0,02;Loss rate: Loans\nPlans;0,05;RWA growth\n",
    ],
)
def test_a_file_of_scenarios_needs_no_header_and_may_have_remarks(template, tmp_path, scenarios):
    book = imported(template, tmp_path, {"banks.csv": WITH_MINIMUM, "shocks.csv": scenarios})
    expected = {"Year": 0, "Loss rate: Loans": 0.02, "RWA growth": 0.05}
    assert scenarios_in(book).to_dict() == {"Scenario 1": expected}


@pytest.mark.parametrize("names", [("2008", "2020"), ("Mild", "2008")])
def test_a_scenario_may_be_called_after_a_year(template, calc, tmp_path, names):
    shocks = f"Shock,{','.join(names)}\nLoss rate: Loans,1%,2%\n"
    book = imported(template, tmp_path, {"banks.csv": WITH_MINIMUM, "shocks.csv": shocks})
    rebuilt = actions.rebuild(typed(book, {"scenario": 2008}))
    assert (*scenarios_in(rebuilt),) == names
    assert finding(calc.recalculate(rebuilt, {"scenario": 2008}).path).startswith("In the 2008")


def test_a_liquidity_item_that_is_retyped_passes_the_cross_check(template, calc):
    first = SavedBook(template).sheets.places["xlrisk_roster"].top + 2
    edited = calc.recalculate(template, {f"Inputs!A{first}": "performing"}).path
    assert finding(edited) != finding(template)
    assert state_of(edited).startswith("Checks: all")


def test_a_column_in_another_unit_is_asked_about_or_fails_a_check(template, tmp_path):
    banks = STUDY.sample().tables["banks"].eval("Provisions = Provisions * 1000")
    banks = banks.rename(columns={"Provisions": "Loan loss reserves"})
    asking = imported(template, tmp_path, {"banks.csv": banks.to_csv()})
    answer = Sheet(asking).question("Loan loss reserves is .* check their unit")
    assert "check their unit" in state_of(actions.refresh(typed(asking, {answer: "Provisions"})))


@pytest.mark.parametrize(
    ("name", "inputs"), [("stress", {"minimum": 0.1}), ("interbank", {"draws": 20})]
)
def test_summary_names_a_roles_column_beside_an_unused_one_of_that_name(name, inputs, tmp_path):
    (file := tmp_path / "banks.csv").write_text(
        "Bank,Capital,CET1,RWA,Lending\nAtlas,50,45,400,20\nRif,30,28,250,25\nSouss,20,19,150,10\n"
    )
    study = study_named(name)
    data = actions.load(study, Request({"banks": [file]}, {"capital": "CET1"}))
    book = build(study, data, inputs).save(tmp_path / "book.xlsm")
    assert 'Capital is the column "CET1" (Atlas: 45)' in text_of(book, "Summary")


def test_a_wide_file_with_long_headers_fits_excels_formulas(tmp_path):
    banks = STUDY.sample().tables["banks"]
    roles = [one for one in STUDY.options if isinstance(one, RoleOption) and one.label in banks]
    long = "Return 14: the amount that is reported as {} at the end of the latest quarter".format
    sectors = {f"Sector: Industry {at}": banks["Performing"] / 100 for at in range(45)}
    wide = banks.rename(columns={one.label: long(one.label) for one in roles}).assign(**sectors)
    wide.to_csv(file := tmp_path / "banks.csv")
    data = actions.load(STUDY, Request({"banks": [file]}, {r.name: long(r.label) for r in roles}))
    summary = text_of(build(STUDY, data).save(tmp_path / "book.xlsm"), "Summary")
    assert f'RWA is the column "{long("RWA")}"' in summary
    assert "Sector: Industry 1 (" in summary


def test_own_banks_pasted_over_the_sample_get_scenarios_that_fit():
    sample = STUDY.sample()
    banks = pd.DataFrame({"Capital": [12.0, 9], "RWA": 100.0, "Loans": 90.0}, ["Atlas", "Rif"])
    data = STUDY.prepare(
        StudyData({"banks": banks, "scenarios": sample.tables["scenarios"]}, sample.roster)
    )
    assert [*data.tables["scenarios"].index] == [
        "Year",
        "Performing loans turning bad",
        "RWA growth",
    ]
    assert data.roster is None


def test_a_scenario_of_two_years_and_a_shock_are_added_by_rebuild(template, calc, tmp_path):
    analyst = Analyst(calc, template, tmp_path)
    table, shocks = analyst.place("scenarios"), len(scenarios_in(template)) - 1
    for year, header in enumerate(("Slump", "Slump, year 2"), 1):
        sizes = [0, 0, 0, 0.4, *[0] * (shocks - 4)]
        analyst.type_down("Scenarios", table.top, table.right + year, header, year, *sizes)
    analyst.type("Scenarios", table.bottom + 1, 0, "Loss rate: Bonds", 0, 0, 0, 0.1, 0.2)
    assert "Something was added on Scenarios" in state_of(analyst.saved())

    rebuilt = analyst.press("Rebuild", in_calc=True)
    assert "Slump" in remarks(rebuilt)
    banks = STUDY.sample().tables["banks"]
    slump = {"Year": [1, 2], "NPL growth": [0.4, 0.4], "Loss rate: Bonds": [0.1, 0.2]}
    expected, shown = stress_path(banks, slump), table_on(rebuilt, "Years", "Slump")
    assert_allclose(shown["Year 2"].astype(float), expected["Year 2"][shown.index])
    chosen = calc.recalculate(rebuilt, {"scenario": "Slump"}).path
    assert "The scenario lasts 2 years, and the worst year is reported." in finding(chosen)
    assert state_of(chosen).startswith("Checks: all")


def test_no_name_is_printed_while_names_are_hidden(template, calc, tmp_path):
    """A bank has left, one is new, one is renamed, one fails by name, and figures are in doubt."""
    banks, scenarios, lent = STUDY.sample().tables.values()

    def files(left_out):
        kept = banks.index.drop(left_out)
        return {
            "Alder Bank and others.csv": banks.loc[kept].to_csv(),
            "exposures.csv": lent.loc[kept[1:], kept[1:]].rename_axis("Lender").to_csv(),
            "scenarios.csv": scenarios.to_csv(),
        }

    scenarios.loc["Fails: Elm Bank"] = 0, 0, 1
    dated = typed(shutil.copy(template, tmp_path / "dated.xlsm"), {"as_of": 45_000})
    first = imported(dated, tmp_path, files("Rowan Bank"))
    scenarios.loc["Fails: Elm Bank"] = 0, 1, 1
    banks.loc["Fir Bank", "Duration"] = 48
    for name, text in files("Olive Bank").items():
        (tmp_path / name).write_text(text)
    rename = Sheet(first).address("series", "Larch Bank", "Role", Holds="Banks")
    book = actions.refresh(typed(first, {"as_of": 45_090, rename: "Leave out"}))

    trees = [name.split()[0] for name in banks.index]
    shown = printed_text(calc, book)
    assert [tree for tree in trees if tree not in shown] == []
    assert "The scenario assumes that Elm Bank fails." in finding(book)
    assert "Juniper Bank is the first to reach its minimum" in finding(book)
    book.with_suffix(".pdf").unlink()
    hidden = printed_text(calc, book, {"hide_names": "yes"})
    assert [tree for tree in trees if tree in hidden] == []
    for words in ("Bank 10", "1 bank has entered", "Fails: a named bank", "This check has failed"):
        assert words in hidden

    [rebuilt] = calc.press_next("Rebuild").opened
    assert not re.search("|".join(trees), finding(rebuilt))
    assert {*map(str, SavedBook(book).notes())} - {*map(str, SavedBook(rebuilt).notes())} <= {
        str(note) for note in SavedBook(book).notes() if str(note) in remarks(book)
    }
    assert "Alder Bank" in SavedBook(rebuilt).sheets.column("key_banks")
    assert_recalculates(calc, rebuilt, absolute=1e-9)


def test_a_name_in_the_commentary_fails_a_check_while_names_are_hidden(template, calc):
    changes = {"hide_names": "yes", "report_commentary": "Maple Bank needs watching."}
    assert "the commentary or a scenario's title names a bank" in state_of(
        calc.recalculate(template, changes).path
    )


def test_the_ebas_banks_of_2016_by_the_buttons(template, data_folder, calc, tmp_path):
    """The file has no RWA, and each bank has loss rates of its own."""
    folder = data_folder / "stress"
    banks = pd.read_csv(folder / "eba2016_exposures.csv", index_col=0).assign(Profit=0)
    rates = pd.read_csv(folder / "eba2016_loss_rates.csv", index_col=[1, 2, 0]).sort_index()
    for year in (2016, 2017, 2018):
        own = rates.loc["Adverse scenario", year]
        banks[f"Impairment {year}"] = (banks[own.columns] * own).sum(axis=1)
    banks.to_csv(tmp_path / "eba2016_exposures.csv")
    (tmp_path / "scenario.csv").write_text(
        "Shock,Adverse,Second year,Third year\nYear,1,2,3\nLoss rate: Impairment 2016,1,0,0\n"
        "Loss rate: Impairment 2017,0,1,0\nLoss rate: Impairment 2018,0,0,1\n"
    )
    mine = shutil.copy(template, tmp_path / "eba.xlsm")
    [asking] = calc.press(mine, "Import data…", [*tmp_path.glob("*.csv")]).opened
    role = Sheet(asking).address("series", "Total assets", "Role")
    [asking] = calc.press(asking, "Refresh", changes={role: "RWA"}).opened
    [book] = calc.press(
        asking, "Refresh", changes={Sheet(asking).question("no default"): 0.03}
    ).opened

    system = table_on(book, "Years", "Adverse").loc["System"]
    assert (
        round((system["Ratio before"] - system["Year 3"]) * banks["Total assets"].sum()) == 336_268
    )
    assert "every ratio here is a leverage ratio" in text_of(book, "Summary")
    assert state_of(book).startswith("Checks: all")
    assert len(table_on(book, "Ratios", "Every bank, weakest")) == 51
    assert_recalculates(calc, book, absolute=1e-9)
    assert "Monte dei Paschi" in printed_text(calc, book)
    [rebuilt] = calc.press_next("Rebuild").opened
    assert (finding(rebuilt), remarks(rebuilt)) == (finding(book), "")


def test_the_twelve_us_banks(data_folder, calc, tmp_path):
    (shocks := tmp_path / "shocks.csv").write_text("Shock,Forced sale\nBonds at cost sold,100%\n")
    (rates := tmp_path / "rates.csv").write_text(
        "Item,Kind,Rate\nuninsured_deposits,liability,10%\nafs_fair_value,asset,5%\n"
        "htm_fair_value,asset,5%\n"
    )
    files = {"banks": [data_folder / "stress" / "us2022q4_12_banks.csv"]}
    files |= {"scenarios": [shocks], "liquidity_rates": [rates]}
    data = actions.load(STUDY, Request(files, {"rwa": "total_assets"}))
    book = build(STUDY, data, {"minimum": 0.04}).save(tmp_path / "us.xlsm")
    assert "one ends below its minimum: SIVB" in finding(book)
    assert "The main cause is interest rates and bond prices" in finding(book)
    assert state_of(book).startswith("Checks: all")
    svb = table_on(book, "Banks", "The causes").loc["SIVB"]
    assert round(svb["Rates"] / svb["Ratio before"], 2) == -0.98
    assert table_on(book, "Liquidity", "Every bank").loc["SIVB", "Cover"] == pytest.approx(
        0.95 * (76_168 + 25_976) / (151_592 * (1 - 0.9**5))
    )
    assert_recalculates(calc, book, absolute=1e-9)


def test_published_has_the_ebas_starting_ratio_of_2021(data_folder, tmp_path):
    eba = pd.read_csv(data_folder / "stress" / "eba2021_banks.csv", index_col=0)
    banks = eba.query("year == 2020")[["cet1_fl", "rwa_fl"]].set_axis(["Capital", "RWA"], axis=1)
    book = build(STUDY, StudyData({"banks": banks}), {"minimum": 0.045}).save(tmp_path / "a.xlsm")
    assert "Agrees" in text_of(book, "Published")


@pytest.mark.parametrize(("count", "scenarios"), [(2, 10), (200, 2), (201, 1)])
def test_it_takes_two_to_two_hundred_banks_and_ten_scenarios(count, scenarios, tmp_path):
    random = np.random.default_rng(count)
    banks = random_banks(random, count)
    tables = [
        pd.DataFrame(random_scenario(random, 5, share_of_shocks=1)).T.add_prefix(f"Case {at} ")
        for at in range(scenarios)
    ]
    data = StudyData({"banks": banks, "scenarios": pd.concat(tables, axis=1)})
    if count > 200:
        with pytest.raises(XlriskError, match="2 to 200 banks"):
            build(STUDY, data)
        return
    lent = random_exposures(random, banks) * 2 / count
    book = build(STUDY, replace(data, tables=data.tables | {"exposures": lent}))
    path = book.save(tmp_path / "book.xlsm")
    assert "xlrisk's developers" not in book.state_of_checks
    assert len(table_on(path, "Banks", "The causes")) == count
    assert len(table_on(path, "Summary", "The scenarios side by side")) == scenarios
    assert ("Ratios" in stored_values(path)) == (count == 200)
