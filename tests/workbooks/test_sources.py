"""The Sources sheet and Refresh, without a host."""

import hashlib
import shutil
import struct
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.support import excel_rules
from tests.support.built_books import stored_values, text_of
from tests.support.sources_sheet import Sheet, case, finding, small_template, typed
from xlrisk.errors import InputError
from xlrisk_install.service.actions import act
from xlrisk_workbooks import actions, renewal
from xlrisk_workbooks.kit import About, DataSheet, FileOption, Study, StudyData, TextOption, xl
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.studies import study_named

SRISK, EULER = study_named("srisk"), study_named("euler")
BANKS = pd.read_csv(case("common/banks.csv"), index_col=0, parse_dates=True)
FOUR = ("banks.csv", "market.csv", "caps.csv", "debt.csv")


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """A folder with an srisk report beside its four files, and two templates."""
    folder = tmp_path_factory.mktemp("made")
    for name in FOUR:
        shutil.copy(case(f"common/{name}"), folder)
    small_template(EULER, folder / "euler.xlsm", slice("2019-04"), draws=100)
    template = small_template(SRISK, folder / "srisk.xlsm", slice("2019-12-31", "2020"))
    actions.import_data(template, [folder / name for name in FOUR]).rename(folder / "report.xlsm")
    return folder


@pytest.fixture
def folder(made, tmp_path):
    """So every test also shows that a folder can move."""
    return shutil.copytree(made, tmp_path / "moved")


def table_of(book, name, study=SRISK):
    return SavedBook(book).data(study).tables[name]


def test_import_data_records_each_file_and_series(made):
    sheet = Sheet(made / "report.xlsm")
    assert sheet.column("files", "Path") == sheet.column("receipts", "File") == [*FOUR]
    assert sheet.column("files", "Holds") == ["Prices", "Prices", "Market values", "Liabilities"]
    digests = [hashlib.sha256((made / name).read_bytes()).hexdigest() for name in FOUR]
    assert sheet.column("receipts", "SHA-256") == digests
    read_at = datetime.fromisoformat(sheet.column("receipts", "Read at (UTC)")[0] + "Z")
    assert timedelta(0) <= datetime.now(UTC) - read_at < timedelta(hours=1)
    market = {top: cell.value for top, cell in sheet.rows("series")[3].items()}
    assert (market["Role"], market["Taken as"], market["Frequency"]) == (
        None,
        "Market index",
        "daily",
    )
    assert [market["First date"], market["Last date"]] == [*BANKS.index[[0, -1]]]
    assert excel_rules.forbidden_names(made / "report.xlsm") == []


def test_refresh_follows_the_dates_roles_and_inputs_that_are_typed(folder):
    sheet = Sheet(book := folder / "report.xlsm")
    changes = {
        "xlrisk_setting_last": datetime(2023, 7, 31),
        sheet.address("series", "Cedar", "Role"): "leave out",
        "capital_ratio": 0.1,
    }
    refreshed = actions.refresh(typed(book, changes))
    for again in (refreshed, actions.refresh(actions.rebuild(refreshed))):
        np.testing.assert_array_equal(table_of(again, "prices"), BANKS[:"2023-07-31"].iloc[:, :2])
        assert SavedBook(again).inputs(SRISK)["capital_ratio"] == 0.1
    assert again.name == "report 2023-07-31 (3).xlsm"


def test_renaming_makes_two_spellings_meet(folder):
    debt = folder / "debt.csv"
    debt.write_text(debt.read_text().replace("Alder", "=ALD"))
    sheet = Sheet(actions.refresh(folder / "report.xlsm"))
    sheet.question("no liabilities for Alder, and no prices for =ALD")
    assert sheet.cells[sheet.address("series", "=ALD", "Name to use")[8:]].data_type == "s"
    cells = {sheet.address("series", "=ALD", "Name to use"): "Alder"}
    assert "3,458" in finding(actions.refresh(typed(sheet.book, cells)))


def test_every_doubt_is_asked_at_once_and_a_name_outlasts_them(folder):
    sheet = Sheet(book := folder / "report.xlsm")
    typed(book, {sheet.address("series", "Market", "Name to use"): "Our index", "seed": 7})
    market = (folder / "market.csv").read_text()
    (folder / "market.csv").write_text(market.replace("994.8", "closed"))
    shutil.copy(case("debt_dmy.csv"), folder / "debt.csv")
    sheet = Sheet(actions.refresh(book))
    answers = {sheet.question('"closed"'): "yes", sheet.question(r"debt\.csv.*Date order"): "dmy"}
    assert excel_rules.forbidden_names(sheet.book) == []
    done = actions.refresh(typed(sheet.book, answers))
    assert [*table_of(done, "market")] == ["Our index"]
    assert SavedBook(done).inputs(SRISK)["seed"] == 7


@pytest.mark.parametrize(
    ("table", "label", "header", "mistake", "words"),
    [
        ("files", "debt.csv", "Path", "dept.csv", "no file at"),
        ("files", "debt.csv", "Holds", "Loans", '"Loans" is not one of'),
        ("files", "debt.csv", "Decimal", "dot", '"dot" is not one of'),
        ("series", "Birch", "Role", "Big bank", '"Big bank" is not one of'),
    ],
)
def test_a_mistake_on_sources_is_pointed_out_where_it_stands(
    folder, table, label, header, mistake, words
):
    book = folder / "report.xlsm"
    sheet = Sheet(
        actions.refresh(typed(book, {Sheet(book).address(table, label, header): mistake}))
    )
    assert sheet.cells[sheet.question(words)[8:]].value == mistake


def test_a_missing_file_gets_a_row_and_import_data_can_add_it(folder):
    asking = actions.import_data(folder / "srisk.xlsm", [folder / name for name in FOUR[:3]])
    path = Sheet(asking).question("needs a file of liabilities")
    assert "3,458" in finding(actions.import_data(asking, [folder / "debt.csv"]))
    assert "3,458" in finding(actions.refresh(typed(asking, {path: '"debt.csv"'})))
    with pytest.raises(InputError, match="Press Refresh"):
        actions.rebuild(asking)


def test_a_role_settles_which_series_is_the_market(folder):
    index = pd.read_csv(folder / "market.csv", index_col=0)["Market"]
    pd.DataFrame({"MASI": index, "MADEX": index[::-1].to_numpy()}).to_csv(folder / "market.csv")
    sheet = Sheet(actions.refresh(folder / "report.xlsm"))
    done = actions.refresh(typed(sheet.book, {sheet.question("MASI or MADEX"): "Market index"}))
    assert "3,458" in finding(done)
    assert Sheet(done).column("series", "Taken as")[3:5] == ["Market index", "Not used"]


def test_import_data_keeps_the_record_of_what_it_does_not_replace(folder):
    (folder / "caps.csv").unlink()
    shutil.copy(folder / "debt.csv", folder / "new debt.csv")
    sheet = Sheet(actions.import_data(folder / "report.xlsm", [folder / "new debt.csv"]))
    assert "3,458" in finding(sheet.book)
    assert sheet.column("receipts", "File") == ["new debt.csv", *FOUR[:3]]


def test_a_table_whose_file_is_left_out_is_not_taken_from_the_old_workbook(folder):
    book = folder / "report.xlsm"
    typed(book, {Sheet(book).address("files", "debt.csv", "Holds"): "Leave out"})
    Sheet(actions.refresh(book)).question("needs a file of liabilities")


def test_one_workbook_may_hold_every_input(folder):
    one = shutil.copy(case("one_workbook.xlsx"), folder)
    sheet = Sheet(actions.import_data(folder / "srisk.xlsm", [Path(one)]))
    assert "3,458" in finding(sheet.book)
    assert sheet.column("files", "Sheet") == sheet.column("files", "Holds")


def test_a_whole_folder_is_sorted_by_name_without_its_reports(folder):
    (folder / "notes.txt").write_text("Ask about Cedar.")
    sheet = Sheet(book := folder / "srisk.xlsm")
    sheet = Sheet(actions.refresh(typed(book, {sheet.address("files", None, "Path"): "."})))
    sheet.question(r"notes\.txt has no rows")
    changes = {sheet.address("files", "notes.txt", "Holds"): "Leave out"}
    done = actions.refresh(typed(sheet.book, changes))
    assert "3,458" in finding(done)
    assert Sheet(done).column("files", "Path") == [".", "notes.txt"]


def test_in_a_pattern_the_newest_download_may_revise_the_others(folder):
    BANKS[:100].to_csv(folder / "px Jan.csv")
    (BANKS[99:] + 1).to_csv(folder / "px Feb.csv")
    sheet = Sheet(book := folder / "euler.xlsm")
    sheet = Sheet(actions.refresh(typed(book, {sheet.address("files", None, "Path"): "px*.csv"})))
    changes = {sheet.address("files", "px*.csv", "Duplicates"): "last"}
    prices = table_of(actions.refresh(typed(sheet.book, changes)), "prices", EULER)
    np.testing.assert_allclose(prices, pd.concat([BANKS[:99], BANKS[99:] + 1]))


def test_share_counts_follow_a_renamed_bank_and_a_newcomer_is_asked_for_one(folder):
    BANKS.iloc[:, :2].to_csv(folder / "px.csv")
    book = actions.import_data(folder / "euler.xlsm", [folder / "px.csv"])
    row = next(
        at for at, cells in enumerate(stored_values(book)["Inputs"], 1) if cells[0] == "Alder"
    )
    changes = {f"Inputs!B{row}": 10, f"Inputs!B{row + 1}": 20}
    changes[Sheet(book).address("series", "Alder", "Name to use")] = "ALD"
    BANKS.to_csv(folder / "px.csv")
    sheet = Sheet(actions.refresh(typed(book, changes)))
    done = actions.refresh(typed(sheet.book, {sheet.question("no share count.*Cedar"): 30}))
    counts = SavedBook(done).data(EULER).roster["Shares"].to_dict()
    assert counts == {"ALD": 10, "Birch": 20, "Cedar": 30}


def test_a_bank_that_has_gone_from_the_files_is_pointed_out(folder):
    book = actions.import_data(folder / "euler.xlsm", [folder / "banks.csv"])
    BANKS.iloc[:, :2].to_csv(folder / "banks.csv")
    assert "No longer in the files: Cedar." in text_of(actions.refresh(book), "Summary")


def test_groups_and_the_gdp_series_can_be_given_in_cells(tmp_path):
    stability = study_named("stability")
    table = stability.sample().tables["indicators"].iloc[:, :3] * 2
    table.set_axis(["Output", "Oil", "Gap"], axis=1).to_csv(tmp_path / "mine.csv")
    template = actions.new_from_template("stability", tmp_path)
    sheet = Sheet(actions.import_data(template, [tmp_path / "mine.csv"]))
    top = int(sheet.question("no group and sign")[9:])
    cells = {f"Sources!B{top + at}": group for at, group in enumerate("AAB")}
    cells |= {f"Sources!C{top + at}": 1 for at in range(3)}
    sheet = Sheet(actions.refresh(typed(sheet.book, cells)))
    done = actions.refresh(typed(sheet.book, {sheet.question("need GDP growth"): "Output"}))
    assert SavedBook(done).inputs(stability)["gdp"] == "Output"
    assert SavedBook(done).data(stability).roster["Group"].tolist() == [*"AAB"]


def test_import_data_prepares_its_data_once(folder, monkeypatch):
    prepared = []
    counting = replace(EULER, prepare=lambda data: prepared.append(data) or EULER.prepare(data))
    monkeypatch.setattr(renewal, "study_named", lambda name: counting)
    actions.import_data(folder / "euler.xlsm", [folder / "banks.csv"])
    assert len(prepared) == 1


def test_import_prices_asks_and_then_gives_the_table(tmp_path):
    debt = Path(shutil.copy(case("debt_dmy.csv"), tmp_path))
    sheet = Sheet(actions.prices_workbook([debt], tmp_path))
    done = actions.refresh(typed(sheet.book, {sheet.question("Date order"): "dmy"}))
    assert "2023-07-01" in text_of(done, "Prices")


def test_import_prices_can_be_told_that_a_table_is_not_of_prices(tmp_path):
    equity = Path(shutil.copy(case("other-tables/equity_negative.csv"), tmp_path))
    sheet = Sheet(actions.prices_workbook([equity], tmp_path))
    sheet.question('"Other figures" under Holds')
    changes = {sheet.address("files", equity.name, "Holds"): "Other figures"}
    assert "-300" in text_of(actions.refresh(typed(sheet.book, changes)), "Prices")


def pressed(button, book, *files, asks=True):
    """As a host does, whose user answers Yes."""
    copy = shutil.copy(book, act("copy_path", book.name)[1])
    request = (copy, str(book.parent), book.name, *([[*map(str, files)]] if files else []))
    if asks and button != "rebuild" and not (asked := act("consent", *request))[0]:
        return asked
    return act(button, *request)


def test_nothing_outside_is_read_unless_the_user_has_been_shown_it(folder):
    shutil.move(folder / "debt.csv", folder.parent)
    book = folder / "report.xlsm"
    typed(book, {Sheet(book).address("files", "debt.csv", "Path"): "../debt.csv"})
    assert actions.outside_paths(book) == [str(folder.parent / "debt.csv")]
    assert pressed("refresh", book, asks=False)[1].startswith("Nothing was read")
    assert "3,458" in finding(Path(pressed("refresh", book)[1]))


def test_a_workbook_that_asks_cannot_slip_a_path_in_through_import_data(folder):
    asking = actions.import_data(folder / "srisk.xlsm", [folder / name for name in FOUR[:3]])
    typed(asking, {Sheet(asking).question("needs a file"): str(case("common/debt.csv"))})
    with pytest.raises(InputError, match="Nothing was read"):
        actions.import_data(asking, [folder / "caps.csv"])


def test_every_outside_path_is_shown_whole_however_many_there_are(folder, monkeypatch):
    paths = [f"/{at}/{'long' * 40}\n\u202e.csv" for at in range(30)]
    monkeypatch.setattr(actions, "outside_paths", lambda *_, **__: paths)
    copy = act("copy_path", "a.xlsm")[1]
    pages = act("consent", copy, str(folder), "a.xlsm")[1].split("\f")
    assert max(map(len, pages)) < 1000
    assert all(f"/{at}/{'long' * 40}??.csv\n" in "".join(pages) for at in range(30))
    act("discard", copy)
    assert not Path(copy).parent.exists()


def container(*entries):
    """The header and directory of a compound file, as Office writes around an encrypted one."""
    names = [f"{name}\0".encode("utf-16-le") for name in ("Root Entry", "\x06DataSpaces", *entries)]
    directory = (name.ljust(64, b"\0") + struct.pack("<H62x", len(name)) for name in names)
    return bytes.fromhex("D0CF11E0A1B11AE1").ljust(512, b"\0") + b"".join(directory)


@pytest.mark.parametrize("button", ["rebuild", "refresh", "import_data"])
@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        (("StrongEncryptionDataSpace", "EncryptionInfo"), "Q3 has a password"),
        (("DRMEncryptedDataSpace", "DRMEncryptedTransform"), "Q3 is encrypted by a sensitivity"),
    ],
)
def test_an_encrypted_workbook_is_told_the_cause(button, entries, cause, tmp_path):
    (book := tmp_path / "Q3.xlsm").write_bytes(container(*entries, "EncryptedPackage"))
    files = [case("common/banks.csv")] if button == "import_data" else []
    succeeded, message = pressed(button, book, *files)
    assert not succeeded
    assert message.startswith(cause)


def test_a_file_of_data_with_a_real_password_is_told_so_on_sources(folder):
    from msoffcrypto.format.ooxml import OOXMLFile

    with (folder / "report.xlsm").open("rb") as plain, (folder / "px.xlsx").open("wb") as locked:
        OOXMLFile(plain).encrypt("secret", locked)
    assert pressed("rebuild", folder / "px.xlsx")[1].startswith("px has a password")
    asking = actions.import_data(folder / "euler.xlsm", [folder / "px.xlsx"])
    Sheet(asking).question("px.xlsx has a password")


def test_an_input_that_the_new_data_cannot_serve_is_asked_for_on_sources(folder):
    book = actions.import_data(
        typed(folder / "srisk.xlsm", {"decline": 40}), sorted(folder.glob("*.csv"))
    )
    done = actions.refresh(typed(book, {Sheet(book).question("fall in a crisis: "): 0.3}))
    assert SavedBook(done).inputs(SRISK)["decline"] == 0.3
    assert pressed("rebuild", typed(done, {"decline": 40}))[1].endswith("See Inputs.")


def test_each_file_dated_on_the_first_is_asked_about_at_once(tmp_path):
    banks = pd.read_csv(case("first-day-quarterly-prices/banks.csv"), index_col=0)
    for name in banks:
        banks[name].to_csv(tmp_path / f"{name}.csv")
    shutil.copy(case("first-day-quarterly-prices/market.csv"), tmp_path)
    sheet = Sheet(actions.prices_workbook(sorted(tmp_path.glob("*.csv")), tmp_path))
    answers = {sheet.question(f"{name}.csv dates"): "previous-period" for name in banks}
    assert len(answers) == 3
    assert "2014-01-01" not in text_of(actions.refresh(typed(sheet.book, answers)), "Prices")


def test_a_study_with_a_row_a_bank_gets_sources_by_declaring_its_inputs(tmp_path, monkeypatch):
    def load(request):
        matrix = request.labelled("exposures")
        lender = request.choice("lender", matrix.index)
        return StudyData({"exposures": matrix.loc[[lender]] if lender else matrix})

    study = Study(
        "loans",
        "Loans",
        About("", (), (), ""),
        (DataSheet("exposures", "Data", "Exposures", is_dated=False),),
        (),
        (FileOption("exposures", "", holds="a list", role="Bank"), TextOption("lender", "")),
        lambda: StudyData({"exposures": pd.DataFrame({"X": [9.0]}, ["X"])}, simulated=True),
        load,
        lambda data: data,
        lambda book: book.conclude(
            "Lent: "
            & xl.SUM(
                book.summary.table("All", {"Sum": [xl.SUM(book.tables["exposures"].body)]}).labels
            )
        ),
    )
    for module in (actions, renewal):
        monkeypatch.setattr(module, "study_named", lambda name: study)
    (tmp_path / "m.csv").write_text(',A,"B, Inc",C\nA,0,1,2\n"B, Inc",4,0,8\nC,16,32,0\n')
    book = actions.import_data(actions.new_from_template("loans", tmp_path), [tmp_path / "m.csv"])
    assert "Lent: 63" in finding(actions.rebuild(book))
    sheet = Sheet(book)
    changes = {sheet.address("series", "C", "Role"): "Leave out", "xlrisk_setting_lender": "b"}
    changes[sheet.address("series", "B, Inc", "Name to use")] = "B"
    done = actions.refresh(typed(book, changes))
    assert table_of(done, "exposures", study).to_dict("index") == {"B": {"A": 4, "B": 0}}
