"""Small reports for the tests, and a way to look inside the files that they become."""

import io
from zipfile import ZipFile

from babel import Locale
from lxml import etree

from xlrisk_workbooks.word.blocks import Cell, Figure, Labels, Report, Table
from xlrisk_workbooks.word.document import write_report
from xlrisk_workbooks.word.markup import NAMESPACES

FRENCH = Labels(
    "Tableau {number}. {caption}", "Figure {number}. {caption}", "Page {page} sur {pages}"
)
AWKWARD = ["{ PAGE }", "<w:t>x</w:t>", "A & B", "{number} {0}", "البنك الشعبي", "<r><t>x</t></r>"]


def report_of(*blocks, title="Stability review", locale="en_GB", has_cover=False):
    labels = FRENCH if locale.startswith("fr") else Labels()
    return Report(title, ["Central Bank"], blocks, Locale.parse(locale), labels, has_cover)


def written(*blocks, style=None, **options):
    return Written(write_report(report_of(*blocks, **options), style))


class Written:
    def __init__(self, content):
        self.content = content
        with ZipFile(io.BytesIO(content)) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}

    def find(self, path, part="document"):
        return find(etree.fromstring(self.parts[f"word/{part}.xml"]), path)

    def texts(self, path="//w:body/w:p", part="document"):
        return ["".join(find(one, ".//w:t/text()")) for one in self.find(path, part)]

    def style_names(self, path="//w:body/w:p"):
        ids = self.find(f"{path}/w:pPr/w:pStyle/@w:val")
        name = "string(//w:style[@w:styleId = '{}']/w:name/@w:val)"
        return [self.find(name.format(one), "styles") for one in ids]

    def everything(self):
        """The bytes of all parts, with those of embedded workbooks unpacked."""
        return b"".join(
            name.encode() + (Written(part).everything() if name.endswith(".xlsx") else part)
            for name, part in self.parts.items()
        )


def find(root, path):
    return root.xpath(path, namespaces=NAMESPACES)


def ranking(rows=3, columns=2, caption="Ranking", header="Variation depuis le dernier rapport"):
    return Table(
        caption,
        [Cell("Bank"), *(Cell(f"{header} {at}", "right") for at in range(columns))],
        [
            [
                Cell(f"Bank {row}"),
                *(Cell(f"1 {row:03} {at:03},50", "right") for at in range(columns)),
            ]
            for row in range(rows)
        ],
    )


def cells_of(*columns):
    """A sheet whose columns each start with a header."""
    values = {(row, at): one for at, column in enumerate(columns) for row, one in enumerate(column)}
    return {"Bank's data": values}


def span(column, first, last=None):
    return ["Bank's data", first, column, first if last is None else last, column]


def figure_of(kind, cells, *series, x=None, y=None, caption="A chart", **options):
    def draw(workbook, width, height):
        chart = workbook.add_chart(kind)
        for one in series:
            chart.add_series(one)
        chart.set_title({"name": "Its own title"})
        chart.set_x_axis(dict(x or {}))
        chart.set_y_axis(dict(y or {}))
        chart.set_size({"width": width, "height": height})
        return chart

    return Figure(caption, draw, cells, **options)


def bar_figure(names, values, number_format="0.0%", header="Share", **series):
    count = len(names)
    cells = cells_of(["Bank", *names], [header, *values], ["Hidden", "Confidential Bank", 987654.5])
    drawn = {"name": span(1, 0), "categories": span(0, 1, count), "values": span(1, 1, count)}
    return figure_of(
        {"type": "bar"},
        cells,
        drawn | series,
        x={"name": span(1, 0), "num_format": number_format, "num_font": {"size": 8}},
        y={"reverse": True, "interval_unit": 1, "num_font": {"size": 10}},
        bars=count,
    )


def line_figure(days=30, lines=2, y_title="Loss", **series):
    """Each line starts a day earlier than the one before it."""
    columns = [[f"Line {at}", *(at + day % 7 / 10 for day in range(days))] for at in range(lines)]
    drawn = [
        {
            "name": span(at + 1, 0),
            "categories": span(0, lines - at, days),
            "values": span(at + 1, lines - at, days),
        }
        | series
        for at in range(lines)
    ]
    return figure_of(
        {"type": "scatter", "subtype": "straight"},
        cells_of(["Date", *range(45000, 45000 + days)], *columns),
        *drawn,
        x={"name": "Date", "num_format": "yyyy-mm"},
        y={"name": y_title},
    )
