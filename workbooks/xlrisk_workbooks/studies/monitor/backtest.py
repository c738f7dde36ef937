"""An out-of-sample test of VaR and CoVaR, forecast in two ways from earlier days only."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlrisk.confidence.backtests import CLUSTERED, PASS, TOO_FEW, TOO_MANY
from xlrisk.covar.measures import rows_needed
from xlrisk.estimation.samples import YEAR, confidence
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Axis,
    Book,
    Expr,
    Page,
    Ref,
    Series,
    Table,
    count_true,
    counted,
    fn,
    iso_date,
    lines,
    or_all_na,
    refusal_of,
    sentence,
    styles,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT, WHOLE, WHOLE_PERCENT, Tone
from xlrisk_workbooks.loading.questions import ParameterQuestion
from xlrisk_workbooks.studies.monitor.panel import Panel

LIGHTS: dict[str, Tone] = {"Green": "good", "Yellow": "warning", "Red": "bad"}

_METHODS = _FILTERED, _HISTORICAL = "filtered", "historical"
_LONGEST_TEST = 3 * YEAR
_VERDICTS: dict[str, Tone] = {
    PASS: "good",
    TOO_MANY: "bad",
    TOO_FEW: "warning",
    CLUSTERED: "warning",
}
_SHOWN = ("Expected", "Exceptions", "Traffic light", "Verdict")
_FORMATS = (
    dict.fromkeys(("Rows used", "Exceptions", "Days in distress"), WHOLE)
    | dict.fromkeys(("Rate", "Rate in distress"), PERCENT)
    | {"Expected": SHORT, "*": "0.000"}
)


@dataclass(frozen=True)
class Backtest:
    lights: Ref
    """Of the filtered VaR."""
    outcome: Ref
    """A sentence."""


def lay_out(book: Book, panel: Panel) -> Backtest:
    page = book.page(
        "Backtest",
        "Would VaR and CoVaR have held?",
        "Every quarter, each is estimated on the window of days before it. The historical forecast "
        "is then held, while the filtered one follows each day's volatility. No forecast sees the "
        "day on which it is tested. Where the historical one fails, the window was a poor guide to "
        "what came next, so read the levels of the other measures with the same care.",
    )
    details = book.page("Backtest details", "Every test of the forecasts")
    first = max(panel.window, len(panel.returns) - _LONGEST_TEST)
    days, window = panel.days(slice(first - panel.window, None)), panel.window_length
    alpha, level = book.inputs["alpha"], book.inputs["joint_level"]
    _require_days_for_covar(panel.window, confidence(level.value))

    def var_at(level: Expr, method: str) -> Expr:
        return fn.VAR_FORECAST(days.returns, level, method, window)

    def tested(title: str, formula: Expr) -> Table:
        if reason := refusal_of(formula):
            blank = dict.fromkeys(_SHOWN, [NO_VALUE] * len(panel.banks))
            return details.table(title, {"Bank": panel.banks} | blank, note=reason)
        # The ranges have no header, so the function cannot know the names.
        raw = book.workings.table(title, xl.IFERROR(formula, NO_VALUE))
        return details.table(title, [("Bank", panel.banks), (raw.header, raw.body)], _FORMATS)

    var, joint = {}, {}
    for method in _METHODS:
        test = fn.BACKTEST_VAR(days.returns, var_at(alpha, method), alpha)
        var[method] = tested(f"{method.title()} VaR", test)
        covar = fn.COVAR_FORECAST(days.returns, days.system, level, method, window)
        test = fn.BACKTEST_COVAR(days.returns, days.system, var_at(level, method), covar, level)
        joint[method] = tested(f"{method.title()} CoVaR", test)

    _chart_the_system(book, page, panel, first)
    _side_by_side(
        page,
        "VaR: days with a loss beyond it",
        var,
        "The traffic light looks only for too many exceptions. The verdict is Christoffersen's "
        "exact test at 5%, which also fails too few, or exceptions that come in clusters.",
    )
    _side_by_side(
        page,
        "CoVaR: days when the bank passed its VaR and the system its CoVaR",
        joint,
        "Such days are few, so a pass is weak evidence.",
    )
    counts = [table["Exceptions"] for table in (*var.values(), *joint.values())]
    book.check(
        "Every bank's VaR and CoVaR have been backtested.",
        xl.COUNT(*counts).eq(len(counts) * xl.ROWS(panel.banks)),
        "The notes on Backtest details say why not. If a whole table is n/a, lower its level.",
    )

    def held(table: Table) -> Expr:
        passed, count = count_true(table["Verdict"].eq(PASS)), xl.COUNT(table["Exceptions"])
        told = sentence("held for ", passed, " of ", counted(count, "bank"))
        return xl.IF(count > 0, told, "could not be tested")

    outcome = sentence(
        "Since ",
        iso_date(panel.returns.labels[first]),
        ", a VaR that follows volatility ",
        held(var[_FILTERED]),
        ", and a plain historical one ",
        held(var[_HISTORICAL]),
        ". For CoVaR, the first kind ",
        held(joint[_FILTERED]),
        " and the second ",
        held(joint[_HISTORICAL]),
        ".",
    )
    return Backtest(var[_FILTERED]["Traffic light"], book.keep("Backtest", outcome))


def _side_by_side(page: Page, title: str, tests: Mapping[str, Table], note: str) -> None:
    columns = {"Bank": tests[_FILTERED].labels} | {
        f"{name}, {method}": test[name] for method, test in tests.items() for name in _SHOWN
    }
    table = page.table(title, columns, WHOLE, note=note)
    page.highlight(table.body, LIGHTS | _VERDICTS)


def _chart_the_system(book: Book, page: Page, panel: Panel, first: int) -> None:
    dates, returns = panel.system.labels[first:], panel.system[0][first - panel.window :]
    losses = xl.IFERROR(-panel.system[0][first:], NO_VALUE)
    series = [Series("Loss", book.workings.table("System", {"Loss": losses}).labels, styles.MUTED)]
    for method, colour in zip(_METHODS, (styles.ACCENT, styles.INK), strict=True):
        forecast = fn.VAR_FORECAST(returns, book.inputs["alpha"], method, panel.window_length)
        name, cells = f"{method.title()} VaR", or_all_na(forecast, *returns.shape)
        column = book.workings.table("System", {name: cells}).labels
        series.append(Series(name, column[panel.window :], colour))
    axis = Axis("Loss in a day", WHOLE_PERCENT, {"min": 0})
    page.charts(lines("The banks together, against each day's VaR", dates, series, axis), rows=16)


def _require_days_for_covar(window: int, level: float) -> None:
    if window < (needed := rows_needed("empirical", level, level)):
        raise ParameterQuestion(
            f"The CoVaR backtest at {level:.1%} needs a window of {needed:,} days, and the window "
            f"is {window:,}. Lower its level.",
            "joint_level",
        )
