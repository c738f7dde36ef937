"""The per-user file that tells the add-in which Python to start."""

import configparser
import ctypes
import sys
from dataclasses import asdict, dataclass, fields
from importlib.metadata import version
from pathlib import Path

from xlrisk.errors import InputError
from xlrisk.safeguards.new_files import new_file
from xlrisk_install.locations import help_path
from xlrisk_install.service import PYTHON_FLAGS

SECTION = "xlrisk"
SERVER_MODULE = "xlrisk_install.service.excel_server"
# xlwings' DLL puts a class id of its own choosing in place of $(CLSID).
SERVER_ARGUMENTS = " ".join((*PYTHON_FLAGS, "-m", SERVER_MODULE, "$(CLSID)"))

# The only encoding in which Windows' own reader of .ini files keeps every character.
_ENCODING = "utf-16"


def dll_name(bits: int) -> str:
    """For an Excel of 32 or 64 bits; Python's own size does not matter."""
    return f"xlwings{bits}-{version('xlwings')}.dll"


@dataclass(frozen=True)
class Settings:
    python: Path
    dll_folder: Path
    help_page: Path

    @property
    def launch_command(self) -> str:
        return f'"{self.python}" {SERVER_ARGUMENTS}'

    @classmethod
    def for_this_python(cls) -> "Settings":
        python = Path(sys.executable)
        for folder in (python.parent, python.parent.parent):
            if all((folder / dll_name(bits)).exists() for bits in (32, 64)):
                return cls(_launchable(python.with_name("python.exe")), folder, help_path())
        raise InputError(
            f"{dll_name(64)} is not beside {python}. Install xlrisk with install.cmd, or into a "
            "virtual environment of its own."
        )

    @classmethod
    def read(cls, path: Path) -> "Settings":
        parser = configparser.ConfigParser(interpolation=None)
        try:
            parser.read_string(path.read_text(encoding=_ENCODING))
            return cls(*(Path(parser[SECTION][field.name]) for field in fields(cls)))
        except (OSError, UnicodeError, KeyError, configparser.Error):
            raise InputError(f"{path} is missing or damaged. Run install.cmd again.") from None

    def write(self, path: Path) -> None:
        lines = [f"[{SECTION}]", *(f"{key}={value}" for key, value in asdict(self).items())]
        with new_file(path, overwrite=True) as scratch:
            scratch.write_text("\n".join(lines) + "\n", encoding=_ENCODING, newline="\r\n")


def _launchable(python: Path) -> Path:
    """A spelling that survives the DLL, which knows only the system's code page and expands $(."""
    if sys.platform == "win32" and not _survives(str(python)):
        short = ctypes.create_unicode_buffer(1024)
        ctypes.windll.kernel32.GetShortPathNameW(str(python), short, len(short))
        if not short.value or not _survives(short.value):
            raise InputError(
                f"Excel cannot start a program from {python.parent}, because of the characters in "
                "that path. Install xlrisk in a folder whose path has only Latin letters."
            )
        python = Path(short.value)
    return python


def _survives(path: str) -> bool:
    return "$(" not in path and path.encode("mbcs", "replace").decode("mbcs") == path
