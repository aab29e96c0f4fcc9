"""The constraint builder."""
