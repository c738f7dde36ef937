"""The names by which the buttons find their way around a saved workbook."""

FORMAT_VERSION = 3
FORMAT_NAME, ORIGIN_NAME = "xlrisk_format", "xlrisk_origin"
ROSTER_NAME, NOTES_NAME, FITTED_NAME = "xlrisk_roster", "xlrisk_sources", "xlrisk_fitted_{}"
RECORDS_NAME, BUILT_NAME = "xlrisk_note_records", "xlrisk_built_{}"
OUTCOME_NAME, INPUT_NOTES_NAME = "xlrisk_outcome", "xlrisk_input_notes"
HISTORY_NAME, BUILT_FOR_NAME, CHANGED_NAME = "xlrisk_history", "xlrisk_as_of", "xlrisk_changed"
INSTITUTION_NAME, COMMENTARY_NAME = "report_institution", "report_commentary"
HOUSE_STYLE_NAME = "report_house_style"
# The commentary as it was carried over, with the date and the kind of data that it was written for.
CARRIED_NAME = "xlrisk_commentary"
WRITTEN_ON_NAME, WRITTEN_FOR_NAME = "xlrisk_commentary_date", "xlrisk_commentary_origin"
SIMULATED_ORIGIN, UNREAD_ORIGIN = "Simulated", "Not read yet"
# Where About hides names or translates, the notes as they read in English with the names in them.
NAMED_NOTES_NAME = "xlrisk_named_notes"
