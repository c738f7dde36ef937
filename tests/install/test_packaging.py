"""The distribution works away from the checkout. Its dependencies are borrowed, not downloaded."""

import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

from tests.support.releases import CHECKOUT
from xlrisk_install.setup.folder import Environment

pytestmark = pytest.mark.packaging

# Reads every file that is not Python and that the main job does not: VBA, the ribbon, examples.
USE_THE_DATA = """
import xlrisk, xlrisk_install, xlrisk_udfs, xlrisk_workbooks
from xlrisk_install.calc.profile import basic_modules
from xlrisk_install.excel.addin import build_addin
from xlrisk_udfs.examples import examples
assert build_addin() and basic_modules() and [one.cells() for one in examples()]
for package in (xlrisk, xlrisk_install, xlrisk_udfs, xlrisk_workbooks):
    print(package.__file__)
"""


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def from_a_wheel(folder):
    build = ("wheel", "--no-deps", "--no-build-isolation", "--no-index", CHECKOUT.root)
    run(sys.executable, "-m", "pip", *build, cwd=folder)
    return next(folder.glob("xlrisk-*.whl"))


def from_git(folder):
    """A repository of the working tree, so that what is tested is not only what was committed."""
    if not shutil.which("git"):
        pytest.skip("needs git")
    root = CHECKOUT.copy_to(folder / "repository").root
    for name in ("pyproject.toml", ".gitignore", ".gitattributes"):
        shutil.copy(CHECKOUT.root / name, root)
    author = ("-c", "user.name=Test", "-c", "user.email=test@localhost")
    for step in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Release"]):
        run("git", *step, cwd=root)
    return f"git+{root.as_uri()}"


@pytest.mark.parametrize("source", [from_a_wheel, from_git])
def test_installed_elsewhere_it_builds_a_workbook(tmp_path, source):
    environment = Environment(tmp_path / "environment")
    run(sys.executable, "-m", "venv", "--without-pip", environment.path, cwd=tmp_path)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(environment.path)}))
    # A folder named this way has its own .pth files ignored, so the checkout stays out of sight.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    install = ("install", "--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed")
    run(environment.python, "-m", "pip", *install, "--no-compile", source(tmp_path), cwd=tmp_path)

    run(environment.python.with_name("xlrisk"), "new", "euler", "-o", "euler.xlsm", cwd=tmp_path)
    with zipfile.ZipFile(tmp_path / "euler.xlsm") as book:
        assert "xl/vbaProject.bin" in book.namelist()
        assert any(b"SRI_TABLE(" in book.read(name) for name in book.namelist())
    places = run(environment.python, "-c", USE_THE_DATA, cwd=tmp_path).splitlines()
    assert [Path(place).parents[1] for place in places] == [packages] * 4
