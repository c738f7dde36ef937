import numpy as np
import pandas as pd
import pytest

from tests.support.built_books import text_of
from xlrisk.errors import EstimationError, InputError, MismatchError
from xlrisk.prices.returns import log_returns
from xlrisk.srisk import srisk_history, srisk_table
from xlrisk.srisk.notes import LOW_MES
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request, StudyData
from xlrisk_workbooks.kit.study import build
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
    return next(page for page in book._parts if page.name == "Today").tables[0]["Note"].values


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
    shown = {page.name: page.tables for page in book._parts}
    assert [row[0] for row in result[shown["Today"][0]["SRISK"].address]] == pytest.approx(
        list(today)
    )
    assert result[shown["What if"][0].body[3, 2].address] == pytest.approx(today.clip(0).sum())
    assert result[shown["What if"][1].body[3, 2].address] == pytest.approx(today["Hazel"])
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
