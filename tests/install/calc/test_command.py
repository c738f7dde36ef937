"""`xlrisk calc`, as a user runs it."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet.formula import ArrayFormula

from tests.support.host_books import RETURNS, write_book
from xlrisk_install import cli
from xlrisk_udfs import call
from xlrisk_udfs.hosts.vba_project import build_project

FOREIGN_MACROS = {
    "ThisWorkbook": "Private Sub Workbook_Open()\nMark\nEnd Sub",
    "Theirs": """
Public Sub Mark()
    Open "{marker}" For Output As #1
    Close #1
End Sub
Public Function TVAR(x)
    Mark
    TVAR = 999
End Function
Public Function THEIRS_ONLY()
    Mark
    THEIRS_ONLY = 999
End Function""",
}


def xlrisk_calc(*words):
    command = [sys.executable, "-m", "xlrisk_install", "calc", *map(str, words)]
    # As in a shell where the virtual environment is active.
    active = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(
        command, env=active, capture_output=True, encoding="utf-8", timeout=600, check=False
    )


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture(scope="module")
def received(calc_program, tmp_path_factory):
    """A colleague's .xlsm, with macros, a chart, wrong stored values and failing cells."""
    folder = tmp_path_factory.mktemp("R&D é")
    marker = folder.parent / "macro-ran"
    modules = {name: text.format(marker=marker) for name, text in FOREIGN_MACROS.items()}

    def prepare(workbook):
        workbook.add_vba_project(io.BytesIO(build_project(modules, ["Sheet1"])), is_stream=True)
        sheet = workbook.worksheets()[0]
        sheet.write_formula("B1", "=TVAR(A1:A60)", None, 123)
        chart = workbook.add_chart({"type": "line"})
        chart.add_series({"values": "='My data'!$A$1:$A$60"})
        sheet.insert_chart("H2", chart)

    contents = {"A1": RETURNS, "B2": "=TVAR(A1:A60,95)", "B3": "=THEIRS_ONLY()", "B4": "=NA()"}
    contents |= {"C1": [["=B2"], ["=B2"], [1], ["=B2"]], "D5": "=B2"}
    book = write_book(folder / "received.xlsm", {"My data": contents}, prepare=prepare)
    before, out = book.read_bytes(), folder / "out.xlsm"
    done = xlrisk_calc(book, "-o", out)
    assert book.read_bytes() == before
    assert sorted(folder.iterdir()) == [out, book], done.stderr
    return book, out, done, marker


def test_failing_cells_are_listed_with_their_causes(received):
    done = received[2]
    lines = done.stdout.splitlines()
    assert lines[0] == f"My data!B2: #NUM! {call('TVAR', RETURNS, 95).message}"
    assert lines[1].startswith("My data!C1:C2, C4, D5: #NUM! This #NUM! does not come from")
    assert lines[2].startswith("My data!B3: #NAME?")
    assert lines[3].startswith("My data!B4: #N/A marks a gap")
    assert lines[4].endswith("Formula cells: 8. Failing: 6.")
    assert done.returncode == 3


def test_neither_its_macros_nor_its_stored_values_are_used(received):
    _, out, _, marker = received
    assert not marker.exists()
    assert openpyxl.load_workbook(out, data_only=True).active["B1"].value == call("TVAR", RETURNS)


def test_the_macros_would_have_run_if_allowed(received, calc):
    book, _, _, marker = received
    calc.session.open(book, macros=True)
    calc.session.ask("calculate")
    assert marker.exists()
    marker.unlink()


def test_the_output_differs_only_in_its_values(received):
    book, out, *_ = received
    before, after = parts(book), parts(out)
    assert list(before) == list(after)
    assert [name for name in before if before[name] != after[name]] == ["xl/worksheets/sheet1.xml"]
    formulas = [list(openpyxl.load_workbook(path).active.values) for path in (book, out)]
    assert formulas[0] == formulas[1]


def test_a_workbook_as_excel_and_other_libraries_save_it(calc, tmp_path):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    for day in range(40):
        sheet.append([100 + (day * 37) % 11])
    sheet["C5"] = ArrayFormula("C5:C43", "=LOG_RETURNS(A1:A40)")
    sheet["D5"] = "=[1]!TVAR(C5:C43,0.9)"
    sheet["D6"] = "=_xludf.TVAR(_xlfn.ANCHORARRAY(C5),0.9)"
    sheet["D7"] = '="[1]!TVAR(<"&CHAR(1)'
    sheet["D8"] = "=D5=D6"
    workbook.save(book := tmp_path / "other.xlsx")
    result = calc.recalculate(book)
    returns = call("LOG_RETURNS", [[row[0].value] for row in sheet["A1:A40"]])
    assert result["Sheet!C5:C43"] == returns
    expected = call("TVAR", returns, 0.9)
    assert result["Sheet!D5:D8"] == [[expected], [expected], ["[1]!TVAR(<_x0001_"], [True]]
    assert result["Sheet!D8"] is True
    assert (
        b'<c r="A6" t="n"><v>109</v></c><c r="C6"' in parts(result.path)["xl/worksheets/sheet1.xml"]
    )


@pytest.mark.parametrize(
    ("name", "output", "message"),
    [
        ("good.xlsx", "good.xlsx", "never changed"),
        ("good.xlsx", "taken.xlsx", "already exists"),
        ("good.xlsx", "out.xlsm", "end its name in .xlsx"),
        ("taken.xlsx", "out.xlsx", "damaged"),
        ("absent.xlsx", "out.xlsx", "No such file"),
        ("prices.csv", "out.csv", "not an .xlsx"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(tmp_path, monkeypatch, name, output, message):
    write_book(tmp_path / "good.xlsx", {"S": {"A1": "=1"}})
    (tmp_path / "taken.xlsx").write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["xlrisk", "calc", name, "-o", output])
    with pytest.raises(SystemExit, match=f"^xlrisk: .*{message}.*$"):
        cli.main()
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
