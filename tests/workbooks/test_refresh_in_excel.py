"""Refresh through the add-in's VBA, run by an interpreter against a model of Excel."""

import shutil

import pytest
from pyopenvba.interpreter._values import VBAInt

from tests.install.excel.conftest import host  # noqa: F401
from tests.support.built_books import text_of
from tests.support.sources_sheet import Sheet, case, typed
from xlrisk_install.service import actions as service
from xlrisk_workbooks import actions

YES, NO = VBAInt(6, "Integer"), VBAInt(7, "Integer")


@pytest.mark.parametrize(
    ("place", "answers", "opens"), [("home", [], 1), (".", [YES], 1), (".", [NO], 0)]
)
def test_refresh_asks_before_it_leaves_the_folder(host, tmp_path, place, answers, opens):  # noqa: F811
    (home := tmp_path / "home").mkdir()
    debt = shutil.copy(case("debt_dmy.csv"), tmp_path / place / "debt.csv")
    book = actions.prices_workbook([debt], home)
    typed(book, {Sheet(book).question("Date order"): "dmy"})
    opened, copies = [], {*service._copies}
    host.members |= {
        "SaveCopyAs": lambda path: shutil.copy(book, path) and None,
        "Path": str(home),
        "Open": opened.append,
    }
    host.add_template()
    host.excel.interpreter.answers += answers
    host.excel.run("XlriskRefresh")
    assert [str(debt) in prompt for _, prompt, *_ in host.excel.dialogs] == [True] * len(answers)
    assert ["2023-07-01" in text_of(path, "Prices") for path in opened] == [True] * opens
    assert {*service._copies} == copies
