"""Refuses a file that is past the limits, before time is spent on reading it."""

from xlrisk.errors import OutOfRangeError
from xlrisk.safeguards.limits import MAX_CELLS, MAX_ROWS

# Titles, headers and the date column are not data; the exact count follows once they are known.
_SPARE_ROWS = 100
MOST_COLUMNS = 16_384
MAX_FILE_BYTES = 40 * MAX_CELLS
_REMEDY = "Use fewer series or a shorter period."


def is_too_large(rows: int, columns: int) -> bool:
    rows -= _SPARE_ROWS
    return rows > MAX_ROWS or rows * (columns - 1) > MAX_CELLS


def check_extent(source: str, rows: int, columns: int) -> None:
    if not is_too_large(rows, columns):
        return
    limit = f"{MAX_ROWS:,} rows" if rows > MAX_ROWS else f"{MAX_CELLS:,} cells of data"
    raise OutOfRangeError(
        f"{source} has {rows:,} rows of {columns:,} columns, and the limit is {limit}. {_REMEDY}"
    )


def check_bytes(source: str, size: int, limit: int = MAX_FILE_BYTES) -> None:
    if size > limit:
        raise OutOfRangeError(
            f"{source} holds {size // 10**6:,} MB, and the limit is {limit // 10**6:,} MB "
            f"({MAX_CELLS:,} cells of data). {_REMEDY}"
        )
