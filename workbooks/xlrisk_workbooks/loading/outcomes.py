"""What became of each series on Sources once the study had prepared its data."""

from collections.abc import Sequence
from dataclasses import replace

from xlrisk.notation.names import name_key
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import FileOption
from xlrisk_workbooks.loading.sources import LEFT_OUT, NOT_USED, SeriesRow, Sources


def with_outcomes(data: StudyData, inputs: Sequence[FileOption]) -> Sources:
    """A note that starts with a series' name is a remark on it."""
    rows = data.origin.series
    longest_first = sorted({row.name for row in rows if row.taken_as}, key=len, reverse=True)
    remarks: dict[str, list[str]] = {}
    for note in data.sources:
        start = note.removeprefix("Check ")
        about = (n for n in longest_first if start.startswith((f"{n} ", f"{n}'s ", f"{n}. ")))
        remarks.setdefault(next(about, ""), []).append(note)
    used, usual_roles = data.names(), {option.role for option in inputs}

    def settled(row: SeriesRow) -> SeriesRow:
        if row.taken_as in ("", LEFT_OUT):
            return row
        told = row.remarks.casefold()
        notes = remarks.get(row.name, [])
        new = [n for n in notes if n.removeprefix(f"{row.name} ").casefold() not in told]
        is_unused = row.taken_as in usual_roles and name_key(row.name_used) not in used
        taken_as = NOT_USED if is_unused else row.taken_as
        return replace(row, taken_as=taken_as, remarks=" ".join([row.remarks, *new]).strip())

    return replace(data.origin, series=tuple(map(settled, rows)))
