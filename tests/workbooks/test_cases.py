"""Files of kinds that once gave a wrong report or a dead end, through `xlrisk new`."""

import numpy as np
import pandas as pd
import pytest

from tests.support.built_books import cautions, text_of
from tests.support.sources_sheet import Sheet, case
from xlrisk.errors import XlriskError
from xlrisk.reading import ReadOptions
from xlrisk_install import study_commands
from xlrisk_workbooks import actions
from xlrisk_workbooks.kit import Request
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.studies import study_named

PRICES = ["--prices", "common/banks.csv", "common/market.csv"]
VALUES, DEBT = ["--market-values", "caps.csv"], ["--liabilities", "common/debt.csv"]
ONE = "one_workbook.xlsx"
QUARTERS, LEVELS = "prices.csv", "levels.csv"
FIRST_DAYS = ["first-day-quarterly-prices/banks.csv", "first-day-quarterly-prices/market.csv"]
ECONOMY = pd.read_csv(case(LEVELS), index_col=0, parse_dates=True)


@pytest.fixture
def new(tmp_path):
    def run(*words):
        given = [case(word) if str(word).endswith((".csv", ".xlsx")) else word for word in words]
        book = tmp_path / f"{len([*tmp_path.iterdir()])}.xlsm"
        with pytest.raises(SystemExit) as ended:
            study_commands.run([*map(str, given), "-o", str(book)])
        assert ended.value.code == 0
        return book

    return run


def prepared(study, texts=None, **files):
    study = study_named(study)
    request = Request({name: [case(f) for f in own] for name, own in files.items()}, texts or {})
    return study.prepare(actions.load(study, request))


def written(folder, table, name="table.csv"):
    table.to_csv(folder / name)
    return folder / name


@pytest.mark.parametrize(
    "words",
    [
        [*PRICES, *VALUES, *DEBT],
        [*PRICES, *VALUES, "--liabilities", "debt_text.csv", "--skip-text"],
        [*PRICES, *VALUES, "--liabilities", "debt_dmy.csv", "--date-order", "dmy"],
        [*PRICES, *VALUES, "--liabilities", "other-tables/debt_long.csv"],
        ["--prices", ONE, "--market-values", ONE, "--liabilities", ONE],
        ["--prices", "common/banks.csv", "--market", "common/market.csv", *VALUES, *DEBT],
        [
            *("--prices", "datastream-suffixes/ri.csv", "common/market.csv"),
            *("--market-values", "datastream-suffixes/mv.csv"),
            *("--liabilities", "datastream-suffixes/liabilities.csv"),
        ],
    ],
)
def test_these_files_give_the_baseline_and_refresh_gives_it_again(new, words):
    book = new("srisk", *words)
    assert "3,458" in text_of(book, "Summary")
    srisk = study_named("srisk")
    again = actions.load(srisk, SavedBook(book).sources())
    for name, table in srisk.prepare(again).tables.items():
        np.testing.assert_array_equal(table, SavedBook(book).data(srisk).tables[name])


def test_an_input_is_asked_for_by_its_own_flag_which_outranks_the_general_one(new):
    words = ["srisk", *PRICES, *VALUES, "--liabilities", "debt_dmy.csv"]
    with pytest.raises(XlriskError, match="--liabilities-date-order dmy"):
        new(*words)
    book = new(*words, "--liabilities-date-order", "dmy", "--date-order", "ymd")
    assert Sheet(book).column("files", "Date order") == ["ymd", "ymd", "dmy"]
    with pytest.raises(XlriskError, match="Give it with --assets"):
        new(*words, "--assets-skip-text")


def test_a_general_option_leaves_alone_an_input_that_needs_none(new, tmp_path):
    prices = pd.concat([pd.read_csv(case(name), index_col=0) for name in PRICES[1:]], axis=1)
    prices.to_csv(tmp_path / "cours.csv", sep=";", decimal=",")
    book = new("srisk", "--prices", tmp_path / "cours.csv", *VALUES, *DEBT, "--delimiter", ";")
    assert "3,458" in text_of(book, "Summary")
    assert Sheet(book).column("files", "Delimiter") == ["semicolon"]


def test_flags_rename_and_leave_out_and_sources_records_them(new, tmp_path):
    debt = pd.read_csv(case("common/debt.csv"), index_col=0).rename(columns={"Alder": "ALD"})
    words = ["srisk", *PRICES, *VALUES, "--liabilities", written(tmp_path, debt)]
    with pytest.raises(XlriskError, match=r"Alder.*ALD.*--rename"):
        new(*words)
    sheet = Sheet(new(*words, "--rename", "ALD=Alder", "--leave-out", "cedar"))
    assert sheet.column("series", "Name to use").count("Alder") == 3
    assert sheet.column("series", "Role") == ["Leave out"]
    assert "Cedar" not in text_of(sheet.book, "Data")
    with pytest.raises(XlriskError, match='No series is called "Elm"'):
        new(*words, "--rename", "ALD=Alder", "--rename", "Elm=Oak")


def test_a_dead_banks_repeated_price_ends_its_history_and_summary_says_so():
    padded, blank = (
        prepared("euler", prices=[f"padded-dead-bank/{name}.csv"]) for name in ("padded", "blank")
    )
    pd.testing.assert_frame_equal(padded.tables["prices"], blank.tables["prices"])
    repeats, not_ranked = cautions(padded)
    assert repeats.startswith("Alder repeats its price")
    assert "is not ranked" in not_ranked


@pytest.mark.parametrize("study", ["srisk", "monitor", "euler", "network"])
def test_one_monthly_file_among_daily_ones_is_refused_by_name(new, study):
    prices = ["--prices", "one-monthly-file/Alder.csv", "common/two_banks.csv"]
    rest = ["common/market.csv", *VALUES, *DEBT] if study == "srisk" else []
    with pytest.raises(XlriskError, match="Alder are monthly"):
        new(study, *prices, *rest)


def test_prices_dated_on_the_first_are_asked_about(new):
    words = ["default", "--prices", *FIRST_DAYS, "--economy", LEVELS]
    with pytest.raises(XlriskError, match="--first-days previous-period"):
        new(*words)
    book = new(*words, "--first-days", "previous-period")
    assert "9.6 standard deviations" in text_of(book, "Summary")


def test_they_are_asked_about_beside_a_daily_index_or_an_economy_dated_otherwise(tmp_path):
    quarters = pd.read_csv(case(QUARTERS), index_col=0, parse_dates=True)
    daily = written(tmp_path, quarters[["Market"]].resample("B").ffill() + 1, "market.csv")
    all_first = written(tmp_path, quarters.shift(1, freq="D"))
    for prices in ([FIRST_DAYS[0], daily], [all_first]):
        with pytest.raises(XlriskError, match="first day of each period"):
            prepared("default", prices=prices, economy=[LEVELS])
    economy = written(tmp_path, ECONOMY.shift(1, freq="D"), "economy.csv")
    data = prepared("default", prices=[all_first], economy=[economy])
    assert any("First days" in note for note in cautions(data))


def test_an_inflation_rate_is_refused_as_a_rate():
    with pytest.raises(XlriskError, match=r"CPI inflation.*growth rates"):
        prepared("default", prices=[QUARTERS], economy=["inflation_rate.csv"])


RATES = pd.read_csv(case("inflation_rate.csv")).iloc[:, 2].to_numpy()


@pytest.mark.parametrize(
    ("column", "figures"),
    [
        ("CPI", RATES),
        ("CPI", RATES + 100),
        ("CPI", RATES * 15),
        ("GDP", RATES),
        ("GDP", np.linspace(7.8, 6, len(RATES))),
    ],
)
def test_growth_under_the_name_of_a_level_never_passes_until_it_is_declared(
    column, figures, tmp_path
):
    files = {
        "prices": [QUARTERS],
        "economy": [written(tmp_path, ECONOMY.assign(**{column: figures}))],
    }
    with pytest.raises(XlriskError, match=rf"growth rates.*--{column.lower()}-figures"):
        prepared("default", **files)
    assert prepared("default", {f"{column.lower()}_figures": "levels"}, **files).tables


def test_levels_pass_however_small_or_named(tmp_path):
    economy = ECONOMY.assign(GDP=ECONOMY["GDP"] / 1e4).rename(columns={"CPI": "Inflation index"})
    data = prepared("default", prices=[QUARTERS], economy=[written(tmp_path, economy)])
    np.testing.assert_allclose(data.tables["economy"], economy)


def test_a_rate_listed_on_the_days_it_changed_is_carried():
    data = prepared("default", prices=[QUARTERS], economy=["gdp_cpi.csv", "Bank Rate.csv"])
    rate = data.tables["economy"].iloc[:, 2]
    assert len(rate) == len(ECONOMY)
    # It was 1.5 on 63 days of that quarter, and 2 from 5 March.
    assert rate["2014-12-31":"2015-06-30"].tolist() == pytest.approx([1.5, (94.5 + 54) / 90, 2])


def test_the_series_that_is_too_short_is_named(tmp_path):
    short = ECONOMY.assign(CPI=ECONOMY["CPI"].iloc[-12:])
    with pytest.raises(XlriskError, match="Consumer prices has fewest: 12"):
        prepared("default", prices=[QUARTERS], economy=[written(tmp_path, short)])


def test_one_banks_yearly_prices_among_quarterly_ones_are_refused(tmp_path):
    prices = pd.read_csv(case(QUARTERS), index_col=0, parse_dates=True)
    prices.loc[prices.index.month != 12, "Birch"] = np.nan
    with pytest.raises(XlriskError, match="Birch are yearly"):
        prepared("default", prices=[written(tmp_path, prices)], economy=[LEVELS])


def common(name):
    return pd.read_csv(case(f"common/{name}.csv"), index_col=0, parse_dates=True)


def test_a_workbook_may_hold_a_sheet_a_bank_beside_the_other_inputs(tmp_path):
    with pd.ExcelWriter(book := tmp_path / "all.xlsx") as sheets:
        pd.DataFrame({"Read me": ["From the vendor"]}).to_excel(sheets, sheet_name="Notes")
        for name, prices in common("banks").join(common("market")).items():
            prices.rename("Close").to_excel(sheets, sheet_name=name)
        common("caps").to_excel(sheets, sheet_name="Market caps")
        common("debt").to_excel(sheets, sheet_name="Dettes")
    data = prepared("srisk", prices=[book], market_values=[book], liabilities=[book])
    for name, table in (("prices", "banks"), ("market", "market"), ("liabilities", "debt")):
        assert data.tables[name].to_dict() == common(table).to_dict()


def test_datastreams_suffixes_go_from_assets_and_equity_too(tmp_path):
    debt = common("debt")
    assets = written(tmp_path, (debt + 500).add_suffix(" - TOTAL ASSETS"), "a.csv")
    equity = (debt * 0 + 500).add_suffix(" - COMMON SHAREHOLDERS' EQUITY")
    files = {"prices": PRICES[1:], "market_values": VALUES[1:], "assets": [assets]}
    data = prepared("srisk", **files, book_equity=[written(tmp_path, equity)])
    assert data.tables["liabilities"].to_dict() == debt.to_dict()


def test_world_bank_files_give_a_series_an_indicator():
    files = [case("messages/bad_loans.csv"), case("messages/capital.csv")]
    request = Request({"indicators": files}, options=ReadOptions(series=("Arden",)))
    data = actions.load(study_named("stability"), request)
    assert [row.name for row in data.origin.series] == ["bad_loans", "capital"]
