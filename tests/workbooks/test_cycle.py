from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.proportion import proportion_confint

from tests.support import pseudo_language
from tests.support.built_books import assert_recalculates, text_of
from tests.support.sources_sheet import Sheet, finding, typed
from xlrisk.cycle import credit_gap, gar_record, growth_at_risk
from xlrisk.errors import XlriskError
from xlrisk.roles.declaration import Column, suggested
from xlrisk.stability import ciss, iasf
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, StudyData
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.sheets.checks import LOOK
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.language import catalogue
from xlrisk_workbooks.loading.history import History
from xlrisk_workbooks.studies import stability
from xlrisk_workbooks.studies.cycle import STUDY, roles
from xlrisk_workbooks.studies.cycle.stress import read_indices

ECONOMY = STUDY.sample().tables["economy"][-60:]
CREDIT, GDP, GROWTH, STRESS = (ECONOMY[name] for name in ECONOMY)
RATIO = (25 * CREDIT / GDP).round(2).rename("Credit to GDP")


def saved(folder, *series, name="figures"):
    pd.concat(series, axis=1, sort=True).rename_axis("Date").to_csv(path := folder / f"{name}.csv")
    return path


def from_fred(folder, code, series, *, first_days=True):
    dates = series.index.to_period("Q").start_time if first_days else series.index
    series.set_axis(dates).rename(code).rename_axis("observation_date").to_csv(
        path := folder / f"{code}.csv"
    )
    return path


def from_the_bis(folder):
    """Two invented countries in the layout of the BIS's download."""
    quarters = ",".join(f"{day.year}-Q{day.quarter}" for day in RATIO.index)
    lines = [f"FREQ,BORROWERS_CTY,Borrowers' country,CG_DTYPE,Series,{quarters}"]
    for code, country, ratio in (("XA", "Aldland", RATIO), ("XB", "Birchland", RATIO * 2)):
        table = credit_gap(ratio).round(4)
        for kind, column in zip("ABC", ("Ratio", "Trend", "Gap"), strict=True):
            figures = ",".join(table[column].astype(object).fillna("").map(str))
            lines.append(f"Q,{code},{country},{kind},Q:{code}:P:A:{kind},{figures}")
    (path := folder / "WS_CREDIT_GAP_csv_col.csv").write_text("\n".join(lines))
    return path


def built(*files, stability=(), inputs=None, **texts):
    request = Request({"economy": files, "stability": stability}, texts)
    return build(STUDY, actions.load(STUDY, request), inputs)


@pytest.fixture(scope="module")
def sample_book():
    return build(STUDY, STUDY.sample(), {"threshold": 30})


def failing(book):
    return [check.label for check in book._checks if check.passes.value is not True]


def tables(book, sheet):
    return next(page for page in (*book.parts, book.workings) if page.name == sheet).tables


def numbers(cells):
    return pd.to_numeric(pd.Series(cells.values), errors="coerce").to_numpy()


@pytest.mark.parametrize(
    ("role", "names"),
    [
        (roles.RATIO, ["Ratio", "Credit-to-GDP", "Private credit, % of GDP", "QUSPAM770A"]),
        (roles.CREDIT, ["Bank credit", "Crédits à l'économie", "CRDQUSAPABIS"]),
        (roles.GROWTH, ["Growth", "Real GDP, % change", "Croissance du PIB", "A191RL1Q225SBEA"]),
        (roles.RATIO, ["Credit to the private non-financial sector, % of GDP", "Loans/GDP"]),
        (roles.GROWTH, ["real_gdp_yoy", "gdp_growth_pct", "GDP q/q", "GDPC1_PCH", "GDP (%)"]),
        (roles.CONDITION, ["Debt/GDP (%)", "fiscal_balance_pct_gdp", "Non-performing loans"]),
        (roles.YEARS_GDP, ["Nominal GDP, 4Q sum", "GDP TTM"]),
        (roles.REAL_GDP, ["GDPC1", "GDP at constant prices"]),
        (roles.GDP, ["Nominal GDP", "PIB aux prix courants"]),
        (roles.CONDITION, ["Credit spread", "Credit growth", "Credit-to-GDP gap", "Bad loans"]),
        (roles.CONDITION, ["Current account, % of GDP", "Deficit to nominal GDP", "Real rate"]),
        (roles.CONDITION, ["Growth of credit", "Nominal GDP growth", "Credit conditions index"]),
    ],
)
def test_names_suggest_roles(role, names):
    found = (suggested(roles.BY_PRECEDENCE, Column(pd.Series(name=name))) for name in names)
    assert [one.label if one else roles.CONDITION for one in found] == [role] * len(names)


def test_freds_downloads_go_in_as_they_come(tmp_path):
    real = 9000 * np.exp(GROWTH.cumsum() / 400)
    weeks = pd.date_range("2010-01-01", "2024-12-31", freq="W-FRI")
    weekly = STRESS.reindex(weeks, method="bfill") + np.sin(np.arange(len(weeks))) / 9
    book = built(
        from_fred(tmp_path, "CRDQUSAPABIS", CREDIT),
        from_fred(tmp_path, "GDP", GDP * 4),
        from_fred(tmp_path, "GDPC1", real),
        from_fred(tmp_path, "NFCI", weekly, first_days=False),
    )
    gap, forecast = tables(book, "Through time")[:2]
    np.testing.assert_allclose(numbers(gap["Gap"]), credit_gap(CREDIT, GDP)["Gap"])
    expected = growth_at_risk(GROWTH[1:], weekly.resample("QE").mean())["Median"]
    np.testing.assert_allclose(numbers(forecast["Median"])[1:], expected, atol=1e-7)
    assert failing(book) == ["The latest forecast rests on enough data, without any known fault."]


def test_what_gdp_is_is_asked_and_never_guessed(tmp_path):
    file = saved(tmp_path, CREDIT, GDP.rename("GDP"))
    with pytest.raises(XlriskError, match=r"annual rate.*--annual-gdp"):
        built(file)
    ratio = credit_gap(CREDIT, GDP)["Ratio"].iloc[-1]
    assert f"{ratio:.1f}% of GDP" in built(file, gdp="gdp").finding
    assert f"{4 * ratio:.1f}% of GDP" in built(file, annual_gdp="GDP").finding


def test_the_country_is_asked_for_on_sources_and_refresh_takes_it(tmp_path):
    build(STUDY, replace(STUDY.sample(), tables={"economy": ECONOMY.iloc[:, :2]})).save(
        template := tmp_path / "cycle.xlsm"
    )
    asking = actions.import_data(template, [from_the_bis(tmp_path)])
    cell = Sheet(asking).question("Aldland, Birchland. Which country")
    book = actions.refresh(typed(asking, {cell: "Birchland"}))
    assert f"{2 * RATIO.iloc[-1]:.1f}% of GDP (Birchland)" in finding(book)
    assert "Checks: all" in text_of(book, "Summary")
    assert "There is no growth at risk" in text_of(book, "Summary")
    assert Sheet(book).column("series", "Taken as") == [roles.RATIO, "Not used", roles.PUBLISHED]
    assert finding(actions.rebuild(book)) == finding(book)


def test_a_gap_that_is_not_the_published_one_is_flagged(tmp_path):
    book = built(from_the_bis(tmp_path), country="xa", inputs={"smoothing": 125_000})
    assert failing(book) == ["The gap matches the published one in every quarter."]


def test_growth_stands_without_credit_and_may_be_in_decimals(tmp_path):
    book = built(saved(tmp_path, GROWTH[-46:] / 100, STRESS[-46:]))
    median = growth_at_risk(GROWTH[-46:], STRESS[-46:])["Median"].iloc[-1]
    assert book.finding.startswith("Over the 4 quarters after 2024 Q4")
    assert f"growth is {median:.1f}%" in book.finding
    assert "The data give a record out of sample." in failing(book)


@pytest.mark.parametrize(
    ("series", "words"),
    [
        ([RATIO[:30]], "30 rows, and the first gap needs 41"),
        ([RATIO.drop("2015-06-30")], "no value for 2015-06-30"),
        ([RATIO.resample("YE").last()], "yearly"),
        ([RATIO.rename(index={RATIO.index[9]: pd.Timestamp("2012-03-15")})], "one row a period"),
        ([CREDIT], "Nominal GDP"),
        ([GROWTH], "at least one financial condition"),
        ([GROWTH[:30], STRESS], "at least 40"),
        ([STRESS], "No series is recognised"),
    ],
)
def test_short_or_broken_quarters_are_refused(tmp_path, series, words):
    with pytest.raises(XlriskError, match=words):
        built(saved(tmp_path, *series))


def test_a_half_that_is_refused_says_why_and_leaves_the_other(tmp_path):
    book = built(saved(tmp_path, RATIO, GROWTH[-20:], STRESS))
    book.save(tmp_path / "cycle.xlsm")
    assert "needs at least 40" in text_of(tmp_path / "cycle.xlsm", "Summary")
    assert failing(book) == ["The data give a growth at risk."]


def test_calc_follows_the_inputs_and_a_stability_workbooks_index(tmp_path, calc):
    sample = stability.STUDY.sample()
    build(stability.STUDY, sample).save(index := tmp_path / "index.xlsm")
    figures = saved(tmp_path, RATIO, GROWTH)
    with pytest.raises(XlriskError, match="simulated indicators"):
        built(figures, stability=[index])
    build(stability.STUDY, replace(sample, simulated=False)).save(index, overwrite=True)
    built(saved(tmp_path, RATIO, GROWTH, name="own")).save(tmp_path / "cycle.xlsm")
    path = actions.import_data(tmp_path / "cycle.xlsm", [index])
    book = build(STUDY, SavedBook(path).data(STUDY))

    indicators, groups, signs = sample.tables["indicators"], *sample.roster.T.to_numpy()
    gap, forecast = tables(book, "Through time")[:2]
    expected = growth_at_risk(GROWTH, ciss(indicators, groups, signs).values)
    np.testing.assert_allclose(numbers(forecast["Median"]), expected["Median"], atol=1e-7)

    changes = {"stress": "IASF", "horizon": 2, "alpha": 0.9, "threshold": 1, "low": -9, "high": 30}
    result = calc.recalculate(path, changes)
    assert (result.failures, result.gaps) == ([], [])
    stress = iasf(indicators, groups, signs, indicators["GDP growth"]).values
    live = growth_at_risk(GROWTH, stress, 2, 0.9, 1).iloc[-1, :6]
    assert result[forecast.row(-1).address][0] == pytest.approx([*live])
    guide = credit_gap(RATIO, low=-9, high=30)["Buffer guide"].iloc[-1]
    assert result[gap["Buffer guide"][-1].address] == pytest.approx(guide)
    scaling, latest = (told for outcome, told in result["Checks!A1:B60"] if outcome == LOOK)
    assert "The IASF is scaled on the whole sample" in scaling
    assert "The forecast from 2024 Q4 needs care." in latest


def test_a_stability_workbook_is_read_without_the_quarters_after_the_last_date(tmp_path):
    sample = replace(stability.STUDY.sample(), simulated=False)
    path = build(stability.STUDY, sample).save(tmp_path / "index.xlsm")
    known = sample.tables["indicators"][:"2020"]
    indices = read_indices(path, known.index[-1])
    for name, scale_on in (("IASF", "all"), ("IASF on past data", "past")):
        expected = iasf(known, *sample.roster.T.to_numpy(), known["GDP growth"], scale_on=scale_on)
        np.testing.assert_allclose(indices[name], expected.values)


def test_the_record_has_its_intervals(sample_book):
    growth, stress = (sample_book.data.tables["economy"][one.name] for one in (GROWTH, STRESS))
    record = gar_record(growth, stress).iloc[:, :3].dropna().astype(float)
    errors = record.iloc[:, :2].rsub(record["Outcome"], axis=0)
    model, constant = (errors * (0.05 - (errors < 0))).T.to_numpy()
    independent, share = len(record) / 4, (errors.iloc[:, 0] < 0).mean()
    margin = 1.959964 * (model - constant).std(ddof=1) / np.sqrt(independent)
    losses = (model.mean() + np.array([-margin, margin])) / constant.mean() - 1
    wilson = proportion_confint(share * independent, independent, method="wilson")
    intervals = tables(sample_book, "Record")[1]
    np.testing.assert_allclose(intervals.body.cells[:, 1:].astype(float), [wilson, losses], 1e-6)


def test_a_half_that_lags_is_compared_with_its_own_earlier_quarter():
    def data(rows, **fields):
        table = pd.concat([RATIO[: rows - 1], GROWTH[:rows], STRESS[:rows]], axis=1, sort=True)
        return StudyData({"economy": table}, **fields)

    history = History((build(STUDY, data(45))._report.entry,))
    book = build(STUDY, data(46, history=history))
    changes = book.summary.tables[0]
    now, then, _, revised, _ = changes.row("Gap, points of GDP").values
    assert [now, then, revised] == pytest.approx([*credit_gap(RATIO)["Gap"].iloc[[44, 43, 43]]])
    assert changes.row("Quarter of the gap").values[:2] == ["2021 Q1", "2020 Q4"]


@pytest.mark.parametrize(
    ("country", "others", "words"),
    [
        (
            "SA",
            [],
            "7.0 points above its trend. The Basel guide suggests a "
            "countercyclical buffer of 1.56%",
        ),
        ("United States", ["us_growth_nfci.csv"], "5% risk of less than 0.6%"),
    ],
)
def test_real_countries(tmp_path, data_folder, calc, country, others, words):
    names = ("raw_bis_credit_gap.csv", *others)
    book = built(*(data_folder / "supervision" / name for name in names), country=country)
    book.save(path := tmp_path / "cycle.xlsm")
    assert words in book.finding
    assert book.state_of_checks.startswith("Checks: all")
    assert text_of(path, "Published").count("Agrees") == 2 * len(others)
    assert_recalculates(calc, path)


def test_the_finding_never_calls_an_outcome_certain(sample_book):
    assert "30% is over 99%" in sample_book.finding


def test_about_lists_every_role_that_a_header_can_have():
    assert f": {'; '.join(roles.DECLARED)}. " in " ".join(STUDY.about.method)


def test_history_keeps_its_quarters_in_english_in_any_language(tmp_path, monkeypatch):
    pseudo_language.write_catalogue(tmp_path)
    monkeypatch.setattr(catalogue, "FOLDER", tmp_path)
    book = build(STUDY, STUDY.sample(), {"language": pseudo_language.CODE})
    assert "2024 Q4" not in book.finding
    for name in ("gap_quarter", "forecast_quarter"):
        assert book._report.entry.values(f"key_system_{name}") == {"": "2024 Q4"}
