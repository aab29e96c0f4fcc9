"""What an analysis gives: a small core, the parts that only some have, and their tables and words."""
