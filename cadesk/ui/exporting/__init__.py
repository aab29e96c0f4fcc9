"""Taking figures, reports and tables out of it."""
