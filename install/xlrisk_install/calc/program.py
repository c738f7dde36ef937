"""Finding LibreOffice."""

import os
import shutil
import sys
from pathlib import Path

from xlrisk.errors import InputError

HOW_TO_GET_CALC = (
    "On Debian or Ubuntu: sudo apt install libreoffice-calc libreoffice-script-provider-python "
    "python3-uno fonts-crosextra-carlito"
)
_USUAL_PLACES = (
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    r"C:\Program Files\LibreOffice\program\soffice.com",
)


def find_calc() -> Path | None:
    """The soffice program: the one that XLRISK_SOFFICE names, or else the usual one."""
    named = os.environ.get("XLRISK_SOFFICE")
    candidates = (named,) if named else ("soffice", "libreoffice", *_USUAL_PLACES)
    return next((Path(found) for found in map(shutil.which, candidates) if found), None)


def calc_environment() -> dict[str, str]:
    """Calc's Python takes its library from the first python3 on PATH, which must not be ours."""
    kept = {key: text for key, text in os.environ.items() if not key.startswith("PYTHON")}
    if sys.platform == "linux":
        kept["PATH"] = os.pathsep.join(("/usr/bin", kept.get("PATH", os.defpath)))
    return kept


def headless_command(profile: Path) -> list[str]:
    program = find_calc()
    if program is None:
        raise InputError(f"LibreOffice Calc was not found. {HOW_TO_GET_CALC}")
    location = f"-env:UserInstallation={profile.resolve().as_uri()}"
    return [str(program), location, "--headless", "--norestore", "--nologo", "--nodefault"]
