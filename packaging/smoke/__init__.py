"""Uses a frozen cadesk from outside, and compares its answers with those of the source."""
