"""Stage 2: what the words in vendors' headers and file names mean."""
