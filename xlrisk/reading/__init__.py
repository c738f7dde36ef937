"""Reading files as analysts have them: vendors' downloads and hand-kept sheets."""

from xlrisk.reading.combine.series_facts import SeriesFacts
from xlrisk.reading.dated import Reading, join_prices, join_table, read_prices, read_table
from xlrisk.reading.files import FileReading, read_file, read_files, sheet_names
from xlrisk.reading.formats.file_grids import read_grid
from xlrisk.reading.options import ANSWERS, Holds, ReadOptions
from xlrisk.reading.questions import Question
from xlrisk.reading.undated.named_values import read_labelled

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
