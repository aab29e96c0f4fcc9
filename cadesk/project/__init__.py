"""Internal. The document, its undo history and the .cadesk file."""
