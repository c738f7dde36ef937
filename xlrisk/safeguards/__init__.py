"""Guards against slips: size limits, misspelt option words, and overwriting a user's file."""
