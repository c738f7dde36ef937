"""The interbank workbook's key figures."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Book,
    KeyFigure,
    KeyFigures,
    count_true,
    translated,
    xl,
)
from xlrisk_workbooks.kit.styles import TEXT, WHOLE
from xlrisk_workbooks.studies.interbank.system import (
    CONTAGION,
    FAILURES,
    SHARE,
    VULNERABILITY,
    System,
)

_GIVEN, _DRAWN = _KINDS = tr("As given"), tr("Many draws")


def report(book: Book, system: System) -> None:
    headline, standings = system.headline, system.standings
    book.report(
        None,
        system={
            "contagion": xl.MAX(headline.contagion),
            "leader": standings.names[0],
            "failures": xl.INDEX(headline.failures, standings.rows[0]),
            "contagious": count_true(headline.failures > 0),
            "exposures": str(_DRAWN if system.is_estimated else _GIVEN),
        },
        names=system.cascades.labels,
        by_bank={
            "contagion": headline.contagion,
            "failures": headline.failures,
            "vulnerability": headline.vulnerability,
        },
    )


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("contagion", tr("Highest contagion index"), SHARE),
        KeyFigure("leader", tr("Most contagious bank"), TEXT),
        KeyFigure("failures", tr("Banks that it brings down"), WHOLE),
        KeyFigure("contagious", tr("Banks that bring down another"), WHOLE),
        KeyFigure(
            "exposures",
            tr("Exposures behind these figures"),
            TEXT,
            lambda kind: translated(kind, _KINDS),
        ),
    ),
    by_bank=(
        KeyFigure("contagion", CONTAGION, SHARE),
        KeyFigure("failures", FAILURES, WHOLE),
        KeyFigure("vulnerability", VULNERABILITY, SHARE),
    ),
)
