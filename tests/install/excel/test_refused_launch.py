"""What the add-in says when Python does not start, in the VBA interpreter."""

import pytest
from pyopenvba.interpreter._values import VBAErrorValue

from tests.support.host_books import RETURNS
from xlrisk_udfs import call

FORMULA = 'TVAR(Range("A:A"))'
REMEDY = 'Open "Check xlrisk" from the Windows Start menu'
COMMAND = 'Command: "C:\\xlrisk\\python" -E -P\nWorking Dir: <unspecified>'
# As xlwings' users report it under Defender's rule against child processes.
DENIED = f"Could not create Python process.\nError message: Access is denied.\r\n\n{COMMAND}"
EXITED = "Python process exited before it was possible to create the interface object."
SILENT = "Could not activate Python COM server, hr = -2147221164"


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        (DENIED, "Access is denied. If a security rule keeps Excel from starting programs"),
        (f"{EXITED}\n{COMMAND}", f"{EXITED} Open"),
        (SILENT, f"{SILENT}. Open"),
    ],
)
def test_the_dlls_reason_is_shown_with_a_remedy_outside_excel(host, said, shown):
    host.members["LaunchFailure"] = said
    assert host.run(FORMULA) == VBAErrorValue(2015)
    why = host.run("XLRISK_WHY()")
    assert shown in why
    assert REMEDY in why
    assert "Check installation" not in why
    assert "Working Dir" not in why
    assert host.press("restart") == [why]


def test_explain_this_error_gives_the_reason_too(host):
    host.members["LaunchFailure"] = DENIED
    host.excel.sheet().set_value("C1", "=SQRT(-1)")
    host.excel.evaluate('Range("C1").Select')
    assert "Access is denied" in host.press("explain_error")[0]
    assert "Access is denied" in host.run('XLRISK_WHY(Range("C1"))')


@pytest.mark.parametrize(("code", "is_policy"), [(1260, True), (126, False)])
def test_a_dll_that_does_not_load_is_named_with_windows_reason(host, code, is_policy):
    host.members["LastDllError"] = code
    assert host.run(FORMULA) == VBAErrorValue(2015)
    why = host.run("XLRISK_WHY()")
    assert f".dll (Windows error {code})" in why
    assert ("policy blocks it" in why) == is_policy
    assert REMEDY in why


def test_a_refusal_is_not_tried_for_every_cell_and_restart_tries_again(host):
    host.members["LaunchFailure"] = DENIED
    host.run(FORMULA)
    host.members["LaunchFailure"] = ""
    assert host.run(FORMULA) == VBAErrorValue(2015)
    assert "has restarted" in host.press("restart")[0]
    assert host.run(FORMULA) == call("TVAR", RETURNS)


def test_check_installation_starts_python_alone_and_if_refused_names_the_start_menu(host):
    started, access_denied = [], 5

    def refuse(program, arguments):
        started.append((program, arguments.split()[-1]))
        return access_denied

    host.members["ShellExecute"] = refuse
    assert REMEDY in host.press("check_installation")[0]
    assert started == [("C:\\xlrisk\\python", "xlrisk_install.doctor")]
