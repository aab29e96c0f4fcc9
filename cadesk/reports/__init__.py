"""Everything about one analysis, and a writer for each kind of file."""
