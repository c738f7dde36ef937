"""The languages of a report: their catalogues, and how they write numbers, dates and lists."""
