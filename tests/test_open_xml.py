"""The workbooks that we ship, and the add-in, are valid by Microsoft's Open XML SDK."""

import json
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.support.ooxml_validator import errors_in, needs_validator
from xlrisk_install.excel.addin import build_addin

ROOT = Path(__file__).parent.parent
WORKBOOKS = sorted((ROOT / "workbooks").glob("[!~]*.xlsm"))


@needs_validator
@pytest.mark.parametrize("workbook", WORKBOOKS, ids=lambda path: path.stem)
def test_a_committed_workbook_is_valid(workbook):
    assert errors_in(workbook) == []


@needs_validator
def test_the_add_in_is_valid(tmp_path):
    addin = tmp_path / "xlrisk_systemic.xlam"
    addin.write_bytes(build_addin())
    assert errors_in(addin) == []


@needs_validator
def test_the_validator_finds_a_planted_fault(tmp_path):
    smallest, spoilt = min(WORKBOOKS, key=lambda path: path.stat().st_size), tmp_path / "bad.xlsm"
    with ZipFile(smallest) as original, ZipFile(spoilt, "w") as copy:
        for name in original.namelist():
            copy.writestr(name, original.read(name).replace(b"<sheets>", b"<planted/><sheets>"))
    [error] = errors_in(spoilt)
    assert error.startswith("bad.xlsm, /xl/workbook.xml")
    assert "planted" in error


def test_the_validator_is_pinned_by_checksum_and_not_by_address():
    text = (ROOT / "tests" / "ooxml" / "package-lock.json").read_text()
    wanted = json.loads((ROOT / "tests" / "ooxml" / "package.json").read_text())["devDependencies"]
    locked = {name: one for name, one in json.loads(text)["packages"].items() if name}
    assert {one["version"] for one in locked.values()} == {*wanted.values()}
    assert all(one["integrity"].startswith("sha512-") for one in locked.values())
    assert "://" not in text
