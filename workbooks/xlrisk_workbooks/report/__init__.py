"""Turns a workbook's own sheets into the blocks of a Word report, so nothing is declared twice."""
