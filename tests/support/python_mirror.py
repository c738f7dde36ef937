"""A mirror of Python builds, in files, from which the real uv can install with no network."""

import json
import shutil
import sysconfig
from pathlib import Path

import pytest

from xlrisk_install.setup.folder import digest
from xlrisk_install.setup.pythons import PRIVATE_VERSION


def find_uv():
    uv = shutil.which("uv", path=sysconfig.get_path("scripts")) or shutil.which("uv")
    return Path(uv) if uv else pytest.skip("needs uv")


def mirror_of(folder, system, files):
    """Offers `files`, by name, as a Python. Gives the variables that point uv there alone."""
    for name, text in files.items():
        path = folder / "build" / "python" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        path.chmod(0o755)
    archive = Path(shutil.make_archive(folder / "python", "gztar", folder / "build"))
    major, minor = map(int, PRIVATE_VERSION.split("."))
    libc = "none" if system == "windows" else "gnu"
    build = {
        "name": "cpython",
        "arch": {"family": "x86_64", "variant": None},
        "os": system,
        "libc": libc,
        "major": major,
        "minor": minor,
        "patch": 1,
        "prerelease": "",
        "variant": None,
        "url": archive.as_uri(),
        "sha256": digest(archive.read_bytes()),
    }
    catalogue = folder / "builds.json"
    catalogue.write_text(json.dumps({f"cpython-{major}.{minor}.1-{system}-x86_64-{libc}": build}))
    return {"UV_PYTHON_DOWNLOADS_JSON_URL": str(catalogue), "UV_OFFLINE": "1"}
