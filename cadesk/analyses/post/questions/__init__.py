"""Questions about how a table was understood. Any method can get them, and each has answers of one click."""
