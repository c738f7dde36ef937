"""Stage 5, for dated tables: from the series of many files to one table."""
