"""A network drawn as a scatter chart, whose node sizes and edges follow formulas."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.charts import LABEL_POINTS, Chart, link
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.page import Content, Page

_RING_POINTS = 16
_ASPECT = 1.9


@dataclass(frozen=True)
class EdgeStyle:
    """`present(i, j)`, for i < j, is a formula that says whether those nodes are joined so."""

    name: Ref | str
    present: Callable[[int, int], Expr]
    colour: str = styles.GREY
    width: float = 1.0
    dashed: bool = False


def network(
    workings: Page,
    title: Ref | str,
    names: Sequence[Operand],
    sizes: Sequence[Expr],
    edges: Sequence[EdgeStyle],
    *,
    last_in_centre: bool = False,
) -> Chart:
    """Nodes on a circle, each with an area in proportion to its size. Show it alone, 26 rows tall.

    A marker's size cannot follow a cell, so a node is a ring of points. A line cannot be switched
    off either, so each node's path goes out and back along its edges, and stays put for the rest.
    """
    count = len(names)
    on_circle = count - last_in_centre
    angles = [math.tau * at / on_circle + (on_circle == 2) * 1.0 for at in range(on_circle)]
    places = [(round(math.sin(a), 4), round(math.cos(a), 4)) for a in angles] + [(0.0, 0.0)]
    widest = min(0.2, 2.4 / count)
    beyond = 1.08 + widest
    known = workings.table(
        "Network: nodes",
        {
            "Node": list(names),
            "Size": [xl.IF(xl.ISNUMBER(size), xl.MAX(size, 0), 0) for size in sizes],
            "x": [x for x, _ in places[:count]],
            "y": [y for _, y in places[:count]],
            "Label x": [x * beyond for x, _ in places[:count]],
            "Label y": [y * beyond if x or y else -0.3 for x, y in places[:count]],
        },
        styles.DECIMAL,
    )
    largest = xl.MAX(known["Size"])
    radii = workings.table(
        "Network: radii",
        {
            "Node": known.labels,
            "Radius": [xl.IFERROR(xl.SQRT(size / largest), 0) * widest for size in known["Size"]],
        },
    )["Radius"]

    series: list[dict[str, Any]] = []
    in_legend = []
    for edge in edges:
        in_legend.append(len(series))
        line = {"color": edge.colour, "width": edge.width}
        line |= {"dash_type": "dash"} if edge.dashed else {}
        for path in _paths(workings, known["x"], known["y"], edge):
            series.append(_line(edge.name, *path, line))
    for at, ring in enumerate(_rings(workings, known["x"], known["y"], radii)):
        colour = styles.INK if at == on_circle else styles.BAR
        series.append(_line(known.labels[at], *ring, {"color": colour, "width": 3}))
    for name, x, y in zip(known.labels, known["Label x"], known["Label y"], strict=True):
        font = {"size": LABEL_POINTS, "bold": True, "color": styles.INK}
        side = "right" if x.value > 0.3 else "left" if x.value < -0.3 else "center"
        label = {"series_name": True, "value": False, "position": side, "font": font}
        series.append(_line(name, x, y, {"none": True}) | {"data_labels": label})

    hidden = {"visible": False, "major_gridlines": {"visible": False}}
    return Chart(
        title,
        {"type": "scatter", "subtype": "straight"},
        series,
        hidden | {"min": -1.45 * _ASPECT, "max": 1.45 * _ASPECT},
        hidden | {"min": -1.45, "max": 1.45},
        {"delete_series": [at for at in range(len(series)) if at not in in_legend]},
        aspect=_ASPECT,
    )


def _line(name: Ref | str, x: Ref, y: Ref, line: dict[str, Any]) -> dict[str, Any]:
    return {"name": link(name), "categories": link(x), "values": link(y), "line": line}


def _paths(workings: Page, x: Ref, y: Ref, edge: EdgeStyle) -> list[tuple[Ref, Ref]]:
    columns: dict[str, list[Content]] = {"From node": [], "x": [], "y": []}
    spans = []
    for here in range(len(x) - 1):
        start = len(columns["x"])
        for there in range(here + 1, len(x)):
            joined = edge.present(here, there)
            columns["From node"] += [here + 1, here + 1]
            columns["x"] += [x[here], xl.IF(joined, x[there], x[here])]
            columns["y"] += [y[here], xl.IF(joined, y[there], y[here])]
        spans.append(slice(start, len(columns["x"])))
    table = workings.table("Network: edges", columns, styles.DECIMAL)
    return [(table["x"][span], table["y"][span]) for span in spans]


def _rings(workings: Page, x: Ref, y: Ref, radii: Ref) -> list[tuple[Ref, Ref]]:
    angles = [math.tau * at / _RING_POINTS for at in range(_RING_POINTS + 1)]
    unit = workings.table(
        "Network: unit circle",
        {
            "Cosine": [round(math.cos(a), 4) for a in angles],
            "Sine": [round(math.sin(a), 4) for a in angles],
        },
    )
    columns: dict[str, Any] = {"Cosine": unit.labels}
    for at, radius in enumerate(radii):
        columns[f"x {at + 1}"] = x[at] + radius * unit.labels
        columns[f"y {at + 1}"] = y[at] + radius * unit["Sine"]
    rings = workings.table("Network: rings", columns, styles.DECIMAL)
    return [(rings[2 * at], rings[2 * at + 1]) for at in range(len(radii))]
