"""The Function Wizard and Esc, in the VBA interpreter. The test plays Excel's dialog and events."""

import pytest
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import VBAObject

from tests.install.excel import emulated_excel
from tests.support.host_books import RETURNS
from xlrisk_udfs import call
from xlrisk_udfs.registry import functions
from xlrisk_workbooks import macros

PREVIEW = "xlrisk calculates this when you press OK"
OWN = 'TVAR(Range("A:A"))'
TEMPLATES = 'XlriskForward("TVAR", Array(Range("A:A")))'
DISABLED = 0


def fire(host, event):
    module = host.excel.interpreter.module("ThisWorkbook")
    me = host.excel.workbook.vba_document
    host.excel.interpreter.call(module.procedure(event.lower()), module, [], {}, me=me)


def refuse(*_):
    raise VBARuntimeError(1004, "Excel refuses.")


@pytest.fixture
def wizard(host):
    """The add-in has opened, and the dialog is editing C1."""
    host.add_template()
    fire(host, "Workbook_Open")
    host.members |= {
        "Caller": host.excel.application.vba_get("Range", ["C1"]),
        "OpenDialog": "bosa_sdm_XL9",
        "CommandBars": lambda name: VBAObject(),
        "Controls": lambda position: VBAObject(),
        "Enabled": False,
    }
    return host


def test_no_function_reaches_python_for_a_preview(wizard):
    wizard.members["CallUDF"] = pytest.fail
    assert {wizard.excel.run(name) for name in functions()} == {PREVIEW}
    assert wizard.run(TEMPLATES) == PREVIEW


@pytest.mark.parametrize("formula", [OWN, TEMPLATES])
@pytest.mark.parametrize(
    "state",
    [
        pytest.param({"OpenDialog": ""}, id="a workbook is opening"),
        pytest.param({"Enabled": True}, id="another dialog is open"),
        pytest.param({"CommandBars": refuse}, id="Excel will not say"),
        pytest.param({"Caller": "Button 1"}, id="no cell is calling"),
        pytest.param({"EnableEvents": False}, id="no event would catch up"),
    ],
)
def test_anything_short_of_the_wizard_is_calculated(wizard, formula, state):
    wizard.members |= state
    assert wizard.run(formula) == call("TVAR", RETURNS)


def test_nothing_is_put_off_unless_the_add_in_hears_events(host):
    host.members |= {"OpenDialog": "bosa_sdm_XL9", "CommandBars": pytest.fail}
    assert host.run(OWN) == call("TVAR", RETURNS)


@pytest.mark.parametrize("formula", [OWN, TEMPLATES])
def test_a_cell_mistaken_for_a_preview_is_calculated_once_excel_has_finished(wizard, formula):
    shown = [wizard.run(formula), wizard.run(formula)]
    wizard.members |= {"Dirty": refuse, "Calculate": lambda: shown.append(wizard.run(formula))}
    for _ in range(2):
        fire(wizard, "mExcel_AfterCalculate")
    assert shown == [PREVIEW, PREVIEW, call("TVAR", RETURNS)]
    assert wizard.run(formula) == PREVIEW


@pytest.mark.parametrize("formula", [OWN, TEMPLATES])
def test_esc_is_switched_off_before_python_is_called(host, formula):
    host.add_template()
    host.members["CallUDF"] = lambda *_: float(dict(host.written)["EnableCancelKey"])
    assert host.run(formula) == DISABLED


def test_a_templates_own_wrapper_switches_esc_off_even_with_no_add_in(monkeypatch):
    excel, _, written = emulated_excel.start(monkeypatch, macros.vba_modules(["TVAR"]))
    excel.run("TVAR", 1.0)
    assert written == [("EnableCancelKey", DISABLED)]
