"""The remarks in which a new workbook lists what a button added, dropped or left behind.

They describe one press of a button, so the next press does not keep them. `book` is the name of
the workbook whose button was pressed.
"""

from xlrisk.notation.wording import tr
from xlrisk.notes import Note, caution

_PREFIX = "edit-"


def is_edit_remark(note: Note) -> bool:
    return note.code.startswith(_PREFIX)


def _remark(code: str, wording: str) -> Note:
    return caution(_PREFIX + code, wording)


SHEETS_LEFT = _remark(
    "sheets-left", tr("Sheets that you added were not copied, and are still in {book}: {names:30}.")
)
CELLS_LEFT = _remark(
    "cells-left",
    tr("Cells that are not part of a table were not read, and are still in {book}: {cells:12}."),
)
COMMENTS_LEFT = _remark(
    "comments-left", tr("Comments on cells were not copied, and are still in {book}: {cells:12}.")
)
FORMULAS_LEFT = _remark(
    "formulas-left",
    tr(
        "Your formulas in these cells were read as their values, and are still in {book}: "
        "{cells:12}."
    ),
)
RESULTS_PASTED = _remark(
    "results-pasted",
    tr(
        "In {book}, values had been pasted over {names:30}. This workbook calculates those results "
        "again, so they may differ."
    ),
)
HEADER_RETYPED = _remark(
    "header-retyped",
    tr('The header in {cell} had been changed. Its column was read as "{header}", as before.'),
)
COLUMN_DELETED = _remark(
    "column-deleted",
    tr('The column "{header}" had been deleted from {sheet}, so it was taken to be blank.'),
)
CHOICES_LOST = _remark(
    "choices-lost",
    tr(
        'The choices in a row of Sources were not used, because its cell under "{header}" was '
        "blank: {cells}."
    ),
)
SETTINGS_DELETED = _remark(
    "settings-deleted",
    tr("These settings had been deleted from Sources, so they were taken to be blank: {names:20}."),
)
INPUTS_LOST = _remark(
    "inputs-lost",
    tr(
        "These inputs were blank or had been deleted, so they now have their usual values: "
        "{names:; }."
    ),
)
CHOICE_GONE = _remark(
    "choice-gone",
    tr('The input "{label}" was {was}, which the data no longer have, so it was chosen again.'),
)
TABLE_DELETED = _remark(
    "table-deleted",
    tr("The table on {sheet} had been cleared or deleted, so it was not carried over."),
)
ADDED = _remark(
    "added", tr("These were added on {sheet}, so this workbook includes them: {names:20}.")
)
NOT_FROM_FILES = _remark(
    "not-from-files",
    tr("{sheet} has {names:20}, which came from neither the files nor the sample."),
)
REMOVED = _remark(
    "removed", tr("These were removed from {sheet}, so this workbook leaves them out: {names:20}.")
)
NOT_USED = _remark(
    "not-used", tr("These were on {sheet}, but this workbook does not use them: {names:20}.")
)
DATES_CHANGED = _remark(
    "dates-changed",
    tr(
        "{sheet} had {count:row} {more_or_fewer} than {book} was built for. Its dates now run from "
        "{first} to {last}."
    ),
)
REPLACED = _remark(
    "replaced",
    tr("{sheet} now follows the files, and differs from that sheet in {book}: {differences:; }."),
)
UNREADABLE_REPLACED = _remark(
    "unreadable-replaced",
    tr(
        "{sheet} now follows the files. That sheet could not be read in {book}, so any changes "
        "that you made on it were not carried over."
    ),
)
SAMPLE_LEFT = _remark(
    "sample-left",
    tr(
        "Your changes to the table on {names} were not carried over, because {book} still held "
        "simulated figures, and those must not mix with real ones."
    ),
)
HISTORY_LOST = _remark(
    "history-lost",
    tr(
        "The table on History, or one of its headers, had been deleted or changed in {book}, so "
        "the earlier reports were not carried over. To keep them, undo that and press the button "
        "again."
    ),
)
HISTORY_NOT_STARTED = _remark(
    "history-not-started",
    tr(
        "{book} was made by an earlier xlrisk, and has no date or no results that can be read, so "
        "History does not have its report."
    ),
)
