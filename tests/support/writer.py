"""Prints Word files to PDF with a headless LibreOffice Writer, in a profile of its own."""

import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.support.host_fixtures import _absent
from xlrisk_install.calc.program import calc_environment, find_calc, headless_command

needs_writer = pytest.mark.calc
"""Keeps a test that calls `pdf_of` or `pdfs_of` out of the quick run."""

# Writer keeps 20 charts loaded. In a file with more, it stretches each from a default size.
_SETTINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Cache/Writer">
<prop oor:name="OLE_Objects" oor:op="fuse"><value>500</value></prop>
</item></oor:items>"""


def pdf_of(docx, folder):
    return pdfs_of([docx], folder)[0]


def pdfs_of(documents, folder):
    """Starts Writer once for them all. Their names must differ."""
    if not _has_writer():
        _absent("LibreOffice Writer is not installed; `python tasks.py test` installs it")
    with tempfile.TemporaryDirectory() as profile:
        settings = Path(profile, "user", "registrymodifications.xcu")
        settings.parent.mkdir()
        settings.write_text(_SETTINGS)
        command = [*headless_command(Path(profile)), "--convert-to", "pdf", "--outdir", folder]
        ran = subprocess.run(
            [*command, *documents], capture_output=True, env=calc_environment(), timeout=600
        )
    pdfs = [Path(folder, f"{Path(document).stem}.pdf") for document in documents]
    assert all(pdf.is_file() for pdf in pdfs), (ran.stdout + ran.stderr).decode(errors="replace")
    return pdfs


def _has_writer():
    """Linux distributions package Writer apart from Calc."""
    if (program := find_calc()) is None:
        return False
    folder = program.resolve().parent
    return not (folder / "libsclo.so").exists() or (folder / "libswlo.so").exists()
