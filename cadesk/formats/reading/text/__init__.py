"""Text files: their encoding, separator and cells."""
