"""The other plots: a function for each, from a result and a view to a figure."""
