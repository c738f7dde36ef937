"""Reads the stored values of an .xlsx, .xlsm, .xlsb, .xls or .ods workbook."""

import io
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from xlrisk.errors import InputError, MismatchError
from xlrisk.notation.names import position_of
from xlrisk.reading.formats.cells import Cell
from xlrisk.reading.formats.encryption import refuse_if_encrypted
from xlrisk.reading.formats.size_limits import check_extent
from xlrisk.reading.formats.xlsx_survey import sheet_parts, survey_sheet
from xlrisk.reading.questions import Question

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def sheet_called(wanted: str, names: list[str], source: str) -> str:
    """The sheet with this name, or else with this number."""
    try:
        return names[position_of(wanted, names)]
    except MismatchError:
        raise Question(
            f'{source} has no sheet "{wanted}". Which sheet should be read?', "sheet", names
        ) from None


def workbook_sheets(content: bytes, wanted: str | None, source: str) -> dict[str, list[list[Cell]]]:
    """The rows of the wanted sheet, or of every sheet that is not hidden."""
    from python_calamine import CalamineError, PasswordError

    refuse_if_encrypted(content, source)
    try:
        return dict(_sheets(content, wanted, source))
    except PasswordError:
        raise InputError(f"{source} has a password. Save a copy without one.") from None
    except (CalamineError, BadZipFile, ParseError, zlib.error, EOFError, NotImplementedError):
        raise InputError(
            f"{source} is damaged, has a password, or is not a workbook. Open it in your "
            "spreadsheet and save it again as .xlsx or CSV; if it is an archive, unpack it first."
        ) from None


def _sheets(
    content: bytes, wanted: str | None, source: str
) -> Iterator[tuple[str, list[list[Cell]]]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    else:
        names = [sheet_called(wanted, [sheet.name for sheet in sheets], source)]
    archive = ZipFile(io.BytesIO(content)) if content.startswith(_ZIP) else None
    parts = sheet_parts(archive) if archive else {}
    for name in names:
        place = f'{source}, sheet "{name}"'
        errors = survey_sheet(archive, parts[name], place) if archive and name in parts else {}
        sheet = book.get_sheet_by_name(name)
        check_extent(place, sheet.height, sheet.width)
        rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)
        for (row, column), text in errors.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = text
        yield name, rows
