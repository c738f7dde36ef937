"""The importance workbook's key figures."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import (
    Book,
    KeyFigure,
    KeyFigures,
    count_true,
    number_or_na,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, TEXT, WHOLE
from xlrisk_workbooks.studies.importance.scheme import BUFFER
from xlrisk_workbooks.studies.importance.scores import BUCKET, SCORE, Scores


def report(book: Book, scores: Scores) -> None:
    banks = scores.banks
    buffers = book.workings.table("Buffers", {BUFFER: number_or_na(banks[BUFFER])}, PERCENT).labels
    book.report(
        None,
        system={
            "systemic": count_true(banks[BUCKET] > 0),
            "leader": scores.standings.names[0],
            "score": xl.MAX(banks[SCORE]),
        },
        names=banks.labels,
        by_bank={"score": banks[SCORE], "bucket": banks[BUCKET], "buffer": buffers},
    )


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("systemic", tr("Systemically important banks"), WHOLE),
        KeyFigure("leader", tr("Bank with the highest score"), TEXT),
        KeyFigure("score", tr("Highest score, in basis points"), WHOLE),
    ),
    by_bank=(
        KeyFigure("score", SCORE, WHOLE),
        KeyFigure("bucket", BUCKET, WHOLE),
        KeyFigure("buffer", BUFFER, PERCENT),
    ),
)
