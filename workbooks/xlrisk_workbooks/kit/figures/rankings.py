"""The chart of a ranking, which sorts itself when the figures change."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from xlrisk.notation.wording import tr
from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.book import Book
from xlrisk_workbooks.kit.charts import Axis, Chart, Series, link
from xlrisk_workbooks.kit.formulas.expressions import Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.references import Ref


def ranking_bars(
    book: Book,
    title: Ref | str,
    labels: Ref,
    figure: Series,
    axis: Axis,
    *,
    highest_first: bool = True,
    named: Sequence[Operand] | None = None,
    interval: tuple[Ref, Ref] | None = None,
    beside: Series | None = None,
    noun: str = tr("Bank"),
) -> Chart:
    """A horizontal bar a firm, the first in the ranking on top. Show it with `place_firm_charts`.

    `named` holds a test for each firm, in the order of `labels`: whether the finding names it, and
    so gives it the accent. Without it, the first has the accent. `interval` gives whiskers from
    its lower and upper ends. `beside` adds a grey bar to compare with.
    """
    work, columns = book.workings, {"Name": labels, "Value": figure.values}
    if interval:
        columns["Lower"], columns["Upper"] = interval
    if beside:
        columns["Beside"] = beside.values
    if named is not None:
        columns["Named"] = work.table("Chart: named in the finding", {"Named": [*named]}).labels
    ranked = book.ranked(figure.values, columns, highest_first=highest_first)
    table = work.table(f"Chart: {getattr(title, 'value', title)}", ranked)
    values = table["Value"]

    def bar(name: Ref | str, cells: Ref, colour: str | None) -> dict[str, Any]:
        return bar_series(name, table.labels, cells, colour) | {"overlap": 0 if beside else 100}

    series = [bar(figure.name, values, styles.BAR)]
    if beside:
        series.append(bar(beside.name, table["Beside"], styles.MUTED))
    if named is None:
        series[0]["points"] = [{"fill": {"color": styles.ACCENT}}]
    elif beside:
        raise TypeError("bars side by side can give the accent only to the first firm")
    else:
        # A bar's colour cannot follow a cell, so a second bar covers it or has no length.
        accents = work.table("Chart: accents", {"Accent": xl.IF(table["Named"], values, 0)})
        series.append(bar(tr("Named in the finding"), accents.labels, styles.ACCENT))
    if interval:
        # Calc scales the axis to the bars alone, so unseen ones make room for the whiskers.
        series += [bar(end, table[end], None) for end in ("Lower", "Upper")]
        whiskers = _whiskers(book, values, table["Lower"], table["Upper"])
        series.append(bar("Interval", values, None) | {"x_error_bars": whiskers})

    return replace(
        horizontal_bars(title, series, axis, len(labels) * (1.5 if beside else 1), noun),
        legend={"none": beside is None},
    )


def bar_series(
    name: Ref | str, labels: Ref, values: Ref, colour: str | None, gap: int = 50
) -> dict[str, Any]:
    """For `horizontal_bars`. Without a colour, the bars cannot be seen."""
    drawn = {"name": link(name), "categories": link(labels), "values": link(values)}
    return drawn | {"fill": {"color": colour} if colour else {"none": True}, "gap": gap}


def horizontal_bars(
    title: Ref | str,
    series: list[dict[str, Any]],
    axis: Axis,
    height: float,
    noun: str = tr("Bank"),
) -> Chart:
    """In the order given, from the top. `height` is in bars."""
    top_down = {"reverse": True, "text_axis": True, "interval_unit": 1, "major_tick_mark": "none"}
    return Chart(
        title,
        {"type": "bar"},
        series,
        axis.settings(grid=True) | {"label_position": "next_to"},
        Axis(noun, options=top_down | {"crossing": "max"}).settings(grid=False),
        {},
        bars=height,
    )


def _whiskers(book: Book, values: Ref, lower: Ref, upper: Ref) -> dict[str, Any]:
    lengths = {"Below": xl.IFERROR(values - lower, 0), "Above": xl.IFERROR(upper - values, 0)}
    table = book.workings.table("Chart: whiskers", lengths)
    below, above = table.labels, table["Above"]
    return {
        "type": "custom",
        "minus_values": f"={below.address}",
        "minus_data": below.values,
        "plus_values": f"={above.address}",
        "plus_data": above.values,
        "line": {"color": "#111827", "width": 1},
    }
