"""Internal. The table editor."""
