"""Reads files as analysts have them: vendors' downloads and hand-kept sheets.

The stages are the folders: formats and vocabulary, values, layout, then combine or undated. Other
packages import only from here. The names in `__all__` are a promise to users; the rest serve
xlrisk's own formulas and workbooks, and may change.
"""

from xlrisk.reading.combine.price_checks import NegativePrice
from xlrisk.reading.combine.series_facts import SeriesFacts
from xlrisk.reading.combine.unique_names import named_together
from xlrisk.reading.dated import Reading, join_prices, join_table, read_prices, read_table
from xlrisk.reading.files import (
    FileReading,
    read_file,
    read_files,
    require_readable,
    sheet_names,
    survey_files,
)
from xlrisk.reading.formats.cells import (
    PLAIN_TYPES,
    code_of,
    is_unusable,
    is_word,
    kind_of,
    label_of,
)
from xlrisk.reading.formats.clean_csv import csv_lines
from xlrisk.reading.formats.encryption import refuse_if_encrypted
from xlrisk.reading.formats.file_grids import read_grid, source_in_words
from xlrisk.reading.formats.grid import Grid
from xlrisk.reading.formats.size_limits import check_bytes
from xlrisk.reading.formats.xlsx_survey import sheet_chunks, sheet_parts
from xlrisk.reading.layout.date_search import first_dated_row
from xlrisk.reading.layout.header import Header
from xlrisk.reading.layout.header_search import MAX_ROWS_ABOVE_DATA, find_header
from xlrisk.reading.options import ANSWERS, ANY_ONE_COUNTRY, OPTIONS, Holds, ReadOptions, flag_for
from xlrisk.reading.questions import Question, UnlikeFigures, asking_about
from xlrisk.reading.undated.bank_tables import BankFile, survey_banks
from xlrisk.reading.undated.exposure_files import read_exposures
from xlrisk.reading.undated.file_records import read_undated
from xlrisk.reading.undated.fry15 import FILERS, fry15_filers, is_fry15
from xlrisk.reading.undated.named_values import read_labelled
from xlrisk.reading.undated.records import read_records
from xlrisk.reading.undated.report_dates import ONLY_EARLIER
from xlrisk.reading.vocabulary.countries import is_same_country
from xlrisk.reading.vocabulary.price_fields import is_price

__all__ = [
    "ANSWERS",
    "FileReading",
    "Holds",
    "Question",
    "ReadOptions",
    "Reading",
    "SeriesFacts",
    "join_prices",
    "join_table",
    "read_file",
    "read_files",
    "read_grid",
    "read_labelled",
    "read_prices",
    "read_table",
    "sheet_names",
]
