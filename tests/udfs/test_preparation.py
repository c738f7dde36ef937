from tests.support.sheets import assert_refused, to_frame
from xlrisk_udfs import call

QUOTES = [
    ["Date", "Alder", "Birch"],
    [45386.0, 104.0, 0.0],
    [45384.0, 101.0, 51.0],
    [45379.0, 102.0, "#N/A N/A"],
    [45378.0, 100.0, 50.0],
]


def test_align_prices_gives_dates_oldest_first_and_no_price_after_a_zero():
    header, *rows = call("ALIGN_PRICES", QUOTES, None, 45379.0)
    assert header == ["Date", "Alder", "Birch"]
    assert rows[:2] == [[45379, 102, 50], [45384, 101, 51]]
    assert rows[2][2].code == "#N/A"
    assert list(to_frame(call("ALIGN_PRICES", QUOTES, " Common ")).index) == [45378, 45384]


def test_to_period():
    assert call("TO_PERIOD", QUOTES, "month", "sum")[1:] == [[45382, 202, 50], [45412, 205, 51]]
    assert_refused(call("TO_PERIOD", QUOTES, "decade"), "#VALUE!", '"quarter"')


def test_dates_are_needed_except_by_data_check():
    undated = [row[1:] for row in QUOTES]
    assert_refused(call("ALIGN_PRICES", undated), "#VALUE!", "column of dates")
    assert_refused(call("TO_PERIOD", undated, "year"), "#VALUE!", "column of dates")
    assert to_frame(call("DATA_CHECK", undated)).loc["Alder", ["First", "Last"]].tolist() == [1, 4]


def test_data_check_reports_what_other_functions_refuse():
    cells = [*QUOTES, [45378.0, 99.0, None], [45377.0, 99.5, -1.0]]
    report = to_frame(call("DATA_CHECK", cells))
    assert report["Duplicate dates"].tolist() == [1, 0]
    assert report["Non-positive prices"].tolist() == [0, 2]
    assert report.columns[-1] == "Verdict"
    assert "OK" not in report["Verdict"].tolist()
