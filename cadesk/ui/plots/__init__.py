"""The plots on screen, and what the mouse does to them."""
