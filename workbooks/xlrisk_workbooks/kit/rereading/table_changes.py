"""Says how a new workbook's tables differ from those in the workbook whose button was pressed."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from xlrisk.notation.names import missing
from xlrisk.notation.wording import tr
from xlrisk.notes import Note, in_quotes, phrase
from xlrisk.reading import label_of
from xlrisk_workbooks.kit.rereading.saved_book import SavedBook
from xlrisk_workbooks.kit.rereading.saved_tables import SavedTable
from xlrisk_workbooks.kit.sheets.saved_names import ROSTER_NAME
from xlrisk_workbooks.kit.sheets.table_records import names_in
from xlrisk_workbooks.kit.study import Study
from xlrisk_workbooks.loading import edit_remarks
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.series_list import role_labels

_SAME = 1e-9


def changes_by_hand(
    saved: SavedBook, study: Study, tables: Mapping[str, SavedTable], new: StudyData, book: str
) -> list[Note]:
    """The rows and columns that were added to or removed from `tables`, which `new` is built on."""
    remarks = []
    for name, table in tables.items():
        used = new.roster if name == ROSTER_NAME else new.tables.get(name)
        if (typed := table.frame) is None or used is None:
            continue
        before, now, in_use = _names_when_built(table), names_in(typed), names_in(used)
        added = [one for one in missing(now, before) if not missing([one], in_use)]
        # A study may respell a name, and then its table does not shrink.
        unused = missing(now, in_use) if len(now) > len(in_use) else []
        found = {edit_remarks.ADDED: added, edit_remarks.NOT_USED: unused}
        found[edit_remarks.REMOVED] = missing(before, now)
        if table.record is None and name == study.sheets[0].name:
            strangers = _from_no_file(saved, study, missing(in_use, added))
            found[edit_remarks.NOT_FROM_FILES] = strangers
        sheet = table.cells.named.sheet
        remarks += [kind.about(sheet=sheet, names=some) for kind, some in found.items() if some]
        remarks += _on_dates(table, len(typed), used.index, book)
    return remarks


def changes_by_files(table: SavedTable, new: pd.DataFrame, book: str) -> list[Note]:
    """For a table that files have replaced: what was typed there, or the files have revised."""
    sheet = table.cells.named.sheet
    if table.fault is not None:
        return [edit_remarks.UNREADABLE_REPLACED.about(sheet=sheet, book=book)]
    if (old := table.frame) is None or not table.may_be_edited:
        return []
    differences = _changed_figures(old, new)
    if gone := missing(names_in(old), names_in(new)):
        differences.append(phrase(tr("it no longer has {names}"), names=gone))
    if back := missing(names_in(new), names_in(old)):
        differences.append(phrase(tr("it now has {names}"), names=back))
    if isinstance(old.index, pd.DatetimeIndex) and isinstance(new.index, pd.DatetimeIndex):
        days = old.index.symmetric_difference(new.index[new.index <= old.index.max()])
        if len(days):
            wording = tr("only one of the two has {count:date} ({first})")
            differences.append(phrase(wording, count=len(days), first=label_of(days[0])))
    remark = edit_remarks.REPLACED.about(sheet=sheet, book=book, differences=differences)
    return [remark] if differences else []


def _names_when_built(table: SavedTable) -> tuple[str, ...]:
    """Without a record, those in the range that the formulas read."""
    if table.record is not None:
        return table.record.names
    assert table.frame is not None
    cells = table.cells
    outside = [cells.label(row) for row in cells.rows if row > cells.named.bottom]
    outside += [cells.header(at) for at in cells.columns if at > cells.named.right]
    return tuple(missing(names_in(table.frame), outside))


def _from_no_file(saved: SavedBook, study: Study, names: list[str]) -> list[str]:
    """In a workbook without records, these must have been inserted inside the table."""
    known = role_labels(study.options)
    if saved.was_simulated:
        samples = (study.prepare(make()) for make in (study.sample, *study.former_samples))
        known += [name for sample in samples for name in sample.names()]
    elif series := saved.sources().series:
        known += [name for row in series for name in (row.name_used, row.taken_as)]
    else:
        return []
    if (roster := saved.tables(study).get(ROSTER_NAME)) and roster.frame is not None:
        known += names_in(roster.frame)
    # A header may end in a country or a basis.
    stems = [name.partition(" (")[0] for name in known]
    return [name for name in missing(names, known) if missing([name.partition(" (")[0]], stems)]


def _on_dates(table: SavedTable, rows: int, dates: pd.Index, book: str) -> list[Note]:
    named = table.cells.named
    more = rows - (table.record.rows if table.record else named.bottom - named.top)
    if not (more and isinstance(dates, pd.DatetimeIndex)):
        return []
    remark = edit_remarks.DATES_CHANGED.about(
        sheet=named.sheet,
        count=abs(more),
        more_or_fewer=tr("more", "rows") if more > 0 else tr("fewer", "rows"),
        book=book,
        first=dates[0],
        last=dates[-1],
    )
    return [remark]


def _changed_figures(old: pd.DataFrame, new: pd.DataFrame) -> list[Note]:
    old, new = (one.loc[~one.index.duplicated(), ~one.columns.duplicated()] for one in (old, new))
    old, new = old.align(new.select_dtypes("number"), "inner")
    was, now = old.apply(pd.to_numeric, errors="coerce").to_numpy(float), new.to_numpy(float)
    if not len(changed := np.argwhere(~np.isclose(was, now, _SAME, 0, equal_nan=True))):
        return []
    row, column = changed[0]
    before, after = (_shown(one.iloc[row, column]) for one in (old, new))
    example = phrase(
        tr("{column} for {row} was {before} and is now {after}"),
        column=old.columns[column],
        row=label_of(old.index[row]),
        before=before,
        after=after,
    )
    if others := len(changed) - 1:
        return [example, phrase(tr("{count:other figure} changed too"), count=others)]
    return [example]


def _shown(cell: object) -> Note | str:
    if isinstance(cell, str):
        return in_quotes(cell[:30])
    if pd.isna(cell):
        return tr("blank", "a cell's content")
    return phrase(tr("{figure:,.10g}"), figure=cell) if isinstance(cell, float) else str(cell)
