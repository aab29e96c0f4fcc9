"""From other programs' files, pasted text and DataFrames to a table."""
