"""Follows docs/tutorial.md in Calc, and checks the figures that it promises."""

import re
from pathlib import Path

import xlsxwriter

from tests.support.built_books import COMMITTED, stored_values

TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")
STEP = re.compile(r"^\| ([A-Z0-9:]+) \| `(=.+?)` \| (−?[\d.]+%?)?", re.MULTILINE)


def test_the_tutorial_gives_what_it_says(calc, tmp_path):
    steps = STEP.findall(TUTORIAL)
    assert len(steps) == 7
    with xlsxwriter.Workbook(tmp_path / "mine.xlsx") as workbook:
        sheet = workbook.add_worksheet("Mine")
        for row, cells in enumerate(stored_values(COMMITTED / "euler.xlsm")["Data"][4:1251]):
            sheet.write_row(row, 0, cells[:7])
        sheet.write_row("R1", [210, 200, 13, 205, 11, 30])
        for cells, formula, _ in steps:
            sheet.write_array_formula(cells, formula)
        sheet.write_column("R16", ["=TVAR(B:B)", "=XLRISK_WHY(R16)"])

    result = calc.recalculate(tmp_path / "mine.xlsx")
    assert [failure.cells for failure in result.failures + result.gaps] == ["Mine!R16"]
    assert "LOG_RETURNS" in result["Mine!R17"]
    for cells, _, promised in steps[2:6]:
        value = result[f"Mine!{cells.partition(':')[0]}"]
        assert format(value, ".2%" if "%" in promised else ".2f") == promised.replace("−", "-")
