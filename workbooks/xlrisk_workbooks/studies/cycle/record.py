"""The Record sheet: how forecasts made from earlier data only have done."""

from dataclasses import dataclass

from xlrisk.cycle.record import FEW_FORECASTS
from xlrisk.estimation.by_firm import OK
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Book,
    Expr,
    Page,
    Ref,
    Series,
    Table,
    fixed,
    fn,
    lines,
    paragraph,
    percent,
    quoted_note,
    refusal_of,
    say,
    say_plural,
    styles,
    tr,
    when,
    xl,
)
from xlrisk_workbooks.kit.styles import DECIMAL, SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.language.conventions import with_local_signs
from xlrisk_workbooks.studies.cycle.growth import GROWTH_AXIS
from xlrisk_workbooks.studies.cycle.quarters import (
    AT_RISK,
    RECORD_COLUMNS,
    Forecast,
    leading_columns,
    span_of,
)

CONSTANT, OUTCOME, LOSS, BELOW = (
    tr("Constant forecast"),
    tr("Outcome", "of a forecast"),
    "Quantile loss",
    "Times below",
)

_SCORE_COLUMNS = 6
_TOO_OFTEN = 2
_CONFIDENCE = 0.95
_SHARE, _AGAINST = tr("Share below"), tr("Loss against the constant forecast's")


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
        tr("The record out of sample"),
        tr(
            "In each quarter the model is fitted again, to the outcomes known by then. The "
            "constant forecast ignores conditions: it is the same quantile of those outcomes. The "
            "data are as revised since, which a forecaster of the time did not have."
        ),
        in_report=True,
    )
    shares = {_SHARE: "0.0%", "Expected share": WHOLE_PERCENT}
    scores = page.table(
        tr("How often growth fell below, and at what cost"),
        leading_columns(scored, _SCORE_COLUMNS),
        shares | {LOSS: "0.000", "*": WHOLE},
        note=tr(
            "The quantile loss charges a forecast heavily for being too high and lightly for "
            "being too low; less is better."
        ),
    )
    intervals = _intervals(book, page, quarters, scores)
    last = _SCORE_COLUMNS + 1
    remark = xl.IF(xl.COLUMNS(scored).eq(last), xl.INDEX(scored, 2, last), OK)
    told = _verdict(scores, intervals, book.keep("Note on the record", remark))
    verdict = book.keep("Verdict on the record", told)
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
    page.charts(lines(tr("Each forecast, and the growth that followed"), dates, drawn, GROWTH_AXIS))
    return Record(quarters, scores, verdict)


def _intervals(book: Book, page: Page, quarters: Table, scores: Table) -> Table:
    """Wilson's interval for the share below, and a normal one for the difference in loss."""
    z = book.keep("Standard errors in an interval", xl.NORMSINV((1 + _CONFIDENCE) / 2), SHORT)
    # Outcomes overlap, which multiplies the variance of their mean by about the horizon.
    count = book.keep(
        "Independent forecasts", scores["Forecasts"][0] / book.inputs["horizon"], SHORT
    )
    share, level = scores[_SHARE][0], scores["Expected share"][0]
    centre = (count * share + z**2 / 2) / (count + z**2)
    reach = z * xl.SQRT(count * share * (1 - share) + z**2 / 4) / (count + z**2)

    model, constant = (quarters[OUTCOME] - quarters[name] for name in (AT_RISK, CONSTANT))
    extra = xl.IFERROR(
        model * (level - (model < 0)) - constant * (level - (constant < 0)), NO_VALUE
    )
    extras = book.workings.table("Record: extra loss", {"Extra loss": extra}, DECIMAL).labels
    change = scores[LOSS][0] / scores[LOSS][1] - 1
    margin = z * xl.STDEV(extras) / xl.SQRT(count) / scores[LOSS][1]
    return page.table(
        say(
            "How far chance could move these figures, with {confidence} confidence",
            confidence=_confidence(),
        ).value,
        {
            tr("Figure"): [_SHARE, _AGAINST],
            tr("Estimate"): [share, change],
            # A loss cannot fall by more than the whole of it.
            tr("From", "the lower end of an interval"): [
                centre - reach,
                xl.IFERROR(xl.MAX(change - margin, -1), NO_VALUE),
            ],
            tr("To", "the upper end of an interval"): [
                centre + reach,
                xl.IFERROR(change + margin, NO_VALUE),
            ],
        },
        {_SHARE: "0.0%", _AGAINST: "+0%;-0%;0%"},
        note=tr(
            "Outcomes overlap, so one recession counts several times. The intervals therefore "
            "count only one forecast in each horizon as independent. They are approximate."
        ),
    )


def _confidence() -> str:
    return with_local_signs(f"{_CONFIDENCE:.0%}")


def _verdict(scores: Table, intervals: Table, remark: Expr) -> Expr:
    share, lowest, highest = intervals.row(_SHARE)
    expected = scores["Expected share"][0]
    on_the_share = say_plural(
        "Out of sample, growth fell below growth at risk after {below} of {count} forecast. That "
        "is {share}, with a {confidence} interval of {low} to {high}, where {expected}% is "
        "expected.",
        "Out of sample, growth fell below growth at risk after {below} of {count} forecasts. That "
        "is {share}, with a {confidence} interval of {low} to {high}, where {expected}% is "
        "expected.",
        scores["Forecasts"][0],
        below=scores[BELOW][0],
        share=percent(share, 0),
        confidence=_confidence(),
        low=percent(lowest, 0),
        high=percent(highest, 0),
        expected=xl.ROUND(100 * expected, 1),
    )
    too_often = xl.IF(
        lowest > expected,
        tr("The forecast has therefore understated the risk."),
        when(share > _TOO_OFTEN * expected, tr("The forecast may have understated the risk.")),
    )
    on_the_loss = xl.IFERROR(_on_the_loss(*intervals.row(_AGAINST)), "")
    count = int(scores["Forecasts"][0].value)
    quoted = quoted_note(remark, FEW_FORECASTS.about(count=count, misses=count * expected.value))
    return paragraph(on_the_share, too_often, on_the_loss, when(remark.ne(OK), quoted))


def _on_the_loss(change: Ref, lowest: Ref, highest: Ref) -> Expr:
    places = {"size": percent(xl.ABS(change), 0), "margin": fixed(100 * (highest - change), 0)}
    below = tr(
        "The quantile loss is {size} below a constant forecast's, give or take {margin} points."
    )
    above = tr(
        "The quantile loss is {size} above a constant forecast's, give or take {margin} points."
    )
    return paragraph(
        xl.IF(change < 0, say(below, **places), say(above, **places)),
        xl.IF(
            highest < 0,
            tr("The conditions have therefore improved the forecast."),
            xl.IF(
                lowest > 0,
                tr("The conditions have therefore made the forecast worse."),
                tr("Chance could explain that difference."),
            ),
        ),
    )
