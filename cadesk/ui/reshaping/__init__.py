"""Guided reshaping of a table."""
