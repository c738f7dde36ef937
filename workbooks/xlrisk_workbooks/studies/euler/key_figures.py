"""The Euler workbook's key figures."""

import pandas as pd

from xlrisk_workbooks.kit import (
    PRICES,
    Book,
    KeyFigure,
    KeyFigures,
    Shown,
    ShownTables,
    count_true,
    fn,
    label_of_lowest,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT, TEXT, WHOLE
from xlrisk_workbooks.studies.euler.dependence import Tails
from xlrisk_workbooks.studies.euler.indicators import Indicators
from xlrisk_workbooks.studies.euler.system import System

TAILS = tr("Tail dependence with the others")
_BY_BANK = (
    KeyFigure("sri", tr("SRI by TVaR"), PERCENT),
    KeyFigure("sri_expectile", tr("SRI by expectile"), PERCENT),
    KeyFigure("tail_dependence", TAILS, SHORT),
)
# An indicator that is zero but for rounding is not below zero.
_DIGITS = 12


def report(book: Book, system: System, sri: Indicators, tails: Tails) -> None:
    indicators = sri.tvar["SRI"]
    book.report(
        book.tables[PRICES].labels[-1],
        {
            "tvar": fn.TVAR(system.system_returns.all, book.inputs["alpha"]),
            "leader": label_of_lowest(system.banks, indicators),
            "lowest_sri": xl.MIN(indicators),
            "systemic_banks": count_true(xl.ROUND(indicators, _DIGITS) < 0),
        },
        system.banks,
        {
            "sri": indicators,
            "sri_expectile": sri.expectile["SRI"],
            "tail_dependence": tails.with_system["Lambda with others"],
        },
    )


def _shown_before(old: ShownTables) -> Shown:
    ranking = old.table("Summary", *(one.label for one in _BY_BANK[:2]))
    indicators = pd.to_numeric(ranking[_BY_BANK[0].label])
    return Shown(
        old.last_day(PRICES),
        {
            "leader": indicators.idxmin(),
            "lowest_sri": float(indicators.min()),
            "systemic_banks": float((indicators.round(_DIGITS) < 0).sum()),
        },
        {one.name: ranking[one.label] for one in _BY_BANK if one.label in ranking},
    )


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("tvar", tr("System's loss on its worst days (TVaR)"), PERCENT),
        KeyFigure("leader", tr("Most systemic bank"), TEXT),
        KeyFigure("lowest_sri", tr("Lowest SRI by TVaR"), PERCENT),
        KeyFigure("systemic_banks", tr("Banks with an SRI below zero"), WHOLE),
    ),
    by_bank=_BY_BANK,
    shown_before=_shown_before,
)
