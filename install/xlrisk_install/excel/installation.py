"""Putting the add-in and its settings in place for the current user, and taking them away."""

import contextlib
import os
from pathlib import Path

from xlrisk.errors import InputError
from xlrisk.safeguards.new_files import new_file
from xlrisk_install.excel.addin import build_addin
from xlrisk_install.excel.settings import Settings
from xlrisk_install.locations import addin_path, settings_path


def install_addin() -> Path:
    """Point Excel at this Python. After a failure, the previous add-in and settings still stand."""
    settings, content, addin = Settings.for_this_python(), build_addin(), addin_path()
    check_closed(addin)
    addin.parent.mkdir(parents=True, exist_ok=True)
    # One folder up, since Excel opens whatever it finds in XLSTART.
    staged = addin.parent.parent / f"{addin.name}.{os.getpid()}.part"
    previous = settings_path().read_bytes() if settings_path().exists() else None
    try:
        staged.write_bytes(content)
        settings.write(settings_path())
        try:
            staged.replace(addin)
        except BaseException:
            _restore_settings(previous)
            raise
    finally:
        staged.unlink(missing_ok=True)
    return addin


def remove_addin() -> list[Path]:
    """Remove what `install_addin` wrote, and say what that was."""
    check_closed(addin_path())
    removed = [path for path in (addin_path(), settings_path()) if path.exists()]
    for path in removed:
        path.unlink()
    return removed


def check_closed(addin: Path) -> None:
    """Excel holds its add-ins open for as long as it runs."""
    try:
        with contextlib.suppress(FileNotFoundError):
            addin.open("r+b").close()
    except PermissionError:
        raise InputError(
            f"{addin.name} is in use or read-only, so nothing was changed. Close every Excel "
            "window and try again."
        ) from None


def _restore_settings(previous: bytes | None) -> None:
    if previous is None:
        settings_path().unlink()
        return
    with new_file(settings_path(), overwrite=True) as scratch:
        scratch.write_bytes(previous)
