"""SRISK and MES through time: the system's (the paper's Figures 1 and 2), and one bank's."""

from collections.abc import Callable

from xlrisk.srisk.tables import HISTORY_COLUMNS
from xlrisk_workbooks.kit import (
    NO_VALUE,
    Axis,
    Book,
    Chart,
    Columns,
    Expr,
    Operand,
    Ref,
    Series,
    Table,
    column_of,
    fn,
    label_of_highest,
    lines,
    number_or_na,
    or_na,
    say,
    tr,
    unit_of,
    xl,
)
from xlrisk_workbooks.kit.styles import DATE, PERCENT, RED, WHOLE, WHOLE_PERCENT
from xlrisk_workbooks.studies.srisk.panel import Panel, method_name
from xlrisk_workbooks.studies.srisk.today import LEVERAGE, RATIO, SHARE

_FIGURES = tuple(tr("Leverage") if name == "Leverage" else name for name in HISTORY_COLUMNS)


def of_system(book: Book, panel: Panel) -> Table:
    """Gives the table with a row a day."""
    page = book.page(
        "System",
        tr("The system through time"),
        say(
            "Each day's figures cover the banks that traded on that day, including any that failed "
            "later (method: {method}). The numbers are on Daily.",
            method=method_name(panel.history_method),
        ),
        in_report=True,
    )
    formula = fn.SRISK_SYSTEM(*panel.ranges, *_settings(book, panel))
    daily = panel.daily.table(
        _titled("The system (method: {method})", panel), or_na(formula), _formats(panel)
    )

    def kept(wording: str) -> Ref:
        return book.keep("Title of a chart of the system", _titled(wording, panel))

    def chart(title: Ref | str, column: str, axis: Axis) -> Chart:
        return lines(title, daily.labels, [Series(column, daily[column])], axis)

    from_zero = {"min": 0}
    title = kept(tr("Figure 1. SRISK over market value ({method})"))
    figures = [chart(title, RATIO, Axis(tr("Share of market value"), WHOLE_PERCENT, from_zero))]
    # The beta method does without MES when the market has never fallen by the threshold.
    if xl.COUNT(daily["MES"]).value:
        loss = Axis(tr("Loss in a day"), SHARE)
        figures.append(chart(tr("Figure 2. MES weighted by market value"), "MES", loss))
    page.charts(*figures)
    amounts = [
        Series("SRISK", daily["SRISK"]),
        Series(tr("Net of surpluses"), daily["Net SRISK"], RED),
    ]
    page.charts(
        lines(
            kept(tr("System SRISK ({method})")),
            daily.labels,
            amounts,
            Axis(panel.unit, panel.money),
        ),
        chart(
            tr("System leverage"), "Leverage", Axis(tr("Assets / market value"), WHOLE, from_zero)
        ),
    )
    page.table(
        _titled(tr("Over the whole period (method: {method})"), panel),
        _extremes(daily, (RATIO, *_FIGURES)),
        _formats(panel),
    )
    page.text(_note(book))
    return daily


def of_bank(book: Book, panel: Panel) -> None:
    bank = book.inputs["bank"]
    page = book.page(
        "Bank",
        "One bank through time",
        say("This sheet shows {bank}. Choose another bank on Inputs.", bank=bank),
    )

    def own(title: str, table: Table) -> Ref:
        column = column_of(table, panel.focus)
        cells: Columns = [
            ("Date", table.labels),
            (bank, number_or_na(column)),
        ]
        return book.workings.table(f"Bank in focus: {title}", cells).all

    formula = fn.SRISK_HISTORY(
        own("returns", panel.returns),
        panel.market.all,
        own("liabilities", panel.liabilities),
        own("market value", panel.values),
        *_settings(book, panel),
    )
    daily = panel.daily.table(
        _titled("{bank} (method: {method})", panel, bank=bank), or_na(formula), _formats(panel)
    )
    charts = []
    for column, axis in (
        ("SRISK", Axis(panel.unit, panel.money)),
        ("LRMES", Axis("Market value lost in a crisis", WHOLE_PERCENT, {"max": 1})),
    ):
        title = book.keep(
            f"Title of the bank's {column}",
            _titled("{figure} of {bank} ({method})", panel, figure=column, bank=bank),
        )
        series = book.without_gaps(daily.labels, Series(column, daily[column]))
        charts.append(lines(title, daily.labels, [series], axis))
    page.charts(*charts)
    page.table(
        _titled(tr("Over the whole period (method: {method})"), panel),
        _extremes(daily, _FIGURES),
        _formats(panel),
    )
    page.text(_note(book))


def _settings(book: Book, panel: Panel) -> tuple[Expr, ...]:
    """k, threshold, method and decline."""
    inputs, method = book.inputs, panel.history_method
    decline = xl.IF(method.eq("beta"), inputs["decline"], "")
    return inputs["capital_ratio"], inputs["threshold"], method, decline


def _titled(wording: str, panel: Panel, **places: Operand) -> Expr:
    return say(wording, method=method_name(panel.history_method), **places)


def _formats(panel: Panel) -> dict[str, str]:
    formats = dict.fromkeys(("SRISK", "Net SRISK", "Market value"), panel.money)
    formats |= {RATIO: SHARE, "LRMES": SHARE, "MES": PERCENT, "Leverage": LEVERAGE}
    return formats | {"Firms": WHOLE, "Highest on": DATE}


def _extremes(daily: Table, names: tuple[str, ...]) -> dict[str, list[Expr] | list[str]]:
    columns = [daily[name] for name in names]

    def each(figure: Callable[[Ref], Expr]) -> list[Expr]:
        return [xl.IF(xl.COUNT(column) > 0, figure(column), NO_VALUE) for column in columns]

    return {
        tr("Figure"): [*names],
        tr("Last day"): each(lambda column: column[-1]),
        tr("Mean"): each(xl.AVERAGE),
        tr("Lowest"): each(xl.MIN),
        tr("Highest"): each(xl.MAX),
        tr("Highest on"): each(lambda column: label_of_highest(daily.labels, column)),
    }


def _note(book: Book) -> Expr:
    return say(
        "SRISK is in {unit}. Each day's risk was forecast the evening before, so the last day's "
        "SRISK differs from the headline, which also uses that day's returns. The models are "
        "fitted on the whole period, so past figures differ from those reported at the time.",
        unit=unit_of(book.inputs["currency"]),
    )
