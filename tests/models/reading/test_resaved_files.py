"""However a table is saved, it reads as the clean one."""

import unicodedata
from datetime import date

import pandas as pd
import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from xlrisk.errors import InputError, XlriskError
from xlrisk.reading import ReadOptions, csv_lines, read_grid, read_labelled, read_prices, read_table

CLEAN = pd.DataFrame(
    {"Société Aulne": [1210.5, 1220.25, 1190.0, 1185.75], "Birch": [51.0, 52.5, 50.75, 50.0]},
    pd.DatetimeIndex(["2024-03-11", "2024-03-12", "2024-03-13", "2024-04-02"], name="date"),
)
ROWS = [["Date", *CLEAN], *([day.date(), *row] for day, *row in CLEAN.itertuples())]


def assert_clean(path, expected=CLEAN, **options):
    table = read_prices(path, options=ReadOptions(**options)).table
    pd.testing.assert_frame_equal(table, expected, check_exact=True)


def write_xlsx(path, sheets, *, hidden=(), **settings):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy", **settings}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name in hidden:
                sheet.hide()
    return path


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Société Aulne", page) for page in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le")),
        *(("Société Aulne", page) for page in ("utf-16-be", "cp1252", "mac-roman", "cp850")),
        *(("بنك الصفصاف", page) for page in ("utf-8", "utf-16", "cp1256")),
    ],
)
def test_encodings(tmp_path, name, encoding):
    expected = CLEAN.set_axis([name, "Birch"], axis=1)
    (tmp_path / "a.csv").write_bytes(expected.to_csv().encode(encoding))
    assert_clean(tmp_path / "a.csv", expected)


def test_another_script_is_known_by_its_date_header_or_else_must_be_named(tmp_path):
    expected, path = CLEAN.set_axis(["Ольха", "Birch"], axis=1), tmp_path / "a.csv"
    path.write_bytes(expected.to_csv(index_label="Дата").encode("cp1251"))
    assert_clean(path, expected)
    path.write_bytes(expected.to_csv().encode("cp1251"))
    with pytest.raises(InputError, match="--encoding"):
        read_prices(path)
    assert_clean(path, expected, encoding="cp1251")


@settings(max_examples=120)
@given(
    delimiter=st.sampled_from([",", ";", "\t", "|", ", "]),
    marks=st.sampled_from([(",", "."), ("", "."), (".", ","), ("", ","), ("\xa0", ",")]),
    form=st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%b %d, %Y", "%Y%m%d"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    title=st.sampled_from([[], ["Prices, in dirhams", ""], ["Exported on{0}2024-05-01"]]),
    footer=st.sampled_from([[], ["", "Source: the exchange"], ["Total{0}4806{0}204"], ["{0}{0}"]]),
    changes=st.sets(st.sampled_from(["newest", "mirrored", "quoted", "blank", "margin", "nfd"])),
)
def test_any_mix_of_resavings(
    tmp_path_factory, delimiter, marks, form, ending, title, footer, changes
):
    table = str.maketrans(dict(zip(",.", marks, strict=True)))
    rows = [
        [f"{day:{form}}", *(f"{p:,.2f}".translate(table) for p in row)] for day, *row in ROWS[1:]
    ]
    rows = [ROWS[0], *(rows[::-1] if "newest" in changes else rows)]
    expected = CLEAN
    if "mirrored" in changes:
        rows, expected = [row[::-1] for row in rows], CLEAN.iloc[:, ::-1]
    if "margin" in changes:
        rows = [[*row, ""] for row in rows]
    lines = [
        delimiter.join(f'"{c}"' if "quoted" in changes or delimiter[0] in c else c for c in row)
        for row in rows
    ]
    if "blank" in changes:
        lines.insert(3, "")
    above, below = ([line.format(delimiter) for line in part] for part in (title, footer))
    if "mirrored" in changes:
        below = [delimiter.join(line.split(delimiter)[::-1]) for line in below]
    text = ending.join([*above, *lines, *below])
    path = tmp_path_factory.getbasetemp() / "resaved.csv"
    path.write_bytes(unicodedata.normalize("NFD" if "nfd" in changes else "NFC", text).encode())
    assert_clean(path, expected)


def test_a_declared_separator(tmp_path):
    (tmp_path / "a.csv").write_text("sep=:\n" + CLEAN.to_csv(sep=":"), encoding="utf-8")
    assert_clean(tmp_path / "a.csv")


@pytest.mark.parametrize("date_1904", [False, True])
def test_xlsx_with_a_title_a_margin_and_other_sheets(tmp_path, date_1904):
    rows = [["Bank prices"], [], *([None, *row] for row in ROWS), [None, "Mean", 1201.6, 51.1]]
    sheets = {
        "Notes": [["Made on", date(2024, 5, 1), 3]],
        "Data": rows,
        "Old": [*ROWS[:2], [date(2024, 3, 12), 1, 1]],
    }
    path = write_xlsx(tmp_path / "a.XLSX", sheets, hidden=["Old"], date_1904=date_1904)
    assert_clean(path)
    assert '"Notes"' in read_prices(path).warnings[0]


def test_xlsx_with_numbers_and_dates_stored_as_text(tmp_path):
    rows = [*ROWS[:3], ["13/03/2024", "1 190,00", "50,75"], [45384, 1185.75, 50]]
    assert_clean(write_xlsx(tmp_path / "a.xlsx", {"Data": rows}))


def test_xls(tmp_path):
    book = xlwt.Workbook()
    sheet, style = book.add_sheet("Data"), xlwt.easyxf(num_format_str="dd/mm/yyyy")
    for number, (day, *prices) in enumerate(ROWS):
        sheet.write(number, 0, day, style)
        for column, price in enumerate(prices, 1):
            sheet.write(number, column, price)
    book.save(tmp_path / "a.xls")
    assert_clean(tmp_path / "a.xls")


def test_ods(tmp_path):
    CLEAN.to_excel(tmp_path / "a.ods", engine="odf")
    assert_clean(tmp_path / "a.ods")


def test_a_sheet_for_each_firm(tmp_path):
    sheets = {name: [["Date", "Close"], *CLEAN[name].items()] for name in CLEAN}
    assert_clean(write_xlsx(tmp_path / "a.xlsx", sheets))


def test_a_sheet_for_each_year(tmp_path):
    assert_clean(write_xlsx(tmp_path / "a.xlsx", {"2023": ROWS[:3], "2024": [ROWS[0], *ROWS[3:]]}))


def test_sheets_that_disagree_need_a_choice_unless_one_is_called_prices(tmp_path):
    values = [ROWS[0], *([day, 7, 8] for day, *_ in ROWS[1:])]
    path = write_xlsx(tmp_path / "a.xlsx", {"Caps": values, "Banks": ROWS})
    with pytest.raises(InputError, match="--sheet"):
        read_prices(path)
    assert_clean(path, sheet="banks")
    assert_clean(path, sheet="2")
    with pytest.raises(InputError, match="one of: Caps, Banks"):
        assert_clean(path, sheet="Other")
    assert_clean(write_xlsx(tmp_path / "b.xlsx", {"Caps": values, "Cours": ROWS}))


def test_an_error_cell_in_an_xlsx_is_not_taken_for_a_blank(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"default_date_format": "d/m/yy"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
        sheet.write_formula("B3", "=NA()", None, "#N/A")
        sheet.write_formula("C4", "=1/0", None, "#DIV/0!")
    with pytest.raises(InputError, match='row 4, column C: "#DIV/0!"'):
        read_prices(tmp_path / "a.xlsx")


def test_a_grid_starts_at_a1_and_has_none_for_blanks(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", {"Empty": [], "Data": [[], [None, "a", 0]]})
    assert read_grid(path) == [[None, None, None], [None, "a", 0.0]]


def test_the_written_table_reads_back_with_every_digit(tmp_path):
    table = (CLEAN / 3e-15).set_axis(['Alder, "A"', "Birch"], axis=1)
    table.iloc[0, 0], table.iloc[1, 1] = float("nan"), 100.0
    (tmp_path / "a.csv").write_text("".join(csv_lines(table)), encoding="utf-8")
    assert_clean(tmp_path / "a.csv", table)


CELLS = [
    *("", "", "Date", "Close", "Ticker", "Alder", "Total", "Year", "Month", "Volume", "#N/A", '"'),
    *("2024-03-13", "2024-03-14", "01/02/2024", "13/02/24", "Q1 2020", "45364", "2020", "2021"),
    *("1", "0", "-2", "1,234", "1.5", "2,5", "1e300", "²", "٣"),
]


@settings(max_examples=150)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=7),
    st.sampled_from([read_prices, read_table, read_labelled]),
)
def test_any_file_gives_a_table_or_a_refusal(tmp_path_factory, rows, read):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join(map(";".join, rows)), encoding="utf-8")
    try:
        result = read(path)
    except XlriskError:
        return
    table = result if read is read_labelled else result.table
    assert table.index.is_unique
    assert not table.empty
