"""Builds and inspects template workbooks."""

import math
import re
import shutil
import zipfile
from itertools import takewhile
from pathlib import Path

import pandas as pd
from python_calamine import CalamineWorkbook

from xlrisk.notes import Severity, sentences
from xlrisk_workbooks import actions

COMMITTED = Path(__file__).parents[2] / "workbooks"


def stored_values(path):
    """Each sheet's rows, as a reader that runs no formula sees them."""
    book = CalamineWorkbook.from_path(path)
    sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
    return {name: sheet.to_python(skip_empty_area=False) for name, sheet in sheets.items()}


def parts(path, prefix):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist() if name.startswith(prefix)}


def formulas(path):
    sheets = parts(path, "xl/worksheets/sheet").values()
    return [found.decode() for xml in sheets for found in re.findall(rb"<f\b.*?</f>", xml, re.S)]


def assert_same_values(first, second, *, but=(), rel=1e-9):
    ours, theirs = stored_values(first), stored_values(second)
    assert list(ours) == list(theirs)
    for name in ours.keys() - set(but):
        for number, (row, other) in enumerate(zip(ours[name], theirs[name], strict=True), 1):
            for a, b in zip(row, other, strict=True):
                are_numbers = isinstance(a, float) and isinstance(b, float)
                is_same = (
                    math.isclose(a, b, rel_tol=rel, abs_tol=rel / 100) if are_numbers else a == b
                )
                assert is_same, f"{name}, row {number}: {a!r} and {b!r}"


def assert_up_to_date(fresh):
    """Optimisers stop at slightly different points on other processors, hence the tolerance."""
    committed = COMMITTED / fresh.name
    advice = f"{committed.name} is out of date: run python tasks.py generate"
    assert formulas(fresh) == formulas(committed), advice
    for prefix in ("xl/vbaProject", "xl/workbook.xml", "xl/styles.xml"):
        assert parts(fresh, prefix) == parts(committed, prefix), advice
    assert_same_values(fresh, committed, rel=1e-3)


def text_of(path, sheet):
    return "\n".join(str(cell) for row in stored_values(path)[sheet] for cell in row if cell)


def cautions(data):
    return sentences(data.notes, Severity.CAUTION)


def table_on(book, sheet, title):
    """The stored table under the heading that starts with `title`."""
    rows = stored_values(book)[sheet]
    top = next(at for at, row in enumerate(rows) if str(row[0]).startswith(title)) + 1
    header, *body = takewhile(lambda row: row[1] != "", rows[top:])
    table = pd.DataFrame(body, columns=header).set_index(header[0])
    return table.drop(columns="", errors="ignore")


def imported(template, folder, files):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return actions.import_data(
        shutil.copy(template, folder / "x.xlsm"), [*map(folder.joinpath, files)]
    )


def assert_recalculates(calc, book, **tolerances):
    recalculated = calc.recalculate(book)
    assert recalculated.failures == recalculated.gaps == []
    assert (differences := recalculated.differences(**tolerances)) == [], differences[:5]
