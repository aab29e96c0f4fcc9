"""Internal. A table, its columns and categories, and the changes that can be made to it."""
