"""What the Sources sheet tells its reader."""

from string import ascii_uppercase

from xlrisk.reading.formats.delimited import DELIMITER_NAMES
from xlrisk_workbooks.loading.sources import FIRST, LAST

INTRODUCTION = (
    "Where the data came from. Change the yellow cells if need be, and press Refresh: it reads the "
    "files again and opens a new workbook with the same Inputs. Nothing is read until then."
)
SIMULATED = (
    "The data are simulated. To use your own, press Import data, or type their paths below and "
    "press Refresh."
)
NO_FILES = (
    "No files are recorded for these data. Press Import data, or type their paths below and press "
    "Refresh."
)
ASKING = "There are no results yet. Settle what is marked in red, and press Refresh."
FILES = (
    "A row a file or sheet. A path starts from this workbook's folder, and may name a folder or a "
    "pattern, such as prices/*.csv, to pick up later downloads. An option that is blank is "
    "automatic; there are more to the right. Insert rows for more files."
)
SERIES = (
    "Series with the same name to use are the same firm. A role that is blank is automatic, and "
    '"Taken as" shows the outcome.'
)
DATES = {
    FIRST: ("Earlier dates are left out. Blank keeps them all.", (), "First date"),
    LAST: ("Later dates are left out. Blank keeps them all.", (), "Last date"),
}
CALENDAR = "union, or blank, keeps the days on which any firm is quoted; common, those of all."

_COLUMN = "header or letter."
HELP = {
    "holds": "Blank: the name of the file or sheet tells.",
    "sheet": "A workbook's sheet, by name or number.",
    "encoding": "A text file's code page, if its letters come out wrong.",
    "delimiter": "What parts the cells of a text file.",
    "decimal": "The mark before the decimals.",
    "date_order": "dmy: day first. mdy: month first. ymd: year first.",
    "header_row": "The row of the headers; 0 if there is none.",
    "layout": "single: one firm. wide: a column a firm. long: a column of names.",
    "date_column": f"The dates' {_COLUMN}",
    "price_column": f"The column to read, by its {_COLUMN}",
    "name_column": f"In a long table, the names' {_COLUMN}",
    "names": "A name for each series, in order, with ; between them.",
    "series": "The series to read, with ; between them.",
    "duplicates": "Which value counts when a date has two. In a folder, last is the newest file's.",
    "skip_text": 'yes takes text among the numbers, such as "suspended", as missing.',
    "times": "Whether a time late in the UTC day is the market's next midnight, or its close.",
    "first_days": "Whether a value dated on the 1st is that period's, or the one's before.",
    "codes": "Whether numbers such as -99 and -999 mark a missing value.",
    "minus": "midpoint: a minus sign marks a price between bid and ask, as CRSP's does.",
    "role": "Blank is automatic.",
}
SUGGESTIONS = {
    "sheet": tuple("123456789"),
    "encoding": ("utf-8", "utf-16", "cp1250", "cp1251", "cp1252", "cp1256", "gb18030", "cp932"),
    "delimiter": tuple(DELIMITER_NAMES.values()),
    "header_row": tuple("0123456789"),
    **dict.fromkeys(("date_column", "price_column", "name_column"), tuple(ascii_uppercase[:12])),
}
"""For options that take other answers too."""
