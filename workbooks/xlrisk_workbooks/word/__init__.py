"""Writes a report as an editable Word document, without Word. `blocks` says what it is made of."""

from xlrisk_workbooks.word.document import write_report
from xlrisk_workbooks.word.house_style import HouseStyle, read_house_style

__all__ = ["HouseStyle", "read_house_style", "write_report"]
