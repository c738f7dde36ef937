"""Offline bundles of this checkout, for the installer's tests."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import zipfile

import platformdirs

from xlrisk import __version__
from xlrisk_install.setup.bundle import download_wheels
from xlrisk_install.setup.folder import digest
from xlrisk_install.setup.release import Release

CHECKOUT = Release.running()
NEXT_VERSION = "99.0.0"

_NEVER_RUN = re.compile(r"/tests/|/[Dd]emos/|^pythonwin/|\.(pyi|h|pxd|pyx)$")


def _cached(name, fill):
    """Made once for each lock, and kept in the user's cache."""
    lock = hashlib.sha256(CHECKOUT.lock.read_bytes()).hexdigest()[:12]
    folder = platformdirs.user_cache_path("xlrisk-tests") / f"{name}-{lock}"
    if not folder.exists():
        partial = folder.with_name(f"{folder.name}.{os.getpid()}")
        partial.mkdir(parents=True)
        fill(partial)
        if not folder.exists():
            partial.rename(folder)
    return folder


def locked_wheels(system, version):
    return _cached(
        f"wheels-{system}-{version}", lambda to: download_wheels(CHECKOUT, system, version, to)
    )


def lighten(root, system, version):
    """Swap a bundle's wheels for copies without their test suites, which install far quicker."""

    def fill(folder):
        lock = CHECKOUT.lock.read_text()
        for wheel in locked_wheels(system, version).iterdir():
            light = folder / wheel.name
            with zipfile.ZipFile(wheel) as whole, zipfile.ZipFile(light, "w") as part:
                for entry in whole.infolist():
                    if not _NEVER_RUN.search(entry.filename):
                        part.writestr(entry, whole.read(entry), zipfile.ZIP_STORED)
            lock = lock.replace(digest(wheel.read_bytes()), digest(light.read_bytes()))
        (folder / "requirements.lock").write_text(lock)

    bundle = Release(root)
    for path in _cached(f"light-{system}-{version}", fill).iterdir():
        shutil.copyfile(path, bundle.wheels / path.name if path.suffix == ".whl" else bundle.lock)


def only_from(wheels):
    """Variables under which pip looks in that folder and nowhere else."""
    return {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(wheels)}


def run_bundle(folder, wheels, *options, variables=None):
    return subprocess.run(
        [sys.executable, "-m", "xlrisk_install", "bundle", folder, *options],
        env=os.environ | only_from(wheels) | (variables or {}),
        capture_output=True,
        text=True,
        check=False,
    )


def set_templates(root, edition):
    """Stand-ins, so that two releases have different ones."""
    for template in Release(root).templates():
        template.unlink()
    for name in ("euler", "srisk"):
        (root / "workbooks" / f"{name}.xlsm").write_text(f"{name}, {edition}")


def make_next_release(root):
    source = root / "xlrisk" / "__init__.py"
    source.write_text(source.read_text().replace(__version__, NEXT_VERSION))
    set_templates(root, "second edition")


def files_under(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
