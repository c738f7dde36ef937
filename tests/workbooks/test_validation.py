from pathlib import Path

import pytest

from tests.support.built_books import assert_up_to_date, formulas
from tests.support.engine_off import EngineOff
from xlrisk_udfs.reference import reference_page
from xlrisk_udfs.registry import functions
from xlrisk_workbooks.validation import save_validation


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    path = tmp_path_factory.mktemp("validation") / "validation.xlsm"
    save_validation(path)
    return path


def test_the_committed_copy_is_up_to_date_and_calls_every_function(book):
    written = "\n".join(formulas(book))
    assert [name for name in functions() if f"{name}(" not in written] == []
    assert_up_to_date(book)


def test_it_passes_in_calc(book, calc):
    recalculated = calc.recalculate(book)
    assert recalculated.failures == []
    assert (recalculated["verdict"], recalculated["failures"]) == ("PASS", 0)


def test_one_wrong_value_fails_it(book, calc):
    recalculated = calc.recalculate(book, changes={"Validation!D9": 0.5})
    assert (recalculated["verdict"], recalculated["failures"]) == ("FAIL", 1)


def test_with_the_engine_off_it_reads_fail(book):
    _, shown = EngineOff(book).retype("returns_1", "#NAME?")
    assert "FAIL" in shown.values()
    assert any("Enable macros" in str(value) for value in shown.values())


def test_the_function_reference_is_up_to_date():
    committed = (Path(__file__).parents[2] / "docs" / "functions.md").read_text(encoding="utf-8")
    assert committed == reference_page(), "run python tasks.py generate"
