"""The default workbook's key figures, and where earlier formats showed them."""

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import PRICES, KeyFigure, KeyFigures, Shown, ShownTables
from xlrisk_workbooks.kit.styles import TEXT
from xlrisk_workbooks.studies.default.probabilities import DISTANCE, LATEST, LEAST_SQUARES, TENTHS

COLUMNS = {"distance": DISTANCE, "latest_distance": LATEST, "least_squares_distance": LEAST_SQUARES}
"""Each figure's column on the Default sheet."""


def _shown_before(old: ShownTables) -> Shown:
    banks, system = (old.table("Summary", corner, DISTANCE) for corner in ("Bank", "System"))
    return Shown(
        old.last_day(PRICES),
        {name: system[column].iloc[0] for name, column in COLUMNS.items()}
        | {"closest": banks.index[0]},
        {name: banks[column] for name, column in COLUMNS.items()},
    )


KEY_FIGURES = KeyFigures(
    system=(
        KeyFigure("latest_distance", tr("System's distance, recent volatility"), TENTHS),
        KeyFigure("distance", tr("System's distance, whole period"), TENTHS),
        KeyFigure("least_squares_distance", tr("System's distance, least squares"), TENTHS),
        KeyFigure("closest", tr("Closest to default, whole period"), TEXT),
    ),
    by_bank=(
        KeyFigure("distance", tr("Distance, whole period"), TENTHS),
        KeyFigure("latest_distance", tr("Distance, recent volatility"), TENTHS),
        KeyFigure("least_squares_distance", tr("Distance, least squares"), TENTHS),
    ),
    shown_before=_shown_before,
)
