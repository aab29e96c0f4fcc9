"""Internal. One package per method: a spec and tables in, a labelled result and notes out."""
