import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
SKIPPING = """
import pytest

@pytest.fixture
def host():
    pytest.skip("no host")

def test_one(host): ...
def test_two(host): ...

@pytest.mark.skip(reason="no data")
def test_three(): ...
"""


def test_a_run_ends_with_one_line_for_each_reason(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)
    (tmp_path / "test_skipping.py").write_text(SKIPPING)
    options = ["-q", "-c", ROOT / "pyproject.toml", "-p", "tests.support.skip_reasons"]
    command = [sys.executable, "-m", "pytest", *options, "-p", "no:cacheprovider", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    *_, heading, first, second, total = done.stdout.splitlines()
    assert heading.strip("= ") == "skipped"
    assert [first.strip(), second.strip()] == ["2  no host", "1  no data"]
    assert total.startswith("3 skipped")
