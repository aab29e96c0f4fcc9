"""The view of a table's variables and their categories."""
