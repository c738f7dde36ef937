"""The cycle workbook's key figures: recording them, and reading them from format 2."""

from collections.abc import Callable

import pandas as pd

from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    KeyFigure,
    KeyFigures,
    Operand,
    Ref,
    Shown,
    ShownTables,
    quarter_of,
    tr,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import in_english
from xlrisk_workbooks.kit.formulas.phrases import quarter_shown
from xlrisk_workbooks.kit.key_figures import SYSTEM_NAME
from xlrisk_workbooks.kit.styles import ESTIMATED_CHANCE, SHORT, TEXT
from xlrisk_workbooks.studies.cycle.credit import GUIDE, SIGNED, TENTHS
from xlrisk_workbooks.studies.cycle.data import ECONOMY
from xlrisk_workbooks.studies.cycle.quarters import AT_RISK, CHANCE, MEDIAN, Forecast, Gap, History

# Each key figure of a half, with its column in that half's table.
_OF_THE_GAP: dict[KeyFigure, str | int] = {
    KeyFigure("gap", tr("Gap, points of GDP"), SIGNED): "Gap",
    KeyFigure("buffer_guide", tr("Buffer guide, % of risk-weighted assets"), SHORT): GUIDE,
}
_OF_THE_FORECAST: dict[KeyFigure, str | int] = {
    KeyFigure("growth_at_risk", tr("Growth at risk, %"), TENTHS): AT_RISK,
    KeyFigure("median_growth", tr("Median growth ahead, %"), TENTHS): MEDIAN,
    KeyFigure("chance_below", tr("Chance of growth below the threshold"), ESTIMATED_CHANCE): CHANCE,
}
# Credit is published later than growth, so the two halves often end in different quarters.
_GAP_QUARTER = KeyFigure("gap_quarter", tr("Quarter of the gap"), TEXT, quarter_shown)
_FORECAST_QUARTER = KeyFigure(
    "forecast_quarter", tr("Quarter that the forecast is made from"), TEXT, quarter_shown
)
_HALVES = (_GAP_QUARTER, _OF_THE_GAP), (_FORECAST_QUARTER, _OF_THE_FORECAST)


def report(book: Book, gap: Gap | None, forecast: Forecast | None) -> None:
    """Record the key figures, as of the later of the two halves' quarters."""
    halves: list[History | None] = [gap, forecast]
    known = [half for half in halves if half]
    last_row = max(int(half.latest.value) for half in known)
    earlier = book.data.history.before(book.data.tables[ECONOMY].index[last_row - 1])
    system: dict[str, Operand] = {}
    restated: dict[str, Callable[[Ref], Expr]] = {}
    for half, (quarter, columns) in zip(halves, _HALVES, strict=True):
        system[quarter.name] = in_english(half.quarter) if half else NO_VALUE
        system |= {one.name: half.now(at) if half else NO_VALUE for one, at in columns.items()}
        if half and earlier:
            then = earlier.values(SYSTEM_NAME.format(quarter.name)).get("") or NO_VALUE
            kept = book.keep(f"In the last report: {quarter.label}", str(then))
            restated |= {one.name: _in_quarter(half, at, kept) for one, at in columns.items()}
    as_of = xl.MAX(*(xl.INDEX(half.dates, half.latest) for half in known))
    book.report(as_of, system=system, restated=restated)


def _in_quarter(half: History, column: str | int, quarter: Ref) -> Callable[[Ref], Expr]:
    """Goes by the quarter that the last report had for this half, and not by its date."""
    quarters = in_english(quarter_of(half.dates))
    return lambda _: xl.INDEX(half.table[column], xl.MATCH(quarter, quarters, 0))


def _shown_before(old: ShownTables) -> Shown:
    table = old.table("Summary", "Quarter", "Latest")
    system = {}
    for quarter, columns in _HALVES:
        for one in (one for one in columns if one.label in table.index):
            system[one.name], system[quarter.name] = table.loc[one.label, ["Latest", "Quarter"]]
    latest = pd.Period(max(table["Quarter"]).replace(" ", ""))
    return Shown(latest.end_time.normalize(), system)


KEY_FIGURES = KeyFigures(
    system=(*_OF_THE_GAP, *_OF_THE_FORECAST, _GAP_QUARTER, _FORECAST_QUARTER),
    by_bank=(),
    shown_before=_shown_before,
)
