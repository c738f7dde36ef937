"""Makes a chart only as tall as its plot, its labels and its legend need. Lengths are in twips."""

import math
from copy import deepcopy

from xlrisk_workbooks.word.blocks import Figure
from xlrisk_workbooks.word.markup import TWIPS_A_CM, Element, first, select
from xlrisk_workbooks.word.style_sheet import Font
from xlrisk_workbooks.word.text_width import text_width, width_on_lines, wrapped

_LINES, _MAP = 5.0 * TWIPS_A_CM, 9.0 * TWIPS_A_CM
_BAR, _AROUND_BARS = 0.45 * TWIPS_A_CM, 1.8 * TWIPS_A_CM
_TEXT_LINE, _LEGEND_KEY, _BESIDE_PLOT = 0.5 * TWIPS_A_CM, 1.2 * TWIPS_A_CM, 2.5 * TWIPS_A_CM
_MOST_LABEL_LINES, _MOST_FOR_LABELS = 3, 3 * TWIPS_A_CM
_SHARE_FOR_NAMES = 0.5
_LABELS = "(.//c:cat)[1]/c:strRef//c:v/text()"
_UPRIGHT_TITLES = ".//c:plotArea/*[c:axPos/@val = 'l' or c:axPos/@val = 'r']/c:title//c:rich"


def plain_height(figure: Figure) -> float:
    """Without a legend, and with one line of labels under the plot."""
    if figure.bars:
        return _AROUND_BARS + _BAR * figure.bars
    return _MAP if figure.is_map else _LINES


def added_height(chart: Element, font: Font, width: int, bars: float) -> float:
    if select(chart, ".//c:plotArea/c:layout/c:manualLayout"):
        return 0
    height = _TEXT_LINE * _legend_lines(chart, font, width)
    if select(chart, ".//c:barDir[@val = 'bar']"):
        return height + _height_of_long_names(chart, font, width, bars)
    height += _TEXT_LINE * len(select(chart, ".//c:plotArea/*[c:axPos/@val = 'b']/c:title"))
    return height + _height_of_long_labels(chart, font, width)


def wrap_upright_titles(chart: Element, font: Font, height: float) -> None:
    """LibreOffice cuts off an axis title that is longer than the chart is tall."""
    for title in select(chart, _UPRIGHT_TITLES):
        text = "".join(select(title, ".//a:t/text()"))
        count = len(wrapped(text, font, 0.7 * height))
        if count > 1:
            whole = first(title, "a:p")
            for line in wrapped(text, font, width_on_lines(text, font, count)):
                title.append(deepcopy(whole))
                first(title[-1], ".//a:t").text = line
            title.remove(whole)


def _legend_lines(chart: Element, font: Font, width: int) -> int:
    if not select(chart, ".//c:legend"):
        return 0
    hidden = {*map(int, select(chart, ".//c:legendEntry[c:delete]/c:idx/@val"))}
    keys = [
        _LEGEND_KEY + text_width("".join(select(series, "c:tx//c:v/text()")), font)
        for at, series in enumerate(select(chart, ".//c:ser"))
        if at not in hidden
    ]
    if sum(keys) <= width:
        return 1
    return math.ceil(len(keys) / max(width // max(keys), 1))


def _height_of_long_names(chart: Element, font: Font, width: int, bars: float) -> float:
    """If Word wraps one name beside the bars, every bar needs that many lines."""
    names = select(chart, _LABELS)
    lines = max((len(wrapped(name, font, _SHARE_FOR_NAMES * width)) for name in names), default=1)
    return _BAR * max(lines * len(names) - bars, 0)


def _height_of_long_labels(chart: Element, font: Font, width: int) -> float:
    """Labels under columns wrap if each word fits, and are slanted otherwise."""
    labels = select(chart, _LABELS)
    if not labels or select(chart, ".//c:catAx/c:tickLblSkip"):
        return 0
    slot = (width - _BESIDE_PLOT) / len(labels)
    if all(width_on_lines(label, font, _MOST_LABEL_LINES) <= slot for label in labels):
        return _TEXT_LINE * (max(len(wrapped(label, font, slot)) for label in labels) - 1)
    longest = max(text_width(label, font) for label in labels)
    return min(longest * math.sin(math.pi / 4), _MOST_FOR_LABELS)
