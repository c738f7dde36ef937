"""A template's VBA project: its own thin wrappers, and the macros behind its buttons.

Excel saves a call to an add-in's function as a link to one user's folder. A template calls
wrappers of its own instead, so it works unchanged for whoever receives it.
"""

from collections.abc import Iterable, Sequence
from importlib.resources import files

from xlrisk_udfs.hosts import ADDIN_NAME
from xlrisk_udfs.hosts.vba_project import build_project, read_modules
from xlrisk_udfs.hosts.wrappers import wrappers
from xlrisk_udfs.registry import functions

BUTTONS = {
    "Import data…": "XlriskImportData",
    "Refresh": "XlriskRefresh",
    "Rebuild": "XlriskRebuild",
    "Recalculate": "XlriskRecalculate",
    "Export PDF": "XlriskExportPdf",
    "Write report": "XlriskWriteReport",
}


def vba_modules(function_names: Iterable[str]) -> dict[str, str]:
    """The project's source by module name. XLRISK_WHY is always there, to explain the rest."""
    declared = [functions()[name] for name in sorted({*function_names, "XLRISK_WHY"})]
    modules = read_modules(files(__name__), {"ADDIN_NAME": ADDIN_NAME})
    return modules | {
        "XlriskFunctions": wrappers(declared, "XlriskForward", first="XlriskHoldStill")
    }


def vba_project(function_names: Iterable[str], sheet_code_names: Sequence[str]) -> bytes:
    """The vbaProject.bin of a workbook that uses those functions; the same bytes every time."""
    return build_project(vba_modules(function_names), sheet_code_names)
