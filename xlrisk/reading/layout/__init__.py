"""Stage 4: where a table lies in its grid, what heads it, and which series it holds."""
