"""The folder that the installer fills, and its record of what it has put elsewhere."""

import contextlib
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path

from xlrisk.errors import InputError
from xlrisk.safeguards.new_files import new_file

_ENVIRONMENT = "xlrisk-env-"


@dataclass(frozen=True)
class Environment:
    """A virtual environment that holds the locked packages and a copy of one release."""

    path: Path

    @property
    def python(self) -> Path:
        return self.path / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")

    def discard(self) -> None:
        """Whatever is in use stays behind, and goes at the next upgrade."""
        shutil.rmtree(self.path, ignore_errors=True)


@dataclass
class Record:
    """Later releases read this too, so a field is never renamed."""

    active: str = ""
    """The name of the environment that the spreadsheet program uses."""
    addin: str = ""
    calc_profile: str = ""
    own_files: list[str] = field(default_factory=list)
    """Removed whatever they now hold."""
    placed: dict[str, str] = field(default_factory=dict)
    """Files among the user's own, with their SHA-256. Once changed, they are the user's."""

    def is_unchanged(self, path: Path) -> bool:
        return path.is_file() and self.placed.get(str(path)) == digest(path.read_bytes())

    def place(self, path: Path, content: bytes) -> bool:
        """Write the file, unless that would replace something of the user's."""
        if not (path.is_file() and path.read_bytes() == content):
            if os.path.lexists(path) and not self.is_unchanged(path):
                return False
            with new_file(path, overwrite=True) as scratch:
                scratch.write_bytes(content)
        self.placed[str(path)] = digest(content)
        return True

    def require_closed(self) -> None:
        """A running spreadsheet program would be left holding an engine that is no longer there."""
        if self.calc_profile and Path(self.calc_profile, ".lock").exists():
            raise InputError(
                "LibreOffice is open. Close it and try again. If it is not open, it ended "
                "abruptly: start it and close it once."
            )
        try:
            if self.addin and Path(self.addin).exists():
                Path(self.addin).open("r+b").close()
        except PermissionError:
            raise InputError(
                f"Excel is open, or {self.addin} is read-only. Close every Excel window and "
                "try again."
            ) from None


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@dataclass(frozen=True)
class ProgramFolder:
    """It may be shared with other files, so only the names given here are ever removed."""

    path: Path

    @classmethod
    def running(cls) -> "ProgramFolder | None":
        """The one that this Python runs from, if the installer made this Python's environment."""
        prefix = Path(sys.prefix)
        return cls(prefix.parent) if _is_environment(prefix.name) else None

    @property
    def private_python(self) -> Path:
        return self.path / "private-python"

    @property
    def command_folder(self) -> Path:
        """Windows only: holds xlrisk.cmd alone, as it goes on the user's PATH."""
        return self.path / "xlrisk-command"

    @property
    def log(self) -> Path:
        return self.path / "xlrisk-install.log"

    @property
    def _record(self) -> Path:
        return self.path / "xlrisk-installed.json"

    @property
    def _lock(self) -> Path:
        return self.path / "xlrisk-install.lock"

    def contents(self) -> list[Path]:
        named = (self.private_python, self.command_folder, self.log, self._record, self._lock)
        return [one.path for one in self.environments()] + [one for one in named if one.exists()]

    def environments(self) -> list[Environment]:
        paths = sorted(self.path.glob(f"{_ENVIRONMENT}*"))
        return [Environment(path) for path in paths if _number(path)]

    def next_environment(self) -> Environment:
        last = max((_number(one.path) for one in self.environments()), default=0)
        return Environment(self.path / f"{_ENVIRONMENT}{last + 1}")

    def read_record(self) -> Record:
        """A lost record costs nothing of the user's: every file then counts as theirs."""
        try:
            saved = json.loads(self._record.read_bytes())
            return Record(**{name: saved[name] for name in asdict(Record()) if name in saved})
        except (OSError, ValueError, TypeError):
            return Record()

    def write_record(self, record: Record) -> None:
        with new_file(self._record, overwrite=True) as scratch:
            scratch.write_text(json.dumps(asdict(record), indent=1), encoding="ascii")

    @contextlib.contextmanager
    def held(self) -> Iterator[None]:
        """Keeps a second installer out. The system lets go if this one is killed."""
        self.path.mkdir(parents=True, exist_ok=True)
        with self._lock.open("ab") as lock:
            try:
                if sys.platform == "win32":
                    import msvcrt

                    msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
                else:
                    import fcntl

                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (PermissionError, BlockingIOError):
                raise InputError(
                    "xlrisk is already being installed in another window. Let that one finish."
                ) from None
            yield


def in_any_environment(path: Path) -> Path:
    """With a wildcard for the environment's number, so that a rule for it outlasts upgrades."""
    return Path(*(f"{_ENVIRONMENT}*" if _is_environment(part) else part for part in path.parts))


def _is_environment(name: str) -> bool:
    return name.lower().startswith(_ENVIRONMENT)


def _number(environment: Path) -> int:
    ending = environment.name.removeprefix(_ENVIRONMENT)
    return int(ending) if ending.isdecimal() else 0
