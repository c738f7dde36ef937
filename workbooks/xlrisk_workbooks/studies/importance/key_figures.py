"""The importance workbook's key figures, in this format and as earlier ones showed them."""

from xlrisk_workbooks.kit import (
    Book,
    KeyFigure,
    KeyFigures,
    Shown,
    ShownTables,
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


def _shown_before(old: ShownTables) -> Shown:
    banks = old.table("Scores", SCORE, BUCKET, BUFFER)
    return Shown(
        None,
        system={
            "systemic": float((banks[BUCKET] > 0).sum()),
            "leader": banks.index[0],
            "score": banks[SCORE].iloc[0],
        },
        by_bank={"score": banks[SCORE], "bucket": banks[BUCKET], "buffer": banks[BUFFER]},
    )


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("systemic", "Systemically important banks", WHOLE),
        KeyFigure("leader", "Bank with the highest score", TEXT),
        KeyFigure("score", "Highest score, in basis points", WHOLE),
    ),
    by_bank=(
        KeyFigure("score", SCORE, WHOLE),
        KeyFigure("bucket", BUCKET, WHOLE),
        KeyFigure("buffer", BUFFER, PERCENT),
    ),
    shown_before=_shown_before,
)
