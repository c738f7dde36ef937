"""Checks the file that a command is told to write, before any time is spent on building it."""

from pathlib import Path

from xlrisk.errors import InputError
from xlrisk.safeguards.new_files import require_free


def checked_output(output: Path | None) -> Path | None:
    if output is None:
        return None
    if output.suffix.lower() != ".xlsm":
        raise InputError(
            f"{output} must end in .xlsm, or Excel will not open a workbook with buttons. "
            "Give a name such as banks.xlsm."
        )
    require_free(output)
    return output


def checked_report(output: Path | None) -> Path | None:
    if output is None:
        return None
    if output.suffix.lower() != ".docx":
        raise InputError(f"{output} must end in .docx. Give a name such as report.docx.")
    require_free(output)
    return output
