"""Where labels go, in pixels."""
