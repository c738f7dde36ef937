"""Writes a dated table as a clean CSV file that reads back unchanged."""

import csv
import io
from collections.abc import Iterator

import pandas as pd

_FORMULA_SIGNS = ("=", "+", "-", "@")


def csv_lines(table: pd.DataFrame) -> Iterator[str]:
    """ISO dates, decimal points, every digit kept, and nothing for a gap."""
    # A spreadsheet that opens the file must not take a name for a formula.
    names = [f"'{name}" if name.startswith(_FORMULA_SIGNS) else name for name in table.columns]
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow(["date", *names])
    yield header.getvalue()
    for day, row in zip(table.index.strftime("%Y-%m-%d"), table.to_numpy(), strict=True):
        cells = ",".join(map(repr, row.tolist())) + ","
        yield f"{day},{cells.replace('nan', '').replace('.0,', ',')[:-1]}\n"
