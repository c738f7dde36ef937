"""The checks that both hosts share: Python, its packages, and figures known from outside."""

import contextlib
import importlib.metadata
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from xlrisk import __version__
from xlrisk.errors import XlriskError
from xlrisk_install.doctor.links import REINSTALL, Caution, Fault, Link
from xlrisk_install.setup.folder import ProgramFolder
from xlrisk_install.setup.programs import Outcome, python_command, run
from xlrisk_install.setup.release import Release

# Each after those that it imports, so that the first to fail is the one at fault.
MODULES = (
    *("numpy", "pandas", "scipy.optimize", "statsmodels.api", "arch", "linearmodels", "networkx"),
    *("cachetools", "lxml.etree", "platformdirs", "python_calamine", "pyopenvba", "xlsxwriter"),
    *(("pythoncom",) if sys.platform == "win32" else ()),
    *("xlwings", "babel", "docx", "packaging", "rich", "pydantic", "typer", "xlrisk_udfs"),
)
ALLOW_IT = "If this comes back, security software is blocking it: show IT docs/it.md."

_TRYING = "xlrisk tries "
_IMPORT_EACH = f"import sys\nfor name in sys.argv[1:]: print({_TRYING!r} + name); __import__(name)"


def check_packages() -> str:
    # In a process of their own, as a damaged library can take its process down.
    done = run(python_command(Path(sys.executable), "-c", _IMPORT_EACH, *MODULES))
    if not done.succeeded:
        module, _, said = done.output.rpartition(_TRYING)[2].partition("\n")
        cause = f"{module.partition('.')[0]} does not load. {Outcome(False, said).last_line}"
        raise Fault(cause, f"{REINSTALL} {ALLOW_IT}")
    if ProgramFolder.running() is None:
        return "All load."
    from packaging.version import Version

    for pin in Release.running().pins():
        with contextlib.suppress(importlib.metadata.PackageNotFoundError):
            if (found := Version(importlib.metadata.version(pin.name))) != Version(pin.version):
                raise Fault(f"{pin.name} is {found}, but this release is made for {pin.version}.")
    return "All load, at the locked versions."


def check_x13() -> str:
    import numpy as np

    from xlrisk.default.x13 import x13_irregular

    try:
        x13_irregular(np.sin(np.arange(40.0)), 4)
    except XlriskError as refusal:
        raise Caution(str(refusal), "Only the default-probability model uses X-13.") from None
    return "The seasonal-adjustment program runs."


PACKAGES = Link("Packages", check_packages)
X13 = Link("X-13", check_x13, (PACKAGES,))


def check_interpreter(python: Path) -> str:
    """The Python that the spreadsheet program starts, which need not be the one running."""
    if not python.is_file():
        raise Fault(f"{python} is gone: it was moved or uninstalled.")
    done = run(python_command(python, "-c", "import xlrisk; print(xlrisk.__version__)"))
    if not done.succeeded:
        raise Fault(
            f"{python} does not run xlrisk; the Python behind it may have been removed. "
            f"{done.last_line}",
            f"{REINSTALL} {ALLOW_IT}",
        )
    if (found := done.last_line) != __version__:
        raise Fault(f"{python} has xlrisk {found}, but this command is {__version__}.")
    return str(python)


def check_formula(call: Callable[..., Any], route: str) -> str:
    from xlrisk_udfs.examples import examples

    example = next(one for one in examples() if one.function == "TVAR")
    value = call(example.function, *example.cells())
    if not example.accepts(value):
        raise Fault(
            f"TVAR gave {value} where {example.expected} is right. Use no figure from xlrisk "
            "until this passes."
        )
    return f"TVAR through {route} is {value:.8f}, as R computes it."


@contextlib.contextmanager
def validation_workbook() -> Iterator[Path]:
    from xlrisk_workbooks.validation import save_validation

    with tempfile.TemporaryDirectory(prefix="xlrisk-", ignore_cleanup_errors=True) as folder:
        path = Path(folder, "validation.xlsm")
        save_validation(path)
        yield path


def judge_validation(verdict: object, failures: object, host: str) -> str:
    if verdict == "PASS":
        return f"Every function's worked example passes in {host}."
    count = f"{failures:.0f} of its checks" if isinstance(failures, float) else "Its checks"
    raise Fault(
        f"{count} failed in {host}. Use no figure from xlrisk until this passes.",
        f"{REINSTALL} If it fails again, open validation.xlsm among the templates to see which "
        "functions are affected, and report them.",
    )
