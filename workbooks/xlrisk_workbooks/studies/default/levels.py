"""Asks whether GDP or consumer prices are levels, when their test leaves that in doubt."""

import pandas as pd

from xlrisk.notation.wording import tr
from xlrisk.notes import Note
from xlrisk.roles.levels import MAY_BE_GROWTH
from xlrisk_workbooks.kit import TextOption
from xlrisk_workbooks.loading.cautions import declare_caution, found_anew
from xlrisk_workbooks.loading.questions import SettingQuestion
from xlrisk_workbooks.studies.default import roles

LEVELS = "levels"
OPTIONS: dict[str, TextOption] = {
    role: TextOption(
        f"{roles.DECLARED[role].name}_figures",
        f"Choose {LEVELS} if those of {what} are wrongly taken for growth rates.",
        (LEVELS,),
        f"Figures of {what}",
    )
    for role, what in ((roles.GDP, "GDP"), (roles.CPI, "consumer prices"))
}

_UNSURE = declare_caution(
    "may-be-growth",
    tr("Check {subject}: it is taken as a level, and may be a growth rate."),
    found_anew,
)


def require_levels(figures: pd.Series, role: str, answer: str | None) -> None:
    """As a file is read, when a doubt can be asked about."""
    if (doubt := _doubt(figures, role, answer)) and doubt.code == MAY_BE_GROWTH.code:
        raise SettingQuestion(
            f"{doubt} If so, give the level itself: the workbook works out the growth. Or are they "
            f"{LEVELS}?",
            OPTIONS[role].name,
            [LEVELS],
        )
    notes_on_levels(figures, role, answer)


def notes_on_levels(figures: pd.Series, role: str, answer: str | None) -> list[Note]:
    """For figures on the Economy sheet, which may have been pasted there."""
    if (doubt := _doubt(figures, role, answer)) and doubt.code != MAY_BE_GROWTH.code:
        raise SettingQuestion(
            f"{doubt} Give the level or the index itself: the workbook works out the growth.",
            OPTIONS[role].name if (figures > 0).all() else None,
            [LEVELS],
        )
    return [_UNSURE.about(figures.name)] if doubt else []


def _doubt(figures: pd.Series, role: str, answer: str | None) -> Note | None:
    """The analyst's answer cannot make a level of figures that reach zero."""
    return None if answer and (figures > 0).all() else roles.DECLARED[role].role.doubt(figures)
