"""Telling what the lines of a table are: data, identifiers, totals, percentages or a matrix."""
