"""An out-of-sample test of VaR and CoVaR, forecast in two ways from earlier days only."""

from collections.abc import Mapping
from functools import reduce
from operator import mul

from xlrisk.confidence.backtests import PASS, SIGNIFICANCE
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
    date_text,
    fixed,
    fn,
    lines,
    or_all_na,
    paragraph,
    plural,
    refusal_of,
    say,
    say_plural,
    styles,
    tr,
    xl,
)
from xlrisk_workbooks.kit.styles import PERCENT, SHORT, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.loading.questions import ParameterQuestion
from xlrisk_workbooks.studies.monitor.panel import Panel

_METHODS = _FILTERED, _HISTORICAL = "filtered", "historical"
_LONGEST_TEST = 3 * YEAR
_SHOWN = ("Expected", "Exceptions", "Traffic light", "Verdict")
_FORMATS = (
    dict.fromkeys(("Rows used", "Exceptions", "Days in distress"), WHOLE)
    | dict.fromkeys(("Rate", "Rate in distress"), PERCENT)
    | {"Expected": SHORT, "*": "0.000"}
)


def lay_out(book: Book, panel: Panel) -> Ref:
    """Gives a paragraph for Summary."""
    page = book.page(
        "Backtest",
        "Would VaR and CoVaR have held?",
        "This sheet tests the models, and says nothing about any bank's health. Every quarter, VaR "
        "and CoVaR are estimated on the window of days before. The historical forecast is then "
        "held, while the filtered forecast is adjusted for each day's volatility. No forecast sees "
        "the day on which it is tested. Where the historical forecast fails, the window was a poor "
        "guide to what came next, so read the levels of the other measures with the same care.",
    )
    details = book.page(
        "Backtest details",
        "Every test of the forecasts",
        "These results judge the models, and say nothing about any bank's health.",
    )
    first = max(panel.window, len(panel.returns) - _LONGEST_TEST)
    days, window = panel.days(slice(first - panel.window, None)), panel.window_length
    alpha, level = book.inputs["alpha"], book.inputs["joint_level"]
    _require_days_for_covar(panel.window, confidence(level.value))

    def var_at(level: Expr, method: str) -> Expr:
        return fn.VAR_FORECAST(days.returns, level, method, window)

    def tested(title: str, formula: Expr) -> Table:
        if reason := refusal_of(formula):
            blank = dict.fromkeys((*_SHOWN, "Rows used"), [NO_VALUE] * len(panel.banks))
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
        "The traffic light is about the VaR model, not the bank: a failing bank is Green if its "
        "losses were forecast well. The light looks only for too many exceptions. The verdict is "
        "Christoffersen's exact test at 5%, which also fails too few exceptions, or exceptions "
        "that come in clusters. The standard error is that of a correct model's count.",
    )
    _side_by_side(
        page,
        "CoVaR: days when the bank passed its VaR and the system its CoVaR",
        joint,
        "Such days are few, so a pass is weak evidence. The system here is all the banks together.",
    )
    counts = [table["Exceptions"] for table in (*var.values(), *joint.values())]
    book.check_each(
        tr("Every bank's VaR and CoVaR have been backtested."),
        panel.banks,
        xl.NOT(reduce(mul, map(xl.ISNUMBER, counts))),
        "The VaR or CoVaR of {names} could not be backtested, so the counts of passes leave that "
        "bank out. The notes on Backtest details give the reason.",
        "The VaR or CoVaR of {names} could not be backtested, so the counts of passes leave those "
        "banks out. The notes on Backtest details give the reason. If a whole table is n/a, lower "
        "its level on Inputs.",
    )
    return book.keep("Backtest", _in_words(book, panel, panel.returns.labels[first], var, joint))


def _in_words(
    book: Book, panel: Panel, first: Ref, var: Mapping[str, Table], joint: Mapping[str, Table]
) -> Expr:
    def passes(table: Table, tested: tuple[str, str], untested: str) -> Ref:
        count, passed = xl.COUNT(table["Exceptions"]), count_true(table["Verdict"].eq(PASS))
        told = xl.IF(count > 0, say_plural(*tested, count, passed=passed), untested)
        return book.keep("Backtest: passes", told)

    size = book.keep("Chance that a correct model fails its backtest", SIGNIFICANCE, WHOLE_PERCENT)
    banks = xl.ROWS(panel.banks)
    return paragraph(
        say("The risk models were backtested on the days since {day}.", day=date_text(first)),
        passes(
            var[_FILTERED],
            plural(
                "The volatility-adjusted VaR passed for {passed} of {count} bank.",
                "The volatility-adjusted VaR passed for {passed} of {count} banks.",
            ),
            tr("The volatility-adjusted VaR could not be tested."),
        ),
        passes(
            var[_HISTORICAL],
            plural(
                "The historical VaR passed for {passed} of {count} bank.",
                "The historical VaR passed for {passed} of {count} banks.",
            ),
            tr("The historical VaR could not be tested."),
        ),
        passes(
            joint[_FILTERED],
            plural(
                "The volatility-adjusted CoVaR passed for {passed} of {count} bank.",
                "The volatility-adjusted CoVaR passed for {passed} of {count} banks.",
            ),
            tr("The volatility-adjusted CoVaR could not be tested."),
        ),
        passes(
            joint[_HISTORICAL],
            plural(
                "The historical CoVaR passed for {passed} of {count} bank.",
                "The historical CoVaR passed for {passed} of {count} banks.",
            ),
            tr("The historical CoVaR could not be tested."),
        ),
        say(
            "A correct model would pass for about {expected} of {banks} banks. The standard error "
            "of that count is {error} for independent banks, and larger for banks that move "
            "together.",
            # An odd count of banks gives a last 5, which Calc's FIXED alone may round down.
            expected=fixed(xl.ROUND(banks * (1 - size), 1), 1),
            banks=banks,
            error=fixed(xl.SQRT(banks * size * (1 - size)), 1),
        ),
    )


def _side_by_side(page: Page, title: str, tests: Mapping[str, Table], note: str) -> None:
    """The lights stay in words, as a colour beside a bank's name reads as a verdict on the bank."""
    columns: dict[str, Expr] = {"Bank": tests[_FILTERED].labels}
    for method, test in tests.items():
        expected = test["Expected"]
        error = xl.SQRT(expected * (1 - expected / test["Rows used"]))
        shown = {
            "Exceptions": test["Exceptions"],
            "Expected": expected,
            "Standard error": xl.IFERROR(error, NO_VALUE),
            "Model's traffic light": test["Traffic light"],
            "Verdict": test["Verdict"],
        }
        columns |= {f"{name}, {method}": cells for name, cells in shown.items()}
    counts = {f"Exceptions, {method}": WHOLE for method in tests}
    page.table(title, columns, counts | {"*": "0.0"}, note=note)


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
