"""Internal. Drawing figure descriptions, on screen and to files."""
