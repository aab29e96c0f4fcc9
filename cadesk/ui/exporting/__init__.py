"""Taking figures, reports and tables out of the project."""
