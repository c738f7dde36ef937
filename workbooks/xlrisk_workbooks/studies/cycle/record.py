"""The Record sheet: how forecasts made from earlier data only have done."""

from dataclasses import dataclass

from xlrisk.estimation.by_firm import OK
from xlrisk_workbooks.kit import (
    Book,
    Expr,
    Page,
    Series,
    Table,
    counted,
    fn,
    lines,
    percent,
    refusal_of,
    sentence,
    styles,
    xl,
)
from xlrisk_workbooks.kit.styles import SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.studies.cycle.growth import GROWTH_AXIS
from xlrisk_workbooks.studies.cycle.quarters import (
    AT_RISK,
    RECORD_COLUMNS,
    Forecast,
    leading_columns,
    span_of,
)

CONSTANT, OUTCOME, LOSS, BELOW = "Constant forecast", "Outcome", "Quantile loss", "Times below"

_SCORE_COLUMNS = 6
_TOO_OFTEN = 2


@dataclass(frozen=True)
class Record:
    quarters: Table
    scores: Table
    verdict: Expr


def lay_out(book: Book, forecast: Forecast, through_time: Page) -> Record | str:
    """Or why there is none."""
    inputs = book.inputs
    arguments = forecast.growth.all, forecast.conditions.all, inputs["horizon"], inputs["alpha"]
    scored = fn.GAR_BACKTEST(*arguments)
    if reason := refusal_of(scored):
        return reason
    quarters = through_time.table(
        "Forecasts from earlier data only",
        leading_columns(fn.GAR_RECORD(*arguments), RECORD_COLUMNS),
        SHORT,
    )
    page = book.page(
        "Record",
        "The record out of sample",
        "In each quarter the model is fitted again, to the outcomes known by then. The constant "
        "forecast ignores conditions: it is the same quantile of those outcomes. The data are as "
        "revised since, which a forecaster of the time did not have.",
        in_report=True,
    )
    shares = {"Share below": "0.0%", "Expected share": WHOLE_PERCENT}
    scores = page.table(
        "How often growth fell below, and at what cost",
        leading_columns(scored, _SCORE_COLUMNS),
        shares | {LOSS: "0.000", "*": WHOLE},
        note="The quantile loss charges a forecast heavily for being too high and lightly for "
        "being too low; less is better. Outcomes overlap, so one recession counts several times, "
        "and a small difference may be chance.",
    )
    last = _SCORE_COLUMNS + 1
    remark = xl.IF(xl.COLUMNS(scored).eq(last), xl.INDEX(scored, 2, last), OK)
    verdict = _verdict(scores, book.keep("Note on the record", remark))
    page.text(verdict)

    rows = span_of(quarters[AT_RISK])
    dates = quarters.labels[rows]
    series = [
        Series(name, quarters[name][rows], colour, dashed=name == CONSTANT)
        for name, colour in (
            (OUTCOME, styles.colour(0)),
            (AT_RISK, styles.colour(1)),
            (CONSTANT, styles.GREY),
        )
    ]
    drawn = [book.without_gaps(dates, one) for one in series]
    page.charts(lines("Each forecast, and the growth that followed", dates, drawn, GROWTH_AXIS))
    return Record(quarters, scores, verdict)


def _verdict(scores: Table, remark: Expr) -> Expr:
    change = scores[LOSS][0] / scores[LOSS][1] - 1
    share, expected = scores["Share below"][0], scores["Expected share"][0]
    is_too_often = xl.AND(share > _TOO_OFTEN * expected, remark.eq(OK))
    return sentence(
        "Out of sample, growth fell below growth at risk after ",
        scores[BELOW][0],
        " of ",
        counted(scores["Forecasts"][0], "forecast"),
        ", or ",
        percent(share, 0),
        " where ",
        xl.ROUND(100 * expected, 1),
        "% is expected",
        xl.IF(is_too_often, ": it has understated the risk", ""),
        ". The quantile loss is ",
        percent(xl.ABS(change), 0),
        xl.IF(change < 0, " below", " above"),
        " a constant forecast's",
        xl.IF(change < 0, ".", ", so the conditions have not helped."),
        xl.IF(remark.eq(OK), "", " " & remark),
    )
