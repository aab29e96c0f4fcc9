"""Every command of the window: its menu, its shortcut, and when it applies."""
