"""The add-in's VBA, run by an interpreter against a model of Excel. This is not Excel itself."""

import time
from pathlib import Path

import pytest
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import VBAObject
from pyopenvba.interpreter._runtime import Collection
from pyopenvba.interpreter._values import VBAArray, VBAErrorValue, VBAInt

from tests.install.excel import emulated_excel
from tests.install.excel.emulated_excel import to_python
from tests.support.host_books import RETURNS
from xlrisk import __version__
from xlrisk.errors import InputError
from xlrisk_install.excel.addin import build_addin
from xlrisk_install.service import synced_folders
from xlrisk_udfs import call
from xlrisk_udfs.hosts.excel.values import from_excel
from xlrisk_udfs.registry import functions
from xlrisk_workbooks import actions, macros, progress


def test_a_whole_column_and_a_skipped_argument(host):
    assert host.run('TVAR(Range("A:A"), , "integral")') == call("TVAR", RETURNS, None, "integral")
    assert host.run('TVAR(Range("A1:A60"), Range("Z99"))') == call("TVAR", RETURNS)
    assert host.run("XLRISK_VERSION()") == __version__


def test_errors_are_real_alone_in_a_row_and_in_a_table(host):
    assert host.run('TVAR(Range("A:A"), 95)') == VBAErrorValue(2036)
    for address, value in {"B1": 0.01, "B2": -0.01, "D1": 1, "D2": 2, "D3": 4, "E2": 1}.items():
        host.excel.sheet().set_value(address, value)
    host.excel.sheet().set_value("E3", 3)
    assert host.run('TVAR(Range("A:B"))').items == [call("TVAR", RETURNS), VBAErrorValue(2036)]
    table = host.run('SIMPLE_RETURNS(Range("D1:E3"))')
    assert from_excel(to_python(table)) == [[1, "#N/A"], [1, 2]]


def test_why_explains_the_cell_that_it_is_given_and_not_the_latest_error(host):
    host.excel.sheet().set_value("C1", "=SQRT(-1)")
    host.members["Evaluate"] = lambda formula: host.run('TVAR(Range("A:A"), 95)')
    host.run('TVAR(Range("A:A"), 2)')
    assert host.run("XLRISK_WHY()") == call("TVAR", RETURNS, 2).message
    assert host.run('XLRISK_WHY(Range("C1"))') == call("TVAR", RETURNS, 95).message
    assert host.run('XLRISK_WHY(Range("A1"))') == "There is no error in A1."
    host.excel.evaluate('Range("C1").Select')
    assert host.press("explain_error") == [call("TVAR", RETURNS, 95).message]


def test_a_range_is_cut_to_the_used_cells_but_never_to_one_blank_cell(host):
    assert host.run('XlriskFilledPart(Range("Y99:Z200")).Address') == "$Y$99:$Z$100"
    assert host.run('XlriskFilledPart(Range("A:A")).Address') == "$A$1:$A$60"


def test_a_failure_before_python_is_an_error_with_a_cause(host):
    assert host.run('TVAR(Range("A1:A9,A11:A60"))') == VBAErrorValue(2015)
    assert "several separate ranges" in host.run("XLRISK_WHY()")
    assert host.run("XLRISK_WHY(1)") == call("XLRISK_WHY", 1)


def test_a_formula_that_is_not_calculated_yet_does_not_pass_for_a_blank(host):
    host.members["HasFormula"] = True
    assert host.run('TVAR(Range("A:A"))') == call("TVAR", RETURNS)
    assert host.run('TVAR(Range("A:A"), Range("Z1"))') == VBAErrorValue(2015)
    assert "Z1 have not been calculated" in host.run("XLRISK_WHY()")


def test_insert_function_unhides_the_add_in_only_if_excel_insists(host, tmp_path):
    (tmp_path / "addin.xlsm").write_bytes(build_addin())
    host.members["ThisWorkbook"] = host.excel.open_workbook(tmp_path / "addin.xlsm")
    described = []

    def macro_options(**options):
        if dict(host.written).get("IsAddin", True):
            raise VBARuntimeError(1004, "Cannot edit a macro on a hidden workbook.")
        described.append(options)

    host.members["MacroOptions"] = macro_options
    for _ in range(2):
        host.excel.run("XlriskInsistOnDescribing")
    assert len(described) == len(functions())
    assert [value for name, value in host.written if name == "IsAddin"] == [False, True]


def test_insert_function_gets_every_functions_help(host, tmp_path):
    (tmp_path / "addin.xlsm").write_bytes(build_addin())
    host.members["ThisWorkbook"] = host.excel.open_workbook(tmp_path / "addin.xlsm")
    described = {}

    def macro_options(**options):
        options = {key.lower(): to_python(value) for key, value in options.items()}
        helps = list(options.get("argumentdescriptions", ()))
        described[options["macro"].partition("!")[2]] = [options["description"], *helps]

    host.members["MacroOptions"] = macro_options
    host.excel.run("XlriskDescribeFunctions")
    assert described == {
        name: [one.summary, *(argument.help for argument in one.arguments)]
        for name, one in functions().items()
    }


def test_repair_links_changes_only_links_to_another_copy(host):
    ours = host.excel.workbook.vba_get("Name")
    links = [f"C:\\Users\\them\\{ours.upper()}", f"C:\\data\\other{ours}"]
    changed = []
    host.members |= {
        "LinkSources": lambda kind: VBAArray([(1, 2)], items=links),
        "ChangeLink": lambda old, new, kind: changed.append(old),
        "CalculateFull": None,
    }
    assert "now use" in host.press("repair_links")[0]
    assert changed == links[:1]


def file_dialog(*chosen):
    """Members for Office's FileDialog, which the model lacks. With no file, it is cancelled."""
    selected = Collection()
    for path in chosen:
        selected.vba_get("Add", [path])
    return {
        "FileDialog": lambda kind: VBAObject() if to_python(kind) == 3 else None,
        "Filters": VBAObject,
        "Clear": None,
        "Add": lambda *_: None,
        "Show": VBAInt(-1 if chosen else 0, "Long"),
        "SelectedItems": selected,
    }


@pytest.mark.parametrize("is_synced", [True, False])
def test_the_dialog_opens_in_a_synced_folder_and_never_at_a_web_address(
    host, monkeypatch, tmp_path, is_synced
):
    (tmp_path / host.excel.workbook.vba_get("Name")).touch()
    library = {"urlnamespace": "https://bank.example/Documents/", "mountpoint": str(tmp_path)}
    monkeypatch.setattr(synced_folders, "_providers", lambda: [library] if is_synced else [])
    host.members |= {**file_dialog(), "Path": "https://bank.example/Documents"}
    host.add_template()
    host.excel.run("XlriskImportData")
    assert host.excel.dialogs == []
    folders = [value for name, value in host.written if name == "InitialFileName"]
    assert folders == ([f"{tmp_path}\\"] if is_synced else [])


def test_write_report_hands_python_a_copy_and_says_where_the_report_is(host, monkeypatch, tmp_path):
    def write_report(book, *, folder, **_):
        return actions.WrittenReport(folder / "report.docx", [book.read_text()])

    monkeypatch.setattr(actions, "write_report", write_report)
    monkeypatch.setattr(actions, "outside_paths_to_reread", lambda *_, **__: [])
    host.members |= {
        "SaveCopyAs": lambda path: Path(path).write_text("As on screen."),
        "Path": str(tmp_path),
    }
    host.add_template()
    host.excel.run("XlriskWriteReport")
    ((_, prompt, *_),) = host.excel.dialogs
    assert prompt == f"Saved {tmp_path / 'report.docx'}\n\nAs on screen."
    assert [value for name, value in host.written if name == "StatusBar"][-1] is False


def test_import_data_hands_python_a_copy_and_opens_the_result(host, monkeypatch, tmp_path):
    seen, opened, files = {}, [], [Path("prices.csv"), Path("debt.csv")]

    def import_data(book, files, *, folder, name, **_):
        seen.update(copy=book, content=book.read_text(), files=files, folder=folder)
        return folder / "new.xlsm"

    monkeypatch.setattr(actions, "import_data", import_data)
    monkeypatch.setattr(actions, "outside_paths", lambda *_, **__: [])
    host.members |= {
        **file_dialog("prices.csv", "debt.csv"),
        "SaveCopyAs": lambda path: Path(path).write_text("as on screen"),
        "Path": str(tmp_path),
        "Open": opened.append,
    }
    host.add_template()
    host.excel.run("XlriskImportData")
    assert host.excel.dialogs == []
    assert not seen.pop("copy").parent.exists()
    assert seen == {"content": "as on screen", "files": files, "folder": tmp_path}
    assert ("InitialFileName", f"{tmp_path}\\") in host.written
    assert opened == [str(tmp_path / "new.xlsm")]
    status = [value for name, value in host.written if name == "StatusBar"]
    assert status[0].startswith("xlrisk: reading")
    assert status[-1] is False


def test_a_refused_command_is_one_message_and_leaves_excel_as_it_was(host, monkeypatch, tmp_path):
    def refuse(study, folder):
        raise InputError(f"No {study} today.")

    monkeypatch.setattr(actions, "new_from_template", refuse)
    monkeypatch.setattr("xlrisk_install.service.actions.documents_folder", lambda: tmp_path)
    assert host.press("euler", "XlriskRibbonNew") == ["No euler today."]
    restored = {"Cursor": -4143, "StatusBar": False, "DisplayAlerts": True}
    assert dict(host.written) == restored | {"EnableCancelKey": 0}


def test_the_status_bar_follows_a_long_build(host, monkeypatch, tmp_path):
    def shown():
        return [value for name, value in host.written if name == "StatusBar"]

    def slowly(study, folder):
        for step in ("calculating SRISK_TABLE", "saving the workbook"):
            progress.report(step)
            give_up = time.monotonic() + 30
            while step not in shown()[-1] and time.monotonic() < give_up:
                time.sleep(0.01)
        return tmp_path / "new.xlsm"

    monkeypatch.setattr(actions, "new_from_template", slowly)
    monkeypatch.setattr("xlrisk_install.service.actions.documents_folder", lambda: tmp_path)
    opened = []
    host.members["Open"] = opened.append
    assert host.press("euler", "XlriskRibbonNew") == []
    steps = [text.partition("...")[0] for text in shown()[:-1]]
    assert {"xlrisk: calculating SRISK_TABLE", "xlrisk: saving the workbook"} <= set(steps)
    assert opened == [str(tmp_path / "new.xlsm")]


def test_a_new_workbook_never_has_the_name_of_an_open_one(host, monkeypatch, tmp_path):
    name = Path(host.excel.workbook.vba_get("Name").upper())
    (built := tmp_path / name).write_text("new")
    (mine := built.with_stem(f"{name.stem} (2)")).write_text("mine")
    monkeypatch.setattr(actions, "new_from_template", lambda study, folder: built)
    monkeypatch.setattr("xlrisk_install.service.actions.documents_folder", lambda: tmp_path)
    opened = []
    host.members["Open"] = opened.append
    assert host.press("euler", "XlriskRibbonNew") == []
    assert opened == [str(built.with_stem(f"{name.stem} (3)"))]
    assert (Path(opened[0]).read_text(), mine.read_text()) == ("new", "mine")


def test_a_template_without_the_add_in_says_how_to_install_it(monkeypatch):
    excel, _, _ = emulated_excel.start(monkeypatch, macros.vba_modules(["TVAR"]))
    assert excel.interpreter.run("TVAR", [1.0]) == VBAErrorValue(2029)
    excel.run("XlriskRebuild")
    ((_, prompt, *_),) = excel.dialogs
    assert "install.cmd" in prompt
    assert excel.run("XLRISK_WHY") == prompt


def test_a_template_forwards_to_the_add_in(host):
    host.add_template()
    formula = 'XlriskForward("TVAR", Array(Range("A:A"), Empty, "integral"))'
    assert host.run(formula) == call("TVAR", RETURNS, None, "integral")
    assert host.run('XlriskForward("TVAR", Array(Range("A:A"), 95))') == VBAErrorValue(2036)
