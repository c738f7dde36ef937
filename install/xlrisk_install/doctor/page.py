"""The doctor's findings as one page, to send to IT or to xlrisk's developers."""

import platform
import sys
from datetime import datetime
from pathlib import Path

from xlrisk.safeguards.new_files import new_file, require_free
from xlrisk_install.setup.programs import python_command, run


def save_page(path: Path, *, quick: bool) -> int:
    """Also prints the findings, and gives the doctor's exit code. No file is overwritten."""
    require_free(path)
    print(f"These findings will be saved as {path}", flush=True)
    # In a process of its own, so that a check that hangs or crashes still leaves a page.
    doctor = python_command(Path(sys.executable), "-m", "xlrisk_install", "doctor")
    done = run(doctor + ["--quick"] * quick, lambda line: print(line, end="", flush=True))
    with new_file(path) as scratch:
        scratch.write_text(f"{_heading()}\n{done.output}", encoding="utf-8")
    return 0 if done.succeeded else 1


def _heading() -> str:
    return f"""\
Check of xlrisk, a spreadsheet add-in that calculates in Python

Made on        {datetime.now().astimezone():%Y-%m-%d %H:%M %z}
System         {platform.platform()}
Packages in    {sys.prefix}
Python in      {sys.base_prefix}

Each FAIL has its remedy under it. docs/it.md, which comes with xlrisk, explains what to allow.
This page holds nothing from any workbook. Its paths may show the user's name.
"""
