"""Tells the sheets that xlrisk wrote from those that the analyst added."""

from xlrisk_workbooks.kit.rereading.saved_sheets import SavedSheets
from xlrisk_workbooks.kit.sheets.saved_names import CHANGED_NAME, OUTCOME_NAME
from xlrisk_workbooks.kit.template import Template
from xlrisk_workbooks.kit.writing.saving import REPORT_NAME, SHEET_NAME

# Releases up to 0.2.0 did not mark their sheets. These are their sheets of results.
_IN_EVERY_RELEASED = "Summary, Workings, Published, Checks"
_RELEASED = {
    "cycle": "Credit gap, Growth at risk, Record, Through time",
    "default": "Returns, Model, Default, Quarters, Estimates, Through time",
    "euler": "Composition, Statistics, Copulas, Indicators, Confidence, Rolling, Returns, Curves, "
    "Rolling data",
    "importance": "Scores, Drivers, Shares, Weights",
    "interbank": "Contagion, One failure, Network, Loss given default, DebtRank, Clearing, "
    "Fire sales, Estimates, Entropy, Sparse",
    "monitor": "Measures, Confidence, Network, Capital, Agreement, Change, Stress, Backtest, "
    "Backtest details, Track record, Returns, Stress data",
    "network": "Portfolios, Spillovers, Contagion, Pairs, Network, Returns",
    "srisk": "Today, What if, System, Bank, Model, Risk, Returns, Daily, Quarterly",
    "stability": "Index, Heat map, Weights, Correlations, Contributions, Through time, Scaled",
}


def typed_sheets(sheets: SavedSheets, study: Template) -> set[str]:
    """Inputs, the data sheets, Sources, History and About, under whatever names they now have."""
    names = {one.name for one in study.parameters} | {one.name for one in study.sheets}
    # These point at sheets of results too, or at the analyst's own sheet for the report.
    marks = (REPORT_NAME.format(""), SHEET_NAME.format(""), OUTCOME_NAME, CHANGED_NAME)
    return {
        place.sheet
        for name, place in sheets.places.items()
        if name in names or (name.startswith("xlrisk_") and not name.startswith(marks))
    }


def own_sheets(sheets: SavedSheets, study: Template) -> set[str]:
    prefix = SHEET_NAME.format("")
    marked = {place.sheet for name, place in sheets.places.items() if name.startswith(prefix)}
    if not marked and study.name in _RELEASED:
        marked = {*f"{_IN_EVERY_RELEASED}, {_RELEASED[study.name]}".split(", ")}
    return (marked | typed_sheets(sheets, study)) & sheets.marks.keys()
