"""The cautions on the data, as Summary repeats them and as the checks report the gravest."""

from collections.abc import Iterator, Sequence
from itertools import filterfalse

from xlrisk.notation.wording import tr
from xlrisk.notes import Note, Severity
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.sentences import paragraph, say
from xlrisk_workbooks.kit.page import Page
from xlrisk_workbooks.kit.sheets.anonymity import Anonymity
from xlrisk_workbooks.kit.sheets.checks import Check
from xlrisk_workbooks.language.notes import all_worded, worded
from xlrisk_workbooks.loading.cautions import is_doubt
from xlrisk_workbooks.loading.edit_remarks import is_edit_remark
from xlrisk_workbooks.loading.failed_banks import is_exit

_MOST_ON_SUMMARY = 4
_SUITED = tr("The data suit what they are taken for.")
_MEND = tr("Correct the data and press Rebuild, or the file and press Refresh.")


class Cautions:
    def __init__(self, notes: Sequence[Note], anonymity: Anonymity) -> None:
        self._notes, self._anonymity = notes, anonymity
        others = filterfalse(is_exit, filterfalse(is_edit_remark, notes))
        cautions = (note for note in others if note.severity is Severity.CAUTION)
        gravest_first = sorted(cautions, key=lambda note: not is_doubt(note))
        self._told = gravest_first[:_MOST_ON_SUMMARY]
        self._further = gravest_first[_MOST_ON_SUMMARY:]

    def exits(self) -> list[str]:
        """On the banks that have failed or stopped trading."""
        return all_worded(filter(is_exit, self._notes))

    def write(self, summary: Page) -> None:
        if gone := self.exits():
            summary.text(" ".join(gone), "banner")
        if self._told:
            more = [say("About has more such remarks.").value] if self._further else []
            named, nameless = (
                " ".join([*one, *more])
                for one in (all_worded(self._told), self._nameless(self._told))
            )
            shown = summary.text(self._anonymity.either(named, nameless), "banner")
            summary.room_for[shown.top] = len(named)

    def further(self) -> Sequence[str]:
        """Those for which Summary has no room."""
        hides_names = self._anonymity.hides_now
        return self._nameless(self._further) if hides_names else all_worded(self._further)

    def checks(self) -> Iterator[Check]:
        """A failed check for each doubt."""
        for doubt in filter(is_doubt, self._notes):
            named, nameless = (
                paragraph(*one, _MEND).value for one in ([worded(doubt)], self._nameless([doubt]))
            )
            problem = self._anonymity.either(named, nameless)
            yield Check(_SUITED, xl.AND(False), problem, doubt in self._told)

    def _nameless(self, notes: Sequence[Note]) -> Sequence[str]:
        return [*dict.fromkeys(map(self._anonymity.without_names, notes))]
