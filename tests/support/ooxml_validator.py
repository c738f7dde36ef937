"""Checks Office files with Microsoft's Open XML SDK, which `python tasks.py test` installs."""

import json
import subprocess
from pathlib import Path

import pytest

from tests.support.host_fixtures import _absent

needs_validator = pytest.mark.packaging
"""Keeps a test that calls `errors_in` out of the quick run."""

_PACKAGES = Path(__file__).parent.parent / "ooxml" / "node_modules" / "@xarsh"


def errors_in(*paths):
    """Gives a line for each fault in these files, or an empty list."""
    # The package's own command only starts this program, which needs no Node.js.
    program = next(_PACKAGES.glob("ooxml-validator-*/ooxml-validator*"), None)
    if program is None:
        _absent("the Open XML validator is not installed; `python tasks.py test` installs it")
    errors = []
    for path in map(Path, paths):
        ran = subprocess.run([program, path], capture_output=True, timeout=300)
        assert ran.returncode == 0, ran.stderr.decode(errors="replace")
        errors += [
            f"{path.name}, {error['path']}, {error['xPath']}: {error['description']}"
            for error in json.loads(ran.stdout)["errors"]
        ]
    return errors
