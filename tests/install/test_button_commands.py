"""`xlrisk refresh` and `xlrisk rebuild`, and how a build treats the folder that it writes to."""

import shutil
import subprocess
import sys

import pytest

from tests.support.analyst import remarks, report_on_files, results
from tests.support.sources_sheet import Sheet, typed
from xlrisk_install.cli import main
from xlrisk_workbooks import actions, progress
from xlrisk_workbooks.kit import SavedBook


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    for name in ("cycle", "importance"):
        report_on_files(name, folder)
    return folder


@pytest.fixture
def folder(reports, tmp_path):
    return shutil.copytree(reports, tmp_path / "Q3")


@pytest.fixture
def xlrisk(folder, monkeypatch, capsys):
    """Runs a command from outside the workbooks' folder; gives its exit status and output."""
    monkeypatch.chdir(folder.parent)

    def run(*words):
        monkeypatch.setattr(sys, "argv", ["xlrisk", *words])
        with pytest.raises(SystemExit) as exit:
            main()
        return exit.value.code, capsys.readouterr().out

    return run


def test_refresh_takes_a_last_date_and_prints_the_finding(xlrisk, folder):
    before = (folder / "cycle.xlsm").read_bytes()
    status, output = xlrisk("refresh", "Q3/cycle.xlsm", "--last", "2019-12-31")
    new = folder / "cycle 2019-12-31.xlsm"
    assert status == 0
    assert output.splitlines()[:2] == SavedBook(new).outcome()
    assert output.startswith("In 2019 Q4")
    assert SavedBook(new).sources().settings["last"] == "2019-12-31"
    assert (folder / "cycle.xlsm").read_bytes() == before


def test_paths_outside_the_folder_are_read_only_with_the_flag(xlrisk, folder):
    assert xlrisk("rebuild", "Q3/importance.xlsm", "-o", "Q4/next.xlsm")[0] == 0
    message, _ = xlrisk("refresh", "Q4/next.xlsm")
    assert str(folder / "indicators.csv") in message
    assert "--allow-outside" in message
    assert len([*(folder.parent / "Q4").iterdir()]) == 1
    assert xlrisk("refresh", "Q4/next.xlsm", "--allow-outside")[0] == 0
    assert results(folder.parent / "Q4" / "next (2).xlsm") == results(folder / "importance.xlsm")


def test_a_remark_gives_the_earlier_workbooks_folder_if_that_is_another(xlrisk, folder):
    typed(folder / "importance.xlsm", {"Data!A40": "mine"})
    xlrisk("rebuild", "Q3/importance.xlsm", "-o", "new.xlsm")
    assert f"still in {folder / 'importance.xlsm'}: Data!A40" in remarks(folder.parent / "new.xlsm")


def test_a_question_has_an_exit_status_of_its_own(xlrisk, folder):
    (folder / "economy.csv").unlink()
    status, output = xlrisk("refresh", "Q3/cycle.xlsm")
    assert status == 3
    assert output.startswith("There is no file at")
    Sheet(folder / "cycle questions.xlsm").question("There is no file at")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("refresh Q3/cycle.xlsm --last soon", "not a whole date"),
        ("refresh Q3/importance.xlsm --last 2019-12-31", "have no dates"),
        ("refresh Q3/cycle.xlsm -o Q3/cycle.xlsm", "already exists"),
        ("rebuild Q3/cycle.xlsm -o new.xlsx", "must end in .xlsm"),
        ("rebuild Q3/economy.csv", "not an Excel macro-enabled workbook"),
        ("rebuild Q3/absent.xlsm", "There is no file"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(xlrisk, folder, words, message):
    before = {*folder.parent.rglob("*")}
    assert message in xlrisk(*words.split())[0]
    assert {*folder.parent.rglob("*")} == before


@pytest.mark.parametrize("named", [False, True])
def test_a_file_that_appears_during_a_build_is_kept(folder, named):
    mine = folder / ("new.xlsm" if named else "importance (2).xlsm")

    def save_mine(step):
        if step == "saving the workbook":
            mine.write_text("mine")

    with progress.long_build(save_mine):
        new = actions.refresh(folder / "importance.xlsm", output=mine if named else None)
    assert mine.read_text() == "mine"
    assert new.name == ("new (2).xlsm" if named else "importance (3).xlsm")


def in_a_process(folder, first=""):
    program = f"{first}\nfrom xlrisk_install.cli import main\nmain()"
    command = [sys.executable, "-B", "-c", program, "refresh", folder / "importance.xlsm"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_two_refreshes_at_once_write_two_workbooks(folder):
    both = [in_a_process(folder), in_a_process(folder)]
    written = {one.communicate()[0].rpartition("Wrote ")[2].strip() for one in both}
    assert written == {str(folder / f"importance ({number}).xlsm") for number in (2, 3)}


def test_a_killed_build_leaves_nothing_in_the_folder(folder):
    before = {*folder.iterdir()}
    dying = "import os, xlsxwriter\nxlsxwriter.Workbook.close = lambda self: os._exit(9)"
    with in_a_process(folder, dying) as process:
        assert process.wait() == 9
    assert {*folder.iterdir()} == before


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot limit a process's files")
def test_no_room_for_the_file_is_one_line_without_a_traceback(folder):
    before = {*folder.iterdir()}
    limited = "import resource\nresource.setrlimit(resource.RLIMIT_FSIZE, (60_000, 60_000))"
    _, message = in_a_process(folder, limited).communicate()
    assert message.startswith("xlrisk: The disk is full")
    assert message.count("\n") == 1
    assert {*folder.iterdir()} == before
