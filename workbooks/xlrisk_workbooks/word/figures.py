"""Puts a figure into the document as a native chart, which Word can edit."""

import io
from dataclasses import dataclass
from typing import Any
from zipfile import ZipFile

from babel import Locale
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from lxml import etree
from xlsxwriter import Workbook

from xlrisk_workbooks.word.blocks import Figure
from xlrisk_workbooks.word.chart_data import embed_data
from xlrisk_workbooks.word.chart_defaults import write_out_defaults
from xlrisk_workbooks.word.chart_look import drop_titles, restyle
from xlrisk_workbooks.word.chart_size import added_height, plain_height, wrap_upright_titles
from xlrisk_workbooks.word.markup import (
    NAMESPACES,
    TWIPS_A_CM,
    Element,
    element,
    on_one_line,
    serialized,
    tag,
)
from xlrisk_workbooks.word.page import Margins
from xlrisk_workbooks.word.style_sheet import LEAST_POINTS, Font

_TWIPS_A_PIXEL, _EMUS_A_TWIP = 15, 635
_ROOM_FOR_CAPTION = 1.5 * TWIPS_A_CM


@dataclass(frozen=True)
class FigureWriter:
    document_part: Part
    margins: Margins
    typeface: str
    locale: Locale

    def run(self, figure: Figure, number: int) -> Element:
        """Adds the chart's parts, and gives the run that shows it."""
        chart, width, height = _drawn(figure, self.margins.text_width, round(plain_height(figure)))
        drop_titles(chart)
        workbook = embed_data(chart, figure.cells)
        write_out_defaults(chart)
        restyle(chart, self.typeface, self.locale)
        font, tallest = Font(self.typeface, LEAST_POINTS), self.margins.text_height
        wanted = height + added_height(chart, font, width, figure.bars)
        height = round(min(wanted, tallest - _ROOM_FOR_CAPTION))
        wrap_upright_titles(chart, font, height)
        scale = min(self.margins.text_width / width, 1) * _EMUS_A_TWIP
        graphic = element(
            "a:graphicData",
            _related("c:chart", self._add_parts(chart, workbook, number)),
            uri=NAMESPACES["c"],
        )
        inline = element(
            "wp:inline",
            element("wp:extent", cx=int(width * scale), cy=int(height * scale)),
            element(
                "wp:docPr", id=number, name=f"Chart {number}", descr=on_one_line(figure.caption)
            ),
            element("wp:cNvGraphicFramePr"),
            element("a:graphic", graphic),
            **dict.fromkeys(("distT", "distB", "distL", "distR"), 0),
        )
        return element("w:r", element("w:drawing", inline))

    def _add_parts(self, chart: Element, workbook: bytes, number: int) -> str:
        package = self.document_part.package
        name = PackURI(f"/word/embeddings/Microsoft_Excel_Worksheet{number}.xlsx")
        data = Part(name, CONTENT_TYPE.SML_SHEET, workbook, package)
        link = _related("c:externalData", "rId1")
        link.append(element("c:autoUpdate", val=0))
        chart.append(link)
        name = PackURI(f"/word/charts/chart{number}.xml")
        part = Part(name, CONTENT_TYPE.DML_CHART, serialized(chart), package)
        part.load_rel(RELATIONSHIP_TYPE.PACKAGE, data, "rId1")
        return self.document_part.relate_to(part, RELATIONSHIP_TYPE.CHART)


def _drawn(figure: Figure, width: int, height: int) -> tuple[Element, int, int]:
    """Gives the chart as XlsxWriter writes it over empty sheets, and the size it took, in twips."""
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        sheets = [*map(workbook.add_worksheet, figure.cells)] or [workbook.add_worksheet()]
        chart: Any = figure.draw(workbook, width // _TWIPS_A_PIXEL, height // _TWIPS_A_PIXEL)
        sheets[0].insert_chart(0, 0, chart)
    with ZipFile(content) as parts:
        root = etree.fromstring(parts.read("xl/charts/chart1.xml"))
    return root, chart.width * _TWIPS_A_PIXEL, chart.height * _TWIPS_A_PIXEL


def _related(name: str, relationship_id: str) -> Element:
    made = element(name)
    made.set(tag("r:id"), relationship_id)
    return made
