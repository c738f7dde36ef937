"""Suits a workbook's chart to a page of the report: its type, its language and its frame."""

from babel import Locale

from xlrisk_workbooks.language.office_locales import language_tag
from xlrisk_workbooks.word.markup import Element, element, first, remove, select
from xlrisk_workbooks.word.style_sheet import LEAST_POINTS

_LEAST_SIZE = 100 * LEAST_POINTS
_DEGREE = 60_000


def drop_titles(chart: Element) -> None:
    """The caption has the chart's title, and dates along an axis explain themselves."""
    remove(*select(chart, "c:chart/c:title | c:chart/c:autoTitleDeleted"))
    remove(*select(chart, ".//c:plotArea/*[contains(c:numFmt/@formatCode, 'yy')]/c:title"))


def restyle(chart: Element, typeface: str, locale: Locale) -> None:
    remove(*select(chart, "c:spPr | c:txPr | c:printSettings"))
    white = element("a:solidFill", element("a:srgbClr", val="FFFFFF"))
    frameless = element("c:spPr", white, element("a:ln", element("a:noFill")))
    font = element("a:defRPr", element("a:latin", typeface=typeface), sz=_LEAST_SIZE)
    text = element("a:p", element("a:pPr", font), element("a:endParaRPr", lang=""))
    first(chart, "c:chart").addnext(frameless)
    frameless.addnext(element("c:txPr", element("a:bodyPr"), element("a:lstStyle"), text))

    for look in select(chart, ".//a:defRPr | .//a:rPr"):
        look.set("sz", str(max(int(look.get("sz", 0)), _LEAST_SIZE)))
    # Writer leaves out every other name in a crowded ranking, unless they are fixed as level.
    for names in select(chart, ".//c:catAx[c:tickLblSkip/@val = 1]/c:txPr/a:bodyPr[not(@rot)]"):
        names.set("rot", "0")
    # A sheet tilts dates by a degree to thin them out, but each then stands beside its bar.
    for dates in select(
        chart, f".//c:catAx/c:txPr/a:bodyPr[@rot = -{_DEGREE} or @rot = {_DEGREE}]"
    ):
        dates.set("rot", str(-45 * _DEGREE))
    first(chart, "c:lang").set("val", language_tag(locale))
    for look in select(chart, ".//a:*[@lang]"):
        look.set("lang", language_tag(locale))
