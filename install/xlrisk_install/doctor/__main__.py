"""What the Start menu and the ribbon run: the doctor for someone who has no command line."""

import contextlib
import os
import sys
import tempfile
from datetime import date
from pathlib import Path

from xlrisk.safeguards.new_files import free_path, new_file
from xlrisk_install.doctor.page import save_page


def _page_path() -> Path:
    name = f"xlrisk check {date.today()}.txt"
    try:
        from xlrisk_install.locations import documents_folder

        # Security software often guards Documents, which must be known before the checks run.
        with new_file(path := free_path(documents_folder() / name)) as scratch:
            scratch.touch()
        path.unlink()
    except (ImportError, OSError):
        return free_path(Path(tempfile.gettempdir(), name))
    return path


def main() -> int:
    path = _page_path()
    code = save_page(path, quick=False)
    if sys.platform == "win32":
        with contextlib.suppress(OSError):
            os.startfile(path)
    # The window closes with this program.
    with contextlib.suppress(EOFError):
        input("\nPress Enter to close this window.")
    return code


if __name__ == "__main__":
    sys.exit(main())
