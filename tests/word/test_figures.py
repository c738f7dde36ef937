"""Figures are native charts that carry their own data, and no other."""

import io
import math
import time

import openpyxl
import pytest

from tests.word.reports import (
    AWKWARD,
    bar_figure,
    cells_of,
    figure_of,
    find,
    line_figure,
    span,
    written,
)
from xlrisk_workbooks.word.page import Margins

CHART = "charts/chart1"
EMUS_A_CM = 360_000


def data_of(file):
    content = file.parts["word/embeddings/Microsoft_Excel_Worksheet1.xlsx"]
    return openpyxl.load_workbook(io.BytesIO(content))["Data"]


def height_of(figure):
    return int(written(figure).find("//wp:extent/@cy")[0]) / EMUS_A_CM


@pytest.mark.parametrize(
    "figure",
    [
        line_figure(lines=3),
        bar_figure(
            ["A", "B"],
            [0.5, 0.25],
            x_error_bars={"type": "custom", "plus_values": "='Bank''s data'!$B$2:$B$3"},
        ),
    ],
    ids=["lines", "whiskers"],
)
def test_each_cached_value_is_in_the_cell_that_the_chart_names(figure):
    file = written(figure)
    sheet, references = data_of(file), file.find("//*[c:f]", CHART)
    assert len(references) >= 4
    for reference in references:
        cells = sheet[find(reference, "substring-after(c:f, 'Data!')").replace("$", "")]
        cells = [row[0] for row in cells] if isinstance(cells, tuple) else [cells]
        stored = {
            str(at): str(
                openpyxl.utils.datetime.to_excel(cell.value) if cell.is_date else cell.value
            )
            for at, cell in enumerate(cells)
            if cell.value is not None
        }
        cached = {one.get("idx"): one[0].text for one in find(reference, ".//c:pt")}
        assert cached == {at: text.removesuffix(".0") for at, text in stored.items()} != {}


def test_only_the_plotted_cells_get_into_the_file():
    file = written(bar_figure(["A", "B"], [0.5, 0.25]))
    assert [*data_of(file).values] == [(None, "Share"), ("A", 0.5), ("B", 0.25)]
    for unwanted in (b"Confidential", b"987654", b"Its own title", b"s data", b"External"):
        assert unwanted not in file.everything()
    assert file.find("//c:title//a:t/text()", CHART) == ["Share"]


def test_a_cell_without_a_number_is_a_gap():
    file = written(bar_figure([*"ABCDEFG"], [1, "n/a", None, math.nan, True, "12", 0]))
    assert file.find("//c:val//c:pt/@idx", CHART) == ["0", "6"]
    assert [row[1] for row in data_of(file).values] == ["Share", 1, *[None] * 5, 0]


def test_a_point_without_its_x_is_a_gap():
    cells = cells_of(["x", 1, "n/a", 3], ["y", 4, 5, 6])
    series = {"categories": span(0, 1, 3), "values": span(1, 1, 3)}
    file = written(figure_of({"type": "scatter"}, cells, series))
    assert file.find("//c:xVal/c:numRef//c:v/text() | //c:yVal//c:v/text()", CHART) == [*"1346"]


def test_names_stay_text():
    names = ['=HYPERLINK("a", "b")', "-2+3", "007", *AWKWARD]
    file = written(bar_figure([*names, "a\0b"], range(len(names) + 1), header=names[0]))
    assert file.find("//c:cat/c:strRef//c:v/text()", CHART) == [*names, "ab"]
    assert file.find("//c:ser/c:tx//c:v/text()", CHART) == names[:1]
    cells = [data_of(file)["B1"], *data_of(file)["A"][1:]]
    assert [cell.value for cell in cells] == [names[0], *names, "ab"]
    assert {cell.data_type for cell in cells} == {"s"}


def test_a_name_given_as_text_stays_text():
    file = written(bar_figure(["A"], [1], name="=1+1"))
    assert (data_of(file)["B1"].value, data_of(file)["B1"].data_type) == ("=1+1", "s")


def test_what_xlsxwriter_omits_is_written_out():
    labels = {"series_name": True}
    file = written(line_figure(data_labels=labels), bar_figure(["A"], [1], points=[{"fill": {}}]))
    for off in ("roundedCorners", "varyColors", "smooth", "overlay", "delete", "showVal"):
        assert {*file.find(f"//c:{off}/@val", CHART)} == {"0"}, off
    for on in ("autoTitleDeleted", "showSerName"):
        assert {*file.find(f"//c:{on}/@val", CHART)} == {"1"}, on
    assert file.find("//c:minorTickMark/@val", CHART) == ["none", "none"]
    assert file.find("//c:dispBlanksAs/@val", CHART) == ["gap"]
    assert file.find("//c:ser/c:invertIfNegative/@val", "charts/chart2") == ["0"]
    assert {*file.find("//@sz", "charts/chart2")} == {"1000"}


def test_a_first_line_that_starts_late_is_as_long_as_the_longest():
    file = written(line_figure(days=30, lines=3))
    assert file.find("//c:yVal//c:ptCount/@val", CHART) == ["30", "29", "30"]
    assert len(file.find("//c:ser[1]/c:yVal//c:pt", CHART)) == 28


def test_a_chart_names_its_language_and_keeps_its_number_format():
    file = written(bar_figure(["A"], [1], "[$-40C]0.0"), locale="fr")
    assert file.find("//c:valAx/c:numFmt/@formatCode", CHART) == ["[$-40C]0.0"]
    assert {*file.find("//c:lang/@val | //@lang", CHART)} == {"fr-FR"}


def test_a_chart_is_as_tall_as_it_needs_and_never_taller_than_the_page():
    few, many, too_many = (height_of(bar_figure(["A"] * n, [1] * n)) for n in (4, 20, 90))
    assert few < 5 < height_of(line_figure()) < 6 < 10 < many < 12
    assert too_many < Margins().text_height / 567 - 1


def test_bars_get_more_height_when_a_name_must_wrap():
    names = ["A"] * 9 + ["Banque Marocaine pour le Commerce et l'Industrie, Casablanca"]
    assert (
        height_of(bar_figure(names, range(10))) > height_of(bar_figure(["A"] * 10, range(10))) + 4
    )


def test_a_long_upright_title_takes_two_lines():
    file = written(line_figure(y_title="Distance to default (higher is safer)"))
    assert file.find("//c:title//a:t/text()", CHART) == ["Distance to default", "(higher is safer)"]


def test_twenty_lines_of_5000_days_are_quick():
    figure, start = line_figure(days=5000, lines=20), time.process_time()
    file = written(figure)
    assert time.process_time() - start < 10
    assert file.parts[f"word/{CHART}.xml"].count(b"<c:pt ") > 199_000
