"""The sizes past which input is refused, so that a slip cannot freeze the spreadsheet."""

from xlrisk.errors import OutOfRangeError

MAX_ROWS = 1_048_576
MAX_SERIES = 500
MAX_CELLS = 10_000_000


def check_size(rows: int, series: int) -> None:
    """Refuse a table of data that is past a limit, naming the limit."""
    for count, limit, things in (
        (rows, MAX_ROWS, "rows"),
        (series, MAX_SERIES, "series"),
        (rows * series, MAX_CELLS, "cells of data"),
    ):
        if count > limit:
            raise OutOfRangeError(
                f"There are {count:,} {things}, and the limit is {limit:,}. "
                "Use fewer series or a shorter period."
            )


def check_work(what: str, count: int, limit: int, remedy: str) -> None:
    """Refuse a calculation that would hold the spreadsheet for minutes; `what` names `count`."""
    if count > limit:
        raise OutOfRangeError(f"{what} is {count:,}, and the limit is {limit:,}. {remedy}")
