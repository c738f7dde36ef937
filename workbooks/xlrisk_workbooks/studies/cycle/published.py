"""The Published sheet: the BIS's own gaps, and the US figures of growth at risk."""

from xlrisk_workbooks.kit import (
    Book,
    Figure,
    Operand,
    Table,
    compare,
    count_true,
    number_or_na,
    quarter_of,
    tr,
    xl,
)
from xlrisk_workbooks.kit.formulas.expressions import in_english
from xlrisk_workbooks.kit.styles import DECIMAL, WHOLE
from xlrisk_workbooks.studies.cycle import roles
from xlrisk_workbooks.studies.cycle.data import ECONOMY
from xlrisk_workbooks.studies.cycle.quarters import CHANCE, Forecast, Gap, span_of

_FIRST, _LAST, _CRISIS, _PAIRS, _HORIZON = "1973 Q1", "2015 Q4", "2008 Q4", 168, 4
# The BIS prints four decimals.
_TOLERANCE = 0.0001
_LARGEST = "Largest difference, points of GDP"


def lay_out_gap(book: Book, gap: Gap) -> None:
    page, economy = book.published, book.tables[ECONOMY]
    if not (headers := roles.headers_of(roles.PUBLISHED, economy.header.values)):
        page.text(f'To compare the gap with the BIS\'s, give Data a column "{roles.PUBLISHED}".')
        return
    theirs, ours = economy[headers[0]], gap.table["Gap"]
    both = xl.ISNUMBER(theirs) * xl.ISNUMBER(ours)
    figures: dict[str, Operand] = {
        "Quarters compared": count_true(both),
        "Published gap in the latest quarter": number_or_na(xl.INDEX(theirs, gap.latest)),
        "This workbook's": gap.now("Gap"),
        _LARGEST: xl.MAX(xl.IF(both, xl.ABS(theirs - ours), 0)),
        "Tolerance": _TOLERANCE,
    }
    table = page.table(
        "The published credit gap",
        {"Figure": [*figures], "Value": [*figures.values()]},
        {"Quarters compared": WHOLE, _LARGEST: "0.00000", "*": DECIMAL},
    )
    book.check(
        tr("The gap matches the published one in every quarter."),
        xl.AND(table["Value"][0] > 0, table.row(_LARGEST) <= table.row("Tolerance")),
        tr("See Published. The BIS smooths with 400,000, from each country's first quarter."),
    )


def lay_out_growth(book: Book, forecast: Forecast | None, coefficients: Table | None) -> None:
    slope = chance = None
    is_same = xl.AND(False)
    if forecast and coefficients:
        dates, inputs = forecast.dates[span_of(forecast.table[CHANCE])], book.inputs
        is_same = xl.AND(
            in_english(quarter_of(dates[0])).eq(_FIRST),
            in_english(quarter_of(dates[-1])).eq(_LAST),
            xl.COLUMNS(forecast.conditions.header).eq(1),
            forecast.conditions.header[0].eq("NFCI"),
            coefficients["Rows used"][0].eq(_PAIRS),
            inputs["horizon"].eq(_HORIZON),
            inputs["threshold"].eq(0),
        )
        slope = coefficients[2][-1]
        crisis = xl.MATCH(_CRISIS, in_english(quarter_of(forecast.dates)), 0)
        chance = xl.INDEX(forecast.table[CHANCE], crisis)
    book.published.heading("Growth at risk")
    same = book.compare_with_study(
        is_same,
        "Growth and conditions have the study's quarters and names.",
        f"US growth and the NFCI, {_FIRST} to {_LAST}, four quarters ahead",
    )
    compare(
        book.published,
        "The figures of Puig Codina's replication",
        [
            Figure("Slope of the 95% quantile on the first condition", 1.3776231, slope, 1e-4),
            Figure(f"Chance of contraction after {_CRISIS}", 0.5756, chance, 0.002),
        ],
        same,
        note="The chance is that of the skew-t fit stored with the replication. Both series have "
        "been revised since, so a new download gives other figures.",
    )
