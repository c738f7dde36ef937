"""Edits that leave a workbook's live results right. Each gives the words that must report it."""

from xlsxwriter.utility import xl_rowcol_to_cell

from xlrisk_workbooks.kit import SavedBook
from xlrisk_workbooks.kit.sheets.saved_names import ROSTER_NAME

# For each template: an input with a value that changes Summary, and a sheet of results.
CHANGES = {
    "euler": ("alpha", 0.9, "Indicators"),
    "srisk": ("capital_ratio", 0.12, "Today"),
    "stability": ("smoothing", 0.7, "Through time"),
    "network": ("alpha", 0.9, "Contagion"),
    "default": ("decay", 0.8, "Model"),
    "monitor": ("alpha", 0.9, "Measures"),
    "cycle": ("smoothing", 25_000, "Credit gap"),
    "importance": ("tilt", 3, "Scores"),
    "interbank": ("loss_given_default", 0.3, "Contagion"),
    "stress": ("new_loan_provision", 0.7, "Banks"),
}


def data_of(analyst):
    return analyst.place(analyst.study.sheets[0].name)


def change_an_input(analyst):
    name, value, _ = CHANGES[analyst.study.name]
    analyst.type("Inputs", analyst.place(name).top, analyst.place(name).left, value)


def keep_backups(analyst):
    analyst.do("copy sheet", "Inputs", name="Inputs backup")
    analyst.do("copy sheet", "Data", name="Data backup")
    analyst.do("add sheet", "Data", name="My sums")
    data = data_of(analyst)
    analyst.type("Data backup", data.top + 2, data.left + 1, 12345.0)
    change_an_input(analyst)
    return [f"still in {analyst.book.name}: Inputs backup, Data backup, My sums"]


def write_beside_the_data(analyst):
    data = data_of(analyst)
    analyst.type("Data", data.bottom + 1, 0, "Source: our 2024 survey")
    analyst.type("Data", data.bottom + 3, 0, "Average", *[7.5] * data.right)
    analyst.type_down("Data", data.top, data.right + 1, "Comment", "checked")
    analyst.type_down("Data", data.top, data.right + 4, "Helper", *map(float, range(1, 12)))
    analyst.type("Summary", 3, 25, "for the board")
    analyst.do("comment", "Data", (data.top + 1, 1) * 2, "Restated")
    comment = f"Data!{xl_rowcol_to_cell(data.top + 1, 1)}"
    return ["Source: our", '"Average"', '"Comment"', '"Helper"', "Summary!Z4", comment]


def insert_columns_in_the_list(analyst):
    analyst.do("insert columns", "Inputs", (0, 1, 0, 2))
    name = analyst.place(CHANGES[analyst.study.name][0])
    analyst.type("Inputs", name.top, 1, "Last year")
    if analyst.study.roster is None or ROSTER_NAME not in SavedBook(analyst.book).sheets.places:
        return ['"Last year"']
    roster = analyst.place(ROSTER_NAME)
    codes = map(float, range(101, 101 + roster.bottom - roster.top))
    analyst.type_down("Inputs", roster.top, 1, "Code", *codes)
    analyst.type("Inputs", roster.bottom + 1, 0, "Agreed in March")
    analyst.type("Inputs", roster.bottom + 3, 0, "Note", "", "", "see the minutes")
    return ['"Last year"', '"Code"', '"Agreed in March"', '"Note"']


def retype_a_header_on_sources(analyst):
    series = analyst.place("xlrisk_series")
    assert analyst.read("Sources", series.top, 2) == "Role"
    analyst.type("Sources", series.top, 2, "Use as")
    analyst.do("insert columns", "Sources", (0, 4, 0, 4))
    analyst.type_down("Sources", series.top, 4, "Checked by", "Risk unit")
    return ['was read as "Role"', '"Checked by"']


BESIDE_TABLES = (keep_backups, write_beside_the_data, insert_columns_in_the_list)
