"""The network workbook's key figures, in this format and as earlier ones showed them."""

import pandas as pd

from xlrisk_workbooks.kit import (
    Book,
    KeyFigure,
    KeyFigures,
    Shown,
    ShownTables,
    count_true,
    label_of_highest,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, TEXT, WHOLE
from xlrisk_workbooks.studies.network.contagion import Effects
from xlrisk_workbooks.studies.network.links import Network
from xlrisk_workbooks.studies.network.portfolios import Countries

_COLUMNS = {
    "delta_covar": tr("ΔCoVaR"),
    "netted": tr("Netted ΔCoVaR"),
    "exposure": tr("Exposure"),
    "var": tr("VaR"),
}


def report(book: Book, countries: Countries, effects: Effects, network: Network) -> None:
    harm = effects.table["ΔCoVaR"]
    book.report(
        countries.last_day,
        system={
            "delta_covar": xl.AVERAGE(harm),
            "leader": label_of_highest(countries.names, harm),
            "links": count_true(network.edges["Edge"].eq("Yes")),
        },
        names=countries.names,
        by_bank={name: effects.table[column] for name, column in _COLUMNS.items()},
    )


def _shown_before(old: ShownTables) -> Shown:
    ranking = old.table("Summary", *_COLUMNS.values(), "Direct links")
    returns = pd.to_numeric(old.table("Returns", "Date").iloc[:, 0], errors="coerce")
    return Shown(
        pd.Timestamp(returns.dropna().index[-1]),
        system={
            "delta_covar": pd.to_numeric(ranking["ΔCoVaR"], errors="coerce").mean(),
            "leader": ranking.index[0],
            "links": ranking["Direct links"].sum() / 2,
        },
        by_bank={name: ranking[column] for name, column in _COLUMNS.items()},
    )


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("delta_covar", tr("Mean ΔCoVaR between countries"), PERCENT),
        KeyFigure("leader", tr("Most harmful country"), TEXT),
        KeyFigure("links", tr("Direct links"), WHOLE),
    ),
    by_bank=tuple(KeyFigure(name, column, PERCENT) for name, column in _COLUMNS.items()),
    shown_before=_shown_before,
    noun=tr("Country"),
)
