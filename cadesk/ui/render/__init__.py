"""Drawing figures and reports, on screen or into a file. It needs Qt, but no window."""
