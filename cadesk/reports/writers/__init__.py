"""One module for each kind of file. Each takes blocks."""
