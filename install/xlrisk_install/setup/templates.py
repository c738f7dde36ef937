"""Copying the template workbooks among the user's documents."""

from pathlib import Path

from xlrisk.safeguards.new_files import free_path
from xlrisk_install.setup.folder import Record, digest
from xlrisk_install.setup.release import Release


def place_templates(release: Release, folder: Path, record: Record) -> list[str]:
    """An untouched template is renewed. An edited one stays, and a newer one goes beside it."""
    notes = []
    for template in release.templates():
        content, path = template.read_bytes(), folder / template.name
        if record.place(path, content):
            continue
        earlier = (Path(name) for name in record.placed if Path(name).parent == folder)
        copies = [one for one in earlier if one.stem.startswith(f"{path.stem} (")]
        if digest(content) in (record.placed.get(str(one)) for one in (path, *copies)):
            continue
        beside = next(filter(record.is_unchanged, copies), free_path(path))
        record.place(beside, content)
        notes.append(f"Your {path.name} was kept as it is. The new template is {beside.name}.")
    return [f"Templates: {folder}", *notes] if release.templates() else []
