"""Writes new files without overwriting any that the user already has."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from xlrisk.errors import InputError


def free_path(wanted: Path) -> Path:
    """`wanted`, or the first of "name (2)", "name (3)"... that is not taken."""
    numbered = (wanted.with_stem(f"{wanted.stem} ({number})") for number in count(2))
    return next(path for path in numbered if not path.exists()) if wanted.exists() else wanted


def require_free(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file to write.")
    if path.exists():
        raise InputError(f"{path} already exists. Choose another name, or remove that file first.")


@contextmanager
def new_file(path: Path, *, overwrite: bool = False) -> Iterator[Path]:
    """Yield a scratch path to write to; it becomes `path` only once the writing has succeeded."""
    if not overwrite or path.is_dir():
        require_free(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".xlrisk-", dir=path.parent) as folder:
        scratch = Path(folder, path.name)
        yield scratch
        # A copy, as a file moved out of a temporary folder keeps its owner-only rights on Windows.
        staged = path.with_name(f".{path.name}.{os.getpid()}.part")
        try:
            staged.write_bytes(scratch.read_bytes())
            staged.replace(path)
        finally:
            staged.unlink(missing_ok=True)
