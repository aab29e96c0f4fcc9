"""The options of an analysis and of its plots."""
