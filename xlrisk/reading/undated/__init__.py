"""Stage 5, for tables without dates: a row a bank, a loan or a name."""
