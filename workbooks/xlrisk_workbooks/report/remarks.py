"""What the analyst is told when a report has been written. The report itself does not say it."""

from xlrisk_workbooks.kit import Book, SavedBook
from xlrisk_workbooks.kit.sheets.reporting import NOT_RECORDED
from xlrisk_workbooks.kit.sheets.saved_names import CHANGED_NAME, FORMAT_VERSION
from xlrisk_workbooks.loading import edit_remarks

# These are about what a new workbook would lack, and change no figure.
_OF_NO_ACCOUNT = {
    note.code
    for note in (
        edit_remarks.SHEETS_LEFT,
        edit_remarks.CELLS_LEFT,
        edit_remarks.COMMENTS_LEFT,
        edit_remarks.FORMULAS_LEFT,
        edit_remarks.HISTORY_NOT_STARTED,
    )
}
_EARLIER_RELEASE = (
    "An earlier xlrisk made this workbook. The report was calculated by this one, so its figures "
    "may differ from those in the workbook. Press Rebuild for a workbook that agrees with it."
)


def remarks_for_analyst(fresh: Book, saved: SavedBook) -> list[str]:
    """Why the report's figures may not be those that the saved workbook shows, or has recorded."""
    edits = filter(edit_remarks.is_edit_remark, fresh.data.notes)
    remarks = [str(note) for note in edits if note.code not in _OF_NO_ACCOUNT]
    if saved.format < FORMAT_VERSION:
        remarks.append(_EARLIER_RELEASE)
    if saved.sheets.value(CHANGED_NAME) is True:
        remarks.append(str(NOT_RECORDED))
    return remarks
