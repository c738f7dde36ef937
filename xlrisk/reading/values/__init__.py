"""Stage 3: from cells to numbers, days and series."""
