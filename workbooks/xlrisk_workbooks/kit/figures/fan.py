"""A fan chart: a line inside shaded bands."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.book import Book
from xlrisk_workbooks.kit.charts import Axis, Chart, Series, link
from xlrisk_workbooks.kit.formulas.expressions import expr
from xlrisk_workbooks.kit.formulas.references import Ref

_SHADES = ("#CFE0F0", "#8DB8DE")


@dataclass(frozen=True)
class _Fan(Chart):
    line: dict[str, Any] = field(default_factory=dict)

    def draw(self, workbook: Any, width: int, height: int) -> Any:
        areas, over = super().draw(workbook, width, height), workbook.add_chart({"type": "line"})
        over.add_series(self.line)
        areas.combine(over)
        return areas


def fan(
    book: Book,
    title: Ref | str,
    labels: Ref,
    centre: Series,
    bands: Mapping[str, tuple[Ref, Ref]],
    y_axis: Axis,
    x_title: str,
) -> Chart:
    """`bands` holds the lower and upper edges of an outer band and of an inner one, by name."""
    (outer, (lowest, highest)), (inner, (lower, upper)) = bands.items()
    # The areas are stacked: an unseen one up to the lowest edge, then each step to the next.
    steps = [above - below for below, above in pairwise((lowest, lower, upper, highest))]
    heights = book.workings.table(
        "Chart: heights of the bands",
        [*zip((expr(name).value for name in (outer, inner, outer)), steps, strict=True)],
        styles.SHORT,
    ).all

    def drawn(name: Ref | str, values: Ref) -> dict[str, Any]:
        return {"name": link(name), "categories": link(labels), "values": link(values)}

    areas = [drawn("Lowest edge", lowest) | {"fill": {"none": True}, "border": {"none": True}}]
    for at, shade in enumerate((*_SHADES, _SHADES[0])):
        areas.append(drawn(heights[0, at], heights[1:, at]) | {"fill": {"color": shade}})
    return _Fan(
        title,
        {"type": "area", "subtype": "stacked"},
        areas,
        Axis(x_title, options={"text_axis": True}).settings(grid=False),
        y_axis.settings(grid=True),
        {"delete_series": [0, len(areas) - 1]},
        line=drawn(centre.name, centre.values) | {"line": {"color": centre.colour, "width": 2}},
    )
