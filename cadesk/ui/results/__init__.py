"""The tabs that show results as tables and words."""
