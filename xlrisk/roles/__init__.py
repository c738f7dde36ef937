"""What a column means: each role with the words that suggest it and a test of its values."""
