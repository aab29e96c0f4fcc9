"""Internal. Reading other programs' files, and writing files for them."""
