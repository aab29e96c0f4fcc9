"""Internal. Plain descriptions of plots, made from results."""
