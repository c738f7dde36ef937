"""The figures that an SRISK report keeps in History, and where older workbooks show them."""

import pandas as pd

from xlrisk.srisk.long_run import DEFAULT_DECLINE
from xlrisk_workbooks.kit import (
    AMOUNT,
    PRICES,
    Book,
    KeyFigure,
    KeyFigures,
    LastReport,
    Shown,
    ShownTables,
    label_of_highest,
    tr,
)
from xlrisk_workbooks.kit.styles import TEXT, WHOLE
from xlrisk_workbooks.studies.srisk.panel import Panel
from xlrisk_workbooks.studies.srisk.today import BY_BETA, LACKING, RATIO, SHARE, TOTAL, Ranking

BY_BANK = {"srisk": "SRISK", "debt": "Debt", "market_value": "Market value", "lrmes": "LRMES"}
"""The column of SRISK_TABLE behind each key figure of a bank."""

_OF_SYSTEM = {
    "srisk": TOTAL,
    "srisk_by_beta": BY_BETA,
    "srisk_to_market_value": RATIO,
    "banks_lacking": LACKING,
}
_HEADLINE = tr("SRISK by the headline method")


def report(book: Book, panel: Panel, today: Ranking) -> LastReport | None:
    banks = today.banks
    system = {name: today.system[header] for name, header in _OF_SYSTEM.items()}
    return book.report(
        panel.as_of,
        system={**system, "leading_bank": label_of_highest(banks.labels, banks["SRISK"])},
        names=banks.labels,
        by_bank={name: banks[header] for name, header in BY_BANK.items()},
    )


def _shown_before(old: ShownTables) -> Shown:
    banks = old.table("Today", *BY_BANK.values())
    shown = old.table("Today", RATIO, LACKING).iloc[0]
    system = {name: shown[header] for name, header in _OF_SYSTEM.items() if header in shown}
    # Format 2 held the fall at 40% under the methods that ignore it.
    if (
        old.value("method") not in ("beta", "simulation")
        and old.value("decline") != DEFAULT_DECLINE
    ):
        system.pop("srisk_by_beta", None)
    shortfalls = pd.to_numeric(banks["SRISK"], errors="coerce").dropna()
    if len(shortfalls):
        system["leading_bank"] = shortfalls.idxmax()
    by_bank = {name: banks.loc[shortfalls.index, header] for name, header in BY_BANK.items()}
    return Shown(old.last_day(PRICES), system, by_bank)


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("srisk", _HEADLINE, AMOUNT),
        KeyFigure("srisk_by_beta", tr("SRISK by beta to the index"), AMOUNT),
        KeyFigure("srisk_to_market_value", tr("Headline SRISK over market value"), SHARE),
        KeyFigure("banks_lacking", tr("Banks that would lack capital"), WHOLE),
        KeyFigure("leading_bank", tr("Bank with the highest SRISK"), TEXT),
    ),
    by_bank=(
        KeyFigure("srisk", tr("Headline SRISK"), AMOUNT),
        KeyFigure("debt", tr("Debt"), AMOUNT),
        KeyFigure("market_value", tr("Market value"), AMOUNT),
        KeyFigure("lrmes", tr("LRMES by the headline method"), SHARE),
    ),
    shown_before=_shown_before,
)
