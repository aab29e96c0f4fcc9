"""One kind of output to a file, with its own tables, JSON, summary and flip."""
