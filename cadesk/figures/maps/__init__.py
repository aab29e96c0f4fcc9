"""The map: where points stand, how they look, and the lines that help to read it."""
