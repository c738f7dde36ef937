"""A waterfall chart: a first level, the steps that move it, and the level that they lead to."""

from dataclasses import replace
from itertools import pairwise

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.book import Book
from xlrisk_workbooks.kit.charts import Axis, Chart, Series, bars
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand, expr
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.gaps import NO_VALUE
from xlrisk_workbooks.kit.formulas.phrases import as_shown
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.formulas.sentences import say, when

_COLOURS = {"Level": styles.INK, "Rise": styles.ACCENT, "Fall": styles.BAR}


def waterfall(
    book: Book,
    title: Ref | str,
    first: tuple[Operand, Expr],
    steps: list[tuple[Operand, Expr]],
    last: Operand,
    axis: Axis,
    x_title: str = tr("Cause"),
) -> Chart:
    """`first` and each step are a label and a figure. `last` labels their sum.

    It is drawn as stacked columns, since Calc lacks Excel's own waterfall. Any bar may cross zero.
    Each figure is written under its bar, where it cannot cover another.
    """
    work, given = book.workings, [first, *steps]
    figures = [figure for _, figure in given]
    table = work.table(
        "Waterfall: figures",
        {
            "Label": [expr(label) for label in (*(label for label, _ in given), last)],
            "Figure": [*figures, xl.IF(xl.COUNT(*figures) > 0, xl.SUM(*figures), NO_VALUE)],
        },
    )
    values = table["Figure"]
    running = [xl.SUM(values[: at + 1]) for at in range(len(given))]
    levels = [*work.table("Waterfall: levels", {"Level": running}).labels]
    spans = [(expr(0), levels[0]), *pairwise(levels), (expr(0), levels[-1])]
    is_level = [True, *[False] * len(steps), True]

    rows = [
        {"Label": _label(label, value, axis, is_signed=not level), **_heights(*span, level)}
        for label, value, span, level in zip(table.labels, values, spans, is_level, strict=True)
    ]
    drawn = work.table("Chart: waterfall", {name: [row[name] for row in rows] for name in rows[0]})
    series = [
        Series(header, drawn[at], _COLOURS.get(header.value.split()[0], styles.MUTED))
        for at, header in enumerate(drawn.header)
    ]
    chart = bars(title, drawn.labels, series, axis, x_title, stacked=True)
    base, *seen = (one | {"gap": 50} for one in chart.series)
    unseen = base | {"fill": {"none": True}, "border": {"none": True}}
    return replace(chart, series=[unseen, *seen], legend={"none": True})


def _heights(start: Expr, end: Expr, is_level: bool) -> dict[str, Operand]:
    """Columns stack upward and downward from zero apart, so a bar has a piece on each side."""
    low, high = xl.MIN(start, end), xl.MAX(start, end)
    pieces = {
        "above zero": xl.MAX(high, 0) - xl.MAX(low, 0),
        "below zero": xl.MIN(low, 0) - xl.MIN(high, 0),
    }
    heights: dict[str, Operand] = {"Base": xl.MAX(low, 0) + xl.MIN(high, 0)}
    for side, piece in pieces.items():
        heights[f"Level {side}"] = piece if is_level else 0
        heights[f"Rise {side}"] = 0 if is_level else xl.IF(end > start, piece, 0)
        heights[f"Fall {side}"] = 0 if is_level else xl.IF(end > start, 0, piece)
    return heights


def _label(label: Ref, value: Ref, axis: Axis, *, is_signed: bool) -> Expr:
    figure = as_shown(value, axis.number_format)
    if is_signed:
        is_rise = xl.AND(xl.ISNUMBER(value), value > 0)
        figure = when(is_rise, "+") & figure
    # A label may wrap after a hyphen, and so part a figure from its sign.
    return say(
        "{label}: {figure}", label=label, figure=xl.SUBSTITUTE(figure, "-", "\N{MINUS SIGN}")
    )
