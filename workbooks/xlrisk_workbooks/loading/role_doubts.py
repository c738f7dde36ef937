"""Tests the values on the data sheets against their roles, and has a check fail on any doubt."""

from collections.abc import Iterable

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk.roles.declaration import Beside, Role
from xlrisk.roles.levels import MAY_BE_GROWTH
from xlrisk_workbooks.loading.cautions import declare_doubt, found_anew
from xlrisk_workbooks.loading.data import StudyData

_IN_DOUBT = declare_doubt("in-doubt", tr("{doubt}"), found_anew)


def failing(doubts: Iterable[Note | None]) -> list[Note]:
    """For a study's `prepare`: each doubt as a caution on Summary, with a failed check."""
    return [_IN_DOUBT.about(doubt.subject, doubt=doubt) for doubt in doubts if doubt]


def doubts_on_role(
    data: StudyData, role: Role, values: pd.Series, beside: Beside | None = None
) -> list[Note]:
    """The test runs however the role was settled."""
    doubt = role.doubt(values, beside)
    # That doubt was put to the analyst, who answered it by stating the role.
    is_answered = doubt and doubt.code == MAY_BE_GROWTH.code and data.origin.stated_as(role.label)
    return [] if is_answered else failing([doubt])
