"""Writes out the settings that XlsxWriter omits from a chart.

XlsxWriter imitates Excel 2007, where an omitted switch is off. In a newer file it is mostly on.
"""

from xlrisk_workbooks.word.markup import Element, element, select, tag

_AXES = ".//c:catAx | .//c:valAx | .//c:dateAx"
_LABEL_SWITCHES = (
    *("showLegendKey", "showVal", "showCatName", "showSerName", "showPercent", "showBubbleSize"),
)
# For each kind of element: the children that come first, in the schema's order, with defaults.
_DEFAULTS: dict[str, dict[str, object]] = {
    ".": {"date1904": 0, "lang": None, "roundedCorners": 0},
    "c:chart": {
        **{"title": None, "autoTitleDeleted": 1, "plotArea": None, "legend": None},
        **{"plotVisOnly": 1, "dispBlanksAs": "gap"},
    },
    ".//c:barChart | .//c:lineChart | .//c:areaChart | .//c:scatterChart": {
        **dict.fromkeys(("barDir", "grouping", "scatterStyle")),
        "varyColors": 0,
    },
    ".//c:barChart/c:ser": {**dict.fromkeys(("idx", "order", "tx", "spPr")), "invertIfNegative": 0},
    ".//c:barChart/c:ser/c:dPt": {"idx": None, "invertIfNegative": 0},
    ".//c:lineChart/c:ser | .//c:scatterChart/c:ser": {
        **dict.fromkeys(("idx", "order", "tx", "spPr", "marker", "dPt", "dLbls", "trendline")),
        **dict.fromkeys(("errBars", "cat", "val", "xVal", "yVal")),
        "smooth": 0,
    },
    ".//c:dLbls | .//c:dLbl[not(c:delete)]": {
        **dict.fromkeys(("dLbl", "idx", "layout", "tx", "numFmt", "spPr", "txPr", "dLblPos")),
        **dict.fromkeys(_LABEL_SWITCHES, 0),
    },
    ".//c:errBars": {**dict.fromkeys(("errDir", "errBarType", "errValType")), "noEndCap": 0},
    ".//c:title": {"tx": None, "layout": None, "overlay": 0},
    ".//c:legend": {"legendPos": None, "legendEntry": None, "layout": None, "overlay": 0},
    _AXES: {
        **{"axId": None, "scaling": None, "delete": 0},
        **dict.fromkeys(("axPos", "majorGridlines", "minorGridlines", "title", "numFmt")),
        **{"majorTickMark": "out", "minorTickMark": "none"},
    },
}


def write_out_defaults(chart: Element) -> None:
    for path, children in _DEFAULTS.items():
        for parent in select(chart, path):
            at = 0
            for name, default in children.items():
                if present := parent.findall(tag(f"c:{name}")):
                    at = parent.index(present[-1]) + 1
                elif default is not None:
                    parent.insert(at, element(f"c:{name}", val=default))
                    at += 1
    for axis in select(chart, ".//c:catAx[not(c:noMultiLvlLbl)]"):
        axis.append(element("c:noMultiLvlLbl", val=0))
    # The embedded workbook has none of the cells' formats.
    for number_format in select(chart, ".//c:numFmt"):
        number_format.set("sourceLinked", "0")
