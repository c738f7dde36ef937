"""Carries files, names and tables from the workbook whose button was pressed to the new one."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from xlrisk.notation.names import missing, name_key
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, Severity
from xlrisk_workbooks.loading import cautions, paths
from xlrisk_workbooks.loading.cautions import always, declare_caution, while_absent
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import FileOption
from xlrisk_workbooks.loading.find_files import find_sources
from xlrisk_workbooks.loading.sources import LEFT_OUT, FileRow, Sources, is_same

_LOST = declare_caution(
    "no-longer-in-files",
    tr("No longer in the files: {names}."),
    lambda note, data: bool(missing(note.values["names"], data.names())),
)
_LIST_CHANGED = declare_caution(
    "list-changed",
    tr("The list on Inputs follows the files and Sources, and has changed for {names}."),
    always,
)
_STILL_LEFT_OUT = declare_caution(
    "still-left-out",
    tr(
        "{subject} was left out of the earlier workbook, and still is. Press Refresh to read all "
        "the files again."
    ),
    while_absent,
)


def with_files(
    earlier: Sources, files: Sequence[Path], inputs: Sequence[FileOption]
) -> tuple[Sources, list[FileRow]]:
    """Chosen files in place of those of the same inputs. Also gives the rows that remain."""
    chosen = []
    for path in map(paths.chosen, files):
        known = [row for row in earlier.files if _is_at(row, path, earlier.home)]
        chosen += [row for row in known if row not in chosen] or [FileRow(path)]
    sorted_rows = find_sources(Sources(tuple(chosen), home=earlier.home), inputs, ()).rows
    # Two inputs that fill one table, such as share counts and market values, replace each other.
    replaced = {_table_of(row, inputs) for row in sorted_rows} | {None}
    kept = [row for row in earlier.files if _table_of(row, inputs) not in replaced]
    return replace(earlier, files=(*sorted_rows, *kept)), kept


def no_longer_listed(
    earlier: Sources, inputs: Sequence[FileOption], read: Collection[str]
) -> set[str]:
    """The tables that came from files, for inputs whose labels are not among those now `read`."""
    signed = {receipt.holds for receipt in earlier.receipts}
    return {one.fills or one.name for one in inputs if one.label in signed - {*read}}


def still_listed(
    earlier: StudyData, inputs: Sequence[FileOption], read: Collection[str]
) -> StudyData:
    """Without the tables whose files are no longer on Sources, and under the names typed there."""
    gone = no_longer_listed(earlier.origin, inputs, read)
    tables = {name: table for name, table in earlier.tables.items() if name not in gone}
    return replace(earlier, tables=tables).renamed(earlier.origin.new_names(inputs[0].label))


def with_unread(record: Sources, earlier: Sources, unread: Sequence[FileRow]) -> Sources:
    """The record of the files that were not read again stands."""
    inputs = {row.holds for row in unread}
    series = [row for row in earlier.series if row.holds in inputs]
    receipts = [receipt for receipt in earlier.receipts if receipt.holds in inputs]
    return replace(record, series=(*record.series, *series), receipts=(*record.receipts, *receipts))


def with_unmet_choices(record: Sources, earlier: Sources) -> Sources:
    """A name or role must outlast a question that keeps its file from being read."""
    met = {(row.holds, row.path, name_key(row.name_in_file)) for row in record.series}
    unmet = [
        row
        for row in earlier.series
        if (row.holds, row.path, name_key(row.name_in_file)) not in met
        and (row.role or row.name not in ("", row.name_in_file))
    ]
    return replace(record, series=(*record.series, *unmet))


def notes_on_changes(earlier: StudyData, data: StudyData) -> list[Note]:
    """What a refresh changed, besides the figures."""
    notes = []
    found = {name_key(row.name) for row in data.origin.series} | data.names()
    lost = dict.fromkeys(
        row.name
        for row in earlier.origin.series
        if row.taken_as not in ("", LEFT_OUT) and not row.is_left_out
        if name_key(row.name) in earlier.names() - found
    )
    if lost:
        notes.append(_LOST.about(names=lost))
    if changed := _changed_rows(earlier.roster, data.roster):
        notes.append(_LIST_CHANGED.about(names=changed))
    return notes


def cautions_on_data(earlier: StudyData) -> list[Note]:
    """For a new workbook that keeps the earlier Data. Another file may undo a bank's reason."""
    return [
        _STILL_LEFT_OUT.about(note.subject) if note.code == cautions.LEFT_OUT.code else note
        for note in earlier.notes
        if note.severity is Severity.CAUTION and note.code != _LIST_CHANGED.code
    ]


def _changed_rows(old: pd.DataFrame | None, new: pd.DataFrame | None) -> list[str]:
    if old is None or new is None or old.shape[1] != new.shape[1]:
        return []
    typed = dict(zip(old.index, old.to_numpy().tolist(), strict=True))
    return [
        name
        for name, cells in zip(new.index, new.to_numpy().tolist(), strict=True)
        if any(pd.notna(a) and a != b for a, b in zip(typed.get(name, cells), cells, strict=True))
    ]


def _is_at(row: FileRow, path: str, home: Path | None) -> bool:
    return paths.whole(row.path, home) == paths.whole(path, None)


def _table_of(row: FileRow, inputs: Sequence[FileOption]) -> str | None:
    return next((one.fills or one.name for one in inputs if is_same(row.holds, one.label)), None)
