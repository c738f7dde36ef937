"""Declares what the importance workbook's Summary says of stand-ins, until they are replaced."""

import numpy as np

from xlrisk.importance import PRESETS, buckets_from
from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk_workbooks.loading.bank_tables import as_typed
from xlrisk_workbooks.loading.cautions import declare_caution, found_anew
from xlrisk_workbooks.loading.data import StudyData
from xlrisk_workbooks.studies.importance.scheme import BUCKETS


def _has_default_buckets(note: Note, data: StudyData) -> bool:
    typed = data.tables.get(BUCKETS)
    return typed is not None and buckets_from(as_typed(typed, "Buckets")) == PRESETS["osii"].buckets


def _has_equal_weights(note: Note, data: StudyData) -> bool:
    return data.roster is not None and data.roster.iloc[:, 1].nunique() == 1


def _has_same_totals(note: Note, data: StudyData) -> bool:
    typed = [] if data.roster is None else data.roster.iloc[:, -1].dropna()
    return bool(np.isclose(np.array(typed, float)[:, None], note.values["totals"]).any())


NO_BUCKETS = declare_caution(
    "no-buckets",
    tr(
        "No buckets came with these data, so the one bucket starts at the European Banking "
        "Authority's threshold of 350. Enter your own, with their buffers, on Buckets."
    ),
    _has_default_buckets,
)
EQUAL_WEIGHTS = declare_caution(
    "equal-weights",
    tr("No scheme came with these data, so each column weighs the same."),
    _has_equal_weights,
)
EARLIER_TOTALS = declare_caution(
    "earlier-totals",
    tr("The totals on Inputs are those of the earlier workbook."),
    _has_same_totals,
)
NOT_SCORED = declare_caution(
    "not-scored", tr("Not in the scheme, and so not scored: {names:10}."), found_anew
)
