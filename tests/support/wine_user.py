"""A Windows of its own under wine, with no Python, whose user has an awkward name."""

import contextlib
import io
import os
import shutil
import subprocess
import zipfile
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import pytest

from tests.support.wine import Wine, windows_path
from tests.support.wine_rig import C_RUNTIME, INTERPRETER

NAME = "Zoé & Co"


@dataclass(frozen=True)
class WineUser(Wine):
    python_folder: Path
    """A Windows Python outside this Windows, with the project's packages."""

    @property
    def program_folder(self):
        return self.profile / "AppData" / "Local" / "xlrisk"

    @property
    def addin(self):
        return self.profile / "AppData/Roaming/Microsoft/Excel/XLSTART/xlrisk_systemic.xlam"

    def run(self, *command, **options):
        """Gives the exit code and all that was printed."""
        done = self.execute(*command, stderr=subprocess.STDOUT, **options)
        return done.returncode, done.stdout

    def python(self, *arguments):
        return self.run(self.python_folder / "python.exe", "-X", "utf8", *arguments)

    def write_program(self, path, source):
        """An .exe that runs `source`, made as pip makes its own."""
        script = io.BytesIO()
        with zipfile.ZipFile(script, "w") as archive:
            archive.writestr("__main__.py", source)
        launcher = (files("pip._vendor.distlib") / "t64.exe").read_bytes()
        shebang = f'#!"{windows_path(self.python_folder / "python.exe")}"\r\n'
        path.write_bytes(launcher + shebang.encode() + script.getvalue())


@contextlib.contextmanager
def wine_user(windows_python, root):
    if windows_python.wine is None:
        pytest.skip("this would change the user's own installation and registry, so it needs wine")
    user = WineUser(root, NAME, windows_python.program.parent)
    # Every file call goes through wine's server, and waking it on another core doubles the time.
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        # The test Python's environments lack the launcher that leads a real one to these.
        user.create(user.python_folder / name for name in (INTERPRETER, *C_RUNTIME))
        yield user
    finally:
        os.sched_setaffinity(0, cores)
        user.shut_down()
        shutil.rmtree(root, ignore_errors=True)
