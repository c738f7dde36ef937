"""The processes that the hosts launch, which answer their formulas and buttons."""

from xlrisk.safeguards.limits import MAX_CELLS

# Python is to ignore PYTHONPATH and the current folder, which may be a received workbook's.
PYTHON_FLAGS = ("-E", "-P")
# Hosts refuse a larger range unread. The margin is for its headers and dates.
MOST_CELLS_SENT = MAX_CELLS * 12 // 10
