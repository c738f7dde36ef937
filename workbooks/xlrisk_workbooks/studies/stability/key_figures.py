"""The stability workbook's key figures, and where earlier formats showed them."""

import pandas as pd

from xlrisk_workbooks.kit import KeyFigure, KeyFigures, Shown, ShownTables, tr
from xlrisk_workbooks.kit.styles import SHORT, TEXT
from xlrisk_workbooks.studies.stability.index import LEVEL
from xlrisk_workbooks.studies.stability.paper import group_shown

SUB_INDEX, CONTRIBUTION = tr("Sub-index"), tr("Contribution to the index")


def _shown_before(old: ShownTables) -> Shown:
    groups = old.table("Summary", SUB_INDEX, CONTRIBUTION)
    iasf, ciss = (old.table("Through time", name)[name] for name in ("IASF", "CISS"))
    latest = iasf[[isinstance(value, float) for value in iasf]].index[-1]
    return Shown(
        pd.Timestamp(latest),
        {"iasf": iasf[latest], "ciss": ciss[latest], "most_stressed": groups.index[0]},
        {"sub_index": groups[SUB_INDEX], "contribution": groups[CONTRIBUTION]},
    )


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("iasf", tr("Stability index (IASF)"), LEVEL),
        KeyFigure("ciss", tr("The ECB's form of the index (CISS)"), LEVEL),
        KeyFigure("most_stressed", tr("Most stressed group"), TEXT, group_shown),
    ),
    by_bank=(
        KeyFigure("sub_index", tr("Sub-index (IASF)"), SHORT),
        KeyFigure("contribution", tr("Contribution to the IASF"), LEVEL),
    ),
    noun=tr("Group"),
    shown_before=_shown_before,
)
