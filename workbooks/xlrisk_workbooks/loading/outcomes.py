"""Shows on Sources what became of each series once the study had prepared its data."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from xlrisk.notation.names import name_key
from xlrisk.notes import Note
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.loading.declaration import FileOption
from xlrisk_workbooks.loading.sources import LEFT_OUT, NOT_USED, SeriesRow, Sources


def with_outcomes(data: StudyData, inputs: Sequence[FileOption]) -> Sources:
    """A note on a series stands beside it, unless it is on one file, whose row has it."""
    about: dict[str, list[Note]] = defaultdict(list)
    for note in data.notes:
        if note.subject and not note.source:
            about[name_key(note.subject)].append(note)
    used, usual_roles = data.names(), {option.role for option in inputs}

    def settled(row: SeriesRow) -> SeriesRow:
        if row.taken_as in ("", LEFT_OUT):
            return row
        own = about[name_key(row.name)]
        new = [str(one) for one in own if one.predicate.casefold() not in row.remarks.casefold()]
        is_unused = row.taken_as in usual_roles and name_key(row.name_used) not in used
        taken_as = NOT_USED if is_unused else row.taken_as
        return replace(row, taken_as=taken_as, remarks=" ".join([row.remarks, *new]).strip())

    return replace(data.origin, series=tuple(map(settled, data.origin.series)))
