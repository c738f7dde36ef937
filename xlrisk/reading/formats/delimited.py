"""Splits text into cells at commas, semicolons, tabs or bars."""

import csv
import io
import re
from statistics import median_low

from xlrisk.errors import InputError
from xlrisk.reading.formats.cells import kind_of
from xlrisk.reading.formats.size_limits import check_extent
from xlrisk.reading.options import DELIMITER_NAMES
from xlrisk.reading.questions import Question

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 120, 400_000


def split_rows(text: str, wanted: str | None, source: str) -> tuple[list[list[str]], str]:
    """The rows of a text, and the delimiter that split them."""
    declared = _DECLARED.match(text)
    if declared:
        text = text[declared.end() :]
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    sample = text[:_SAMPLE_CHARACTERS].lstrip("\n").split("\n")[:_SAMPLE_LINES]
    delimiter = _named(wanted) if wanted else declared[1] if declared else _detect(sample)

    width = median_low([len(row) for row in _split_each(sample, delimiter) if row] or [0])
    check_extent(source, _filled_lines(text, delimiter), width)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        for row in reader:
            rows.append(row)  # one by one, to know which row a failure is in
    except csv.Error:
        raise _open_quote(source, len(rows)) from None
    if reader.line_num != len(rows):
        _refuse_swallowed_rows(rows, delimiter, source)
    return rows, delimiter


def _named(wanted: str) -> str:
    by_name = {name: sign for sign, name in DELIMITER_NAMES.items()} | {"\\t": "\t"}
    delimiter = by_name.get(wanted.lower(), wanted)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise Question(
            f'"{wanted}" is not a delimiter. Give one character, or its name.',
            "delimiter",
            DELIMITER_NAMES.values(),
        )
    return delimiter


def _split_each(lines: list[str], delimiter: str) -> list[list[str]]:
    longest = csv.field_size_limit()
    return [
        next(csv.reader([line[:longest]], delimiter=delimiter, skipinitialspace=True), [])
        for line in lines
    ]


def _detect(sample: list[str]) -> str:
    """The delimiter that sets a date apart in the most lines, else the most trusted that splits."""
    split = {
        sign: [row for row in _split_each(sample, sign) if len(row) > 1]
        for sign in DELIMITER_NAMES
        if sign != " "
    }
    most = max(map(len, split.values()))

    def dated_lines(sign: str) -> int:
        return sum("date" in map(kind_of, row[:4] + row[-2:]) for row in split[sign])

    return max((sign for sign in split if 2 * len(split[sign]) >= most), key=dated_lines)


def _filled_lines(text: str, delimiter: str) -> int:
    filled = text.rstrip(f"\n {delimiter}")
    return filled.count("\n") + 1 - filled.count("\n\n")


def _refuse_swallowed_rows(rows: list[list[str]], delimiter: str, source: str) -> None:
    """A header may hold a line break; a cell that holds lines of data follows a stray quote."""
    for number, row in enumerate(rows):
        for cell in row:
            lines = [line.split(delimiter) for line in cell.split("\n")[1:]]
            if any(
                len(line) > 1 and {"date", "number"} & set(map(kind_of, line)) for line in lines
            ):
                raise _open_quote(source, number)


def _open_quote(source: str, row: int) -> InputError:
    return InputError(
        f"{source}, row {row + 1}: a quotation mark opens and does not close, or a cell is far "
        "too long. Correct that row."
    )
