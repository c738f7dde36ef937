"""`xlrisk bundle`. That a real bundle installs is tested with install.cmd and install.sh."""

import pytest

from tests.support.python_mirror import find_uv, mirror_of
from tests.support.releases import CHECKOUT, files_under
from xlrisk.errors import XlriskError
from xlrisk_install.setup import bundle
from xlrisk_install.setup.release import Release

pytestmark = pytest.mark.packaging

WINDOWS_PYTHON = {"python.exe": "MZ", "python313.dll": "MZ", "Lib/venv/__init__.py": ""}


@pytest.fixture
def make(tmp_path, monkeypatch):
    monkeypatch.setattr(bundle, "download_wheels", lambda *arguments: arguments[-1].mkdir())

    def run(python=None, system="windows", release=CHECKOUT, folder=tmp_path / "out"):
        bundle.make_bundle(release, folder, system, python, len)
        return Release(folder)

    return run


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    variables = mirror_of(tmp_path / "mirror", "windows", WINDOWS_PYTHON)
    for name, value in (variables | {"PATH": str(find_uv().parent)}).items():
        monkeypatch.setenv(name, value)
    return tmp_path / "mirror"


@pytest.mark.usefixtures("mirror")
def test_uv_fetches_a_windows_python_for_the_bundle(make):
    made = make()
    assert files_under(made.python) >= set(WINDOWS_PYTHON)
    assert made.wheels_python.read_text() == "3.13\n"


def test_a_failed_download_leaves_no_half_bundle(make, mirror, tmp_path):
    (mirror / "python.tar.gz").write_text("cut short")
    with pytest.raises(XlriskError, match="Python could not be downloaded"):
        make()
    assert list(tmp_path.iterdir()) == [mirror]


def test_a_folder_in_use_is_never_written_into(make, tmp_path):
    (tmp_path / "notes.txt").touch()
    with pytest.raises(XlriskError, match="not empty"):
        make("3.13", folder=tmp_path)
    assert files_under(tmp_path) == {"notes.txt"}


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"python": "3.9"}, "3.9 will not do"),
        ({"python": CHECKOUT.root}, "not a whole Windows Python"),
        ({"system": "linux"}, "--python-version"),
        ({"release": Release(CHECKOUT.root / "docs")}, "--release"),
        ({"python": "3.13", "folder": CHECKOUT.root / "docs" / "out"}, "inside the release"),
    ],
)
def test_a_bundle_that_could_not_work_is_refused(make, choice, message):
    with pytest.raises(XlriskError, match=message):
        make(**choice)
