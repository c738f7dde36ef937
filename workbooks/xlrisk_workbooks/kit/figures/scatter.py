"""A scatter chart that names each of its points."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlrisk_workbooks.kit import styles
from xlrisk_workbooks.kit.charts import LABEL_POINTS, Axis, Chart, link
from xlrisk_workbooks.kit.formulas.expressions import Expr, Operand
from xlrisk_workbooks.kit.formulas.functions import xl
from xlrisk_workbooks.kit.formulas.references import Ref
from xlrisk_workbooks.kit.page import Page

# As shares of the plot in the Word report, which is narrower than on the sheet.
_LETTER_WIDTH, _LINE_HEIGHT, _MARKER_WIDTH = 0.013, 0.045, 0.012
_SIDES = {"right": (1, 0), "left": (-1, 0), "above": (0, 1), "below": (0, -1)}

_Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Scale:
    """The figures along one axis, which runs from `start` at the chart's corner to `end`."""

    values: Ref
    axis: Axis
    start: float
    end: float

    @classmethod
    def of_ranks(cls, values: Ref, title: str) -> "Scale":
        """Rank 1 lies farthest from the corner."""
        count = len(values)
        only_ranks = f'[<1]"";[>{count}]"";0'
        return cls(
            values, Axis(title, only_ranks, {"major_unit": 1 if count <= 25 else 5}), count + 1, 0
        )

    @property
    def outside(self) -> float:
        """A point here is not drawn. Text would be drawn as zero."""
        return 2 * self.start - self.end

    def share(self, value: float) -> float:
        return (value - self.start) / (self.end - self.start)

    def settings(self) -> dict[str, Any]:
        low, high = sorted((self.start, self.end))
        is_reversed = self.end < self.start
        return self.axis.settings(grid=False) | {
            "min": low,
            "max": high,
            "reverse": is_reversed,
            "crossing": "max" if is_reversed else "min",
            "label_position": "next_to",
        }


def labelled_scatter(
    workings: Page,
    title: Ref | str,
    names: Ref,
    x: Scale,
    y: Scale,
    *,
    named: Sequence[Expr] | None = None,
    corner: tuple[Operand, Operand] | None = None,
) -> Chart:
    """A point a firm; one without both figures is left out. Show it alone, about 20 rows tall.

    Give fewer `names` than points to label only the first.
    `named` holds a test for each firm: whether the finding names it, and so gives it the accent.
    `corner` is an x and a y, beyond both of which a dashed line fences off the top right.
    """

    def points(label: str, shown: Sequence[Operand]) -> tuple[Ref, Ref]:
        columns = {
            axis: [
                xl.IF(test, cell, scale.outside)
                for test, cell in zip(shown, scale.values, strict=True)
            ]
            for axis, scale in (("x", x), ("y", y))
        }
        table = workings.table(f"Scatter: {label}", columns, "General")
        return table.labels, table["y"]

    is_known = [xl.COUNT(*pair).eq(2) for pair in zip(x.values, y.values, strict=True)]
    across, up = points("points", is_known)
    series = []
    if corner:
        fence = {"x": [corner[0], corner[0], x.end], "y": [y.end, corner[1], corner[1]]}
        ends = workings.table("Scatter: corner", fence, "General")
        line = {"color": styles.GREY, "width": 1, "dash_type": "dash"}
        series.append(
            _markers("Corner", ends.labels, ends["y"], None)
            | {"line": line, "marker": {"type": "none"}}
        )
    if named is None:
        series.append(_markers("All", across, up, styles.BAR))
    else:
        # A marker's colour cannot follow a cell, so each point shows in one of two series.
        for label, colour, wanted in (
            ("Others", styles.BAR, False),
            ("Named", styles.ACCENT, True),
        ):
            shown = [
                xl.AND(known, test.eq(wanted)) for known, test in zip(is_known, named, strict=True)
            ]
            series.append(_markers(label, *points(label.lower(), shown), colour))
    font = {"size": LABEL_POINTS, "color": styles.INK}
    places = zip(map(x.share, across.values), map(y.share, up.values), strict=True)
    for at, side in enumerate(_label_sides(names.values, [*places])):
        text = {"series_name": True, "value": False, "position": side, "font": font}
        series.append(_markers(names[at], across[at], up[at], None) | {"data_labels": text})
    kind = {"type": "scatter", "subtype": "straight_with_markers"}
    return Chart(title, kind, series, x.settings(), y.settings(), {"none": True})


def _markers(name: Ref | str, x: Ref, y: Ref, colour: str | None) -> dict[str, Any]:
    """One without a colour is unseen, and still keeps a label clear of its place."""
    paint = {"color": colour} if colour else {"none": True}
    return {
        "name": link(name),
        "categories": link(x),
        "values": link(y),
        "line": {"none": True},
        "marker": {"type": "circle", "size": 9, "fill": paint, "border": paint},
    }


def _label_sides(names: Sequence[object], places: Sequence[tuple[float, float]]) -> list[str]:
    """For each point as it lies now, the side on which its name covers least."""
    taken: list[_Box] = [(x, y, _MARKER_WIDTH, _LINE_HEIGHT / 2) for x, y in places]
    sides = []
    for name, (x, y) in zip(names, places, strict=False):
        width = len(str(name)) * _LETTER_WIDTH
        boxes = {
            side: (
                x + right * (width / 2 + _MARKER_WIDTH),
                y + up * _LINE_HEIGHT,
                width,
                _LINE_HEIGHT,
            )
            for side, (right, up) in _SIDES.items()
        }
        clashes = {side: _clashes(box, taken) for side, box in boxes.items()}
        sides.append(min(clashes, key=clashes.__getitem__))
        taken.append(boxes[sides[-1]])
    return sides


def _clashes(box: _Box, others: Sequence[_Box]) -> int:
    """A box is its centre, width and height. Crossing the plot's side is worse than any clash."""
    x, y, width, height = box
    return len(others) * (abs(x - 0.5) > (1 - width) / 2) + sum(
        abs(x - other[0]) < (width + other[2]) / 2 and abs(y - other[1]) < (height + other[3]) / 2
        for other in others
    )
