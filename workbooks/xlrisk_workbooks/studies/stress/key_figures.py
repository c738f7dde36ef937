"""The stress workbook's key figures."""

from xlrisk.notation.wording import tr
from xlrisk.stress.solvency import AFTER, BEFORE, SHORTFALL
from xlrisk_workbooks.kit import AMOUNT, NO_VALUE, Book, KeyFigure, KeyFigures
from xlrisk_workbooks.kit.styles import SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.studies.stress.results import MULTIPLE, RATIO, Results

_COLUMNS = {"after": AFTER, "before": BEFORE, "shortfall": SHORTFALL}


def report(book: Book, results: Results) -> None:
    liquidity = results.liquidity
    book.report(
        None,
        system={
            **{name: results.of_system(column) for name, column in _COLUMNS.items()},
            "below": results.count_below(),
            "share": results.share_below(),
            "illiquid": NO_VALUE if liquidity is None else results.count_below(liquidity),
        },
        names=results.banks.labels,
        by_bank={
            **{name: results.of_banks(column) for name, column in _COLUMNS.items()},
            "multiple": results.points[MULTIPLE],
        },
        printed_names=results.names,
    )


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("after", tr("System's ratio after the shock"), RATIO),
        KeyFigure("before", tr("System's ratio before the shock"), RATIO),
        KeyFigure("below", tr("Banks below the minimum"), WHOLE),
        KeyFigure("share", tr("Their share of the system"), WHOLE_PERCENT),
        KeyFigure("shortfall", tr("Capital needed"), AMOUNT),
        KeyFigure("illiquid", tr("Banks that run out of cash"), WHOLE),
    ),
    by_bank=(
        KeyFigure("after", tr("Ratio after the shock"), RATIO),
        KeyFigure("before", tr("Ratio before the shock"), RATIO),
        KeyFigure("shortfall", tr("Capital needed"), AMOUNT),
        KeyFigure("multiple", tr("Breaking point"), SHORT),
    ),
)
