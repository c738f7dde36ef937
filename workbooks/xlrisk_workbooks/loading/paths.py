"""The paths on Sources: files, folders and patterns, inside a workbook's folder or out of it.

A workbook may come from a stranger, and merely looking for a file on a network share sends the
user's credentials there. So what lies outside is told from the text alone, and the inside is
explored by listing folders, without following any link.
"""

import fnmatch
import os
import re
import stat
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from xlrisk.errors import InputError
from xlrisk.notation.phrases import listed

MOST_FILES = 1000

_DATA_SUFFIXES = {".csv", ".tsv", ".txt", ".xls", ".xlsx", ".xlsm", ".xlsb", ".ods"}
_WEB_ADDRESS = re.compile(r"[a-z][a-z\d+.-]+://", re.IGNORECASE)
_DRIVE_OR_SHARE = re.compile(r"[a-z]:|//", re.IGNORECASE)
_A_LINK = ", a link to "
_WILDCARD = re.compile(r"[*?]")
# Windows' symbolic links and junctions have this bit; OneDrive's placeholders do not.
_NAME_SURROGATE = 0x20000000


def is_web_address(text: str) -> bool:
    return bool(_WEB_ADDRESS.match(text))


def whole(typed: str, home: Path | None) -> str | None:
    """The full path, with every ".." worked out. None for a relative one without a `home`."""
    if is_web_address(typed):
        return typed
    text = typed.replace("\\", "/")
    if _DRIVE_OR_SHARE.match(text) or text.startswith("/"):
        return os.path.normpath(text)
    return None if home is None else os.path.normpath(home.absolute() / text)


def chosen(path: Path) -> str:
    """The full path of a file that the user has named in person."""
    # After a link, ".." leads where only the system can tell.
    return str(Path(path).resolve() if ".." in Path(path).parts else Path(path).absolute())


def seen_from(folder: Path, typed: str, home: Path | None) -> str:
    """A path typed in a workbook in `home`, for one in `folder`: relative if it lies within."""
    if not typed or (full := whole(typed, home)) is None:
        return typed
    if (parts := _parts_within(folder, full)) is not None:
        return "/".join(parts) or "."
    return typed if whole(typed, folder) == full else full


def outside(typed: str, home: Path | None) -> list[str]:
    """What reading this path would reach beyond `home`. None of it is touched."""
    if (full := whole(typed, home)) is None or is_web_address(full):
        return []
    if home is None or (parts := _parts_within(home, full)) is None:
        return [full]
    links: list[Path] = []
    for _ in _matches(home, parts, links):
        pass
    return [f"{link}{_A_LINK}{link.readlink()}" for link in links]


def is_link(reached: str) -> bool:
    """Whether one of the paths that `outside` gives lies behind a link."""
    return _A_LINK in reached


def require_allowed(reached: Sequence[str], allowed: Collection[str]) -> None:
    if unasked := [path for path in reached if path not in allowed]:
        raise InputError(
            f"Nothing was read, as these lie outside the workbook's folder: {listed(unasked)}."
        )


def one_file_at(typed: str, home: Path | None, what: str) -> Path:
    """`what` is the subject of a refusal's sentence."""
    try:
        files, is_one = files_at(typed, home)
    except InputError as refusal:
        raise InputError(f"{what} cannot be read. {refusal}") from None
    if not is_one:
        raise InputError(f"{what} must be one file, and {typed} is a folder or a pattern.")
    return files[0]


def files_at(typed: str, home: Path | None) -> tuple[list[Path], bool]:
    """The files that a path stands for, by name, and whether it names just one for good."""
    if is_web_address(typed):
        raise InputError("xlrisk reads files, not web addresses. Download it, and give its path.")
    if (full := whole(typed, home)) is None:
        raise InputError(
            f'"{typed}" has no folder to start from, because this workbook has not been saved, or '
            "is known only by its address on OneDrive or SharePoint. Give the file's whole path, "
            "or choose the files again with Import data."
        )
    if home is not None and (parts := _parts_within(home, full)) is not None:
        start = home.absolute()
    else:
        steps = Path(full).parts
        fixed = next((at for at, step in enumerate(steps) if _WILDCARD.search(step)), len(steps))
        start, parts = Path(*steps[:fixed]), steps[fixed:]
    found = []
    for path in _matches(start, parts, None):
        found.append(path)
        if len(found) > MOST_FILES:
            raise InputError(f"{typed} stands for over {MOST_FILES:,} files. Narrow it.")
    if not found:
        raise InputError(f"There is no file at {full}. Check its name and folder.")
    return found, len(found) == 1 and _key(str(found[0])) == _key(full)


def covers(typed: str, home: Path | None, file: Path) -> bool:
    """Whether a path stands for this file, going by the text alone."""
    pattern = Path(whole(typed, home) or "").parts
    is_near = len(file.parts) - len(pattern) in (0, 1)
    return is_near and all(map(_fits, file.parts, pattern))


def _parts_within(folder: Path, full: str) -> Sequence[str] | None:
    path, start = Path(full), Path(os.path.normpath(folder.absolute()))
    return path.relative_to(start).parts if path.is_relative_to(start) else None


def _matches(path: Path, parts: Sequence[str], links: list[Path] | None) -> Iterator[Path]:
    """With `links`, each link that is met goes there in place of being followed."""
    if not parts and not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises when denied
        # Not a device or a pipe, whose reading might never end.
        yield from [path] if os.path.isfile(path) else []  # noqa: PTH113
        return
    try:
        with os.scandir(path) as listing:
            entries = sorted(listing, key=lambda entry: _key(entry.name))
    except OSError:
        return
    for entry in _named(entries, parts[0]) if parts else filter(_is_data, entries):
        if links is not None and _is_link(entry):
            links.append(Path(entry.path))
        elif parts[1:] or (parts and not _WILDCARD.search(parts[0])) or not entry.is_dir():
            yield from _matches(Path(entry.path), parts[1:], links)


def _named(entries: list[os.DirEntry[str]], part: str) -> list[os.DirEntry[str]]:
    exact = [entry for entry in entries if entry.name == part]
    return exact or [e for e in entries if _fits(e.name, part) and not _is_hidden(e)]


def _fits(name: str, part: str) -> bool:
    return fnmatch.fnmatchcase(_key(name), _key(part).replace("[", "[[]"))


def _key(text: str) -> str:
    """A folder may have come from a system that ignores case, or that splits accents."""
    return unicodedata.normalize("NFC", text).casefold()


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    """Among them the lock files that Excel and Calc keep beside an open file."""
    return entry.name.startswith((".", "~$"))


def _is_data(entry: os.DirEntry[str]) -> bool:
    return not _is_hidden(entry) and Path(entry.name).suffix.lower() in _DATA_SUFFIXES


def _is_link(entry: os.DirEntry[str]) -> bool:
    facts = entry.stat(follow_symlinks=False)
    is_junction = getattr(facts, "st_reparse_tag", 0) & _NAME_SURROGATE
    return stat.S_ISLNK(facts.st_mode) or bool(is_junction)
