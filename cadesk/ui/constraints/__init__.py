"""Internal. The constraint builder."""
