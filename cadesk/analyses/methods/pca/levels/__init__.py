"""Variables with measurement levels, and variables in sets."""
