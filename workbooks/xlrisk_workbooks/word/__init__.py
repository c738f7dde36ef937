"""Writes a report as an editable Word document, without Word. `blocks` says what it is made of."""
