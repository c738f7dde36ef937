import numpy as np
import pandas as pd
import pytest

from tests.support.built_books import text_of
from xlrisk.errors import EstimationError, InputError, MismatchError
from xlrisk.prices.returns import log_returns
from xlrisk.srisk import srisk_history, srisk_table
from xlrisk.srisk.notes import LOW_MES
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Axis, Book, Request, StudyData
from xlrisk_workbooks.kit.figures.waterfall import waterfall
from xlrisk_workbooks.kit.formulas.expressions import expr
from xlrisk_workbooks.kit.study import build
from xlrisk_workbooks.loading.history import History
from xlrisk_workbooks.studies.srisk import STUDY

TODAY = "Every bank has today's figures, without a remark on its data."
HISTORY = "No listed bank is missing from the system's history."


@pytest.fixture(scope="module")
def tables():
    """The sample's crisis year and the next."""
    return {name: table["2019-12-31":"2021"] for name, table in STUDY.sample().tables.items()}


def write(folder, **tables):
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv")
    return {name: [folder / f"{name}.csv"] for name in tables}


def load(folder, tables, texts=None, **changed):
    given = {name: table for name, table in tables.items() if name != "market"}
    given["prices"] = tables["prices"].join(tables["market"])
    files = write(folder, **{name: t for name, t in (given | changed).items() if t is not None})
    return STUDY.prepare(actions.load(STUDY, Request(files, texts or {})))


def test_the_market_is_found_by_name_by_file_or_by_lacking_liabilities(tmp_path, tables):
    (index_file,) = write(tmp_path, index=tables["market"])["index"]
    for data in (
        load(tmp_path, tables),
        load(tmp_path, tables, {"market": "market INDEX"}),
        load(tmp_path, tables, {"market": str(index_file)}, prices=tables["prices"]),
    ):
        assert list(data.tables["prices"]) == list(tables["prices"])
        assert data.tables["market"].iloc[:, 0].tolist() == tables["market"].iloc[:, 0].tolist()


def test_liabilities_may_come_as_assets_less_book_equity(tmp_path, tables):
    debt = tables["liabilities"]
    equity = debt.iloc[:, ::-1] // 10
    data = load(tmp_path, tables, liabilities=None, assets=debt + equity, book_equity=equity)
    assert data.tables["liabilities"].to_numpy().tolist() == debt.to_numpy().tolist()


def test_data_that_do_not_fit_together_are_refused(tmp_path, tables):
    with pytest.raises(InputError, match="market index"):
        load(tmp_path, tables, prices=tables["prices"])
    with pytest.raises(InputError, match="--liabilities"):
        load(tmp_path, tables, liabilities=None)
    with pytest.raises(MismatchError, match="no liabilities for Elm"):
        load(tmp_path, tables, liabilities=tables["liabilities"].rename(columns={"Elm": "Elm SA"}))
    with pytest.raises(MismatchError, match="no column for Elm"):
        load(tmp_path, tables, market_values=tables["market_values"].drop(columns="Elm"))
    with pytest.raises(EstimationError, match="no market value"):
        build(STUDY, load(tmp_path, tables, market_values=tables["market_values"][:"2020"]))


def test_amounts_in_different_units_fail_a_check(tmp_path, tables):
    def failing(**changed):
        book = build(STUDY, load(tmp_path, tables, **changed))
        return [check.label for check in book._checks if not check.passes.value]

    assert failing() == []
    assert failing(liabilities=1000 * tables["liabilities"]) == [
        "The data suit what they are taken for.",
        "The figures of the two dates can be compared.",
        "The typical bank's leverage is plausible.",
        "Every bank has today's figures, without a remark on its data.",
    ]
    assert failing(liabilities=tables["liabilities"][:2]) == [
        "Every bank has today's figures, without a remark on its data.",
        "Every ranked bank has a figure for its liabilities from the last 200 days.",
    ]


def failed_checks(book):
    return {check.label for check in book._checks if not check.passes.value}


def notes_on_today(book):
    return next(page for page in book.parts if page.name == "Today").tables[0]["Note"].values


def blanked(tables, name, bank, rows):
    table = tables[name].astype(float)
    table.loc[table.index[rows], bank] = None
    return StudyData(tables | {name: table})


@pytest.fixture(scope="module")
def calm():
    """Three banks whose MES is low, since a calm spell follows a long storm."""
    random, days = np.random.default_rng(0), pd.bdate_range("2020-01-01", periods=600)
    volatility = np.r_[np.full(400, 0.025), np.full(200, 0.004)][:, None]
    shocks = random.standard_normal((600, 4)) * volatility
    prices = 100 * np.exp(pd.DataFrame(shocks[:, :1] + shocks[:, 1:] / 2, days, [*"ABC"]).cumsum())
    market = 100 * np.exp(pd.DataFrame({"Index": shocks[:, 0]}, days).cumsum())
    amounts = {"market_values": prices, "liabilities": 8 * prices[::60]}
    return {"prices": prices, "market": market} | amounts


def test_a_low_mes_alone_fails_no_check(tmp_path, calm, calc):
    book = build(STUDY, StudyData(calm))
    assert notes_on_today(book) == [str(LOW_MES)] * 3
    assert TODAY not in failed_checks(book)
    book.save(tmp_path / "calm.xlsm")
    result = calc.recalculate(tmp_path / "calm.xlsm")
    assert (result.failures, result.differences()) == ([], [])


@pytest.mark.parametrize(
    ("unit", "threshold", "note"), [(1000, -0.02, "Its debt is"), (1, -0.065, "Rests on fewer")]
)
def test_a_low_mes_hides_no_other_note(calm, unit, threshold, note):
    data = StudyData(calm | {"liabilities": calm["liabilities"] * [unit, 1, 1]})
    book = build(STUDY, data, {"threshold": threshold})
    assert all(text.endswith(str(LOW_MES)) for text in notes_on_today(book))
    assert notes_on_today(book)[0].startswith(note)
    assert TODAY in failed_checks(book)


@pytest.mark.parametrize(
    ("name", "rows", "is_missing"),
    [
        ("prices", slice(100), False),
        ("prices", slice(-100, None), False),
        ("prices", slice(None), True),
        ("liabilities", slice(2), True),
        ("market_values", slice(2), True),
    ],
)
def test_a_bank_is_missing_from_the_history_only_while_listed(tables, name, rows, is_missing):
    book = build(STUDY, blanked(tables, name, "Elm", rows))
    assert (HISTORY in failed_checks(book)) == is_missing


def test_calc_finds_the_bank_that_is_missing_from_the_history(tmp_path, tables, calc):
    book = build(STUDY, blanked(tables, "liabilities", "Elm", slice(2)))
    assert failed_checks(book) == {HISTORY}
    book.save(tmp_path / "late.xlsm")
    assert calc.recalculate(tmp_path / "late.xlsm").differences() == []


def test_calc_follows_the_inputs(tmp_path, tables, calc):
    path = tmp_path / "banks.xlsm"
    book = build(STUDY, load(tmp_path, tables))
    book.save(path)
    changes = {"capital_ratio": 0.1, "method": "beta", "decline": 0.3, "bank": "Hazel"}
    result = calc.recalculate(path, changes)
    assert result.failures == []

    returns, market = log_returns(tables["prices"]), log_returns(tables["market"])
    panel = returns, market, tables["liabilities"], tables["market_values"]
    today = srisk_table(*panel, k=0.1, method="beta", decline=0.3)["SRISK"]
    history = srisk_history(*panel, k=0.1, method="beta", decline=0.3)["Hazel SRISK"]
    shown = {page.name: page.tables for page in book.parts}
    assert [row[0] for row in result[shown["Today"][0]["SRISK"].address]] == pytest.approx(
        list(today)
    )
    by_bank, _, of_system, of_hazel = shown["What if"]
    assert np.ravel(result[by_bank[3].address]) == pytest.approx(
        [*today.sort_values(ascending=False), today.clip(0).sum()]
    )
    assert result[of_system.body[3, 2].address] == pytest.approx(today.clip(0).sum())
    assert result[of_hazel.body[3, 2].address] == pytest.approx(today["Hazel"])
    assert result[shown["Daily"][1]["SRISK"][-1].address] == pytest.approx(history.iloc[-1])


def test_the_us_panel_through_lehmans_failure(tmp_path, data_folder, calc):
    names = {"prices": "prices_daily", "market_values": "market_caps_daily"}
    names |= {"assets": "assets_quarterly", "book_equity": "book_equity_quarterly"}
    files = {option: [data_folder / "us" / f"{name}.csv"] for option, name in names.items()}
    data = actions.load(STUDY, Request(files, first="2007-01-01", last="2008-12-31"))
    book = build(STUDY, data, {"bank": "LEH"})
    book.save(tmp_path / "us.xlsm")
    assert "of 19 banks would lack capital" in book.finding
    result = calc.recalculate(tmp_path / "us.xlsm")
    assert (result.failures, result.gaps, result.differences()) == ([], [], [])
    means = pd.DataFrame(result["quarterly_means"][1:]).set_index(0)
    assert means[3].idxmax() == pd.Timestamp("2008-12-31")


def test_a_bank_that_never_trades_spoils_no_other(tmp_path, tables):
    prices = tables["prices"].assign(Alder=300.0).join(tables["market"])
    assert "of 4 banks" in build(STUDY, load(tmp_path, tables, prices=prices)).finding


def test_the_studys_banks_agree_with_the_paper(real_table):
    prices = real_table("morocco/prices_daily.csv")["2007":"2018-06-15"]
    values = real_table("morocco/market_caps_daily.csv")["2007":"2018-06-15"]
    tables = {"prices": prices[["ATW", "BOA", "BCP", "CDM", "CIH"]], "market": prices[["MASI"]]}
    # Their liabilities are not public, and nothing on Published depends on them.
    tables |= {"market_values": values, "liabilities": 6 * values[:1]}
    published = build(STUDY, StudyData(tables)).published.tables[0]
    assert published["Outcome"].values == ["Agrees"] * 3


def test_amounts_carry_the_unit_on_inputs_and_never_the_samples(tmp_path, tables):
    data = load(tmp_path, tables)
    sample = actions.new_from_template("srisk", tmp_path)
    imported = actions.import_data(sample, sorted(tmp_path.glob("*.csv")))
    assert "dirhams" in text_of(sample, "Summary")
    assert "(in the data's unit) in all" in text_of(imported, "Summary")
    assert "0 million euros in all" in build(STUDY, data, {"currency": "million euros"}).finding


def sheet(book, name):
    return next(page for page in (book.summary, *book.parts) if page.name == name)


def frame(table):
    return pd.DataFrame(table.body.cells, table.labels.values, table.header.values)


def words_on(page):
    return " ".join(cell for cell in page.values.values() if isinstance(cell, str))


def until(tables, day):
    return {name: table[:day] for name, table in tables.items()}


@pytest.fixture(scope="module")
def june(tables):
    return build(STUDY, StudyData(until(tables, "2020-06-30")))


@pytest.fixture(scope="module")
def september(tables):
    """Birch fails on the 21st, though its market value goes on."""
    later = until(tables, "2020-09-30")
    later["prices"] = later["prices"].copy()
    later["prices"].loc["2020-09-21":, "Birch"] = 0
    return later


def after(earlier, tables, **inputs):
    return build(STUDY, StudyData(tables, history=History((earlier._report.entry,))), inputs)


def shortfalls(book):
    return frame(sheet(book, "Today").tables[0])["SRISK"].clip(lower=0).astype(float)


def test_a_failed_bank_leaves_todays_system_as_an_exit_and_stays_in_the_history(june, september):
    book = after(june, september)
    then, now, change = shortfalls(june), shortfalls(book), frame(sheet(book, "Change").tables[0])
    assert then.idxmax() == "Birch"
    assert "Birch" not in now
    assert "Birch" not in words_on(sheet(book, "What if"))
    assert sheet(book, "Daily").tables[0]["Firms"].values[0] == 5
    assert change.loc["System", ["Then", "Change of k", "Entry or exit", "Now"]].tolist() == (
        pytest.approx([then.sum(), 0, -then["Birch"], now.sum()])
    )
    assert "since the last report, of 2020-06-30" in book.finding
    assert f"{now.idxmax()} has replaced Birch" in book.finding
    assert "banks left the ranking" in book.finding


def test_the_waterfall_starts_as_reported_when_k_and_the_method_have_changed(
    june, september, tmp_path, calc
):
    book = after(june, september, capital_ratio=0.1, method="beta")
    old = frame(sheet(june, "Today").tables[0])
    restated = (0.1 * old["Debt"] - 0.9 * old["Market value"] * (1 - old["LRMES"])).clip(lower=0)
    change = frame(sheet(book, "Change").tables[0])
    assert change["Then"].drop("System").to_dict() == pytest.approx(shortfalls(june).to_dict())
    assert change.loc["System", "Change of k"] == pytest.approx((restated - shortfalls(june)).sum())
    assert change.iloc[:, :-2].sum(axis=1).tolist() == pytest.approx(change["Now"].tolist())
    assert "the part due to risk includes that change" in book.finding
    result = calc.recalculate(book.save(tmp_path / "k.xlsm"))
    assert (result.failures, result.differences()) == ([], [])


def test_without_a_report_the_change_starts_from_what_a_quarter_ago_would_have_shown(
    june, september
):
    book = build(STUDY, StudyData(september))
    change = frame(sheet(book, "Change").tables[0])
    assert change["Then"].drop("System").to_dict() == pytest.approx(shortfalls(june).to_dict())
    assert "since 2020-06-30, for which it is recalculated" in book.finding
    assert "cannot be estimated on the data up to 2020-03-31" in words_on(june.summary)


def test_the_fall_moves_srisk_by_beta_and_is_said_not_to_move_the_headline(june, tables):
    book = build(STUDY, StudyData(until(tables, "2020-06-30")), {"decline": 0.25})
    banks = frame(sheet(book, "Today").tables[0])
    left = banks["Market value"] * 0.75 ** banks["Beta"]
    by_beta = (0.08 * banks["Debt"] - 0.92 * left).clip(lower=0).sum()
    methods = frame(book.summary.tables[-1])
    assert methods["Fall"].tolist() == [0.4, 0.25, 0.25, 0.4]
    assert methods["SRISK"].iloc[:2].tolist() == pytest.approx([shortfalls(june).sum(), by_beta])
    assert "ignores the fall of 25%" in book.finding
    assert "ignores" not in june.finding

    left = banks["Market value"] * 0.8 ** banks["Beta"]
    ratios = left / (banks["Debt"] + left)
    ratios["System"] = left.sum() / (banks["Debt"] + left).sum()
    assert frame(sheet(book, "What if").tables[1])[0.2].to_dict() == pytest.approx(ratios.to_dict())


def test_the_monitors_figure_is_by_beta_to_the_banks_weighted_at_the_previous_close(tables):
    returns, values = log_returns(tables["prices"]), tables["market_values"]
    recent = returns[-(len(returns) * 2 // 3) :]
    weights = values.div(values.sum(axis=1), axis=0).shift().loc[recent.index]
    together = (recent * weights).sum(axis=1)
    banks = srisk_table(recent, together, tables["liabilities"], values, method="beta")
    shown = frame(build(STUDY, StudyData(tables)).summary.tables[-1])["SRISK"]
    assert shown.iloc[2] == pytest.approx(banks["SRISK"].clip(lower=0).sum())


def test_a_waterfalls_bars_may_cross_zero(june):
    book = Book(STUDY, june.data, {})
    steps = [("Down", expr(-30)), ("Further", expr(-5)), ("Up", expr(40))]
    waterfall(book, "Title", ("Start", expr(10)), steps, "End", Axis("Amount", "0"))
    bars = frame(book.workings.tables[-1])
    assert {label: row[row != 0].to_dict() for label, row in bars.iterrows()} == {
        "Start: 10": {"Level above zero": 10},
        "Down: \N{MINUS SIGN}30": {"Fall above zero": 10, "Fall below zero": -20},
        "Further: \N{MINUS SIGN}5": {"Base": -20, "Fall below zero": -5},
        "Up: +40": {"Rise above zero": 15, "Rise below zero": -25},
        "End: 15": {"Level above zero": 15},
    }
