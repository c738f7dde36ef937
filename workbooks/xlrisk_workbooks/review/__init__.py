"""The review: one workbook and one report for all of a quarter's studies."""
