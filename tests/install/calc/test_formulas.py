"""The functions in a user's own workbook, calculated by Calc."""

import os
import signal
from dataclasses import astuple
from datetime import datetime
from pathlib import Path

import pytest
from xlsxwriter.utility import xl_range

from tests.support.host_books import RETURNS, as_rows, close_to, filled_range, write_book
from xlrisk_udfs import call
from xlrisk_udfs.cells.writing import NO_VALUE
from xlrisk_udfs.examples import examples

PRICES = [[100 + (day * 37) % 11, 50 + (day * 17) % 7] for day in range(60)]
LATE = [[a, b if day >= 5 else None] for day, (a, b) in enumerate(PRICES)]
ASKED = {
    "level typed as 95": "=TVAR(Returns!A:A,95)",
    "level of 2": "=2*TVAR(Named,2)",
    "prices": "=TVAR(Prices!A1:A60)",
    "inner call": "=TVAR(LOG_RETURNS(Returns!A1:A60))",
    "computed argument": "=TVAR(INDEX(Returns!A1:A60,0,1),1+2)",
    "another error": "=TVAR(Returns!C1:C60)",
    "true among numbers": "=TVAR(Returns!B1:B60)",
    "table column": "=TVAR(Book[Gain],7)",
    "not ours": "=1/0",
    "hidden by a name": "=EXPECTILE(Named)",
    "empty weights": "=SRI_TVAR(Gaps!A1:B59,0.9,Returns!Y99:Z99)",
    "named formula": "=Risk",
    "too many": '=TVAR(Named,0.9,"mean",1)',
    "zero or skipped": '=TVAR(Returns!A2:A60,,"mean")+TVAR(Returns!A2:A60,0,"mean")',
    "typed zero": '=TVAR(Returns!A3:A60,0,"mean")',
    "skipped": '=TVAR(Returns!A1:A60,,"integral")',
    "blank cell": "=TVAR(Named,Returns!Z1)",
    "whole column": "=TVAR(Returns!A:A)",
    "nested gaps": "=INDEX(TVAR(LOG_RETURNS(Prices!D1:E60),0.9),1,2)",
    "gaps in a range": "=TVAR(Gaps!B1:B59,0.9)",
    "iferror": '=IFERROR(TVAR(Named,95),"caught")',
    "error type": "=ERROR.TYPE(TVAR(Named,95))",
    "isna in a table": "=SUMPRODUCT(--ISNA(Gaps!A1:B59))",
    "long chain": "=TVAR(Zchain!B1:B1500)",
}


@pytest.fixture(scope="module")
def sheet(calc, tmp_path_factory):
    """Gives each formula's value, and what XLRISK_WHY says about its cell."""
    rows = [[formula, f"=XLRISK_WHY(A{row})"] for row, formula in enumerate(ASKED.values(), 1)]
    with_true, with_error = [[*RETURNS[:9], [cell], *RETURNS[10:]] for cell in (True, "=1/0")]
    # Each row waits for the one below, so Calc must recurse deeply while xlrisk reads the range.
    chain = [[f"=A{row + 1}+1", f"=(MOD(A{row}*37,23)-11)/500"] for row in range(1, 1501)]
    sheets = {
        "Asked": {"A1": rows, "D1": "=XLRISK_WHY(Gaps!B2)", "D2": "=XLRISK_WHY(Gaps!A61)"},
        "Returns": {"A1": RETURNS, "B1": with_true, "C1": with_error},
        "Prices": {"A1": PRICES, "D1": LATE, "G1": LATE},
        "Gaps": {"A1:B61": "=LOG_RETURNS(Prices!G1:H60)"},
        "Zchain": {"A1": chain},
    }

    def add_table(workbook):
        table = {"name": "Book", "data": RETURNS, "columns": [{"header": "Gain"}]}
        workbook.worksheets()[0].print_area("A1:B9")
        workbook.worksheets()[2].autofilter("A1:B60")
        workbook.add_worksheet("Tabled").add_table("A1:A61", table)

    book = tmp_path_factory.mktemp("formulas") / "asked.xlsx"
    names = {"Named": "=Returns!$A$1:$A$60", "expectile": "=Returns!$A$1"}
    names["Risk"] = "=TVAR(Named,8)"
    write_book(book, sheets, names=names, prepare=add_table)
    result = calc.recalculate(book)
    return dict(zip(ASKED, result[f"Asked!A1:B{len(ASKED)}"], strict=True)) | {"book": result}


@pytest.mark.parametrize(
    ("case", "code", "cause"),
    [
        ("level typed as 95", "#NUM!", call("TVAR", RETURNS, 95).message),
        ("level of 2", "#NUM!", call("TVAR", RETURNS, 2).message),
        ("prices", "#VALUE!", "LOG_RETURNS"),
        ("inner call", *astuple(call("LOG_RETURNS", RETURNS))),
        ("computed argument", "#NUM!", call("TVAR", RETURNS, 3).message),
        ("another error", "#VALUE!", "#DIV/0!"),
        ("true among numbers", "#VALUE!", "TRUE"),
        ("table column", "#NUM!", call("TVAR", RETURNS, 7).message),
        ("not ours", "#DIV/0!", "does not come from an xlrisk function"),
        ("hidden by a name", "#VALUE!", "also named EXPECTILE"),
        ("empty weights", "#VALUE!", "weights: The range is empty"),
        ("named formula", "#NUM!", call("TVAR", RETURNS, 8).message),
        ("too many", "#VALUE!", "too many arguments"),
        ("zero or skipped", "#VALUE!", "is 0 or was skipped"),
        ("typed zero", "#NUM!", call("TVAR", RETURNS, 0).message),
    ],
)
def test_each_error_is_real_and_has_its_own_cause(sheet, case, code, cause):
    value, why = sheet[case]
    assert value == code
    assert cause in why


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("skipped", call("TVAR", RETURNS, None, "integral")),
        ("blank cell", call("TVAR", RETURNS)),
        ("whole column", call("TVAR", RETURNS)),
        ("nested gaps", call("TVAR", call("LOG_RETURNS", LATE), 0.9)[0][1]),
        ("gaps in a range", call("TVAR", call("LOG_RETURNS", LATE), 0.9)[0][1]),
        ("iferror", "caught"),
        ("error type", 6),
        ("isna in a table", 5),
        ("long chain", call("TVAR", [[(n * 37 % 23 - 11) / 500] for n in range(1500, 0, -1)])),
    ],
)
def test_ordinary_ways_of_writing_a_formula(sheet, case, expected):
    value, why = sheet[case]
    assert [[value]] == close_to(expected)
    assert why.startswith("There is no error in A")


def test_a_cell_inside_an_array_is_explained(sheet):
    assert sheet["book"]["Asked!D1"] == NO_VALUE.message
    assert "outside the result, which has 59 rows" in sheet["book"]["Asked!D2"]


def test_every_example_gives_what_call_gives(calc, tmp_path):
    sheets, expected, top = {"Inputs": {}}, {}, 0
    placed = {}
    for number, example in enumerate(examples()):
        texts = []
        for cell in example.cells():
            if isinstance(cell, list):
                if repr(cell) not in placed:
                    rows = cell if isinstance(cell[0], list) else [cell]
                    sheets["Inputs"][f"A{top + 1}"] = rows
                    placed[repr(cell)] = f"Inputs!{filled_range(rows, top)}"
                    top += len(rows)
                texts.append(placed[repr(cell)])
            else:
                texts.append(
                    f'"{cell}"' if isinstance(cell, str) else f"{'' if cell is None else cell}"
                )
        rows = as_rows(call(example.function, *example.cells()))
        address = xl_range(0, 0, len(rows) - 1, len(rows[0]) - 1)
        address = address if ":" in address else "A1:A1"
        sheets[f"E{number}"] = {address: f"={example.function}({','.join(texts)})"}
        expected[f"E{number}!{address}"] = (example.function, rows)
    result = calc.recalculate(write_book(tmp_path / "examples.xlsx", sheets))
    for reference, (name, rows) in expected.items():
        assert result[reference] == close_to(rows, 1e-9, 1e-12), name


def test_dates_are_right_in_a_1904_workbook(calc, tmp_path):
    # The last of March is the first of April if the serial is misread by 1,462 days.
    days = [datetime(2021, 3, 30), datetime(2021, 3, 31), datetime(2021, 4, 1)]
    rows = [["Date", "Bank"], *([day, price] for day, price in zip(days, (1, 2, 4), strict=True))]
    contents = {"A1": rows, "D1:E3": '=TO_PERIOD(A1:B4,"quarter")', "G1": '=TEXT(D2,"yyyy-mm-dd")'}
    options = {"date_1904": True, "default_date_format": "yyyy-mm-dd"}
    result = calc.recalculate(write_book(tmp_path / "old.xlsx", {"S": contents}, options=options))
    assert (result["S!G1"], result["S!E2"], result["S!E3"]) == ("2021-03-31", 2, 4)


def descendants(pid):
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    for child in [int(word) for one in lists for word in one.read_text().split()]:
        yield child
        yield from descendants(child)


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="finds the worker through /proc")
def test_a_worker_that_dies_is_replaced_at_the_next_formula(calc, tmp_path):
    book = write_book(tmp_path / "b.xlsx", {"S": {"A1": RETURNS, "B1": "=TVAR(A1:A60)"}})
    before = calc.recalculate(book)["S!B1"]
    ours = descendants(calc.session.process.pid)
    (worker,) = [pid for pid in ours if b"calc_worker" in Path(f"/proc/{pid}/cmdline").read_bytes()]
    os.kill(worker, signal.SIGKILL)
    assert calc.recalculate(book)["S!B1"] == before == call("TVAR", RETURNS)
